package mach

import (
	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

func (p *program) Interpret(env *machine.Environment) {
	var stack runtime.MachStack
	var table [tableSize]float64
	for pc, fuel := 0, 0; ; fuel-- {
		in := &p.code[pc]
		at := in.offset
		if fuel == 0 {
			if fuel = env.Refuel(at); env.Tracing() {
				env.Trace(at, in.String(), machine.ShowTop(stack.Contents(), env.TracedWords(), cellText))
			}
		}
		jumps := false
		switch in.op {
		case pushChar, pushNumber:
			stack.Push(in.number, at)
		case add:
			y, x := stack.Pop(at), stack.Pop(at)
			stack.Push(runtime.KeepNaN(x+y, x, y), at)
		case subtract:
			y, x := stack.Pop(at), stack.Pop(at)
			stack.Push(runtime.KeepNaN(x-y, x, y), at)
		case multiply:
			y, x := stack.Pop(at), stack.Pop(at)
			stack.Push(runtime.KeepNaN(x*y, x, y), at)
		case divide:
			y, x := stack.Pop(at), stack.Pop(at)
			stack.Push(runtime.KeepNaN(x/y, x, y), at)
		case pop:
			stack.Pop(at)
		case grow:
			stack.Push(stack.Peek(0, at), at)
		case popTable:
			table[in.integer] = stack.Pop(at)
		case pullTable:
			stack.Push(table[in.integer], at)
		case jump:
			jumps = true
		case jumpLess:
			jumps = stack.Peek(0, at) < in.number
		case jumpGreater:
			jumps = stack.Peek(0, at) > in.number
		case jumpEqual:
			jumps = stack.Peek(0, at) == in.number
		case jumpUnequal:
			jumps = stack.Peek(0, at) != in.number
		case jumpAtMost:
			jumps = stack.Peek(0, at) <= in.number
		case jumpAtLeast:
			jumps = stack.Peek(0, at) >= in.number
		case pushTime:
			stack.Push(runtime.Nanoseconds(), at)
		case halt:
			return
		default:
			count, numbers, pops := in.writes()
			env.Console.WriteCells(&stack, count, numbers, pops, at)
		}
		if pc++; jumps {
			pc = int(p.indexAt[in.integer])
		}
	}
}
