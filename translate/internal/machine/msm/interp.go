package msm

import (
	"strconv"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// target returns a pc that names an instruction.
func (p *program) target(pc int64, at int) int64 {
	if uint64(pc) >= uint64(len(p.code)) {
		panic(runtime.FaultOf(runtime.BadJump, pc, at))
	}
	return pc
}

func (p *program) Interpret(env *machine.Environment) {
	var (
		stack     runtime.MSMStack
		registers runtime.Registers
		threads   runtime.Threads
	)
	for pc, fuel := p.target(0, 0), 0; pc >= 0; fuel-- {
		in, at := &p.code[pc], int(pc)
		if fuel == 0 {
			if fuel = env.Refuel(at); env.Tracing() {
				show := func(n int64) string { return strconv.FormatInt(n, 10) }
				env.Trace(at, in.String(), machine.ShowTop(stack.Contents(), env.TracedWords(), show))
			}
		}
		switch in.op {
		case push:
			stack.Push(in.integer, at)
		case pop:
			stack.Pop(at)
		case dup:
			stack.Push(stack.Peek(0, at), at)
		case swap:
			y, x := stack.Pop(at), stack.Pop(at)
			stack.Push(y, at)
			stack.Push(x, at)
		case newRegister:
			registers.Allocate(in.integer, at)
		case load:
			stack.Push(registers.Get(stack.Pop(at), at), at)
		case store:
			value, name := stack.Pop(at), stack.Pop(at)
			registers.Set(name, value, at)
		case negate:
			stack.Push(-stack.Pop(at), at)
		case add:
			y, x := stack.Pop(at), stack.Pop(at)
			stack.Push(x+y, at)
		case multiply:
			y, x := stack.Pop(at), stack.Pop(at)
			stack.Push(x*y, at)
		case subtract:
			y, x := stack.Pop(at), stack.Pop(at)
			stack.Push(x-y, at)
		case jump:
			pc = threads.Yield(&stack, p.target(stack.Pop(at), at), at)
			continue
		case jumpIfNegative:
			if stack.Pop(at) < 0 {
				pc = threads.Yield(&stack, p.target(in.integer, at), at)
				continue
			}
		case halt:
			env.Console.TellTop(&stack)
			pc = threads.Resume(&stack)
			continue
		case fork:
			threads.Fork(&stack, pc+1, at)
		case read:
			stack.Push(env.Console.Ask(in.prompt, at), at)
		case write:
			env.Console.Tell(in.prompt, stack.Pop(at))
		}
		pc = p.target(pc+1, at)
	}
}
