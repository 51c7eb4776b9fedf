package runtime

import "slices"

// MSMStack is the stack of the running thread of MSM.
type MSMStack = Stack[int64]

// Registers are the registers of MSM, which any integer can name.
type Registers struct{ values map[int64]*int64 }

// Allocate makes a register that holds 0.
func (r *Registers) Allocate(name int64, at int) {
	if r.values[name] != nil {
		panic(FaultOf(RegisterAllocated, name, at))
	}
	r.Restore(name, true, 0)
}

// Restore takes over a register that was kept in variables, if it exists.
func (r *Registers) Restore(name int64, exists bool, value int64) {
	if r.values == nil {
		r.values = map[int64]*int64{}
	}
	if exists {
		r.values[name] = &value
	}
}

func (r *Registers) find(name int64, at int) *int64 {
	register := r.values[name]
	if register == nil {
		panic(FaultOf(UnallocatedRegister, name, at))
	}
	return register
}

// Get returns the value of a register.
func (r *Registers) Get(name int64, at int) int64 { return *r.find(name, at) }

// Set sets the value of a register.
func (r *Registers) Set(name, value int64, at int) { *r.find(name, at) = value }

// Ask writes a prompt and reads an integer.
func (c *Console) Ask(prompt string, at int) int64 {
	c.WriteText(prompt)
	n := c.ReadLong()
	if c.failed {
		panic(FaultWith(BadInput, "want an integer", at))
	}
	return n
}

// Tell writes a prompt, an integer and a newline.
func (c *Console) Tell(prompt string, n int64) {
	c.WriteText(prompt)
	c.WriteLong(n)
	c.WriteChar('\n')
}

// TellTop writes the top of a stack, if it has one, as HALT does.
func (c *Console) TellTop(s *MSMStack) {
	if n := len(s.cells); n > 0 {
		c.Tell("", s.cells[n-1])
	}
}

type thread struct {
	cells []int64
	pc    int64
}

// Threads is the queue of the threads that wait for their turn.
type Threads struct {
	queue []thread
	words int // on their stacks
}

func (t *Threads) wait(cells []int64, pc int64, at int) {
	t.words += len(cells)
	if t.words > MaxStackWords {
		panic(Fault(StackOverflow, at))
	}
	t.queue = append(t.queue, thread{cells, pc})
}

// Fork queues a copy of the running thread, to go on at pc with 1 pushed. The original gets 0.
func (t *Threads) Fork(running *MSMStack, pc int64, at int) {
	if len(t.queue)+1 >= MaxThreads {
		panic(FaultWith(OutOfMemory, "too many threads", at))
	}
	t.wait(append(slices.Clip(running.cells), 1), pc, at)
	running.Push(0, at)
}

// Yield sends the running thread to the back of the queue, to go on at pc.
// It returns where the next thread goes on.
func (t *Threads) Yield(running *MSMStack, pc int64, at int) int64 {
	if len(t.queue) == 0 {
		return pc
	}
	if cap(running.cells) > 4*len(running.cells)+64 {
		running.cells = slices.Clone(running.cells) // or spare room would escape the limit
	}
	t.wait(running.cells, pc, at)
	return t.Resume(running)
}

// Resume replaces the running thread by the first in the queue.
// It returns where that one goes on, or -1 if none waits.
func (t *Threads) Resume(running *MSMStack) int64 {
	if len(t.queue) == 0 {
		return -1
	}
	next := t.queue[0]
	t.queue[0] = thread{}
	t.queue = t.queue[1:]
	t.words -= len(next.cells)
	running.cells = next.cells
	return next.pc
}
