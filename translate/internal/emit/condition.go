// This file recovers && and || from the branches that they were compiled to, and writes conditions.
//
// If a block does nothing but branch, can be reached only from another branch, and shares
// a target with that one, the two are one branch:
//
//	b1: branch p to b2, b4     =>     b1: branch p && q to b3, b4
//	b2: branch q to b3, b4
//
// The other three arrangements of the targets negate p or q, and !(!p && !q) is written p || q.
// Go evaluates q only where the program did, so q may have effects.

package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// maxTests bounds the tests in one condition.
const maxTests = 16

// condition is a test or a conjunction, or the negation of one.
type condition struct {
	test    *ir.Value   // nil for a conjunction
	all     []condition // the operands of a conjunction
	negated bool
}

func (c condition) not() condition {
	c.negated = !c.negated
	return c
}

// conjuncts returns the conditions that must all hold for c to hold.
func (c condition) conjuncts() []condition {
	if c.test == nil && !c.negated {
		return c.all
	}
	return []condition{c}
}

// tests returns the values that c tests, from left to right.
func (c condition) tests() []*ir.Value {
	if c.test != nil {
		return []*ir.Value{c.test}
	}
	var tests []*ir.Value
	for _, operand := range c.all {
		tests = append(tests, operand.tests()...)
	}
	return tests
}

// conditionFor returns the condition under which a branch goes to its successor at an index.
func (f *function) conditionFor(b *ir.Block, side int) condition {
	if side == 0 {
		return f.conditions[b.ID]
	}
	return f.conditions[b.ID].not()
}

// joinConditions works backwards, so that in p && (q || r) the inner condition is whole before p meets it.
func (f *function) joinConditions() {
	preds := make([]int, f.BlockIDs())
	for _, b := range f.Blocks {
		preds[b.ID] = len(b.Preds)
	}
	for _, b := range slices.Backward(f.Blocks) {
		for joined := b.Exit == ir.Branch; joined; {
			joined = f.absorb(b, 0, preds) || f.absorb(b, 1, preds)
		}
	}
}

// absorb makes the branch on one side of b a part of b's own, and reports whether it could.
func (f *function) absorb(b *ir.Block, side int, preds []int) bool {
	inner, shared := b.Succs[side], b.Succs[1-side]
	if inner.Exit != ir.Branch || preds[inner.ID] != 1 || !slices.Contains(inner.Succs, shared) || f.hasStatements(inner) {
		return false
	}
	innerSide := 1 - slices.Index(inner.Succs, shared)
	first, second := f.conditionFor(b, side), f.conditionFor(inner, innerSide)
	if len(first.tests())+len(second.tests()) > maxTests || f.upsetsVet(first, second) {
		return false
	}
	both := condition{all: slices.Concat(first.conjuncts(), second.conjuncts())}
	both.negated = side == 1
	f.conditions[b.ID], b.Succs[side] = both, inner.Succs[innerSide]
	for _, v := range inner.Values {
		b.Append(v)
	}
	preds[shared.ID]--
	return true
}

// upsetsVet reports whether first && second would repeat a test, or want one value to equal two constants.
func (f *function) upsetsVet(first, second condition) bool {
	for _, p := range first.conjuncts() {
		for _, q := range second.conjuncts() {
			x, y := p.equatedWithConstant(), q.equatedWithConstant()
			if x != nil && y != nil && f.sameExpression(x, y) || slices.EqualFunc(p.tests(), q.tests(), f.sameExpression) {
				return true
			}
		}
	}
	return false
}

// equatedWithConstant returns x if c says that x equals a constant, and otherwise nil.
func (c condition) equatedWithConstant() *ir.Value {
	v := c.test
	switch {
	case v == nil:
		return nil
	case v.Op == ir.OpNot:
		return condition{test: v.Args[0], negated: !c.negated}.equatedWithConstant()
	case (v.Op != ir.OpEq || c.negated) && (v.Op != ir.OpNe || !c.negated):
		return nil
	case v.Args[1].IsConst():
		return v.Args[0]
	case v.Args[0].IsConst():
		return v.Args[1]
	}
	return nil
}

// conditionCode writes a condition, with its negations moved inwards.
func (f *function) conditionCode(c condition) expression {
	if c.test != nil {
		return f.test(c.test, c.negated)
	}
	operator, precedence := "&&", conjoining
	if c.negated {
		operator, precedence = "||", disjoining
	}
	joined := jen.Null()
	for i, operand := range c.all {
		if i > 0 {
			joined.Op(operator)
		}
		if c.negated {
			operand = operand.not()
		}
		joined.Add(f.conditionCode(operand).within(precedence))
	}
	return expression{joined, precedence}
}

// test returns a use of a Bool, or of its negation.
func (f *function) test(v *ir.Value, negated bool) expression {
	switch {
	case f.folded[v.ID] && isTest(v):
		return f.comparison(v, negated)
	case negated:
		return expression{jen.Op("!").Add(f.value(v).within(primary)), unary}
	}
	return f.value(v)
}

var (
	comparisonOperators = map[ir.Op]string{ir.OpEq: "==", ir.OpNe: "!=", ir.OpLt: "<", ir.OpLe: "<="}
	negatedOperators    = map[string]string{"==": "!=", "!=": "==", "<": ">=", "<=": ">"}
	mirroredOperators   = map[string]string{"==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
)

// comparison returns the computation of a comparison or an OpNot, or of its negation.
func (f *function) comparison(v *ir.Value, negated bool) expression {
	if v.Op == ir.OpNot {
		return f.test(v.Args[0], !negated)
	}
	x, y, operator := v.Args[0], v.Args[1], comparisonOperators[v.Op]
	if negated {
		if x.Type.IsFloat() && (v.Op == ir.OpLt || v.Op == ir.OpLe) {
			// With a NaN, !(x < y) holds and x >= y does not.
			return expression{jen.Op("!").Parens(f.comparison(v, false).code), unary}
		}
		operator = negatedOperators[operator]
	}
	if readsBetterMirrored(v) {
		x, y, operator = y, x, mirroredOperators[operator]
	}
	return expression{f.value(x).within(adding).Op(operator).Add(f.value(y).within(adding)), comparing}
}

// readsBetterMirrored reports whether to write a comparison's second argument first. The IR has no
// > or >=, and so has lost the order of the source. A constant goes last, and a variable that changes
// goes first. Other operands stand in the order in which the program computed them.
func readsBetterMirrored(comparison *ir.Value) bool {
	x, y := comparison.Args[0], comparison.Args[1]
	switch {
	case x.IsConst() || y.IsConst():
		return x.IsConst()
	case x.Op == ir.OpPhi || y.Op == ir.OpPhi:
		return x.Op != ir.OpPhi
	case x.Op == ir.OpParam && y.Op == ir.OpParam:
		return y.ID < x.ID
	case x.Op == ir.OpParam || y.Op == ir.OpParam:
		return x.Op == ir.OpParam
	}
	return x.Block == y.Block && y.At < x.At
}
