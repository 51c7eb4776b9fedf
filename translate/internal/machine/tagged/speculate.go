// This file lets a trace assume that its checks will pass.
//
// Until its first effect a trace only reads memory and computes in variables: it puts off writing the stack and
// its new blocks. A check that fails in that stretch needs no trap of its own. It gives up, and the interpreter runs
// the same instructions again from the start of the trace, and traps at the right one.
//
// So a check may also fail early, and one can stand for all that follow it on the same pointer:
//
//	RDRR PUSH n1 LOAD             if root is no pointer to 4 words or more { goto interpret }
//	RDRR PUSH n3 LOAD      =>     x = memory[root+1]
//	                              y = memory[root+3]

package tagged

import (
	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
)

// restart returns the block that has the interpreter run the trace from its start.
func (t *trace) restart() *ir.Block {
	if t.restartBlock == nil {
		t.restartBlock = t.NewBlock()
		t.interpretFrom(ir.NewBuilder(t.restartBlock), t.start)
	}
	return t.restartBlock
}

// assume restarts the trace unless a condition holds. The path must have had no effect yet.
func (t *trace) assume(condition *ir.Value) {
	if condition.Is(1) {
		return
	}
	next := t.NewBlock()
	t.End(ir.Branch, condition, next, t.restart())
	t.Block = next
}

// check makes sure of a condition without which the instruction at hand traps, with the trap that maker returns.
func (t *trace) check(condition *ir.Value, maker *ir.Intrinsic, args ...*ir.Value) {
	if t.hasActed || condition.IsConst() {
		t.CheckWith(condition, maker, args...)
	} else {
		t.assume(condition)
	}
}

// interpretUnless leaves the instruction at hand to the interpreter, unless a condition holds.
func (t *trace) interpretUnless(condition *ir.Value) {
	if t.hasActed {
		t.When(t.Not(condition), t.fork().handOver)
	} else {
		t.assume(condition)
	}
}

// act calls an intrinsic that has an effect.
func (t *trace) act(in *ir.Intrinsic, args ...*ir.Value) *ir.Value {
	t.hasActed = true
	return t.Do(in, args...)
}

// set stores into memory or the window.
func (t *trace) set(array *ir.Global, index, word *ir.Value) {
	t.hasActed = true
	t.Emit(ir.OpStore, ir.Void, t.Fixed(array), index, word)
}

// checkSize makes sure that a word is a pointer to a block of at least a size, for an access at an offset.
func (t *trace) checkSize(pointer *ir.Value, size int64, offset *ir.Value) {
	if t.sizes[pointer] >= size {
		return
	}
	t.sizes[pointer] = size
	earlier := t.sizeTests[pointer]
	if earlier != nil {
		earlier.Control = t.hasSize(ir.NewBuilder(earlier), pointer, size)
		return
	}
	if !t.hasActed && !pointer.IsConst() {
		t.sizeTests[pointer] = t.Block
	}
	t.checkElement(t.hasSize(t.Builder, pointer, size), pointer, offset)
}

// hasSize tests both the tag and the size of a pointer in one comparison, since they lie next to each other.
func (p *program) hasSize(b *ir.Builder, pointer *ir.Value, size int64) *ir.Value {
	lowest := runtime.PointerTag | size<<p.edition.AddressBits()
	return b.With(ir.OpLt, b.With(ir.OpSub, pointer, lowest), runtime.NumberTag-lowest)
}
