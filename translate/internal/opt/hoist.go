package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// hoistInvariants is loop-invariant code motion. What does not change in a loop is computed once, ahead of it:
//
//	for k ... {                       t = i * n
//		s += a[i*n + k]         =>    for k ... { s += a[t + k] }
//	}
//
// The value is now computed even if the loop would never have come to it. That is safe because only
// what cannot trap is moved: arithmetic, and reads of globals and of arrays' headers that the loop does not write.
func hoistInvariants(f *ir.Func) {
	// Inner loops go first, so that a value can move out of several.
	for _, l := range loopsOf(f).Loops {
		if isSmall(l) {
			hoistFrom(l)
		}
	}
	f.Tidy()
}

func hoistFrom(l *analysis.Loop) {
	for _, block := range l.Own {
		block.Values = slices.DeleteFunc(block.Values, func(v *ir.Value) bool {
			varies := slices.ContainsFunc(v.Args, func(arg *ir.Value) bool { return !l.IsInvariant(arg) })
			if varies || !isWorthHoisting(l, v) {
				return false
			}
			if v.Op.IsDivision() && !v.CanSpeculate() {
				// The check of the divisor stays in the loop, and traps before the result of dividing by this 1 is used.
				b, divisor := ahead(l), v.Args[1]
				v.Args[1] = b.Select(b.With(ir.OpEq, divisor, 0), b.Const(v.Type, 1), divisor)
			}
			l.Preheader.Append(v)
			return true
		})
	}
}

func isWorthHoisting(l *analysis.Loop, v *ir.Value) bool {
	unchanged := !v.Effects().Reads.Overlaps(l.Writes)
	switch {
	case v.Op == ir.OpElements:
		return unchanged
	case v.Op.IsDivision():
		return true
	case l.Calls:
		// Go keeps nothing in a register across a call, so only what costs more than a load gains.
		return v.Op == ir.OpMul
	case v.Op == ir.OpLoadGlobal:
		return unchanged
	}
	return v.CanSpeculate()
}
