package rstack

import (
	"slices"
	"strconv"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine/flow"
)

var (
	printInt   = &ir.Intrinsic{Owner: ir.Console, Name: "PrintInt", Effects: ir.Acts}
	printFloat = &ir.Intrinsic{Owner: ir.Console, Name: "PrintFloat", Effects: ir.Acts}
	truncate   = &ir.Intrinsic{Name: "Truncate", Result: ir.I32}

	operators = map[byte]ir.Op{
		'+': ir.OpAdd, '-': ir.OpSub, '*': ir.OpMul, '/': ir.OpDiv, '=': ir.OpEq, '<': ir.OpLt, '>': ir.OpLt,
	}
)

// variables lowers instructions whose cells are in variables. Each first looks
// at its operands, in the order of runtime.RStack, and may trap or give up. Only then does it change the cells.
type variables struct {
	*flow.Cursor
	early bool
}

func typeOf(cell flow.Cell) runtime.CellType { return runtime.CellType(cell.Kind) }

func (v variables) mustBe(cell flow.Cell, want runtime.CellType) flow.Cell {
	if typeOf(cell) != want {
		v.Trap(runtime.TypeMismatch, runtime.CellMismatch(want, typeOf(cell)))
	}
	return cell
}

func (v variables) operand(depth int) flow.Cell { return v.mustBe(v.Peek(depth), runtime.IntCell) }

// constant returns an operand that must be known.
func (v variables) constant(depth int) int64 {
	value := v.operand(depth).Value
	if !value.IsConst() {
		v.GiveUp()
	}
	return value.Int
}

// need traps, or gives up in a function, unless count cells are there.
func (v variables) need(count int64) {
	if count < 0 {
		v.Trap(runtime.StackUnderflow, "")
	} else if count > 0 {
		v.Peek(int(min(count-1, int64(len(v.Cells)))))
	}
}

// replace pops cells and pushes others.
func (v variables) replace(count int64, cells ...flow.Cell) {
	v.need(count)
	if !v.Ended() {
		v.Cells = append(v.Cells[:len(v.Cells)-int(count)], cells...)
	}
}

// cellAt returns the cell k above a base. If there is none, the result is a stand-in.
func (v variables) cellAt(base int, k int64) *flow.Cell {
	switch index := int64(base) + k; {
	case index < 0 && v.InFunction():
		v.GiveUp()
	case index < 0 || index >= int64(len(v.Cells)):
		v.Trap(runtime.BadOffset, strconv.FormatInt(k, 10))
	case !v.Ended():
		return &v.Cells[index]
	}
	return &flow.Cell{Value: v.Int(0)}
}

func (v variables) slot(k int64) *flow.Cell {
	if !v.InFunction() {
		v.Trap(runtime.BadOffset, "no frame")
	}
	return v.cellAt(v.Frame+1, k)
}

// absolute is for edition 0.12. A function does not know how many cells lie under it.
func (v variables) absolute(index int64) *flow.Cell {
	if v.InFunction() {
		v.GiveUp()
	}
	return v.cellAt(0, index)
}

// needFrame traps unless the frame pointer names one of the first cells.
func (v variables) needFrame(cells int) {
	if !v.InFunction() || v.Frame >= cells {
		v.Trap(runtime.StackUnderflow, "")
	}
}

func (v variables) step(in *instruction) {
	switch in.action {
	case jump:
		target := v.operand(0)
		v.replace(1)
		v.JumpTo(target)
	case jumpIf:
		target, condition := v.operand(0), v.operand(1)
		v.replace(2)
		if !v.Ended() {
			v.If(taken(v.Cursor, condition.Value, v.early), func() { v.JumpTo(target) })
		}
	case call:
		v.call()
	case ret:
		v.ret()
	case pushSlot:
		v.replace(1, v.mustBe(*v.slot(v.constant(0)), in.t))
	case pushAbsolute:
		v.replace(1, *v.absolute(v.constant(0)))
	case popMany:
		n := v.constant(0)
		if n >= 0 && !v.early {
			n++
		}
		v.replace(n)
	case popAll:
		n, top := v.constant(0), len(v.Cells)-1
		v.needFrame(top)
		if n < 0 || n > int64(top-v.Frame-1) {
			v.Trap(runtime.StackUnderflow, "")
		} else if !v.Ended() {
			v.Cells = append(v.Cells[:v.Frame+1], v.Cells[top-int(n):top]...)
		}
	case popSlot:
		k, value := v.constant(0), v.Peek(1)
		v.convertInto(v.slot(k), value)
		v.replace(2)
	case popAbsolute:
		index, value := v.constant(0), v.Peek(1)
		*v.absolute(index) = value
		v.replace(2)
	case peek, poke, peekEarly, pokeEarly:
		v.move(in)
	case swap:
		y, x, top := v.Peek(0), v.Peek(1), len(v.Cells)-1
		v.replace(2, y, x)
		if v.InFunction() && (v.Frame == top || v.Frame == top-1) {
			v.Frame = 2*top - 1 - v.Frame
		}
	case calculate, relate:
		y, x := v.Peek(0), v.Peek(1)
		if !v.Ended() {
			v.replace(2, v.combine(in, x, y))
		}
	case printCell:
		value := v.mustBe(v.Peek(0), in.t).Value
		if in.t == runtime.FloatCell {
			v.Do(printFloat, value)
		} else {
			v.Do(printInt, value)
		}
		v.replace(1)
	}
}

func (v variables) call() {
	n, target := v.constant(0), v.operand(1)
	end := len(v.Cells) - 2
	first := int64(end) - n
	if v.early {
		first++
	}
	v.need(n + 1)
	if first < 0 || first >= int64(end) || typeOf(v.Cells[first]) != runtime.IntCell {
		v.GiveUp()
	}
	v.CallRoutine(target, int(first), end)
}

func (v variables) ret() {
	v.needFrame(len(v.Cells))
	if v.Ended() {
		return
	}
	address, results := v.mustBe(v.Cells[v.Frame], runtime.IntCell), v.Cells[:v.Frame]
	if v.early {
		results = v.Cells[:v.Frame+1]
	}
	v.ReturnFromRoutine(address, slices.Clone(results))
}

func (v variables) move(in *instruction) {
	v.operand(0)
	v.operand(1)
	b, a := v.constant(0), v.constant(1)
	isEarly := in.action == peekEarly || in.action == pokeEarly
	slot := v.slot
	if isEarly {
		slot = func(k int64) *flow.Cell { return v.cellAt(v.Frame+1, k) }
	}
	to, from := slot(a), slot(b)
	if in.action != peekEarly {
		v.mustBe(*to, in.t)
		v.mustBe(*from, in.t)
	}
	if in.action == poke {
		to, from = from, to
	}
	*to = *from
	if !isEarly {
		v.replace(2)
	}
}

// whole returns a cell of an integer type, with the value wrapped to its width.
func (v variables) whole(t runtime.CellType, n *ir.Value) flow.Cell {
	switch t {
	case runtime.CharCell:
		n = v.With(ir.OpAnd, n, 0xFF)
	case runtime.ShortCell:
		n = v.With(ir.OpShr, v.With(ir.OpShl, n, 16), 16)
	}
	return cellOf(t, n)
}

func (v variables) convertInto(to *flow.Cell, value flow.Cell) {
	switch t := typeOf(*to); {
	case typeOf(value) == runtime.CharCell:
		v.Trap(runtime.TypeMismatch, runtime.CharMixed)
	case t == runtime.CharCell:
	case t == typeOf(value):
		*to = value
	case t == runtime.FloatCell:
		*to = cellOf(t, v.Convert(ir.F32, value.Value))
	case typeOf(value) == runtime.FloatCell:
		*to = v.whole(t, v.Do(truncate, value.Value))
	default:
		*to = v.whole(t, value.Value)
	}
}

func (v variables) combine(in *instruction, x, y flow.Cell) flow.Cell {
	t, a, b := max(typeOf(x), typeOf(y)), x.Value, y.Value
	if t == runtime.FloatCell {
		a, b = v.Convert(ir.F32, a), v.Convert(ir.F32, b)
	}
	switch {
	case in.action == relate:
		if in.sign == '>' {
			a, b = b, a
		}
		return cellOf(runtime.IntCell, v.Select(v.Binary(operators[in.sign], a, b), v.Int(1), v.Int(0)))
	case !v.early && (typeOf(x) == runtime.CharCell) != (typeOf(y) == runtime.CharCell):
		v.Trap(runtime.TypeMismatch, runtime.CharMixed)
	case t != runtime.FloatCell && in.sign == '/':
		v.Require(v.With(ir.OpNe, b, 0), runtime.DivisionByZero, nil)
	}
	return v.whole(t, v.Binary(operators[in.sign], a, b))
}
