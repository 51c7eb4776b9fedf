package emit

import (
	"math"
	"unicode/utf8"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// How tightly an expression binds, as in the Go specification.
const (
	comparing = iota + 3
	adding
	multiplying
	unary
	primary
)

type expression struct {
	code    *jen.Statement
	binding int
}

func tight(code *jen.Statement) expression { return expression{code, primary} }

// within returns the code, in parentheses if it binds less tightly than needed.
func (e expression) within(binding int) *jen.Statement {
	if e.binding < binding {
		return jen.Parens(e.code)
	}
	return e.code
}

var binaryOperators = map[ir.Op]struct {
	text    string
	binding int
}{
	ir.OpAdd: {"+", adding}, ir.OpSub: {"-", adding}, ir.OpOr: {"|", adding},
	ir.OpMul: {"*", multiplying}, ir.OpDiv: {"/", multiplying}, ir.OpRem: {"%", multiplying},
	ir.OpAnd: {"&", multiplying}, ir.OpShl: {"<<", multiplying}, ir.OpShr: {">>", multiplying},
	ir.OpUnsignedDiv: {"/", multiplying}, ir.OpUnsignedRem: {"%", multiplying},
}

// value returns a use of v: its variable, or its expression if it has none.
func (f *function) value(v *ir.Value) expression {
	switch held := f.variableOf[v.ID]; {
	case held == nil:
		return f.expression(v)
	case held.isArray:
		return tight(f.ref(v).Index(jen.Op(":")))
	}
	return tight(f.ref(v))
}

func (f *function) operand(v *ir.Value) *jen.Statement { return f.value(v).code }

func (f *function) operands(values []*ir.Value) []jen.Code {
	codes := make([]jen.Code, len(values))
	for i, v := range values {
		codes[i] = f.operand(v)
	}
	return codes
}

// typed returns an operand from which Go can infer the type.
func (f *function) typed(v *ir.Value) *jen.Statement {
	switch {
	case v.IsConst() && v.Type == ir.Array:
		return jen.Parens(f.goType(v.Type)).Call(jen.Nil())
	case v.IsConst() && v.Type != ir.Bool:
		return f.goType(v.Type).Call(f.operand(v))
	}
	return f.value(v).within(primary)
}

// expression returns the computation of v.
func (f *function) expression(v *ir.Value) expression {
	switch {
	case v.Op.IsLeaf():
		return f.leaf(v)
	case v.Op.IsComparison() || v.Op == ir.OpNot:
		return f.comparison(v, true)
	case v.Op.IsArithmetic():
		return f.arithmetic(v)
	}
	args := v.Args
	switch v.Op {
	case ir.OpCopy:
		return f.value(args[0])
	case ir.OpLoadGlobal:
		return tight(f.global(v.Global))
	case ir.OpLoad:
		return tight(f.element(args[0], args[1]))
	case ir.OpSubslice:
		rest := f.indexable(args[0])
		if !args[1].Is(0) {
			rest.Index(f.operand(args[1]), jen.Empty())
		}
		return tight(rest.Index(jen.Empty(), f.operand(args[2])))
	case ir.OpMakeArray:
		maker := f.method(ir.Heap, byElements(v.Aux.Elements, "MakeInts", "MakeReals"))
		return tight(maker.Call(f.operand(args[0]), f.site(v.At)))
	case ir.OpDeleteArray:
		return tight(f.method(ir.Heap, "Delete").Call(f.operand(args[0]), f.site(v.At)))
	case ir.OpBorrow:
		return tight(f.runtime(byElements(args[0].Type, "BorrowInts", "BorrowReals")).Call(f.operand(args[0])))
	case ir.OpElements:
		return tight(f.arrayMethod(args[0], byElements(v.Type, "Ints", "Reals")).Call())
	case ir.OpCall:
		operands := f.operands(args)
		if f.takesDepth[v.Aux.Callee] {
			operands = append(operands, f.depthOfCallee(v))
		}
		return tight(jen.Id(receiver).Dot(f.funcNames[v.Aux.Callee]).Call(operands...))
	case ir.OpIntrinsic:
		return tight(f.intrinsic(v))
	}
	panic("emit: no expression for " + v.Definition())
}

func (f *function) intrinsic(v *ir.Value) *jen.Statement {
	in, operands := v.Aux.Intrinsic, f.operands(v.Args)
	if in.TakesChar && v.Args[0].IsConst() && 0 <= v.Args[0].Int && v.Args[0].Int < utf8.RuneSelf {
		operands[0] = jen.LitRune(rune(v.Args[0].Int))
	}
	if in.Effects.MayTrap && !in.Placeless {
		operands = append(operands, f.site(v.At))
	}
	switch {
	case in.Owner != nil:
		return f.method(in.Owner, in.Name).Call(operands...)
	case in.OnArray:
		return f.arrayMethod(v.Args[0], in.Name).Call(operands[1:]...)
	}
	return f.runtime(in.Name).Call(operands...)
}

func byElements(slice ir.Type, ints, reals string) string {
	if slice == ir.Reals {
		return reals
	}
	return ints
}

func (f *function) arrayMethod(array *ir.Value, name string) *jen.Statement {
	f.support["Array."+name] = true
	return f.typed(array).Dot(name)
}

// indexable returns a slice, or the Go array behind it.
func (f *function) indexable(slice *ir.Value) *jen.Statement {
	switch slice.Op {
	case ir.OpFixed:
		return f.global(slice.Global)
	case ir.OpLocalArray:
		return f.ref(slice)
	}
	return f.typed(slice)
}

func (f *function) element(slice, index *ir.Value) *jen.Statement {
	return f.indexable(slice).Index(f.operand(index))
}

func (f *function) arithmetic(v *ir.Value) expression {
	x := v.Args[0]
	switch v.Op {
	case ir.OpLen:
		return tight(jen.Int32().Call(jen.Len(f.operand(x))))
	case ir.OpNeg:
		return expression{jen.Op("-").Add(f.value(x).within(primary)), unary}
	case ir.OpConvert:
		return tight(f.goType(v.Type).Call(f.operand(x)))
	case ir.OpSelect:
		first := f.operand(v.Args[1])
		if v.Args[1].IsConst() && v.Args[2].IsConst() {
			first = f.typed(v.Args[1])
		}
		return tight(f.runtime("Pick").Call(f.operand(x), first, f.operand(v.Args[2])))
	case ir.OpCompare:
		return tight(f.runtime("Compare").Call(f.operands(v.Args)...))
	case ir.OpMin:
		return tight(jen.Min(f.operands(v.Args)...))
	case ir.OpMax:
		return tight(jen.Max(f.operands(v.Args)...))
	case ir.OpFloorDiv, ir.OpFloorMod:
		name := map[ir.Op]string{ir.OpFloorDiv: "FloorDiv", ir.OpFloorMod: "FloorMod"}[v.Op]
		if y := v.Args[1]; y.IsConst() && y.Int > 0 {
			name += "By"
		}
		return tight(f.runtime(name).Call(f.operands(v.Args)...))
	case ir.OpUnsignedDiv, ir.OpUnsignedRem:
		return tight(jen.Int32().Call(f.unsigned(x).Op(binaryOperators[v.Op].text).Add(f.unsigned(v.Args[1]))))
	}
	return f.binary(v)
}

func (f *function) unsigned(v *ir.Value) *jen.Statement {
	if v.IsConst() {
		return f.operand(v)
	}
	return jen.Uint32().Call(f.operand(v))
}

func (f *function) binary(v *ir.Value) expression {
	operator, y := binaryOperators[v.Op], v.Args[1]
	left := f.value(v.Args[0]).within(operator.binding)
	if v.Op == ir.OpAdd && y.IsConst() && v.Type.IsInteger() && y.Int < 0 && y.Int > math.MinInt32 {
		return expression{left.Op("-").Lit(int(-y.Int)), adding}
	}
	result := left.Op(operator.text).Add(f.value(y).within(operator.binding + 1))
	if v.Type.IsFloat() && operator.binding == multiplying {
		// Only a conversion keeps Go from fusing a product with a later sum.
		// A quotient may become a product.
		return tight(f.goType(v.Type).Call(result))
	}
	return expression{result, operator.binding}
}

// condition returns a test for an if: of v, or with sense false of its opposite.
func (f *function) condition(v *ir.Value, sense bool) jen.Code { return f.use(v, sense).code }

func (f *function) use(v *ir.Value, sense bool) expression {
	if f.folded[v.ID] && (v.Op.IsComparison() || v.Op == ir.OpNot) {
		return f.comparison(v, sense)
	}
	if sense {
		return f.value(v)
	}
	return expression{jen.Op("!").Add(f.value(v).within(primary)), unary}
}

func (f *function) comparison(v *ir.Value, sense bool) expression {
	if v.Op == ir.OpNot {
		return f.use(v.Args[0], !sense)
	}
	x, y := v.Args[0], v.Args[1]
	if !sense && x.Type.IsFloat() && (v.Op == ir.OpLt || v.Op == ir.OpLe) {
		return expression{jen.Op("!").Parens(f.comparison(v, true).code), unary} // NaN is neither below nor above
	}
	// The forms are: as it is, negated, and both of those with the operands swapped.
	forms := map[ir.Op][4]string{
		ir.OpEq: {"==", "!=", "==", "!="}, ir.OpNe: {"!=", "==", "!=", "=="},
		ir.OpLt: {"<", ">=", ">", "<="}, ir.OpLe: {"<=", ">", ">=", "<"},
	}[v.Op]
	form := 0
	if !sense {
		form++
	}
	if x.IsConst() || !y.IsConst() && y.Op == ir.OpPhi && x.Op != ir.OpPhi {
		x, y, form = y, x, form+2
	}
	return expression{f.value(x).within(adding).Op(forms[form]).Add(f.value(y).within(adding)), comparing}
}
