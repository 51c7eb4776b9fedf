package vector

import (
	"fmt"
	"math"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// round is one copy of a kernel's body in a loop. Each value is a variable. A Bool is a vector
// of integers, with all bits set in the lanes where it is true, whatever the lanes hold otherwise.
type round struct {
	*kernel
	copy int
}

var methods = map[ir.Op]string{
	ir.OpAdd: "Add", ir.OpSub: "Sub", ir.OpMul: "Mul", ir.OpDiv: "Div", ir.OpAnd: "And", ir.OpOr: "Or", ir.OpMin: "Min", ir.OpMax: "Max",
	ir.OpShl: "ShiftAllLeft", ir.OpShr: "ShiftAllRight", ir.OpEq: "Equal", ir.OpNe: "NotEqual", ir.OpLt: "Less", ir.OpLe: "LessEqual",
}

func (r *round) write(g *jen.Group) {
	for v := range r.Body.Values {
		switch {
		case !r.needed[v] || v.Op == ir.OpPhi:
		case v.Op == ir.OpStore:
			g.Op("*").Add(r.address(v)).Op("=").Add(r.operand(v.Args[2]))
		case v.Op == ir.OpCheck:
			g.If(jen.Op("!").Add(r.not(r.operand(v.Args[0]))).Dot("IsZero").Call()).Block(jen.Break())
		default:
			g.Add(r.operand(v)).Op(":=").Add(r.expression(v))
		}
	}
	for i, reduction := range r.Reductions {
		g.Id(shareName(i, r.copy)).Op("=").Add(r.operand(reduction.Now))
	}
	for _, param := range r.Body.Params {
		if step := r.Steps[param]; step != 0 && r.needed[param] {
			g.Add(r.operand(param)).Op("=").Add(r.operand(param)).Dot("Add").Call(r.operand(r.Body.Const(ir.I32, step*r.Lanes())))
		}
	}
}

// address returns a pointer to the vector that a load or a store touches. Going downwards, k is in its last lane.
func (r *round) address(access *ir.Value) *jen.Statement {
	offset := int(access.Args[1].Int + int64(r.copy)*r.Lanes()*r.Direction)
	if r.Direction < 0 {
		offset -= int(r.Lanes()) - 1
	}
	index := jen.Id("k")
	if offset > 0 {
		index.Op("+").Lit(offset)
	} else if offset < 0 {
		index.Op("-").Lit(-offset)
	}
	at := intsAt
	if r.Element == ir.F64 {
		at = realsAt
	}
	return r.helper(at).Call(jen.Id(pointerName(access.Args[0])), index)
}

func (r *round) operand(v *ir.Value) *jen.Statement {
	switch {
	case v.Op == ir.OpPhi:
		return jen.Id(shareName(slices.IndexFunc(r.Reductions, func(reduction ir.Reduction) bool { return reduction.Before == v }), r.copy))
	case !v.Op.IsLeaf():
		return jen.Id(fmt.Sprintf("v%d_%d", v.ID, r.copy))
	case r.ahead[v] == "":
		r.ahead[v] = fmt.Sprint("all", v.ID)
		r.setup = append(r.setup, jen.Id(r.ahead[v]).Op(":=").Add(r.broadcast(v)))
	}
	return jen.Id(r.ahead[v])
}

// broadcast returns the vector for a parameter or a constant. That of an induction variable has its value for each lane's iteration.
func (r *round) broadcast(v *ir.Value) *jen.Statement {
	scalar := jen.Id(paramName(v))
	step := r.Steps[v]
	switch {
	case step != 0 && r.Direction > 0:
		return r.helper(countingUp).Call(scalar, jen.Lit(int(step)))
	case step != 0:
		return r.helper(countingUp).Call(scalar.Op("+").Lit(int(int32(step*(r.Lanes()-1)))), jen.Lit(int(int32(-step))))
	case v.IsConst() && v.Type == ir.F64:
		scalar = jen.Qual("math", "Float64frombits").Call(jen.Id(fmt.Sprintf("%#x", uint64(v.Int))))
	case v.IsConst() && v.Type == ir.Bool:
		scalar = jen.Lit(int(-v.Int))
	case v.IsConst():
		scalar = jen.Lit(int(v.Int))
	}
	if v.Type == ir.F64 {
		return jen.Qual(archsimd, "BroadcastFloat64x4").Call(scalar)
	}
	return jen.Qual(archsimd, "BroadcastInt32x8").Call(scalar)
}

func (r *round) not(mask *jen.Statement) *jen.Statement {
	return mask.Dot("Xor").Call(r.operand(r.Body.Bool(true)))
}

func (r *round) expression(v *ir.Value) *jen.Statement {
	args := v.Args
	switch {
	case v.Op == ir.OpLoad:
		return jen.Op("*").Add(r.address(v))
	case v.Op == ir.OpNot:
		return r.not(r.operand(args[0]))
	case v.Op == ir.OpNeg:
		return r.operand(r.Body.Int(0)).Dot("Sub").Call(r.operand(args[0]))
	case v.Op == ir.OpSelect:
		return r.selection(v)
	case v.Op == ir.OpShl || v.Op == ir.OpShr:
		return r.operand(args[0]).Dot(methods[v.Op]).Call(jen.Lit(int(args[1].Int)))
	case v.Op.IsDivision() && v.Type == ir.I32:
		return r.quotient(v)
	}
	result := r.operand(args[0]).Dot(methods[v.Op]).Call(r.operand(args[1]))
	switch {
	case !v.Op.IsComparison():
		return result
	case r.Element == ir.F64:
		return result.Dot("ToInt64x4").Call().Dot("AsInt32x8").Call()
	}
	return result.Dot("ToInt32x8").Call()
}

func (r *round) selection(v *ir.Value) *jen.Statement {
	mask, yes, no := v.Args[0], v.Args[1], v.Args[2]
	switch {
	case v.Type == ir.F64:
		bits := func(x *ir.Value) jen.Code { return r.operand(x).Dot("AsInt32x8").Call() }
		return r.helper(blend).Call(r.operand(mask), bits(yes), bits(no)).Dot("AsFloat64x4").Call()
	case no.Is(0):
		return r.operand(yes).Dot("And").Call(r.operand(mask))
	}
	return r.helper(blend).Call(r.operand(mask), r.operand(yes), r.operand(no))
}

// quotient divides integers as reals, four at a time, since vectors have no division of integers.
//
// A real holds an I32 exactly, and a quotient of two is a whole number or at least 1/|y| from one. That is far more than
// rounding can move it. For a constant divisor, a product with its reciprocal will do, if that is nudged clear of the whole
// numbers: upwards by half of 1/|y| before flooring, and away from zero by a part in 2^40 before truncating.
func (r *round) quotient(v *ir.Value) *jen.Statement {
	x, y := v.Args[0], v.Args[1]
	constant := func(c float64) jen.Code { return r.operand(r.Body.Float(ir.F64, c)) }
	half := func(get string) jen.Code {
		asReals := func(ints *ir.Value) *jen.Statement {
			return r.operand(ints).Dot(get).Call().Dot("ConvertToFloat64").Call()
		}
		q := asReals(x)
		switch reciprocal := 1 / float64(y.Int); {
		case !y.IsConst() || y.Int == 0:
			q.Dot("Div").Call(asReals(y))
		case v.Op == ir.OpDiv:
			q.Dot("Mul").Call(constant(reciprocal * (1 + 0x1p-40)))
		default:
			q.Dot("Mul").Call(constant(reciprocal)).Dot("Add").Call(constant(math.Abs(reciprocal) / 2))
		}
		if v.Op == ir.OpFloorDiv {
			q.Dot("Floor").Call()
		}
		return q
	}
	return r.helper(fromHalves).Call(half("GetLo"), half("GetHi"))
}
