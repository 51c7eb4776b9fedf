// This file writes the simple statements: stores, checks, assignments and returns.

package emit

import (
	"math"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// statement returns the statement for a value that is not folded into another.
func (f *function) statement(v *ir.Value) jen.Code {
	args := v.Args
	switch v.Op {
	case ir.OpStoreGlobal, ir.OpStore:
		return f.store(v)
	case ir.OpLocalArray:
		return f.builtin("clear").Call(f.operand(v))
	case ir.OpFill:
		if args[1].IsConst() && args[1].Int == 0 {
			return f.builtin("clear").Call(f.operand(args[0]))
		}
		return f.runtime("Fill").Call(f.operands(args)...)
	case ir.OpMove:
		return f.builtin("copy").Call(f.operands(args)...)
	case ir.OpCheck:
		return f.check(v)
	case ir.OpCheckIndex:
		return f.checkIndex(v)
	case ir.OpCheckDepth:
		if f.takesDepth[f.Func] {
			return f.checkDepth(jen.Id(depthName).Op("+").Add(f.operand(args[0])), v.At)
		}
		return f.checkDepth(f.typed(args[0]), v.At)
	}
	if f.variableOf[v.ID] == nil {
		return f.expression(v).code
	}
	return f.assignment([]move{{v, v}})
}

func (f *function) check(v *ir.Value) jen.Code {
	details := append(f.operands(v.Args[1:]), f.site(v.At))
	trap := f.builtin("panic").Call(f.runtime(v.Aux.Intrinsic.Name).Call(details...))
	if v.AlwaysTraps() {
		return trap
	}
	return jen.If(f.test(v.Args[0], true).code).Block(trap)
}

// checkIndex compares as uint, in the form from which Go learns that its own check is not needed.
func (f *function) checkIndex(v *ir.Value) jen.Code {
	slice, index := v.Args[0], v.Args[1]
	var limit, length jen.Code
	if n, known := slice.KnownLength(); known {
		limit, length = jen.Lit(int(n)), jen.Lit(int(n))
	} else {
		limit, length = jen.Uint().Call(f.length(slice)), jen.Int32().Call(f.length(slice))
	}
	shown := f.operand(index)
	if index.Type == ir.Int && !index.IsConst() {
		shown = jen.Int32().Call(shown)
	}
	var trap jen.Code
	if len(v.Args) > 2 {
		trap = f.arrayMethod(v.Args[2], byElements(slice.Type, "IntFault", "RealFault")).Call(shown, f.site(v.At))
	} else {
		trap = f.runtime("RangeFault").Call(shown, length, f.site(v.At))
	}
	return jen.If(jen.Uint().Call(f.operand(index)).Op(">=").Add(limit)).Block(f.builtin("panic").Call(trap))
}

func (f *function) store(v *ir.Value) jen.Code {
	stored := v.Args[len(v.Args)-1]
	if f.folded[stored.ID] && isUpdate(stored) && f.loadsTarget(stored.Args[0], v) {
		return f.update(f.operand(stored.Args[0]), stored)
	}
	if v.Op == ir.OpStoreGlobal {
		return f.global(v.Global).Op("=").Add(f.operand(stored))
	}
	return f.element(v.Args[0], v.Args[1]).Op("=").Add(f.operand(stored))
}

// loadsTarget reports whether load is written as the place that a store changes, but perhaps for a guard.
func (f *function) loadsTarget(load, store *ir.Value) bool {
	switch {
	case !f.folded[load.ID]:
		return false
	case store.Op == ir.OpStoreGlobal:
		return load.Op == ir.OpLoadGlobal && load.Global == store.Global
	case load.Op != ir.OpLoad || load.Args[0] != store.Args[0]:
		return false
	}
	index := load.Args[1]
	if guard := guardOf(load); guard != nil && f.folded[guard.ID] {
		index = guard.Args[0]
	}
	return f.sameExpression(index, store.Args[1])
}

// assignment makes some moves at once.
func (f *function) assignment(moves []move) *jen.Statement {
	if len(moves) == 1 && f.updatesVariable(moves[0]) {
		return f.update(f.ref(moves[0].to), moves[0].from)
	}
	var targets, sources code
	for _, m := range moves {
		targets.add(f.ref(m.to))
	}
	for _, m := range moves {
		sources.add(f.source(m))
	}
	return jen.List(targets...).Op("=").List(sources...)
}

// source returns the right side of a move.
func (f *function) source(m move) *jen.Statement {
	if m.computes() {
		return f.expression(m.from).code
	}
	return f.operand(m.from)
}

// updatesVariable reports whether a move has the form x = x op y.
func (f *function) updatesVariable(m move) bool {
	computedHere := m.computes() || f.folded[m.from.ID]
	return computedHere && isUpdate(m.from) && f.variableOf[m.from.Args[0].ID] == f.variableOf[m.to.ID]
}

// isUpdate reports whether v could be written with an operator such as +=.
// A product of floats could not, since it needs a conversion around it.
func isUpdate(v *ir.Value) bool {
	return v.Op == ir.OpAdd || v.Op == ir.OpSub || v.Op == ir.OpMul && v.Type.IsInteger()
}

// update writes target = v, where target is also v's first argument.
func (f *function) update(target *jen.Statement, v *ir.Value) *jen.Statement {
	step := v.Args[1]
	switch {
	case v.Op == ir.OpAdd && step.Is(1):
		return target.Op("++")
	case v.Op == ir.OpAdd && step.Is(-1):
		return target.Op("--")
	case subtractsConstant(v):
		return target.Op("-=").Lit(int(-step.Int))
	}
	return target.Op(binaryOperators[v.Op].text + "=").Add(f.operand(step))
}

// subtractsConstant reports whether v adds a negative integer, which is the IR's form of x - n.
func subtractsConstant(v *ir.Value) bool {
	y := v.Args[1]
	return v.Op == ir.OpAdd && v.Type.IsInteger() && y.IsConst() && math.MinInt32 < y.Int && y.Int < 0
}

func (f *function) returnFrom(b *ir.Block) jen.Code {
	switch {
	case f.isCut():
		return f.returnFromPart(b)
	case b.Control != nil:
		return jen.Return(f.operand(b.Control))
	}
	return bareReturn
}

// endsInTrap reports whether a block's last statement is a panic.
func endsInTrap(b *ir.Block) bool {
	return len(b.Values) > 0 && b.Values[len(b.Values)-1].AlwaysTraps()
}

// unreachable tells Go that control does not come back from the call before it.
func (f *function) unreachable() jen.Code { return f.builtin("panic").Call(jen.Lit("unreachable")) }

// caseClause returns the clause of a switch for some values, or its default if there are none.
func caseClause(values []int, body code) jen.Code {
	if len(values) == 0 {
		return jen.Default().Block(body...)
	}
	const valuesPerLine = 16
	list := make(code, len(values))
	for i, value := range values {
		list[i] = jen.Lit(value)
		if i > 0 && i%valuesPerLine == 0 {
			list[i] = jen.Line().Lit(value)
		}
	}
	return jen.Case(list...).Block(body...)
}
