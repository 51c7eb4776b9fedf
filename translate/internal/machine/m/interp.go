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
	arrayGlobals [TableSize]*runtime.Array
	census       census
}

// operation is an instruction in one machine word, so that one load fetches it.
type operation uint64

func newOperation(op Opcode, params int, n int32) operation {
	return operation(op) | operation(params)<<8 | operation(uint32(n))<<32
}

// op returns 0 for an instruction that only step can run.
func (o operation) op() Opcode { return Opcode(o) }

// params returns the words that a call passes.
func (o operation) params() int { return int(uint8(o >> 8)) }

// n returns the operand, the constant that is pushed, or the pc of the label or the callee.
func (o operation) n() int32 { return int32(int64(o) >> 32) }

// caller is a function that waits for a call to return.
type caller struct {
	pc           int
	base, params int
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
		var a *runtime.Array
		switch g.Op {
		case IntegerArrayGlobal:
			a = m.census.add(env.Heap.MakeInts(p.integers[g.Operand], g.offset))
		case RealArrayGlobal:
			a = m.census.add(env.Heap.MakeReals(p.integers[g.Operand], g.offset))
		}
		if g.word < TableSize {
			m.arrayGlobals[g.word] = a
		}
	}
	m.enter(0, p.start.offset)
	return m
}

// layOut makes the operations, and points pc at the start function.
func (m *interpreter) layOut() {
	entries := map[*function]int{}
	for _, f := range m.functions {
		entries[f] = len(m.instructions)
		for i := range f.body {
			m.instructions = append(m.instructions, &f.body[i])
		}
	}
	m.operations = make([]operation, 0, len(m.instructions))
	for _, f := range m.functions {
		for i := range f.body {
			in := &f.body[i]
			op, n := in.Op, int32(in.Operand)
			switch {
			case op == PushIntegerConstant:
				n = m.integers[in.Operand]
			case op == Call:
				n = int32(entries[in.callee])
			case op.operands() == labelOperand:
				n = int32(entries[f] + in.target)
			}
			// runUsual knows no reals, and takes an integer or an array to be one word.
			touchesReal := strings.ContainsRune(opcodes[op].pops+opcodes[op].pushes, rune(realType))
			if touchesReal || m.defs.IntegerSize > 1 || m.defs.ArraySize > 1 {
				op = 0
			}
			m.operations = append(m.operations, newOperation(op, in.Operand, n))
		}
	}
	m.pc = entries[m.start]
}

// Advance implements machine.Interpreter.
func (m *interpreter) Advance(count int) (ended bool) {
	for count > 0 && !m.ended {
		if m.operations[m.pc].op() != 0 {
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
		state = "(" + strings.Join(m.show(m.firstParam(), m.base-1), " ") + ") " + state
	}
	return m.instructions[m.pc].String(), state
}
