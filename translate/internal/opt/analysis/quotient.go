package analysis

import (
	"math"

	"github.com/m2go/m2go/translate/internal/ir"
)

// Truncation is a proof that a value is the truncated quotient or remainder of two others.
type Truncation struct {
	Op ir.Op // OpDiv or OpRem
	// HasException says that this is not so for the least dividend, for which the value is Exception.
	HasException bool
	Exception    int32
}

// Truncates tries to prove that v is x / y or x % y, as C has them, wherever y is not 0.
//
// It writes |x| = Q*Y + R, with Y = |y| and 0 <= R < Y, and splits all inputs into cases: by the two signs, and by whether
// Q and R are 0. Within a case it runs the code on such sums in place of numbers. The branches that code for a division
// takes depend on the case alone, so each case has one result. For x < 0 < y and R > 0, for example:
//
//	q = floordiv x, y     -Q - 1
//	r = floormod x, y     Y - R, which is above 0
//	if r != 0 && x < 0    true
//	q + 1                 -Q, the truncated quotient
//
// If anything cannot be decided, or a value that is compared or divided may have wrapped, there is no proof.
func Truncates(d *ir.Dominators, v, x, y *ir.Value) (Truncation, bool) {
	q := quotientCase{dominators: d, x: x, y: y}
	if y.IsConst() {
		q.divisor = max(y.Int, -y.Int)
	}
	if op, proved := q.proveAll(v); proved {
		return Truncation{Op: op}, true
	}
	if !y.IsConst() {
		return Truncation{}, false
	}
	q.sparesLeast = true
	op, proved := q.proveAll(v)
	if !proved {
		return Truncation{}, false
	}
	q.values = map[*ir.Value]form{x: constant(math.MinInt32)}
	atLeast, known := q.evaluate(v)
	usual := math.MinInt32 / y.Int
	if op == ir.OpRem {
		usual = math.MinInt32 % y.Int
	}
	return Truncation{op, int32(atLeast[unit]) != int32(usual), int32(atLeast[unit])}, known
}

// form is a sum of multiples of Q*Y, Q, R, Y and 1. With a constant divisor, Y does not occur.
type form [5]int64

// The terms of a form.
const (
	termQY = iota
	termQ
	termR
	termY
	unit
)

func constant(n int64) form { return form{unit: n} }

func (f form) isConstant() bool { return f == constant(f[unit]) }

// plus returns f + n*g.
func (f form) plus(n int64, g form) form {
	for i := range f {
		f[i] += n * g[i]
	}
	return f
}

func (f form) scaled(n int64) form { return form{}.plus(n, f) }

// quotientCase is one case of the inputs.
type quotientCase struct {
	dominators  *ir.Dominators
	x, y        *ir.Value
	divisor     int64 // Y if that is a constant, and else 0
	sparesLeast bool  // x is taken not to be the least integer

	xSign, ySign           int64
	hasR                   bool // R is not 0
	magnitudeX, magnitudeY form
	values                 map[*ir.Value]form
}

// proveAll returns the operation that v is in every case.
func (q *quotientCase) proveAll(v *ir.Value) (op ir.Op, proved bool) {
	isQuotient, isRemainder := true, true
	// The cases in which flooring and truncating differ come first, so most values that are neither fail at once.
	for bits := range 16 {
		hasQ := bits&1 == 0
		q.hasR = bits&2 == 0
		q.xSign, q.ySign = int64(bits&4)/2-1, 1-int64(bits&8)/4
		impossible := q.divisor == 1 && q.hasR || q.divisor != 0 && q.ySign*q.y.Int < 0 || q.xSign < 0 && !hasQ && !q.hasR
		if impossible {
			continue
		}
		var quotient, remainder form
		if hasQ {
			quotient[termQ] = 1
		}
		if q.hasR {
			remainder[termR] = 1
		}
		q.magnitudeY = form{termY: 1}
		if q.divisor != 0 {
			q.magnitudeY = constant(q.divisor)
		}
		whole, _ := multiply(quotient, q.magnitudeY)
		q.magnitudeX = whole.plus(1, remainder)
		q.values = map[*ir.Value]form{q.y: q.magnitudeY.scaled(q.ySign), q.x: q.magnitudeX.scaled(q.xSign)}
		result, known := q.evaluate(v)
		isQuotient = isQuotient && known && result == quotient.scaled(q.xSign*q.ySign)
		isRemainder = isRemainder && known && result == remainder.scaled(q.xSign)
		if !isQuotient && !isRemainder || q.x == q.y {
			return op, false
		}
	}
	if isQuotient {
		return ir.OpDiv, true
	}
	return ir.OpRem, true
}

// isNotNegative reports whether a form is at least 0 for all inputs of the case. Where Q or R occurs, it is at least 1.
func (q *quotientCase) isNotNegative(f form) bool {
	if q.divisor != 0 {
		// The form is linear, so it is least at Q = 1, and at one end of R's range.
		return f[termQ] >= 0 && f[termQ]+min(f[termR], f[termR]*(q.divisor-1))+f[unit] >= 0
	}
	// Put Q = 1 + q, R = 1 + r and Y = 2 + r + g or, without R, Y = 1 + g. The new variables
	// are not negative, so neither is the form, if none of its coefficients in them is.
	leastY := int64(1)
	if q.hasR {
		leastY = 2
	}
	ofG := f[termQY] + f[termY]
	ofQ := f[termQY]*leastY + f[termQ]
	return min(f[termQY], ofG, ofQ, ofG+f[termR], ofQ+f[termY]*leastY+f[termR]+f[unit]) >= 0
}

// fits reports whether a form lies within an I32, so that the program's value, which is the form modulo 2^32, equals it.
func (q *quotientCase) fits(f form) bool {
	atMost := func(f, bound form) bool { return q.isNotNegative(bound.plus(-1, f)) }
	// The magnitude of a negative operand may be 2^31, which is one too many.
	greatestX, greatestY := q.magnitudeX, q.magnitudeY
	if q.xSign < 0 && !q.sparesLeast {
		greatestX = greatestX.plus(-1, constant(1))
	}
	if q.ySign < 0 {
		greatestY = greatestY.plus(-1, constant(1))
	}
	negated := f.scaled(-1)
	return (atMost(f, greatestX) || atMost(f, greatestY) || atMost(f, constant(math.MaxInt32))) &&
		(atMost(negated, q.magnitudeX) || atMost(negated, q.magnitudeY) || atMost(negated, constant(-math.MinInt32)))
}
