// This file lets a debugger copy the state of a run. No translation needs it.

package runtime

import "slices"

// Clone returns an array with a copy of a's elements.
func (a *Array) Clone() *Array {
	clone := *a
	clone.ints, clone.reals = slices.Clone(a.ints), slices.Clone(a.reals)
	return &clone
}

// Consumed returns how many bytes of input the program has read.
func (c *Console) Consumed() int64 { return c.received - int64(len(c.unread)) }

// SetInput gives the console all of its input at once, as it stands after the program has consumed some of it.
// failed is the outcome of the last read.
func (c *Console) SetInput(input []byte, consumed int64, failed bool) {
	c.unread, c.received, c.drained, c.failed = input[consumed:], int64(len(input)), true, failed
}

// Clone returns a stack with a copy of r's cells and frame pointers.
func (r *RStack) Clone() RStack {
	return RStack{stack: Stack[Cell]{slices.Clone(r.stack.cells)}, frames: slices.Clone(r.frames)}
}

// FramePointers returns the frame pointers, bottom first.
func (r *RStack) FramePointers() []int { return r.frames }

// Clone returns a machine with a copy of t's stack and memory.
func (t *Tagged) Clone() *Tagged {
	clone := *t
	clone.below = slices.Clone(t.below)
	return &clone
}

// InUse returns the stack, as the part under the window and the part in it, and the words of the heap that are allocated.
func (t *Tagged) InUse() (below, window, heap []uint32) {
	return t.below, t.Window[:t.SP], t.Memory[t.HeapEnd-t.halfWords : t.HP]
}
