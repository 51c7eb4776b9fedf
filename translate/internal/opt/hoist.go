package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// hoistInvariants moves what does not change in a loop, and cannot trap, ahead of it.
func hoistInvariants(f *ir.Func) {
	n := findNest(f)
	for _, l := range n.loops.All {
		if n.isSmall(l) {
			n.hoist(l)
		}
	}
	f.Tidy()
}

func (n *nest) hoist(l *ir.Loop) {
	for _, b := range l.Own {
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool {
			varies := slices.ContainsFunc(v.Args, func(arg *ir.Value) bool { return !n.isInvariant(l, arg) })
			if varies || !n.isWorthHoisting(l, v) {
				return false
			}
			if b := ir.NewBuilder(n.preheader[l]); v.Op.IsDivision() && !v.CanSpeculate() {
				// With a zero divisor the loop traps before it uses the result.
				v.Args[1] = b.Select(b.With(ir.OpEq, v.Args[1], 0), b.Const(v.Type, 1), v.Args[1])
			}
			n.preheader[l].Append(v)
			return true
		})
	}
}

func (n *nest) isWorthHoisting(l *ir.Loop, v *ir.Value) bool {
	unchanged := !v.Effects().Reads.Overlaps(n.writes[l])
	switch {
	case v.Op == ir.OpElements:
		return unchanged
	case v.Op.IsDivision():
		return true
	case n.calls[l]:
		// Go keeps nothing in a register across a call, so only what costs more than a load gains.
		return v.Op == ir.OpMul
	case v.Op == ir.OpLoadGlobal:
		return unchanged
	}
	return v.CanSpeculate()
}
