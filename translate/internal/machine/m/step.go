package m

import (
	"slices"

	"github.com/m2go/m2go/runtime"
)

// maxTypedWords bounds the frames that analysis follows word by word.
const maxTypedWords = 2048

// outcome is what analysis learns from one instruction.
type outcome struct {
	trap   runtime.TrapKind // if it always traps
	detail string

	unsure   bool      // only the typed stack can tell what it does
	mismatch valueType // the type that it wants and may not find
	suspects []word    // the words that it finds instead
	consumed []word    // all that it reads

	popsGap       bool // it takes words from the gap
	popsLocal     bool // it takes a word that M_ALLOC made for an operand
	wrongElements bool // it stores into an array of the other type
	remade        bool // it makes an array while the last one that it made may be live

	element valueType // of the array that M_INDEX reads, if known
	args    []word    // of a call, unless they are unknown
	hasArgs bool
}

// stepper applies an instruction to a shape.
type stepper struct {
	*variant
	*shape
	outcome
	in *Instruction
}

// step changes s to the shape after an instruction.
func (v *variant) step(s *shape, in *Instruction) outcome {
	st := &stepper{variant: v, shape: s, in: in}
	var operands [3]word
	pops := opcodes[in.Op].pops
	for i := len(pops) - 1; i >= 0 && st.trap == ""; i-- {
		operands[i] = st.pop(valueType(pops[i]))
	}
	if st.trap == "" {
		st.apply(operands[0])
	}
	if len(s.words) > maxTypedWords {
		s.forget(TableSize)
	}
	st.unsure = st.unsure || s.open
	return st.outcome
}

// apply does all but the pops in the table of opcodes. first is the lowest word popped.
func (st *stepper) apply(first word) {
	in := st.in
	switch in.Op {
	case DupInteger, DupReal, DupArray:
		st.push(valueType(opcodes[in.Op].pops[0]), first)
		st.push(valueType(opcodes[in.Op].pops[0]), first)
		return
	case MakeIntegerArray:
		st.pushNewArray(intArray)
		return
	case MakeRealArray:
		st.pushNewArray(realArray)
		return
	case DeleteArray:
		st.needArray(first, anyArray)
		st.release(first)
	case Index:
		st.index(first)
	case StoreIntegerIndexed, StoreLeaveIntegerIndexed:
		st.needArray(first, intArray)
	case StoreRealIndexed, StoreLeaveRealIndexed:
		st.needArray(first, realArray)
	case Alloc:
		st.words = append(st.words, slices.Repeat([]word{st.made(emptyWord)}, in.Operand)...)
	case Dealloc:
		st.drop(in.Operand)
	case Call:
		st.call()
	case FetchGlobalArray:
		st.push(arrayType, st.made(st.arrayKinds[in.Operand]))
		return
	case StoreGlobalArray:
		st.noteGlobalArray(in.Operand, first.kinds)
		st.release(first)
	}
	if in.Op.operands() == localOperand || in.Op.operands() == paramOperand {
		st.access(first)
		return
	}
	for _, t := range opcodes[in.Op].pushes {
		st.push(valueType(t), st.made(valueType(t).part(0)))
	}
}

func (st *stepper) made(k kinds) word {
	return word{kinds: k, from: [2]*Instruction{st.in}, local: st.in.Op == Alloc}
}

func (st *stepper) fail(kind runtime.TrapKind, detail string) {
	if st.trap == "" && !st.unsure {
		st.trap, st.detail = kind, detail
	}
}

// unknown returns a value of which nothing is known but its type.
func (st *stepper) unknown(t valueType) word {
	st.unsure = true
	return st.made(choose(t, integerWord, realWord, st.anyElements))
}

func (st *stepper) spread(t valueType, value word) []word {
	words := make([]word, st.defs.size(t))
	for i := range words {
		words[i] = word{kinds: t.part(i), from: value.from}
	}
	words[0].kinds = value.kinds
	return words
}

func (st *stepper) push(t valueType, value word) { st.words = append(st.words, st.spread(t, value)...) }

func isLocal(w word) bool { return w.local }

func (st *stepper) pop(t valueType) word {
	size := st.defs.size(t)
	if st.isSplit() && len(st.words)-size < st.localWords {
		return st.popFromGap(t)
	}
	present := st.words[max(0, len(st.words)-size):]
	st.words = st.words[:len(st.words)-len(present)]
	st.popsLocal = st.popsLocal || slices.ContainsFunc(present, isLocal)
	return st.read(t, present)
}

// popFromGap pops a value whose type the typed stack will check.
func (st *stepper) popFromGap(t valueType) word {
	if len(st.words) > st.localWords {
		st.forget(0) // Only some of the value's words are in the gap.
	}
	st.popsGap = true
	return st.made(choose(t, integerWord, realWord, st.anyElements))
}

// read returns the value in some words, following TypedStack.checkValue. There are too few if the stack ends first.
func (st *stepper) read(t valueType, words []word) word {
	missing := st.defs.size(t) - len(words)
	st.consumed = append(st.consumed, words...)
	var empty, filled int
	for i, w := range slices.Backward(words) {
		fits := t.part(missing+i) | emptyWord
		if w.kinds&^fits != 0 {
			st.mismatch, st.suspects = t, append(st.suspects, w)
			if found, only := w.kinds.only(); only {
				st.fail(runtime.TypeMismatch, runtime.WordMismatch(t.wordKind(), found))
			}
			return st.unknown(t)
		}
		if w.kinds == emptyWord {
			empty++
		} else if w.kinds&emptyWord == 0 {
			filled++
		}
	}
	switch {
	case missing > 0 && !st.open:
		st.fail(runtime.StackUnderflow, "")
	case missing == 0 && empty > 0 && filled > 0:
		st.mismatch = t
		st.fail(runtime.TypeMismatch, runtime.WordMismatch(t.wordKind(), runtime.EmptyWord))
	case missing == 0 && (empty == 0 || empty == len(words)):
		value := words[0]
		if value.kinds&emptyWord != 0 {
			value.kinds = value.kinds&^emptyWord | choose(t, integerWord, realWord, nullArray)
		}
		return value
	}
	return st.unknown(t)
}

// drop pops words of any kind. It returns the top ones that are known, and whether that is all of them.
func (st *stepper) drop(count int) (dropped []word, known bool) {
	if st.isSplit() && len(st.words)-count < st.localWords {
		dropped = slices.Clone(st.words[st.localWords:])
		st.words, st.popsGap = st.words[:st.localWords], true
		return dropped, false
	}
	if count > len(st.words) {
		if !st.open {
			st.fail(runtime.StackUnderflow, "")
		}
		st.words = nil
		return nil, false
	}
	rest := len(st.words) - count
	dropped, st.words = slices.Clone(st.words[rest:]), st.words[:rest]
	if count > 0 && rest > 0 && dropped[0].kinds >= firstPart {
		st.words[rest-1].kinds |= fragment
	}
	return dropped, true
}

// access fetches or stores a local or a parameter.
func (st *stepper) access(stored word) {
	t, offset := st.in.Op.variableType(), st.in.Operand
	area, words, known := "local word", st.words, !st.open
	if st.in.Op.operands() == paramOperand {
		area, words, known = "parameter word", st.params, st.knowsArgs
	}
	end := offset + st.defs.size(t)
	if known && end > len(words) {
		st.fail(runtime.BadOffset, runtime.OffsetMismatch(area, offset, len(words)))
		known = false
	}
	switch {
	case known && st.in.Op.isFetch():
		st.push(t, st.read(t, words[offset:end]))
	case known:
		for i, w := range st.spread(t, stored) {
			words[offset+i].kinds, words[offset+i].from = w.kinds, w.from
		}
	case st.in.Op.isFetch():
		st.push(t, st.unknown(t))
	case st.in.Op.operands() == localOperand:
		st.forget(0) // the store may reach any word
	}
}

func (st *stepper) needArray(array word, wanted kinds) {
	if array.kinds == nullArray {
		st.suspects = append(st.suspects, array)
		st.fail(runtime.NoArray, "")
	} else if array.kinds&(wanted|nullArray) == 0 {
		// It traps, but as a deleted array if it is one, so the check at run time decides.
		st.wrongElements, st.suspects = true, append(st.suspects, array)
	}
}

func (st *stepper) index(array word) {
	st.needArray(array, anyArray)
	switch array.kinds & (intArray | realArray) {
	case intArray:
		st.element = integerType
	case realArray:
		st.element = realType
	default:
		st.forget(0)
		return
	}
	st.push(st.element, st.made(st.element.part(0)))
}

func (st *stepper) pushNewArray(k kinds) {
	st.remade = st.unfreed&st.makeBit[st.in] != 0
	st.unfreed |= st.makeBit[st.in]
	st.push(arrayType, st.made(k))
}

// release notes that the function need not delete an array any more.
func (st *stepper) release(array word) {
	if bit := st.makeBit[array.from[0]]; bit != 0 && array.from[1] == nil {
		st.unfreed &^= bit
	} else {
		st.unfreed = 0
	}
}

func (st *stepper) call() {
	callee := st.in.callee
	st.args, st.hasArgs = st.drop(st.in.Operand)
	st.consumed, st.popsLocal = append(st.consumed, st.args...), slices.ContainsFunc(st.args, isLocal)
	for _, arg := range st.args {
		if _, exact := arg.kinds.only(); !exact {
			st.hasArgs = false
		}
		if arg.kinds&anyArray != 0 && st.calleesDispose {
			st.release(arg)
		}
	}
	switch result := callee.usualResult(); {
	case callee.isMixed() && (st.onStack || st.popsGap):
		st.forget(0)
	case result != noValue:
		st.push(result, st.made(result.part(0)))
	}
}
