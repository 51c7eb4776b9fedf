package rstack

import (
	"fmt"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

func (p *program) Interpret(env *machine.Environment) {
	var r runtime.RStack
	// Each offset is decoded when it first runs.
	decoded := make([]*instruction, len(p.data))
	for at, fuel := 0, 0; ; fuel-- {
		if decoded[at] == nil {
			decoded[at] = new(p.decode(at))
		}
		in := decoded[at]
		if fuel == 0 {
			if fuel = env.Refuel(at); env.Tracing() {
				env.Trace(at, in.String(), showState(&r, env))
			}
		}
		next := in.next
		switch in.action {
		case invalid:
			panic(runtime.FaultWith(runtime.BadInstruction, in.name, at))
		case halt:
			r.Dump(&env.Console, at)
			return
		case jump:
			next = int(r.PopInt(at))
		case jumpIf:
			if target, condition := r.PopInt(at), r.PopInt(at); condition == 1 || p.early && condition != 0 {
				next = int(target)
			}
		case call:
			next = int(r.Call(p.early, at))
		case ret:
			next = int(r.Ret(p.early, at))
		case push:
			r.Push(in.t, in.bits, at)
		case pushSlot:
			r.PushSlot(in.t, at)
		case pushAbsolute:
			r.PushAbsolute(at)
		case popMany:
			r.PopMany(p.early, at)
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
			r.Calculate(in.sign, p.early, at)
		case relate:
			r.Relate(in.sign, at)
		case printCell:
			r.Print(&env.Console, in.t, at)
		}
		if next < 0 || next >= len(p.data) {
			panic(runtime.FaultOf(runtime.BadJump, int64(next), at))
		}
		at = next
	}
}

func showState(r *runtime.RStack, env *machine.Environment) string {
	cells, fp := r.Cells()
	state := machine.ShowTop(cells, env.TracedWords(),
		func(cell runtime.Cell) string { return cell.Text() + suffixes[cell.Type] })
	if env.WholeFrames {
		return fmt.Sprint(state, " fp ", fp)
	}
	return state
}

var suffixes = [...]string{runtime.CharCell: "c", runtime.ShortCell: "s", runtime.IntCell: "", runtime.FloatCell: "f"}
