package mach

import (
	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// interpreter is the reference for what a program means.
type interpreter struct {
	*program
	env        *machine.Environment
	operations []operation // one for each instruction

	pc    int       // an index in code
	sp    int       // how many cells are in use
	cells []float64 // the stack
	table [tableSize]float64
}

// operation is what runUsual needs of an instruction, packed close.
type operation struct {
	op          byte
	needs, adds uint8
	index       int32 // in the table, or of a jump's target in code
	number      float64
}

// Interpret implements machine.Program.
func (p *program) Interpret(env *machine.Environment) { env.Run(p.Start(env)) }

// Start implements machine.Program.
func (p *program) Start(env *machine.Environment) machine.Inspectable {
	operations := make([]operation, len(p.code))
	for i, in := range p.code {
		operations[i] = operation{in.op, opcodes[in.op].needs, opcodes[in.op].adds, int32(in.integer), in.number}
		if in.jumps() {
			operations[i].index = p.indexAt[in.integer]
		}
	}
	return &interpreter{program: p, env: env, operations: operations}
}

// Advance implements machine.Interpreter.
func (m *interpreter) Advance(count int) (ended bool) {
	return m.env.Alternate(count, m.runUsual, m.step)
}

// runUsual runs the instructions that only compute, as long as the stack has their operands and room for their results.
func (m *interpreter) runUsual(count int) (done int) {
	m.cells = machine.WithRoom(m.cells, m.sp)
	operations, pc, sp, cells := m.operations, m.pc, m.sp, m.cells
run:
	for ; done < count; done++ {
		in, jumps := &operations[pc], false
		if sp < int(in.needs) || sp+int(in.adds) > len(cells) {
			break
		}
		switch in.op {
		case pushChar, pushNumber:
			cells[sp] = in.number
			sp++
		case add:
			x, y := cells[sp-2], cells[sp-1]
			cells[sp-2] = runtime.KeepNaN(x+y, x, y)
			sp--
		case subtract:
			x, y := cells[sp-2], cells[sp-1]
			cells[sp-2] = runtime.KeepNaN(x-y, x, y)
			sp--
		case multiply:
			x, y := cells[sp-2], cells[sp-1]
			cells[sp-2] = runtime.KeepNaN(x*y, x, y)
			sp--
		case divide:
			x, y := cells[sp-2], cells[sp-1]
			cells[sp-2] = runtime.KeepNaN(x/y, x, y)
			sp--
		case pop:
			sp--
		case grow:
			cells[sp] = cells[sp-1]
			sp++
		case popTable:
			sp--
			m.table[in.index] = cells[sp]
		case pullTable:
			cells[sp] = m.table[in.index]
			sp++
		case jump:
			jumps = true
		case jumpLess:
			jumps = cells[sp-1] < in.number
		case jumpGreater:
			jumps = cells[sp-1] > in.number
		case jumpEqual:
			jumps = cells[sp-1] == in.number
		case jumpUnequal:
			jumps = cells[sp-1] != in.number
		case jumpAtMost:
			jumps = cells[sp-1] <= in.number
		case jumpAtLeast:
			jumps = cells[sp-1] >= in.number
		default:
			break run
		}
		pc++
		if jumps {
			pc = int(in.index)
		}
	}
	m.pc, m.sp = pc, sp
	return done
}

// step runs an instruction that runUsual has declined: it traps, or deals with the world outside.
func (m *interpreter) step() (ended bool) {
	in := &m.code[m.pc]
	switch {
	case m.sp < int(opcodes[in.op].needs):
		panic(runtime.Fault(runtime.StackUnderflow, in.offset))
	case m.sp+int(opcodes[in.op].adds) > runtime.MaxStackWords:
		panic(runtime.Fault(runtime.StackOverflow, in.offset))
	case in.op == halt:
		return true
	case in.op == pushTime:
		m.cells[m.sp] = m.env.Nanoseconds()
		m.sp++
	default:
		m.write(in)
		m.env.CheckIn(in.offset)
	}
	m.pc++
	return false
}

// write prints cells from the top down. If there are too few, it prints those before it traps.
func (m *interpreter) write(in *instruction) {
	count, numbers, pops := in.writes()
	for depth := range count {
		switch {
		case depth >= m.sp:
			panic(runtime.Fault(runtime.StackUnderflow, in.offset))
		case numbers:
			m.env.Console.WriteFixed(m.cells[m.sp-1-depth])
		default:
			m.env.Console.WriteLowByte(m.cells[m.sp-1-depth])
		}
	}
	if pops {
		m.sp -= count
	}
}

// Offset implements machine.Interpreter.
func (m *interpreter) Offset() int { return m.code[m.pc].offset }

// Describe implements machine.Interpreter.
func (m *interpreter) Describe() (instruction, state string) {
	return m.code[m.pc].String(), machine.ShowTop(m.cells[:m.sp], m.env.TracedWords(), cellText)
}
