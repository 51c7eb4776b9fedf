package msm

import (
	"fmt"
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/machine/flow"
)

var (
	stack     = &ir.Component{Field: "stack", Type: "MSMStack"}
	registers = &ir.Component{Field: "registers", Type: "Registers"}
	threads   = &ir.Component{Field: "threads", Type: "Threads"}

	stackPush       = &ir.Intrinsic{Owner: stack, Name: "Push", Effects: ir.ActsOrTrap}
	stackPop        = &ir.Intrinsic{Owner: stack, Name: "Pop", Result: ir.I64, Effects: ir.ActsOrTrap}
	allocate        = &ir.Intrinsic{Owner: registers, Name: "Allocate", Effects: ir.ActsOrTrap}
	getRegister     = &ir.Intrinsic{Owner: registers, Name: "Get", Result: ir.I64, Effects: ir.ActsOrTrap}
	setRegister     = &ir.Intrinsic{Owner: registers, Name: "Set", Effects: ir.ActsOrTrap}
	restoreRegister = &ir.Intrinsic{Owner: registers, Name: "Restore", Effects: ir.Acts}
	forkThread      = &ir.Intrinsic{Owner: threads, Name: "Fork", Effects: ir.ActsOrTrap}
	yield           = &ir.Intrinsic{Owner: threads, Name: "Yield", Result: ir.I64, Effects: ir.ActsOrTrap}
	resume          = &ir.Intrinsic{Owner: threads, Name: "Resume", Result: ir.I64, Effects: ir.Acts}
	ask             = &ir.Intrinsic{Owner: ir.Console, Name: "Ask", Result: ir.I64, Effects: ir.ActsOrTrap}
	tell            = &ir.Intrinsic{Owner: ir.Console, Name: "Tell", Effects: ir.Acts}
	tellTop         = &ir.Intrinsic{Owner: ir.Console, Name: "TellTop", Effects: ir.Acts}

	arithmetic = map[opcode]ir.Op{add: ir.OpAdd, multiply: ir.OpMul, subtract: ir.OpSub}
)

func (p *program) Lower(options machine.Lowering) *ir.Program { return p.flow().Lower(options) }

func (p *program) Check() []machine.Finding { return p.flow().Check() }

// lowerer gives each register that a NEWREG names two of package flow's: its value, then whether it exists.
type lowerer struct {
	*program
	names   []int64
	indexOf map[int64]int
	forks   bool
}

func (p *program) flow() *flow.Code {
	l := &lowerer{program: p, indexOf: map[int64]int{},
		forks: slices.ContainsFunc(p.code, func(in instruction) bool { return in.op == fork })}
	code := &flow.Code{
		Places: p.places, Size: len(p.code), Kinds: []flow.Kind{{Name: "int", Type: ir.I64}},
		Pop: stackPop, Push: func(b *ir.Builder, cell flow.Cell) { b.Do(stackPush, cell.Value) },
		SaveRegisters: l.saveRegisters, Step: l.step,
	}
	for _, in := range p.code {
		if _, seen := l.indexOf[in.integer]; !seen && in.op == newRegister {
			l.indexOf[in.integer], l.names = len(code.Registers), append(l.names, in.integer)
			code.Registers = append(code.Registers,
				flow.Register{Name: fmt.Sprint("register", in.integer), Type: ir.I64},
				flow.Register{Name: fmt.Sprint("has", in.integer), Type: ir.Bool})
		}
	}
	return code
}

func (l *lowerer) saveRegisters(c *flow.Cursor) {
	for _, name := range l.names {
		if value, exists := c.Registers[l.indexOf[name]], c.Registers[l.indexOf[name]+1]; !exists.Value.Is(0) {
			c.Do(restoreRegister, c.Const(ir.I64, name), exists.Value, value.Value)
		}
	}
}

func (l *lowerer) step(c *flow.Cursor) {
	if len(l.code) == 0 {
		c.Continue(0)
		return
	}
	switch in := &l.code[c.PC]; in.op {
	case push:
		c.Push(c.Const(ir.I64, in.integer))
	case pop:
		c.Pop()
	case dup:
		x := c.Pop()
		c.PushCell(x)
		c.PushCell(x)
	case swap:
		y, x := c.Pop(), c.Pop()
		c.PushCell(y)
		c.PushCell(x)
	case negate:
		c.Push(c.Compute(ir.OpNeg, ir.I64, c.Pop().Value))
	case add, multiply, subtract:
		y, x := c.Pop(), c.Pop()
		c.Push(c.Binary(arithmetic[in.op], x.Value, y.Value))
	case newRegister, load, store:
		if c.OnStack() {
			registerOnStack(c, in)
		} else {
			l.registerInVariable(c, in)
		}
	case jump:
		l.jumpTo(c, c.Pop())
	case jumpIfNegative:
		c.If(c.With(ir.OpLt, c.Pop().Value, 0), func() { l.jumpTo(c, flow.Cell{Value: c.Const(ir.I64, in.integer)}) })
	case halt:
		l.halt(c)
	case fork:
		if c.ToStack() {
			c.Do(forkThread, c.Address(stack), c.Number(c.PC+1))
		}
	case read:
		c.Push(c.Do(ask, c.Text(in.prompt)))
	case write:
		c.Do(tell, c.Text(in.prompt), c.Pop().Value)
	}
	c.Continue(c.PC + 1)
}

// jumpTo lets the next thread run first, if there may be others.
func (l *lowerer) jumpTo(c *flow.Cursor, target flow.Cell) {
	if l.forks && c.OnStack() {
		c.RequireTarget(target.Value)
		target = flow.Cell{Value: c.Do(yield, c.Address(stack), target.Value)}
	}
	c.JumpTo(target)
}

func (l *lowerer) halt(c *flow.Cursor) {
	if c.OnStack() {
		c.Do(tellTop, c.Address(stack))
	} else if len(c.Cells) > 0 {
		c.Do(tell, c.Text(""), c.Pop().Value)
	}
	if l.forks && c.OnStack() {
		next := c.Do(resume, c.Address(stack))
		c.If(c.Binary(ir.OpLe, c.Const(ir.I64, 0), next), func() { c.JumpTo(flow.Cell{Value: next}) })
	}
	c.Halt()
}

func registerOnStack(c *flow.Cursor, in *instruction) {
	switch in.op {
	case newRegister:
		c.Do(allocate, c.Const(ir.I64, in.integer))
	case load:
		c.Push(c.Do(getRegister, c.Pop().Value))
	default:
		value, name := c.Pop(), c.Pop()
		c.Do(setRegister, name.Value, value.Value)
	}
}

func (l *lowerer) registerInVariable(c *flow.Cursor, in *instruction) {
	name := c.Const(ir.I64, in.integer)
	if in.op != newRegister {
		name = c.Peek(map[opcode]int{load: 0, store: 1}[in.op]).Value
		if !name.IsConst() {
			c.GiveUp()
			return
		}
	}
	index, named := l.indexOf[name.Int]
	if !named {
		c.Require(c.Bool(false), runtime.UnallocatedRegister, name)
		return
	}
	value, exists := &c.Registers[index], &c.Registers[index+1]
	if !exists.Value.IsConst() {
		c.Suspect(fmt.Sprintf("register %d exists on some paths to this %s and not on others, so it may trap",
			name.Int, opcodes[in.op].name))
	}
	if in.op == newRegister {
		c.Require(c.Not(exists.Value), runtime.RegisterAllocated, name)
	} else {
		c.Require(exists.Value, runtime.UnallocatedRegister, name)
	}
	*exists = flow.Cell{Value: c.Bool(true)}
	switch in.op {
	case load:
		c.Pop()
		c.PushCell(*value)
	case store:
		*value = c.Pop()
		c.Pop()
	}
}
