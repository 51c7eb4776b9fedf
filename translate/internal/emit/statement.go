package emit

import (
	"math"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

func (f *function) statement(v *ir.Value) jen.Code {
	args := v.Args
	switch v.Op {
	case ir.OpStoreGlobal:
		return f.global(v.Global).Op("=").Add(f.operand(args[0]))
	case ir.OpStore:
		return f.element(args[0], args[1]).Op("=").Add(f.operand(args[2]))
	case ir.OpLocalArray:
		return jen.Clear(f.operand(v))
	case ir.OpFill:
		if args[1].IsConst() && args[1].Int == 0 {
			return jen.Clear(f.operand(args[0]))
		}
		return f.runtime("Fill").Call(f.operands(args)...)
	case ir.OpMove:
		return jen.Copy(f.operand(args[0]), f.operand(args[1]))
	case ir.OpCheck:
		trap := jen.Panic(f.runtime(v.Aux.Intrinsic.Name).Call(append(f.operands(args[1:]), f.site(v.At))...))
		if v.AlwaysTraps() {
			return trap
		}
		return jen.If(f.condition(args[0], false)).Block(trap)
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
	return f.assignTo(v, v)
}

// checkIndex compares as uint, in the form from which Go learns that its own check is not needed.
func (f *function) checkIndex(v *ir.Value) jen.Code {
	slice, index := v.Args[0], v.Args[1]
	var limit, length jen.Code
	if n, known := slice.KnownLength(); known {
		limit, length = jen.Lit(int(n)), jen.Lit(int(n))
	} else {
		limit, length = jen.Uint().Call(jen.Len(f.operand(slice))), jen.Int32().Call(jen.Len(f.operand(slice)))
	}
	var trap jen.Code
	shown := f.operand(index)
	if index.Type == ir.Int && !index.IsConst() {
		shown = jen.Int32().Call(shown)
	}
	if len(v.Args) > 2 {
		trap = f.arrayMethod(v.Args[2], byElements(slice.Type, "IntFault", "RealFault")).Call(shown, f.site(v.At))
	} else {
		trap = f.runtime("RangeFault").Call(shown, length, f.site(v.At))
	}
	return jen.If(jen.Uint().Call(f.operand(index)).Op(">=").Add(limit)).Block(jen.Panic(trap))
}

// assignment gives several values to their phis at once.
func (f *function) assignment(to, from []*ir.Value) jen.Code {
	if len(to) == 1 && f.folded[from[0].ID] {
		return f.assignTo(to[0], from[0])
	}
	targets := make([]jen.Code, len(to))
	for i, phi := range to {
		targets[i] = f.ref(phi)
	}
	return jen.List(targets...).Op("=").List(f.operands(from)...)
}

// assignTo computes v into the variable of target, with ++ or += where that fits.
func (f *function) assignTo(target, v *ir.Value) jen.Code {
	if v.Op != ir.OpAdd || f.variableOf[v.Args[0].ID] != f.variableOf[target.ID] || !v.Type.IsInteger() {
		return f.ref(target).Op("=").Add(f.expression(v).code)
	}
	switch step := v.Args[1]; {
	case step.Is(1):
		return f.ref(target).Op("++")
	case step.Is(-1):
		return f.ref(target).Op("--")
	case step.IsConst() && step.Int < 0 && step.Int > math.MinInt32:
		return f.ref(target).Op("-=").Lit(int(-step.Int))
	default:
		return f.ref(target).Op("+=").Add(f.operand(step))
	}
}
