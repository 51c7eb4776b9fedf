package m

import (
	"slices"
	"strconv"

	"github.com/m2go/m2go/runtime"
)

// cell is a word of the interpreter's stack. A value that is wider than one word lies in
// its first; word i after that has the value's kind plus i*runtime.NextPart.
//
// An integer or an array's handle is in the upper half, and the lower has the kind, with its lowest bit flipped so that it is 0 for an integer.
// So cells of integers can be added, subtracted and compared as they are, and wrap as 32 bits do.
type cell int64

const emptyCell = cell(runtime.EmptyWord ^ 1)

func cellOf(kind runtime.WordKind) cell { return cell(kind ^ 1) }
func integer(n int32) cell              { return cell(n) << 32 }
func arrayWord(handle int32) cell       { return integer(handle) | cellOf(runtime.ArrayWord) }

func (c cell) kind() runtime.WordKind { return runtime.WordKind(c) ^ 1 }

// n returns the integer or the handle in a word. An empty word reads as 0.
func (c cell) n() int32 { return int32(c >> 32) }

func (c cell) isInt() bool   { return uint32(c) == 0 }
func (c cell) isArray() bool { return uint32(c) == uint32(cellOf(runtime.ArrayWord)) }

func areInts(a, b cell) bool { return (a | b).isInt() }

// filled turns an empty word into the integer 0, and leaves an integer as it is. Any other word is still no integer.
func (c cell) filled() cell { return c &^ emptyCell }

// frameMark lies between a function's parameters and its locals. No value has this kind, so no pop gets past it.
const frameMark runtime.WordKind = 8

// floor is the number of marks at the bottom of the stack. With them, the top three words always exist.
const floor = 3

// stack is the interpreter's own stack. Translations have another, so comparing the two tests both.
//
//	... parameters, frameMark, locals and operands, free
//	    ^ firstParam           ^ base               ^ sp
type stack struct {
	cells  []cell
	reals  []float64        // as long as cells; a real lies at the index of its first word
	arrays []*runtime.Array // by handle

	firstParam, base, sp int
	sizes                *Defs
}

func newStack(sizes *Defs) stack {
	s := stack{sizes: sizes, arrays: []*runtime.Array{noArray: nil}}
	for range floor {
		s.pushWord(frameMark)
	}
	s.firstParam, s.base = s.sp-1, s.sp
	return s
}

// params returns the number of words of parameters.
func (s *stack) params() int { return s.base - 1 - s.firstParam }

// reserve makes sure that a few words are free.
func (s *stack) reserve(words int) {
	if s.sp+words > len(s.cells) {
		more := 1024 + len(s.cells)/2
		s.cells = append(s.cells, make([]cell, more)...)
		s.reals = append(s.reals, make([]float64, more)...)
	}
}

func (s *stack) pushWord(kind runtime.WordKind) {
	s.reserve(1)
	s.cells[s.sp] = cellOf(kind)
	s.sp++
}

// push makes room for a value, and returns its index.
func (s *stack) push(t valueType) int {
	index := s.sp
	for part := range s.sizes.size(t) {
		s.pushWord(t.wordKind() + runtime.WordKind(part)*runtime.NextPart)
	}
	return index
}

// pop drops a value, and returns its index.
func (s *stack) pop(t valueType, at int) int {
	index := s.sp - s.sizes.size(t)
	s.check(index, t, at)
	s.sp = index
	return index
}

// check traps unless the words at an index hold one whole value of a type, or are all empty.
// It goes downwards, so it meets the frame's mark before it can leave the frame.
func (s *stack) check(index int, t valueType, at int) {
	want, size, empty := t.wordKind(), s.sizes.size(t), 0
	for part := size - 1; part >= 0; part-- {
		switch found := s.cells[index+part].kind(); found {
		case want + runtime.WordKind(part)*runtime.NextPart:
		case runtime.EmptyWord:
			empty++
		case frameMark:
			panic(runtime.Fault(runtime.StackUnderflow, at))
		default:
			panic(runtime.FaultWith(runtime.TypeMismatch, runtime.WordMismatch(want, found), at))
		}
	}
	if empty != 0 && empty != size {
		panic(runtime.FaultWith(runtime.TypeMismatch, runtime.WordMismatch(want, runtime.EmptyWord), at))
	}
}

// copyValue copies a value, whose words have been checked, to another index. Empty words become a value of the type.
func (s *stack) copyValue(to, from int, t valueType) {
	n, x := s.cells[from].n(), s.realAt(from)
	for part := range s.sizes.size(t) {
		s.cells[to+part] = cellOf(t.wordKind() + runtime.WordKind(part)*runtime.NextPart)
	}
	s.cells[to] |= integer(n)
	s.reals[to] = x
}

func (s *stack) realAt(index int) float64 {
	if s.cells[index].kind() != runtime.RealWord {
		return 0
	}
	return s.reals[index]
}

func (s *stack) arrayAt(index int) *runtime.Array { return s.arrays[s.cells[index].n()] }

// Each push comes first, since it may move the slices.

func (s *stack) pushInt(n int32) {
	index := s.push(integerType)
	s.cells[index] = integer(n)
}

func (s *stack) pushReal(x float64) {
	index := s.push(realType)
	s.reals[index] = x
}

func (s *stack) pushArray(handle int32) {
	index := s.push(arrayType)
	s.cells[index] = arrayWord(handle)
}

func (s *stack) popInt(at int) int32            { return s.cells[s.pop(integerType, at)].n() }
func (s *stack) popReal(at int) float64         { return s.realAt(s.pop(realType, at)) }
func (s *stack) popArray(at int) *runtime.Array { return s.arrayAt(s.pop(arrayType, at)) }

// variable returns the index of the local or the parameter that an instruction names.
func (s *stack) variable(in *Instruction) int {
	area, first, words := "local word", s.base, s.sp-s.base
	if in.Op.operands() == paramOperand {
		area, first, words = "parameter word", s.firstParam, s.params()
	}
	if in.Operand+s.sizes.size(in.Op.variableType()) > words {
		panic(runtime.FaultWith(runtime.BadOffset, runtime.OffsetMismatch(area, in.Operand, words), in.offset))
	}
	return first + in.Operand
}

// need traps unless the frame has some number of words.
func (s *stack) need(words, at int) {
	if words > s.sp-s.base {
		panic(runtime.Fault(runtime.StackUnderflow, at))
	}
}

// checkHeight traps if the stack is past its limit. Only a loop or a call can push without end, so a plain push does not test it.
func (s *stack) checkHeight(at int) {
	if s.sp-floor > runtime.MaxStackWords {
		panic(runtime.Fault(runtime.StackOverflow, at))
	}
}

// enter starts a frame whose parameters are the top words.
func (s *stack) enter(params, at int) {
	s.need(params, at)
	s.checkHeight(at)
	s.firstParam = s.sp - params
	s.pushWord(frameMark)
	s.base = s.sp
}

// show returns as text the values that start in a range of words.
func (s *stack) show(from, to int) []string {
	shown := make([]string, 0, to-from)
	for i := from; i < to; i++ {
		shown = append(shown, s.showWord(i))
	}
	return slices.DeleteFunc(shown, func(text string) bool { return text == "" })
}

// showWord returns "" for a word in which no value starts.
func (s *stack) showWord(index int) string {
	switch s.cells[index].kind() {
	case runtime.EmptyWord:
		return "_"
	case runtime.IntWord:
		return strconv.Itoa(int(s.cells[index].n()))
	case runtime.RealWord:
		return runtime.FormatReal(s.reals[index], 'g', -1) + "r"
	case runtime.ArrayWord:
		return s.arrayAt(index).Describe()
	}
	return ""
}
