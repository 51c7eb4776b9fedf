package rstack

import (
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/machine/flow"
)

var stack = &ir.Component{Field: "stack", Type: "RStack"}

// method calls a method of runtime.RStack.
func method(b *ir.Builder, name string, result ir.Type, args ...*ir.Value) *ir.Value {
	return b.Do(&ir.Intrinsic{Owner: stack, Name: name, Result: result, Effects: ir.ActsOrTrap}, args...)
}

func typeSymbol(b *ir.Builder, t runtime.CellType) *ir.Value {
	return b.Symbol(strings.ToUpper(t.Name()[:1]) + t.Name()[1:] + "Cell")
}

func (p *program) Lower(options machine.Lowering) *ir.Program { return p.flow().Lower(options) }

func (p *program) Check() []machine.Finding { return p.flow().Check() }

func (p *program) flow() *flow.Code {
	return &flow.Code{
		Places: p.places, Size: len(p.data),
		Kinds: []flow.Kind{
			{Name: "char", Type: ir.I32}, {Name: "short", Type: ir.I32}, {Name: "int", Type: ir.I32}, {Name: "float", Type: ir.F32},
		},
		Push: func(b *ir.Builder, cell flow.Cell) {
			if t := runtime.CellType(cell.Kind); t == runtime.FloatCell {
				method(b, "PushFloat", ir.Void, cell.Value)
			} else {
				method(b, "Push", ir.Void, typeSymbol(b, t), cell.Value)
			}
		},
		Show: func(cell flow.Cell) string { return cell.Number() + suffixes[cell.Kind] },
		Step: p.step,
	}
}

func (p *program) step(c *flow.Cursor) {
	in := p.decode(c.PC)
	switch {
	case in.action == invalid:
		c.Trap(runtime.BadInstruction, in.name)
	case in.action == halt:
		if c.ToStack() {
			method(c.Builder, "Dump", ir.Void, c.Address(ir.Console))
			c.Halt()
		}
	case in.action == push && in.t == runtime.FloatCell:
		c.PushCell(cellOf(in.t, c.Float(ir.F32, float64(in.float()))))
	case in.action == push:
		c.PushCell(cellOf(in.t, c.Int(int(in.bits))))
	case c.OnStack():
		p.stepOnStack(c, &in)
	default:
		variables{c, p.early}.step(&in)
	}
	c.Continue(in.next)
}

func cellOf(t runtime.CellType, v *ir.Value) flow.Cell { return flow.Cell{Kind: int(t), Value: v} }

// taken returns whether jmpc jumps.
func taken(c *flow.Cursor, condition *ir.Value, early bool) *ir.Value {
	if early {
		return c.With(ir.OpNe, condition, 0)
	}
	return c.With(ir.OpEq, condition, 1)
}

// stepOnStack calls the method that the interpreter would.
func (p *program) stepOnStack(c *flow.Cursor, in *instruction) {
	b, t, early := c.Builder, typeSymbol(c.Builder, in.t), c.Bool(p.early)
	target := func(name string, args ...*ir.Value) flow.Cell {
		return flow.Cell{Value: method(b, name, ir.I32, args...)}
	}
	switch in.action {
	case jump:
		c.JumpTo(target("PopInt"))
	case jumpIf:
		to := target("PopInt")
		c.If(taken(c, method(b, "PopInt", ir.I32), p.early), func() { c.JumpTo(to) })
	case call:
		c.JumpTo(target("Call", early))
	case ret:
		c.JumpTo(target("Ret", early))
	case pushSlot:
		method(b, "PushSlot", ir.Void, t)
	case pushAbsolute:
		method(b, "PushAbsolute", ir.Void)
	case popMany:
		method(b, "PopMany", ir.Void, early)
	case popAll:
		method(b, "PopAll", ir.Void)
	case popSlot:
		method(b, "PopSlot", ir.Void)
	case popAbsolute:
		method(b, "PopAbsolute", ir.Void)
	case peek, poke:
		method(b, "Move", ir.Void, t, c.Bool(in.action == poke))
	case peekEarly, pokeEarly:
		method(b, "MoveEarly", ir.Void, t, c.Bool(in.action == pokeEarly))
	case swap:
		method(b, "Swap", ir.Void)
	case calculate:
		method(b, "Calculate", ir.Void, c.Char(in.sign), early)
	case relate:
		method(b, "Relate", ir.Void, c.Char(in.sign))
	case printCell:
		method(b, "Print", ir.Void, c.Address(ir.Console), t)
	}
}
