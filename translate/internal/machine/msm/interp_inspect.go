// This file shows and copies the interpreter's state, for debuggers.

package msm

import (
	"strconv"

	"github.com/m2go/m2go/translate/internal/machine"
)

// The names of MSM's groups.
const (
	registersGroup = "registers"
	threadsGroup   = "threads"
	threadGroup    = "thread"
)

func decimal(n int64) string { return strconv.FormatInt(n, 10) }

func describeInt(n int64) machine.Word { return machine.Word{Type: "int", Value: decimal(n)} }

func describeRegister(r *register) machine.Word {
	word := describeInt(r.value)
	word.Name = "r" + decimal(r.name)
	return word
}

func (t *thread) stack() machine.Row { return machine.RowOf(t.cells[:t.sp], describeInt) }

// inTurn returns the thread that runs after some number of others. The running one is 0.
func (m *interpreter) inTurn(turn int) *thread {
	if turn == 0 {
		return &m.thread
	}
	return &m.waiting.threads[turn-1]
}

func (m *interpreter) describeThread(turn int) machine.Word {
	t, state := m.inTurn(turn), "waits at "
	if turn == 0 {
		state = "runs at "
	}
	name := machine.Numbered(threadGroup, t.number)
	return machine.Word{Name: name, Type: "thread", Value: state + strconv.Itoa(t.pc), Target: machine.Group{Name: name, Length: t.sp}}
}

// Depth implements machine.Inspectable. MSM has no calls.
func (m *interpreter) Depth() int { return 0 }

// Frame implements machine.Inspectable. It is the stack of the running thread.
func (m *interpreter) Frame(int) machine.Frame { return machine.Frame{Offset: m.pc, Row: m.stack()} }

// Groups implements machine.Inspectable.
func (m *interpreter) Groups() []machine.Group {
	return []machine.Group{{Name: registersGroup, Length: len(m.registers.all)}, {Name: threadsGroup, Length: 1 + len(m.waiting.threads)}}
}

// Row implements machine.Inspectable.
func (m *interpreter) Row(name string) machine.Row {
	threads := 1 + len(m.waiting.threads)
	switch name {
	case registersGroup:
		return machine.RowOf(m.registers.all, describeRegister)
	case threadsGroup:
		return machine.Row{Length: threads, Word: m.describeThread}
	}
	number, isThread := machine.NumberOf(threadGroup, name)
	for turn := 0; isThread && turn < threads; turn++ {
		if m.inTurn(turn).number == number {
			return m.inTurn(turn).stack()
		}
	}
	return machine.Row{}
}

// Clone implements machine.Inspectable.
func (m *interpreter) Clone() machine.Inspectable {
	clone := *m
	clone.thread, clone.registers = m.clone(), registerFile{}
	clone.waiting.threads = make([]thread, len(m.waiting.threads))
	for i, t := range m.waiting.threads {
		clone.waiting.threads[i] = t.clone()
	}
	for _, r := range m.registers.all {
		clone.registers.add(new(*r))
	}
	return &clone
}

// Size implements machine.Inspectable.
func (m *interpreter) Size() int64 {
	const entryBytes = 64 // of a thread or a register
	return 8*int64(m.sp+m.waiting.words) + entryBytes*int64(len(m.waiting.threads)+len(m.registers.all))
}
