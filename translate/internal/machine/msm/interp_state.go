// This file has the interpreter's own threads and registers. Translations have others, so comparing the two tests both.

package msm

import (
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

type thread struct {
	number int // in the order of the forks; the first thread is 0
	pc     int
	sp     int     // how many cells are in use
	cells  []int64 // the stack
}

func (t *thread) push(n int64) {
	if t.sp == runtime.MaxStackWords {
		panic(runtime.Fault(runtime.StackOverflow, t.pc))
	}
	t.cells = machine.WithRoom(t.cells, t.sp)
	t.cells[t.sp] = n
	t.sp++
}

// pop needs a cell on the stack.
func (t *thread) pop() int64 {
	t.sp--
	return t.cells[t.sp]
}

// clone returns a thread with a stack of its own, which has no spare room.
func (t *thread) clone() thread {
	return thread{t.number, t.pc, t.sp, slices.Clone(t.cells[:t.sp])}
}

// queue holds the threads that wait for their turn.
type queue struct {
	threads []thread
	words   int // on their stacks
	forks   int
}

func (q *queue) add(t thread, at int) {
	q.words += t.sp
	if q.words > runtime.MaxStackWords {
		panic(runtime.Fault(runtime.StackOverflow, at))
	}
	if len(t.cells) > 4*t.sp+64 {
		t = t.clone() // Spare room would escape the limit.
	}
	q.threads = append(q.threads, t)
}

func (q *queue) take() thread {
	first := q.threads[0]
	q.threads[0] = thread{}
	q.threads = q.threads[1:]
	q.words -= first.sp
	return first
}

// fork adds a copy of a thread that stands at a FORK. The copy goes on after that, with 1 pushed.
func (q *queue) fork(parent *thread) {
	if len(q.threads)+1 >= runtime.MaxThreads {
		panic(runtime.FaultWith(runtime.OutOfMemory, "too many threads", parent.pc))
	}
	cells := slices.Concat(parent.cells[:parent.sp], []int64{1})
	q.forks++
	q.add(thread{number: q.forks, pc: parent.pc + 1, sp: parent.sp + 1, cells: cells}, parent.pc)
}

type register struct{ name, value int64 }

// registerFile holds the registers, which any integer can name.
type registerFile struct {
	all    []*register // in the order of their allocation
	byName map[int64]*register
	small  [256]*register // those with the usual names, which are found without hashing
}

func (r *registerFile) allocate(name int64, at int) {
	if r.byName[name] != nil {
		panic(runtime.FaultOf(runtime.RegisterAllocated, name, at))
	}
	r.add(&register{name: name})
}

func (r *registerFile) add(added *register) {
	if r.byName == nil {
		r.byName = map[int64]*register{}
	}
	r.all = append(r.all, added)
	r.byName[added.name] = added
	if uint64(added.name) < uint64(len(r.small)) {
		r.small[added.name] = added
	}
}

// findSmall returns nil unless the name is small, and its register exists.
func (r *registerFile) findSmall(name int64) *register {
	if uint64(name) >= uint64(len(r.small)) {
		return nil
	}
	return r.small[name]
}

func (r *registerFile) find(name int64, at int) *register {
	found := r.byName[name]
	if found == nil {
		panic(runtime.FaultOf(runtime.UnallocatedRegister, name, at))
	}
	return found
}
