package tagged

import (
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
)

const (
	smallBlock       = 16  // words; such a block is cleared word by word, unless the program sets the word first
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

func (t *trace) addressOf(c cell) *ir.Value { return t.With(ir.OpAdd, c.free, int64(c.offset)) }

func (t *trace) addressIn(pointer *ir.Value) *ir.Value {
	return t.Convert(ir.I32, t.With(ir.OpAnd, pointer, int64(t.edition.MemoryWords()-1)))
}

func (t *trace) pointerTo(address, size *ir.Value) *ir.Value {
	head := t.With(ir.OpOr, t.With(ir.OpShl, t.Convert(ir.U32, size), int64(t.edition.AddressBits())), runtime.PointerTag)
	return t.know(t.Binary(ir.OpOr, t.Convert(ir.U32, address), head), runtime.PointerTag)
}

func (t *trace) clearNewWords() {
	for _, c := range t.unset {
		t.Emit(ir.OpStore, ir.Void, t.Fixed(t.memory), t.addressOf(c), t.word(0))
	}
	t.unset = nil
}

func (t *trace) allocate() {
	size := t.valueOf(t.number(t.peek(0)))
	if words := max(int(size.Int), 1); size.IsConst() && size.Int >= 0 &&
		words <= smallBlock && t.spent+words <= allocationBudget {
		pointer := t.pointerTo(t.addressOf(cell{t.free, t.used}), size)
		t.fresh[pointer] = block{t.free, t.used, int(size.Int)}
		for range words {
			t.unset = append(t.unset, cell{t.free, t.used})
			t.used++
		}
		t.spent += words
		t.allocated = max(t.allocated, t.spent)
		t.pop()
		t.push(pointer)
		return
	}
	if size.IsConst() && size.Int < 0 {
		t.note(runtime.NegativeArraySize, size.String())
	}
	// The interpreter collects or traps, unless the block fits with room for all small ones that may follow.
	start := t.addressOf(cell{t.free, t.used})
	end := t.Binary(ir.OpAdd, start, t.With(ir.OpMax, size, 1))
	t.handOverIf(t.Binary(ir.OpLt, t.word(uint32(t.edition.MaxSize())), t.Convert(ir.U32, size)))
	t.handOverIf(t.Binary(ir.OpLe, t.Load(t.heapEnd), t.With(ir.OpAdd, end, allocationBudget)))
	t.Emit(ir.OpFill, ir.Void, t.Emit(ir.OpSubslice, ir.Words, t.Fixed(t.memory), start, t.Binary(ir.OpSub, end, start)), t.word(0))
	t.free, t.used = end, 0
	t.pop()
	t.push(t.pointerTo(start, size))
}

// element checks the pointer and the offset on top of the stack, and returns the address of the word.
// If that is in a new block, it returns the cell too.
func (t *trace) element() (address *ir.Value, fresh *cell) {
	offset, pointer := t.peek(0), t.peek(1)
	index := t.valueOf(offset)
	isConstant := offset.IsConst() && offset.Int >= runtime.NumberTag && index.Int >= 0 && index.Int < int64(t.edition.MaxSize())
	b, isFresh := t.fresh[pointer]
	if isFresh && isConstant && int(index.Int) < b.size {
		c := cell{b.free, b.first + int(index.Int)}
		return t.addressOf(c), &c
	}
	check := func(condition *ir.Value) {
		if t.CheckWith(condition, elementFault, t.editionSymbol(t.Builder), pointer, offset); condition.Is(0) {
			t.failsAtElement(pointer, offset)
		}
	}
	bits := int64(t.edition.AddressBits())
	switch tag, known := t.tags[pointer]; {
	case isConstant && (isFresh || known && tag != runtime.PointerTag):
		check(t.Bool(false))
	case isConstant:
		// One comparison tests both the tag and the size, which lie next to each other.
		lowest := runtime.PointerTag | (index.Int+1)<<bits
		check(t.With(ir.OpLt, t.With(ir.OpSub, pointer, lowest), runtime.NumberTag-lowest))
	default:
		check(t.hasTag(offset, runtime.NumberTag))
		check(t.hasTag(pointer, runtime.PointerTag))
		size := t.With(ir.OpAnd, t.With(ir.OpShr, pointer, bits), int64(t.edition.MaxSize()))
		check(t.Binary(ir.OpLt, t.Convert(ir.U32, index), size))
	}
	t.know(pointer, runtime.PointerTag)
	if address = t.Binary(ir.OpAdd, t.addressIn(pointer), index); t.hasWildPointer {
		check(t.With(ir.OpLt, address, int64(t.edition.MemoryWords())))
	}
	if !address.IsConst() || int(address.Int) >= len(t.image) {
		t.clearNewWords() // it may be one of them
	}
	return address, nil
}

func (t *trace) load() {
	address, fresh := t.element()
	t.pop()
	t.pop()
	if fresh != nil && slices.Contains(t.unset, *fresh) {
		t.push(t.word(0))
	} else {
		t.push(t.Emit(ir.OpLoad, ir.U32, t.Fixed(t.memory), address))
	}
}

func (t *trace) store() {
	address, fresh := t.element()
	switch {
	case t.doomed:
		return
	case fresh != nil:
		t.unset = slices.DeleteFunc(t.unset, func(c cell) bool { return c == *fresh })
	case !address.IsConst():
		// Only a store into the image needs a look at the marks.
		done := t.NewBlock()
		t.When(t.With(ir.OpLt, address, int64(len(t.image))), func() {
			t.handOverIf(t.With(ir.OpNe, t.Emit(ir.OpLoad, ir.I32, t.Fixed(t.marks), address), runtime.Untranslated))
			t.Jump(done)
		})
		t.Jump(done)
		t.Block = done
	case int(address.Int) < len(t.image) && t.isCode[address.Int]:
		t.noteOverwrite()
		t.handOver()
		return
	}
	_, pointer, value := t.pop(), t.pop(), t.pop()
	t.Emit(ir.OpStore, ir.Void, t.Fixed(t.memory), address, t.escapes(value))
	if t.edition == runtime.Edition2023 {
		t.push(pointer)
	}
}
