package mach

import (
	"math"
	"slices"
	"strconv"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/machine/flow"
)

var (
	stack        = &ir.Component{Field: "stack", Type: "MachStack"}
	stackPush    = &ir.Intrinsic{Owner: stack, Name: "Push", Effects: ir.ActsOrTrap}
	stackPop     = &ir.Intrinsic{Owner: stack, Name: "Pop", Result: ir.F64, Effects: ir.ActsOrTrap}
	stackPeek    = &ir.Intrinsic{Owner: stack, Name: "Peek", Result: ir.F64, Effects: ir.ActsOrTrap}
	writeCells   = &ir.Intrinsic{Owner: ir.Console, Name: "WriteCells", Effects: ir.ActsOrTrap}
	writeLowByte = &ir.Intrinsic{Owner: ir.Console, Name: "WriteLowByte", Effects: ir.Acts}
	writeFixed   = &ir.Intrinsic{Owner: ir.Console, Name: "WriteFixed", Effects: ir.Acts}
	keepNaN      = &ir.Intrinsic{Name: "KeepNaN", Result: ir.F64}
	nanoseconds  = &ir.Intrinsic{Name: "Nanoseconds", Result: ir.F64, Effects: ir.Acts}

	arithmetic = map[byte]ir.Op{add: ir.OpAdd, subtract: ir.OpSub, multiply: ir.OpMul, divide: ir.OpDiv}
)

func (p *program) Lower(options machine.Lowering) *ir.Program { return p.flow().Lower(options) }

func (p *program) Check() []machine.Finding { return slices.Concat(p.warnings, p.flow().Check()) }

// lowerer makes a register of each table cell that the program names. On the runtime's stack it is a global.
type lowerer struct {
	*program
	registers  []flow.Register
	registerOf map[int]int
	globals    map[int]*ir.Global
	// hasMarkedNaN says that the program pushes a NaN whose low byte, the only part that it can
	// print, is not 0. Without one, all its NaNs look alike, and arithmetic need not mind which it keeps.
	hasMarkedNaN bool
}

func (p *program) flow() *flow.Code {
	l := &lowerer{program: p, registerOf: map[int]int{}, globals: map[int]*ir.Global{}}
	for _, in := range p.code {
		if in.op == pushNumber && math.IsNaN(in.number) && byte(math.Float64bits(in.number)) != 0 {
			l.hasMarkedNaN = true
		}
		if _, seen := l.registerOf[in.integer]; !seen && opcodes[in.op].operands == "i" {
			l.registerOf[in.integer] = len(l.registers)
			l.registers = append(l.registers, flow.Register{Name: "table" + strconv.Itoa(in.integer), Type: ir.F64})
		}
	}
	return &flow.Code{
		Places: p.places, Size: len(p.data) + 1, Kinds: []flow.Kind{{Name: "cell", Type: ir.F64}},
		Pop: stackPop, Push: func(b *ir.Builder, cell flow.Cell) { b.Do(stackPush, cell.Value) },
		Show:      func(cell flow.Cell) string { return cellText(cell.Value.Float()) },
		Registers: l.registers, SaveRegisters: l.saveTable, Step: l.step,
	}
}

func (l *lowerer) global(c *flow.Cursor, register int) *ir.Global {
	if l.globals[register] == nil {
		l.globals[register] = c.Program().NewGlobal(l.registers[register].Name, ir.F64)
	}
	return l.globals[register]
}

func (l *lowerer) saveTable(c *flow.Cursor) {
	for i, cell := range c.Registers {
		c.Store(l.global(c, i), cell.Value)
	}
}

func (l *lowerer) step(c *flow.Cursor) {
	in := &l.code[l.indexAt[c.PC]]
	switch register := l.registerOf[in.integer]; in.op {
	case pushChar, pushNumber:
		c.Push(c.Const(ir.F64, int64(math.Float64bits(in.number))))
	case add, subtract, multiply, divide:
		y, x := c.Pop(), c.Pop()
		result := c.Binary(arithmetic[in.op], x.Value, y.Value)
		if l.hasMarkedNaN {
			result = c.Do(keepNaN, result, x.Value, y.Value)
		}
		c.Push(result)
	case pop:
		c.Pop()
	case grow:
		c.Push(top(c))
	case popTable:
		if c.OnStack() {
			c.Store(l.global(c, register), c.Pop().Value)
		} else {
			c.Registers[register] = c.Pop()
		}
	case pullTable:
		if c.OnStack() {
			c.Push(c.Load(l.global(c, register)))
		} else {
			c.PushCell(c.Registers[register])
		}
	case jump:
		c.Goto(int64(in.integer))
	case jumpLess, jumpGreater, jumpEqual, jumpUnequal, jumpAtMost, jumpAtLeast:
		c.If(condition(c, in), func() { c.Goto(int64(in.integer)) })
	case pushTime:
		c.Push(c.Do(nanoseconds))
	case halt:
		c.Halt()
	default:
		write(c, in)
	}
	c.Continue(in.next)
}

func top(c *flow.Cursor) *ir.Value {
	if c.OnStack() {
		return c.Do(stackPeek, c.Number(0))
	}
	return c.Peek(0).Value
}

func condition(c *flow.Cursor, in *instruction) *ir.Value {
	x, y := top(c), c.Float(ir.F64, in.number)
	if in.op == jumpGreater || in.op == jumpAtLeast {
		x, y = y, x
	}
	return c.Binary(map[byte]ir.Op{
		jumpLess: ir.OpLt, jumpGreater: ir.OpLt, jumpAtMost: ir.OpLe, jumpAtLeast: ir.OpLe, jumpEqual: ir.OpEq, jumpUnequal: ir.OpNe,
	}[in.op], x, y)
}

func write(c *flow.Cursor, in *instruction) {
	const longestPrint = 256 // a print leaves its cells, so many long ones would make much code
	count, numbers, pops := in.writes()
	if c.OnStack() {
		c.Do(writeCells, c.Address(stack), c.Number(count), c.Bool(numbers), c.Bool(pops))
		return
	}
	if !pops && min(count, len(c.Cells)) > longestPrint {
		c.GiveUp()
		return
	}
	// One cell too many is enough to trap.
	for depth := range min(count, len(c.Cells)+1) {
		switch cell := c.Peek(depth).Value; {
		case numbers:
			c.Do(writeFixed, cell)
		case cell.IsConst():
			c.Do(machine.WriteChar, c.Int(int(byte(cell.Int))))
		default:
			c.Do(writeLowByte, cell)
		}
	}
	if pops {
		c.Cells = c.Cells[:max(0, len(c.Cells)-count)]
	}
}
