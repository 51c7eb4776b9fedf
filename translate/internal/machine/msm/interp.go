package msm

import (
	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// interpreter is the reference for what a program means.
type interpreter struct {
	*program
	env        *machine.Environment
	operations []operation // one for each instruction

	thread    // the one that runs
	waiting   queue
	registers registerFile
}

// operation is what runUsual needs of an instruction, packed close.
type operation struct {
	op          opcode
	needs, adds uint8
	integer     int64
}

// Interpret implements machine.Program.
func (p *program) Interpret(env *machine.Environment) { env.Run(p.Start(env)) }

// Start implements machine.Program.
func (p *program) Start(env *machine.Environment) machine.Inspectable {
	operations := make([]operation, len(p.code))
	for i, in := range p.code {
		operations[i] = operation{in.op, opcodes[in.op].needs, opcodes[in.op].adds, in.integer}
	}
	return &interpreter{program: p, env: env, operations: operations, thread: thread{pc: p.target(0, 0)}}
}

// target returns a pc that names an instruction.
func (p *program) target(pc int64, at int) int {
	if uint64(pc) >= uint64(len(p.code)) {
		panic(runtime.FaultOf(runtime.BadJump, pc, at))
	}
	return int(pc)
}

// Advance implements machine.Interpreter.
func (m *interpreter) Advance(count int) (ended bool) {
	ended = m.env.Alternate(count, m.runUsual, m.step)
	m.checkEnd()
	return ended
}

// checkEnd traps if the last instruction has run, and control has gone on past it.
func (m *interpreter) checkEnd() {
	if m.pc == len(m.code) {
		m.pc--
		panic(runtime.FaultOf(runtime.BadJump, int64(len(m.code)), m.pc))
	}
}

// runUsual runs the instructions that only compute, as long as the stack has their operands and room for their results.
// It also takes registers with small names, and the good jumps of a thread that has no others to yield to.
func (m *interpreter) runUsual(count int) (done int) {
	m.checkEnd()
	m.cells = machine.WithRoom(m.cells, m.sp)
	operations, pc, sp, cells := m.operations, m.pc, m.sp, m.cells
run:
	for ; done < count && uint(pc) < uint(len(operations)); done++ {
		in := &operations[pc]
		if sp < int(in.needs) || sp+int(in.adds) > len(cells) {
			break
		}
		switch in.op {
		case push:
			cells[sp] = in.integer
			sp++
		case pop:
			sp--
		case dup:
			cells[sp] = cells[sp-1]
			sp++
		case swap:
			cells[sp-2], cells[sp-1] = cells[sp-1], cells[sp-2]
		case negate:
			cells[sp-1] = -cells[sp-1]
		case add:
			cells[sp-2] += cells[sp-1]
			sp--
		case multiply:
			cells[sp-2] *= cells[sp-1]
			sp--
		case subtract:
			cells[sp-2] -= cells[sp-1]
			sp--
		case load:
			r := m.registers.findSmall(cells[sp-1])
			if r == nil {
				break run
			}
			cells[sp-1] = r.value
		case store:
			r := m.registers.findSmall(cells[sp-2])
			if r == nil {
				break run
			}
			r.value = cells[sp-1]
			sp -= 2
		case jump:
			if !m.isPlainJump(cells[sp-1]) {
				break run
			}
			sp--
			pc = int(cells[sp])
			continue
		case jumpIfNegative:
			if !m.isPlainJump(in.integer) {
				break run
			}
			sp--
			if cells[sp] < 0 {
				pc = int(in.integer)
				continue
			}
		default:
			break run
		}
		pc++
	}
	m.pc, m.sp = pc, sp
	return done
}

func (m *interpreter) isPlainJump(target int64) bool {
	return uint64(target) < uint64(len(m.code)) && len(m.waiting.threads) == 0
}

// step runs an instruction that runUsual has declined.
func (m *interpreter) step() (ended bool) {
	in, at, console := &m.code[m.pc], m.pc, &m.env.Console
	if m.sp < int(opcodes[in.op].needs) {
		panic(runtime.Fault(runtime.StackUnderflow, at))
	}
	switch in.op {
	case newRegister:
		m.registers.allocate(in.integer, at)
	case load:
		m.push(m.registers.find(m.pop(), at).value)
	case store:
		value, name := m.pop(), m.pop()
		m.registers.find(name, at).value = value
	case jump:
		m.yield(m.pop())
		return false
	case jumpIfNegative:
		if m.pop() < 0 {
			m.yield(in.integer)
			return false
		}
	case halt:
		if m.sp > 0 {
			console.Tell("", m.cells[m.sp-1])
		}
		if len(m.waiting.threads) == 0 {
			return true
		}
		m.thread = m.waiting.take()
		return false
	case fork:
		m.waiting.fork(&m.thread)
		m.push(0)
		m.env.CheckIn(at) // A high stack takes long to copy.
	case read:
		m.push(console.Ask(in.prompt, at))
	case write:
		console.Tell(in.prompt, m.pop())
		m.env.CheckIn(at)
	default: // An instruction that only computes is declined only for want of room.
		panic(runtime.Fault(runtime.StackOverflow, at))
	}
	m.pc++
	return false
}

// yield sends the running thread to the back of the queue, to go on at a target, and takes the one at the front.
func (m *interpreter) yield(target int64) {
	jumped := m.thread
	jumped.pc = m.target(target, m.pc)
	m.waiting.add(jumped, m.pc)
	m.thread = m.waiting.take()
}

// Offset implements machine.Interpreter.
func (m *interpreter) Offset() int { return m.pc }

// Describe implements machine.Interpreter.
func (m *interpreter) Describe() (instruction, state string) {
	return m.code[m.pc].String(), machine.ShowTop(m.cells[:m.sp], m.env.TracedWords(), decimal)
}
