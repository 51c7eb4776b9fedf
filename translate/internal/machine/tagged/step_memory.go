package tagged

import (
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
)

const (
	smallBlock       = 16  // words; such a block is kept in variables, and written word by word
	allocationBudget = 128 // words of small blocks that one trace's guard makes room for
)

var elementFault = &ir.Intrinsic{Name: "ElementFault"}

// block is a small block that this trace has made.
type block struct {
	free        *ir.Value // its address is free+first
	first, size int
}

// cell is the word at free+offset.
type cell struct {
	free   *ir.Value
	offset int
}

// newWord is a word of a new block that is not in memory yet.
type newWord struct {
	cell
	word *ir.Value
}

// field is the word at a constant index of a block.
type field struct {
	pointer *ir.Value
	index   int64
}

func (t *trace) addressOf(c cell) *ir.Value { return t.With(ir.OpAdd, c.free, int64(c.offset)) }

func (t *trace) addressIn(pointer *ir.Value) *ir.Value {
	return t.Convert(ir.Int, t.With(ir.OpAnd, pointer, int64(t.edition.MemoryWords()-1)))
}

func (t *trace) pointerTo(address, size *ir.Value) *ir.Value {
	head := t.With(ir.OpOr, t.With(ir.OpShl, t.Convert(ir.U32, size), int64(t.edition.AddressBits())), runtime.PointerTag)
	return t.know(t.Binary(ir.OpOr, t.Convert(ir.U32, address), head), runtime.PointerTag)
}

// writeNewBlocks puts the new blocks in memory. It must come before a pointer to one of them gets there.
// Until then no word that is loaded can point to them, so a load need not wait for them.
func (t *trace) writeNewBlocks() {
	for _, w := range t.unwritten {
		t.set(t.memory, t.addressOf(w.cell), w.word)
	}
	t.unwritten = nil
}

func (t *trace) allocate() {
	if t.reachesHeap {
		clear(t.fields) // Some may lie in the new block.
	}
	size := t.valueOf(t.number(t.peek(0)))
	words := max(int(size.Int), 1)
	if size.IsConst() && size.Int >= 0 && words <= smallBlock && t.spent+words <= allocationBudget {
		t.allocateSmall(size, words)
		return
	}
	if size.IsConst() && size.Int < 0 {
		t.note(runtime.NegativeArraySize, size.String())
	}
	// The interpreter collects or traps, unless the block fits with room for all small ones that may follow.
	t.interpretUnless(t.With(ir.OpLe, t.Convert(ir.U32, size), int64(t.edition.MaxSize())))
	start := t.addressOf(cell{t.free, t.used})
	length := t.Convert(ir.Int, t.With(ir.OpMax, size, 1))
	end := t.Binary(ir.OpAdd, start, length)
	t.interpretUnless(t.fits(end, allocationBudget))
	t.hasActed = true
	t.Emit(ir.OpFill, ir.Void, t.Emit(ir.OpSubslice, ir.Words, t.Fixed(t.memory), start, length), t.word(0))
	t.free, t.used = end, 0
	t.pop()
	t.push(t.pointerTo(start, size))
}

// allocateSmall makes a block for which the trace's guard will find room.
func (t *trace) allocateSmall(size *ir.Value, words int) {
	pointer := t.pointerTo(t.addressOf(cell{t.free, t.used}), size)
	t.fresh[pointer] = block{t.free, t.used, int(size.Int)}
	for range words {
		t.unwritten = append(t.unwritten, newWord{cell{t.free, t.used}, t.word(0)})
		t.used++
	}
	t.spent += words
	t.allocated = max(t.allocated, t.spent)
	t.pop()
	t.push(pointer)
}

// fits returns the condition that some words can be allocated at an address without a collection.
func (t *trace) fits(address *ir.Value, words int) *ir.Value {
	return t.Binary(ir.OpLt, t.With(ir.OpAdd, address, int64(words)), t.Convert(ir.Int, t.Load(t.heapEnd)))
}

// fieldAt returns the field that a pointer and an offset name, if the offset is a constant that some block could have.
func (t *trace) fieldAt(pointer, offset *ir.Value) (f field, isConstant bool) {
	if !offset.IsConst() || offset.Int < runtime.NumberTag {
		return field{}, false
	}
	index := runtime.NumberIn(uint32(offset.Int))
	return field{pointer, int64(index)}, index >= 0 && index < t.edition.MaxSize()
}

// unwrittenAt returns the word that a pointer and an offset name, if it is not in memory yet, and otherwise nil.
func (t *trace) unwrittenAt(pointer, offset *ir.Value) *newWord {
	f, isConstant := t.fieldAt(pointer, offset)
	b, isFresh := t.fresh[pointer]
	if !isFresh || !isConstant || int(f.index) >= b.size {
		return nil
	}
	wanted := cell{b.free, b.first + int(f.index)}
	i := slices.IndexFunc(t.unwritten, func(w newWord) bool { return w.cell == wanted })
	if i < 0 {
		return nil
	}
	return &t.unwritten[i]
}

func (t *trace) checkElement(condition, pointer, offset *ir.Value) {
	t.check(condition, elementFault, t.editionSymbol(t.Builder), pointer, offset)
	if condition.Is(0) {
		t.failsAtElement(pointer, offset)
	}
}

// element checks a pointer and an offset, and returns the address of the word.
func (t *trace) element(pointer, offset *ir.Value) *ir.Value {
	index := t.valueOf(offset)
	f, isConstant := t.fieldAt(pointer, offset)
	b, isFresh := t.fresh[pointer]
	tag, tagIsKnown := t.tags[pointer]
	switch {
	case isConstant && isFresh && int(f.index) < b.size:
		return t.addressOf(cell{b.free, b.first + int(f.index)})
	case isConstant && (isFresh || tagIsKnown && tag != runtime.PointerTag):
		t.checkElement(t.Bool(false), pointer, offset)
	case isConstant:
		t.checkSize(pointer, f.index+1, offset)
	default:
		t.checkElement(t.hasTag(offset, runtime.NumberTag), pointer, offset)
		t.checkElement(t.hasTag(pointer, runtime.PointerTag), pointer, offset)
		size := t.With(ir.OpAnd, t.With(ir.OpShr, pointer, int64(t.edition.AddressBits())), int64(t.edition.MaxSize()))
		t.checkElement(t.Binary(ir.OpLt, t.Convert(ir.U32, index), size), pointer, offset)
	}
	t.know(pointer, runtime.PointerTag)
	address := t.Binary(ir.OpAdd, t.addressIn(pointer), t.Convert(ir.Int, index))
	if t.hasWildPointer {
		t.checkElement(t.With(ir.OpLt, address, int64(t.edition.MemoryWords())), pointer, offset)
	}
	return address
}

func (t *trace) load() {
	offset, pointer := t.pop(), t.pop()
	unwritten := t.unwrittenAt(pointer, offset)
	if unwritten != nil {
		t.push(unwritten.word)
		return
	}
	f, isConstant := t.fieldAt(pointer, offset)
	if isConstant && t.fields[f] != nil {
		t.push(t.fields[f])
		return
	}
	address := t.element(pointer, offset)
	t.avoidUnwritten(pointer, address)
	word := t.Emit(ir.OpLoad, ir.U32, t.Fixed(t.memory), address)
	if isConstant {
		t.fields[f] = word
	}
	t.push(word)
}

// avoidUnwritten makes sure that a load does not read a word of a new block before that is in memory.
func (t *trace) avoidUnwritten(pointer, address *ir.Value) {
	_, isFresh := t.fresh[pointer]
	inImage := address.IsConst() && int(address.Int) < len(t.image)
	switch {
	case len(t.unwritten) == 0 || inImage || !isFresh && !t.reachesHeap:
	case isFresh || t.hasActed:
		t.writeNewBlocks()
	default:
		t.assume(t.Binary(ir.OpLt, address, t.free))
	}
}

func (t *trace) store() {
	offset, pointer, word := t.peek(0), t.peek(1), t.peek(2)
	unwritten := t.unwrittenAt(pointer, offset)
	if unwritten != nil {
		unwritten.word = word
	} else if !t.storeInMemory(pointer, offset, word) {
		return
	}
	t.escapes(word)
	t.cells = t.cells[:len(t.cells)-3]
	if t.edition == runtime.Edition2023 {
		t.push(pointer)
	}
}

// storeInMemory reports whether the path goes on after the store.
func (t *trace) storeInMemory(pointer, offset, word *ir.Value) bool {
	address := t.element(pointer, offset)
	_, isFresh := t.fresh[pointer]
	switch {
	case t.doomed:
		return false
	case address.IsConst() && int(address.Int) < len(t.image) && t.isCode[address.Int]:
		t.noteOverwrite()
		t.handOver()
		return false
	case !address.IsConst() && !isFresh && t.reachesCode:
		t.avoidCode(address)
	}
	t.writeNewBlocks()
	t.set(t.memory, address, word)
	clear(t.fields) // Any of them may be this word.
	f, isConstant := t.fieldAt(pointer, offset)
	if isConstant {
		t.fields[f] = word
	}
	return true
}

// avoidCode leaves a store into translated code to the interpreter. Only a store into the image needs a look at the marks.
func (t *trace) avoidCode(address *ir.Value) {
	done := t.NewBlock()
	t.When(t.With(ir.OpLt, address, int64(len(t.image))), func() {
		t.interpretUnless(t.With(ir.OpEq, t.Emit(ir.OpLoad, ir.I32, t.Fixed(t.marks), address), runtime.Untranslated))
		t.Jump(done)
	})
	t.Jump(done)
	t.Block = done
}
