package opt

import (
	"math"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// interval is the values that an I32 may have. It is empty if low > high.
type interval struct{ low, high int64 }

var (
	anyInt  = interval{math.MinInt32, math.MaxInt32}
	noInt   = interval{math.MaxInt32, math.MinInt32}
	anySize = interval{0, math.MaxInt32}
)

func (a interval) isEmpty() bool { return a.low > a.high }

func (a interval) join(b interval) interval {
	if a.isEmpty() {
		return b
	} else if b.isEmpty() {
		return a
	}
	return interval{min(a.low, b.low), max(a.high, b.high)}
}

func (a interval) meet(b interval) interval { return interval{max(a.low, b.low), min(a.high, b.high)} }

func (a interval) within(b interval) bool { return a.isEmpty() || b.low <= a.low && a.high <= b.high }

// widen covers b too. A side that has to grow jumps to the end, with stops at 1 and 0 on the way down.
func (a interval) widen(b interval) interval {
	if a.isEmpty() || b.isEmpty() {
		return a.join(b)
	}
	if b.low < a.low {
		if a.low = min(b.low, 1); b.low < 0 {
			a.low = anyInt.low
		}
	}
	if b.high > a.high {
		a.high = anyInt.high
	}
	return a
}

func spanning(results ...int64) interval {
	return interval{slices.Min(results), slices.Max(results)}
}

// exactly returns the interval of a sum, a difference or a product that does not wrap.
func exactly(op ir.Op, x, y interval) interval {
	switch op {
	case ir.OpAdd:
		return interval{x.low + y.low, x.high + y.high}
	case ir.OpSub:
		return interval{x.low - y.high, x.high - y.low}
	}
	return spanning(x.low*y.low, x.low*y.high, x.high*y.low, x.high*y.high)
}

// apply returns the interval of x op y, for operands that are not empty.
func apply(op ir.Op, x, y interval) interval {
	switch op {
	case ir.OpAdd, ir.OpSub, ir.OpMul:
		if result := exactly(op, x, y); result.within(anyInt) {
			return result
		}
		return anyInt
	case ir.OpMin:
		return interval{min(x.low, y.low), min(x.high, y.high)}
	case ir.OpMax:
		return interval{max(x.low, y.low), max(x.high, y.high)}
	case ir.OpCompare:
		return interval{-1, 1}
	}
	if y.low < 0 || op == ir.OpUnsignedDiv && x.low < 0 {
		return anyInt
	}
	switch op {
	case ir.OpAnd:
		return interval{0, y.high}
	case ir.OpShr:
		return spanning(x.low>>y.low, x.low>>y.high, x.high>>y.low, x.high>>y.high)
	case ir.OpFloorDiv, ir.OpUnsignedDiv:
		return interval{min(x.low, 0), max(x.high, 0) / max(y.low, 1)}
	case ir.OpFloorMod, ir.OpUnsignedRem:
		return interval{0, max(y.high-1, 0)}
	}
	return anyInt
}

// mayHold reports whether x op y can be true.
func mayHold(op ir.Op, x, y interval) bool {
	x, y = constrain(op, x, y)
	return !x.isEmpty() && !y.isEmpty()
}

// constrain returns what is left of two intervals when x op y holds.
func constrain(op ir.Op, x, y interval) (interval, interval) {
	switch op {
	case ir.OpEq:
		return x.meet(y), x.meet(y)
	case ir.OpNe:
		return x.without(y), y.without(x)
	case ir.OpLt:
		return x.meet(interval{anyInt.low, y.high - 1}), y.meet(interval{x.low + 1, anyInt.high})
	}
	return x.meet(interval{anyInt.low, y.high}), y.meet(interval{x.low, anyInt.high})
}

func (a interval) without(b interval) interval {
	switch {
	case b.low != b.high:
	case a.low == b.low:
		a.low++
	case a.high == b.low:
		a.high--
	}
	return a
}
