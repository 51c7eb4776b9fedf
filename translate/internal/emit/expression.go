// This file writes expressions, with no more parentheses than Go's precedence needs.

package emit

import (
	"unicode/utf8"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// The levels of precedence, as in the Go specification.
const (
	disjoining = iota + 1
	conjoining
	comparing
	adding
	multiplying
	unary
	primary
)

// expression is code, and the precedence of its outermost operator.
type expression struct {
	code       *jen.Statement
	precedence int
}

// tight returns an expression that never needs parentheses.
func tight(code *jen.Statement) expression { return expression{code, primary} }

// within returns the code, in parentheses if it binds less tightly than needed.
func (e expression) within(precedence int) *jen.Statement {
	if e.precedence < precedence {
		return jen.Parens(e.code)
	}
	return e.code
}

var binaryOperators = map[ir.Op]struct {
	text       string
	precedence int
}{
	ir.OpAdd: {"+", adding}, ir.OpSub: {"-", adding}, ir.OpOr: {"|", adding},
	ir.OpMul: {"*", multiplying}, ir.OpDiv: {"/", multiplying}, ir.OpRem: {"%", multiplying},
	ir.OpAnd: {"&", multiplying}, ir.OpShl: {"<<", multiplying}, ir.OpShr: {">>", multiplying},
	ir.OpUnsignedDiv: {"/", multiplying}, ir.OpUnsignedRem: {"%", multiplying},
}

// value returns a use of v: its variable, or its expression if it has none.
func (f *function) value(v *ir.Value) expression {
	held := f.variableOf[v.ID]
	switch {
	case held == nil:
		return f.expression(v)
	case held.isArray:
		return tight(f.ref(v).Index(jen.Op(":")))
	}
	return tight(f.ref(v))
}

// operand returns a use of v, for a place where precedence does not matter.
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
	case isTest(v):
		return f.comparison(v, false)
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
	case ir.OpKernel:
		return tight(f.kernelCall(v))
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

// byElements chooses a name by the type of a slice.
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

func (f *function) length(slice *ir.Value) jen.Code { return f.builtin("len").Call(f.operand(slice)) }

func (f *function) arithmetic(v *ir.Value) expression {
	x := v.Args[0]
	switch v.Op {
	case ir.OpLen:
		return tight(jen.Int32().Call(f.length(x)))
	case ir.OpNeg:
		return expression{jen.Op("-").Add(f.value(x).within(primary)), unary}
	case ir.OpConvert:
		return tight(f.conversion(v))
	case ir.OpSelect:
		return tight(f.selection(v))
	case ir.OpCompare:
		return tight(f.runtime("Compare").Call(f.operands(v.Args)...))
	case ir.OpMin:
		return tight(f.builtin("min").Call(f.operands(v.Args)...))
	case ir.OpMax:
		return tight(f.builtin("max").Call(f.operands(v.Args)...))
	case ir.OpFloorDiv, ir.OpFloorMod:
		name := map[ir.Op]string{ir.OpFloorDiv: "FloorDiv", ir.OpFloorMod: "FloorMod"}[v.Op]
		divisor := v.Args[1]
		if divisor.IsConst() && divisor.Int > 0 && !f.Structured {
			name += "By" // It gives the same result, faster.
		}
		return tight(f.runtime(name).Call(f.operands(v.Args)...))
	case ir.OpUnsignedDiv, ir.OpUnsignedRem:
		return tight(jen.Int32().Call(f.unsignedDivision(v)))
	}
	return f.binary(v)
}

func (f *function) selection(v *ir.Value) *jen.Statement {
	test, yes, no := v.Args[0], v.Args[1], v.Args[2]
	if f.Structured && v.Type == ir.I32 && (yes.Is(1) && no.Is(0) || yes.Is(0) && no.Is(1)) {
		return f.runtime("OneIf").Call(f.test(test, yes.Is(0)).code)
	}
	if yes.IsConst() && no.IsConst() {
		return f.runtime("Pick").Call(f.operand(test), f.typed(yes), f.operand(no))
	}
	return f.runtime("Pick").Call(f.operands(v.Args)...)
}

func (f *function) conversion(v *ir.Value) *jen.Statement {
	x := v.Args[0]
	if !f.folded[x.ID] || !isUnsignedDivision(x) {
		return f.goType(v.Type).Call(f.operand(x))
	}
	// Wherever its result is used it fits an int32, so it need not become one first.
	return f.goType(v.Type).Call(f.unsignedDivision(x))
}

func isUnsignedDivision(v *ir.Value) bool {
	return v.Op == ir.OpUnsignedDiv || v.Op == ir.OpUnsignedRem
}

// unsignedDivision returns an OpUnsignedDiv or an OpUnsignedRem as a uint32.
func (f *function) unsignedDivision(v *ir.Value) *jen.Statement {
	dividend, divisor := f.unsigned(v.Args[0]), f.unsigned(v.Args[1])
	return dividend.within(multiplying).Op(binaryOperators[v.Op].text).Add(divisor.within(unary))
}

// unsigned returns the bits of an int32 as a uint32, without converting to int32 on the way.
func (f *function) unsigned(v *ir.Value) expression {
	switch {
	case v.IsConst():
		return f.value(v)
	case f.folded[v.ID] && isUnsignedDivision(v):
		return expression{f.unsignedDivision(v), multiplying}
	case f.folded[v.ID] && v.Op == ir.OpConvert:
		v = v.Args[0]
	}
	return tight(jen.Uint32().Call(f.operand(v)))
}

func (f *function) binary(v *ir.Value) expression {
	operator, y := binaryOperators[v.Op], v.Args[1]
	left := f.value(v.Args[0]).within(operator.precedence)
	if subtractsConstant(v) {
		return expression{left.Op("-").Lit(int(-y.Int)), adding}
	}
	result := left.Op(operator.text).Add(f.value(y).within(operator.precedence + 1))
	if v.Type.IsFloat() && operator.precedence == multiplying {
		// Only a conversion keeps Go from fusing a product with a later sum.
		// A quotient may become a product.
		return tight(f.goType(v.Type).Call(result))
	}
	return expression{result, operator.precedence}
}
