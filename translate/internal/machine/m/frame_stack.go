package m

import "github.com/m2go/m2go/translate/internal/ir"

// stackFrame keeps a function's words on the typed stack.
//
// It puts off each push, as most are undone by a pop in the same basic block. So `x = x + 1` is
//
//	stack.SetLocalInt(0, stack.LocalInt(0) + 1)
//
// That is safe because the pending operands are pushed before anything could tell that they are
// missing: a jump, a call, a pop of another type, or the offset of a local that may reach them.
type stackFrame struct {
	stack   stackCode
	pending []operand // the top of the stack, bottom first

	least map[*Instruction]int // from leastHeights, for the instructions that name a local
}

type operand struct {
	t     valueType
	value *ir.Value
}

func newStackFrame(b *ir.Builder, p *Program, f *function) *stackFrame {
	frame := &stackFrame{stack: stackCode{b: b, defs: p.defs}, least: map[*Instruction]int{}}
	for i, height := range p.leastHeights(f) {
		if f.body[i].Op.operands() == localOperand {
			frame.least[&f.body[i]] = height
		}
	}
	return frame
}

func (f *stackFrame) push(t valueType, v *ir.Value) { f.pending = append(f.pending, operand{t, v}) }

func (f *stackFrame) pop(t valueType) *ir.Value {
	top := len(f.pending) - 1
	if top < 0 || f.pending[top].t != t {
		f.flush()
		return f.stack.pop(t)
	}
	value := f.pending[top].value
	f.pending = f.pending[:top]
	return value
}

func (f *stackFrame) popFirstWord(t valueType) *ir.Value {
	if f.stack.defs.size(t) == 1 {
		return f.pop(t)
	}
	f.flush()
	return f.stack.popFirstWord(t)
}

// flush pushes the pending operands.
func (f *stackFrame) flush() {
	for _, o := range f.pending {
		f.stack.push(o.t, o.value)
	}
	f.pending = nil
}

// flushIfNamed flushes unless the variable that an instruction names is sure to lie under the pending operands.
func (f *stackFrame) flushIfNamed(in *Instruction) {
	if in.Op.operands() != localOperand {
		return
	}
	pushed := f.least[in]
	for _, o := range f.pending {
		pushed -= f.stack.defs.size(o.t)
	}
	if in.Operand+f.stack.defs.size(in.Op.variableType()) > pushed {
		f.flush()
	}
}

func (f *stackFrame) load(in *Instruction) *ir.Value {
	f.flushIfNamed(in)
	return f.stack.load(in)
}

func (f *stackFrame) store(in *Instruction, v *ir.Value) {
	f.flushIfNamed(in)
	f.stack.store(in, v)
}

func (f *stackFrame) alloc(count int) {
	f.flush()
	f.stack.b.Do(stackAlloc, f.stack.b.Number(count))
}

func (f *stackFrame) dealloc(count int) {
	f.flush()
	f.stack.dealloc(count)
}

func (f *stackFrame) enterCallee(words int, _ []word) {
	f.flush()
	f.stack.enter(words)
}

// toLabel has nothing to do, as a flush comes before every jump.
func (f *stackFrame) toLabel(_, _ *shape) {}

func (f *stackFrame) atLabel(*shape) {
	f.pending = nil // They are left over from a return or a trap.
	f.stack.b.Do(stackHeight)
}

func (f *stackFrame) leave() { f.stack.b.Do(stackLeave) }
