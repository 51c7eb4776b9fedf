package analysis

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// This file runs code on the forms of quotient.go. A Bool is the constant 0 or 1.

// evaluate returns what v is in the case at hand, modulo 2^32, and whether that could be worked out.
func (q *quotientCase) evaluate(v *ir.Value) (form, bool) {
	const mostValues = 60
	if known, found := q.values[v]; found {
		return known, known != unknown
	}
	if len(q.values) > mostValues || v.Type != ir.I32 && v.Type != ir.Bool {
		return unknown, false
	}
	q.values[v] = unknown
	result, ok := q.compute(v)
	if result.isConstant() {
		result = constant(int64(int32(result[unit])))
	}
	// Small coefficients keep the arithmetic here from overflowing.
	const largest = 1 << 31
	if !ok || slices.ContainsFunc(result[:], func(n int64) bool { return n > largest || n < -largest }) {
		return unknown, false
	}
	q.values[v] = result
	return result, true
}

// unknown marks a value that could not be worked out. No other has so large a coefficient.
var unknown = form{termQY: 1 << 40}

func (q *quotientCase) compute(v *ir.Value) (form, bool) {
	switch {
	case v.IsConst():
		return constant(v.Int), true
	case v.Op == ir.OpPhi:
		return q.evaluatePhi(v)
	case !v.Op.IsArithmetic():
		return unknown, false
	}
	x, ok := q.evaluate(v.Args[0])
	switch {
	case !ok:
		return unknown, false
	case v.Op == ir.OpSelect:
		return q.evaluate(v.Args[2-x[unit]])
	case v.Op == ir.OpNeg:
		return x.scaled(-1), true
	case v.Op == ir.OpNot:
		return constant(1 - x[unit]), true
	case len(v.Args) != 2:
		return unknown, false
	}
	y, ok := q.evaluate(v.Args[1])
	if !ok {
		return unknown, false
	}
	return q.apply(v.Op, x, y)
}

// evaluatePhi follows the branches from the phi's immediate dominator, to find by which edge its block is entered.
func (q *quotientCase) evaluatePhi(phi *ir.Value) (form, bool) {
	const longestPath = 16
	from := q.dominators.Parent(phi.Block)
	for range longestPath {
		if from.Exit != ir.Jump && from.Exit != ir.Branch {
			break
		}
		next := from.Succs[0]
		if from.Exit == ir.Branch {
			holds, ok := q.evaluate(from.Control)
			if !ok {
				break
			}
			next = from.Succs[1-holds[unit]]
		}
		if q.dominators.HeadsCycle(next) {
			break
		}
		if next == phi.Block {
			return q.evaluate(phi.Args[next.PredIndex(from)])
		}
		from = next
	}
	return unknown, false
}

func (q *quotientCase) apply(op ir.Op, x, y form) (form, bool) {
	switch op {
	case ir.OpAdd:
		return x.plus(1, y), true
	case ir.OpSub:
		return x.plus(-1, y), true
	case ir.OpMul:
		return multiply(x, y)
	}
	// The other operations need to know the values themselves, and not only modulo 2^32.
	if !q.fits(x) || !q.fits(y) {
		return unknown, false
	}
	switch op {
	case ir.OpFloorDiv, ir.OpFloorMod, ir.OpDiv, ir.OpShr, ir.OpAnd:
		return q.applyDivision(op, x, y)
	}
	return q.applyComparison(op, x, y)
}

func multiply(x, y form) (form, bool) {
	inQ := func(f form) bool { return f == form{termQ: f[termQ], unit: f[unit]} }
	inY := func(f form) bool { return f == form{termY: f[termY], unit: f[unit]} }
	switch {
	case x.isConstant():
		return y.scaled(x[unit]), true
	case y.isConstant():
		return x.scaled(y[unit]), true
	case inY(x) && inQ(y):
		return multiply(y, x)
	case inQ(x) && inY(y):
		return form{termQY: x[termQ] * y[termY], termQ: x[termQ] * y[unit], termY: x[unit] * y[termY], unit: x[unit] * y[unit]}, true
	}
	return unknown, false
}

func (q *quotientCase) applyComparison(op ir.Op, x, y form) (form, bool) {
	gap := y.plus(-1, x)
	atMost, atLeast := q.isNotNegative(gap), q.isNotNegative(gap.scaled(-1))
	below, above := q.isNotNegative(gap.plus(-1, constant(1))), q.isNotNegative(gap.scaled(-1).plus(-1, constant(1)))
	choose := func(first bool, ifFirst form, second bool, ifSecond form) (form, bool) {
		if first {
			return ifFirst, true
		}
		return ifSecond, second
	}
	yes, no := constant(1), constant(0)
	switch op {
	case ir.OpEq:
		return choose(x == y, yes, below || above, no)
	case ir.OpNe:
		return choose(x == y, no, below || above, yes)
	case ir.OpLt:
		return choose(below, yes, atLeast, no)
	case ir.OpLe:
		return choose(atMost, yes, above, no)
	case ir.OpMin:
		return choose(atMost, x, atLeast, y)
	case ir.OpMax:
		return choose(atMost, y, atLeast, x)
	case ir.OpCompare:
		if x == y {
			return no, true
		}
		return choose(below, constant(-1), above, yes)
	}
	return unknown, false
}

func (q *quotientCase) applyDivision(op ir.Op, x, y form) (form, bool) {
	const signShift = 31
	n := y[unit]
	switch {
	case op == ir.OpShr && y == constant(signShift):
		negative, ok := q.applyComparison(ir.OpLt, x, form{})
		return negative.scaled(-1), ok
	case op == ir.OpShr && y.isConstant() && n >= 0 && n < signShift:
		op, y = ir.OpFloorDiv, constant(1<<n)
	case op == ir.OpAnd && y.isConstant() && n > 0 && n&(n+1) == 0:
		op, y = ir.OpFloorMod, constant(n+1)
	case op == ir.OpShr || op == ir.OpAnd:
		return unknown, false
	}
	sign := int64(1)
	if !q.isNotNegative(y) {
		sign = -1
	}
	quotient, remainder, ok := q.divide(x.scaled(sign), y.scaled(sign))
	switch {
	case op == ir.OpFloorMod:
		return remainder.scaled(sign), ok
	case op == ir.OpFloorDiv || remainder == form{} || q.isNotNegative(x.scaled(sign)):
		return quotient, ok
	}
	// A quotient below zero truncates to one more than it floors to, unless it is exact.
	inexact := q.isNotNegative(remainder.plus(-1, constant(1)))
	return quotient.plus(1, constant(1)), ok && inexact && q.isNotNegative(x.scaled(-sign))
}

// divide floors x by Y or by a positive constant. It takes out the obvious multiples, and then sees whether the rest is a remainder, or one step from one.
func (q *quotientCase) divide(x, by form) (quotient, remainder form, ok bool) {
	switch {
	case by == form{termY: 1}:
		quotient = form{termQ: x[termQY], unit: x[termY]}
	case by.isConstant() && by[unit] > 0:
		quotient = form{termQ: x[termQ] / by[unit], unit: x[unit] / by[unit]}
	default:
		return unknown, unknown, false
	}
	for _, step := range []int64{0, -1, 1} {
		guess := quotient.plus(step, constant(1))
		multiple, _ := multiply(guess, by)
		remainder = x.plus(-1, multiple)
		if q.isNotNegative(remainder) && q.isNotNegative(by.plus(-1, remainder).plus(-1, constant(1))) {
			return guess, remainder, true
		}
	}
	return unknown, unknown, false
}
