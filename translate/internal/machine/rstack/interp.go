package rstack

import (
	"fmt"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// interpreter is the reference for what a program means.
type interpreter struct {
	*program
	env     *machine.Environment
	decoded []*instruction // by offset; each is decoded when it first runs

	pc    int
	stack runtime.RStack
	calls []activeCall // one for each frame pointer
}

// activeCall is what a debugger shows of a call, and the machine itself does not keep.
type activeCall struct{ offset, arguments int }

// Interpret implements machine.Program.
func (p *program) Interpret(env *machine.Environment) { env.Run(p.Start(env)) }

// Start implements machine.Program.
func (p *program) Start(env *machine.Environment) machine.Inspectable {
	return &interpreter{program: p, env: env, decoded: make([]*instruction, len(p.data))}
}

// Advance implements machine.Interpreter.
func (m *interpreter) Advance(count int) (ended bool) {
	r, at := &m.stack, m.pc
	for step, last := m.env.Steps+1, m.env.Steps+int64(count); step <= last; step++ {
		m.env.Steps = step
		in := m.decoded[at]
		if in == nil {
			in = new(m.decode(at))
			m.decoded[at] = in
		}
		next := in.next
		switch in.action {
		case invalid:
			panic(runtime.FaultWith(runtime.BadInstruction, in.name, at))
		case halt:
			r.Dump(&m.env.Console, at)
			return true
		case jump:
			next = int(r.PopInt(at))
		case jumpIf:
			target, condition := r.PopInt(at), r.PopInt(at)
			if condition == 1 || m.early && condition != 0 {
				next = int(target)
			}
		case call:
			next = int(r.Call(m.early, at))
			cells, fp := r.Cells()
			m.calls = append(m.calls, activeCall{at, len(cells) - 1 - fp})
		case ret:
			next = int(r.Ret(m.early, at))
			m.calls = m.calls[:len(m.calls)-1]
		case push:
			r.Push(in.t, in.bits, at)
		case pushSlot:
			r.PushSlot(in.t, at)
		case pushAbsolute:
			r.PushAbsolute(at)
		case popMany:
			r.PopMany(m.early, at)
		case popAll:
			r.PopAll(at)
		case popSlot:
			r.PopSlot(at)
		case popAbsolute:
			r.PopAbsolute(at)
		case peek, poke:
			r.Move(in.t, in.action == poke, at)
		case peekEarly, pokeEarly:
			r.MoveEarly(in.t, in.action == pokeEarly, at)
		case swap:
			r.Swap(at)
		case calculate:
			r.Calculate(in.sign, m.early, at)
		case relate:
			r.Relate(in.sign, at)
		case printCell:
			r.Print(&m.env.Console, in.t, at)
			m.env.CheckIn(at)
		}
		if next < 0 || next >= len(m.decoded) {
			panic(runtime.FaultOf(runtime.BadJump, int64(next), at))
		}
		at, m.pc = next, next
	}
	return false
}

// Offset implements machine.Interpreter.
func (m *interpreter) Offset() int { return m.pc }

// Describe implements machine.Interpreter.
func (m *interpreter) Describe() (instruction, state string) {
	cells, fp := m.stack.Cells()
	state = machine.ShowTop(cells, m.env.TracedWords(), func(cell runtime.Cell) string { return cell.Text() + suffixes[cell.Type] })
	if m.env.WholeFrames {
		state = fmt.Sprint(state, " fp ", fp)
	}
	return new(m.decode(m.pc)).String(), state
}

var suffixes = [...]string{runtime.CharCell: "c", runtime.ShortCell: "s", runtime.IntCell: "", runtime.FloatCell: "f"}
