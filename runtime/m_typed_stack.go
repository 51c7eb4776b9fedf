package runtime

import "math"

// WordKind says what a word of the typed stack holds.
type WordKind uint32

// The kinds of word. A value wider than one word lies in its first; word i
// after that has the value's kind plus i*NextPart.
const (
	EmptyWord WordKind = 0 // reads as the zero of any type
	IntWord   WordKind = 1
	RealWord  WordKind = 2
	ArrayWord WordKind = 4
	frameWord WordKind = 8 // lies between parameters and locals, so a pop needs no test for underflow
	NextPart  WordKind = 16
)

// Describe names the type of a word.
func (k WordKind) Describe() string {
	switch k % NextPart {
	case IntWord:
		return "an integer"
	case RealWord:
		return "a real"
	case ArrayWord:
		return "an array"
	}
	return "an empty word"
}

// WordMismatch describes a word that is not what an instruction wants.
func WordMismatch(want, found WordKind) string {
	if found%NextPart == want || found == EmptyWord {
		return "want " + want.Describe() + ", found part of one"
	}
	return "want " + want.Describe() + ", found " + found.Describe()
}

// wordFault stands for a trap in a panic. Building the trap on the spot would
// make the pops too large for Go to inline.
type wordFault struct {
	want, found WordKind
	at          int
}

func (f *wordFault) asTrap() *Trap {
	if f.found == frameWord {
		return Fault(StackUnderflow, f.at)
	}
	return FaultWith(TypeMismatch, WordMismatch(f.want, f.found), f.at)
}

type stackWord struct {
	kind WordKind
	bits uint64
}

// TypedStack is the stack of M: frames of words that know what they hold.
// Its larger methods are kept from being inlined, which would only make translations slow to build.
type TypedStack struct {
	words  []stackWord
	arrays []*Array // beside words, which thus hold no pointers for Go to scan
	base   int      // the index of local 0
	params int      // the words of parameters in this frame
}

// PushInt pushes an integer.
func (s *TypedStack) PushInt(n int32) { s.words = append(s.words, stackWord{IntWord, uint64(n)}) }

// Push is PushInt for code that is too long to have it inlined.
//
//go:noinline
func (s *TypedStack) Push(n int32) { s.PushInt(n) }

// Pop is PopInt for such code.
//
//go:noinline
func (s *TypedStack) Pop(at int) int32 { return s.PopInt(at) }

// PushReal pushes the first word of a real.
//
//go:noinline
func (s *TypedStack) PushReal(x float64) {
	s.words = append(s.words, stackWord{RealWord, math.Float64bits(x)})
}

// PushArray pushes an array.
//
//go:noinline
func (s *TypedStack) PushArray(a *Array) {
	s.setArray(len(s.words), a)
	s.words = append(s.words, stackWord{kind: ArrayWord})
}

// PushAs pushes a word of the given kind, with whichever value suits it.
func (s *TypedStack) PushAs(kind int32, n int32, x float64, a *Array) {
	switch WordKind(kind) {
	case IntWord:
		s.PushInt(n)
	case RealWord:
		s.PushReal(x)
	case ArrayWord:
		s.PushArray(a)
	default:
		s.words = append(s.words, stackWord{kind: WordKind(kind)})
	}
}

func (s *TypedStack) setArray(index int, a *Array) {
	if index >= len(s.arrays) {
		s.arrays = append(s.arrays, make([]*Array, index+1-len(s.arrays))...)
	}
	s.arrays[index] = a
}

func (s *TypedStack) pop(want WordKind, at int) uint64 {
	top := len(s.words) - 1
	w := s.words[top]
	if w.kind&^want != 0 {
		panic(&wordFault{want, w.kind, at})
	}
	s.words = s.words[:top]
	return w.bits
}

// PopInt pops an integer.
func (s *TypedStack) PopInt(at int) int32 { return int32(s.pop(IntWord, at)) }

// PopReal pops the first word of a real.
//
//go:noinline
func (s *TypedStack) PopReal(at int) float64 { return math.Float64frombits(s.pop(RealWord, at)) }

// PopArray pops an array.
func (s *TypedStack) PopArray(at int) *Array {
	top := len(s.words) - 1
	empty := s.words[top].kind == EmptyWord
	s.pop(ArrayWord, at)
	if empty {
		return nil
	}
	return s.arrays[top]
}

// Widen follows the word just pushed with the rest of a value of size words.
//
//go:noinline
func (s *TypedStack) Widen(size int) {
	kind := s.words[len(s.words)-1].kind
	for range size - 1 {
		kind += NextPart
		s.words = append(s.words, stackWord{kind: kind})
	}
}

// Narrow leaves only the first word of the value of size words on top, ready to be popped.
//
//go:noinline
func (s *TypedStack) Narrow(want WordKind, size, at int) {
	first := len(s.words) - size
	s.checkValue(first, want, size, at)
	s.words = s.words[:first+1]
}

// checkValue traps unless size words hold one whole value, or are all empty.
// It goes downwards, so it meets the frame's mark before it can leave the stack.
func (s *TypedStack) checkValue(first int, want WordKind, size, at int) {
	empty := 0
	for part := size - 1; part >= 0; part-- {
		switch found := s.words[first+part].kind; found {
		case want + WordKind(part)*NextPart:
		case EmptyWord:
			empty++
		default:
			panic(&wordFault{want, found, at})
		}
	}
	if empty != 0 && empty != size {
		panic(&wordFault{want, EmptyWord, at})
	}
}
