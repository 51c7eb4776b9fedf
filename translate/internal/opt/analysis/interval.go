package analysis

import (
	"math"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// Interval is the values from Low to High. It is empty if Low > High, which marks code that cannot be reached.
// The bounds have 64 bits, so that no sum or product of two I32 overflows them.
type Interval struct{ Low, High int64 }

// The intervals that have names.
var (
	AnyInt      = Interval{math.MinInt32, math.MaxInt32}
	NotNegative = Interval{0, math.MaxInt32}
	noInt       = Interval{math.MaxInt32, math.MinInt32}
)

func (a Interval) isEmpty() bool { return a.Low > a.High }

// Within reports whether every value of a is in b.
func (a Interval) Within(b Interval) bool { return a.isEmpty() || b.Low <= a.Low && a.High <= b.High }

// join returns the least interval that covers both.
func (a Interval) join(b Interval) Interval {
	switch {
	case a.isEmpty():
		return b
	case b.isEmpty():
		return a
	}
	return Interval{min(a.Low, b.Low), max(a.High, b.High)}
}

// meet returns the values that are in both.
func (a Interval) meet(b Interval) Interval { return Interval{max(a.Low, b.Low), min(a.High, b.High)} }

// widen is a join that reaches its end in a few steps: a bound that has to move jumps to the
// limit of the type. A lower bound first stops at 1 and at 0, where most countdowns end.
func (a Interval) widen(b Interval) Interval {
	if a.isEmpty() || b.isEmpty() {
		return a.join(b)
	}
	switch {
	case b.Low >= a.Low:
	case b.Low >= 0:
		a.Low = min(b.Low, 1)
	default:
		a.Low = AnyInt.Low
	}
	if b.High > a.High {
		a.High = AnyInt.High
	}
	return a
}

func spanning(results ...int64) Interval { return Interval{slices.Min(results), slices.Max(results)} }

// unwrapped returns the interval that a sum, a difference or a product would have if it did not wrap.
func unwrapped(op ir.Op, x, y Interval) Interval {
	switch op {
	case ir.OpAdd:
		return Interval{x.Low + y.Low, x.High + y.High}
	case ir.OpSub:
		return Interval{x.Low - y.High, x.High - y.Low}
	}
	return spanning(x.Low*y.Low, x.Low*y.High, x.High*y.Low, x.High*y.High)
}

// apply returns the interval of x op y, for operands that are not empty.
func apply(op ir.Op, x, y Interval) Interval {
	switch op {
	case ir.OpAdd, ir.OpSub, ir.OpMul:
		result := unwrapped(op, x, y)
		if !result.Within(AnyInt) {
			return AnyInt // Some results wrap, and may then be anything.
		}
		return result
	case ir.OpMin:
		return Interval{min(x.Low, y.Low), min(x.High, y.High)}
	case ir.OpMax:
		return Interval{max(x.Low, y.Low), max(x.High, y.High)}
	case ir.OpCompare:
		return Interval{-1, 1}
	}
	// What follows needs a mask, a shift or a divisor that is not negative. No division by 0 is reached.
	if y.Low < 0 || op == ir.OpUnsignedDiv && x.Low < 0 {
		return AnyInt
	}
	switch op {
	case ir.OpAnd:
		return Interval{0, y.High}
	case ir.OpShr:
		return spanning(x.Low>>y.Low, x.Low>>y.High, x.High>>y.Low, x.High>>y.High)
	case ir.OpFloorDiv, ir.OpUnsignedDiv:
		return Interval{min(x.Low, 0), max(x.High, 0) / max(y.Low, 1)}
	case ir.OpDiv:
		return Interval{min(x.Low, 0) / max(y.Low, 1), max(x.High, 0) / max(y.Low, 1)}
	case ir.OpRem:
		largest := max(y.High-1, 0)
		return Interval{max(min(x.Low, 0), -largest), min(max(x.High, 0), largest)}
	case ir.OpFloorMod, ir.OpUnsignedRem:
		return Interval{0, max(y.High-1, 0)}
	}
	return AnyInt
}

// mayHold reports whether x op y can be true.
func mayHold(op ir.Op, x, y Interval) bool {
	x, y = constrain(op, x, y)
	return !x.isEmpty() && !y.isEmpty()
}

// constrain returns what is left of two intervals when x op y holds.
// For x in 0..99, y in 5..10 and x < y, that is 0..9 and 5..10.
func constrain(op ir.Op, x, y Interval) (Interval, Interval) {
	switch op {
	case ir.OpEq:
		return x.meet(y), x.meet(y)
	case ir.OpNe:
		return x.without(y), y.without(x)
	case ir.OpLt:
		return x.meet(Interval{AnyInt.Low, y.High - 1}), y.meet(Interval{x.Low + 1, AnyInt.High})
	}
	return x.meet(Interval{AnyInt.Low, y.High}), y.meet(Interval{x.Low, AnyInt.High})
}

// without removes b from a, if b is a single value at one end of a. An interval cannot have a hole.
func (a Interval) without(b Interval) Interval {
	switch {
	case b.Low != b.High:
	case a.Low == b.Low:
		a.Low++
	case a.High == b.Low:
		a.High--
	}
	return a
}
