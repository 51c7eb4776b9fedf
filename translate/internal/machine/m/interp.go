package m

import (
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// interpreter is the reference for what a program means. It has two parts:
//
//   - step, in interp_step.go, runs any one instruction, with every rule and every trap.
//   - runUsual, in interp_usual.go, runs the usual cases of the usual instructions, several times as fast.
//     It has no traps: wherever anything is out of the ordinary, it changes nothing and leaves the instruction to step.
type interpreter struct {
	*Program
	env *machine.Environment
	stack

	operations   []operation    // the bodies of all functions, one after another
	instructions []*Instruction // what each of those stands for
	pc           int
	deadline     int // for runUsual, which has no register to spare for it
	callers      []caller
	ended        bool

	intGlobals   [TableSize]int32 // by word
	realGlobals  [TableSize]float64
	arrayGlobals [TableSize]int32 // handles
	census       census
}

// caller is a function that waits for a call to return.
type caller struct {
	pc               int
	firstParam, base int
}

// Interpret implements machine.Program.
func (p *Program) Interpret(env *machine.Environment) { env.Run(p.Start(env)) }

// Start implements machine.Program.
func (p *Program) Start(env *machine.Environment) machine.Inspectable { return p.newInterpreter(env) }

func (p *Program) newInterpreter(env *machine.Environment) *interpreter {
	m := &interpreter{Program: p, env: env, stack: newStack(p.defs)}
	m.layOut()
	if env.Debugged {
		m.census.numbers = map[*runtime.Array]int{}
	}
	for _, g := range p.globals {
		handle := int32(noArray)
		switch g.Op {
		case IntegerArrayGlobal:
			handle = m.newHandle(env.Heap.MakeInts(p.integers[g.Operand], g.offset))
		case RealArrayGlobal:
			handle = m.newHandle(env.Heap.MakeReals(p.integers[g.Operand], g.offset))
		}
		if g.word < TableSize {
			m.arrayGlobals[g.word] = handle
		}
	}
	m.enter(0, p.start.offset)
	return m
}

// Advance implements machine.Interpreter.
func (m *interpreter) Advance(count int) (ended bool) {
	for count > 0 && !m.ended {
		if m.operations[m.pc].op() != leftToStep {
			m.reserve(headroom + 1)
			done := m.runUsual(count)
			m.env.Steps += int64(done)
			count -= done
		}
		if count > 0 {
			m.env.Steps++
			count--
			m.step()
		}
	}
	return m.ended
}

// Offset implements machine.Interpreter.
func (m *interpreter) Offset() int { return m.instructions[m.pc].offset }

// Describe implements machine.Interpreter.
func (m *interpreter) Describe() (instruction, state string) {
	shown := m.env.TracedWords()
	locals := m.show(max(m.base, m.sp-shown*maxSize), m.sp)
	state = machine.ShowTop(locals, shown, func(word string) string { return word })
	if m.env.WholeFrames {
		state = "(" + strings.Join(m.show(m.firstParam, m.base-1), " ") + ") " + state
	}
	return m.instructions[m.pc].String(), state
}
