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
			n.hoist(l, nil)
		}
	}
	f.Tidy()
}

// hoist may also move the loads that are known to be in range.
func (n *nest) hoist(l *ir.Loop, inRange map[*ir.Value]bool) {
	for _, b := range l.Own {
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool {
			varies := slices.ContainsFunc(v.Args, func(arg *ir.Value) bool { return !n.isInvariant(l, arg) })
			if varies || !n.isWorthHoisting(l, v, inRange) {
				return false
			}
			n.preheader[l].Append(v)
			return true
		})
	}
}

func (n *nest) isWorthHoisting(l *ir.Loop, v *ir.Value, inRange map[*ir.Value]bool) bool {
	unchanged := !v.Effects().Reads.Overlaps(n.writes[l])
	switch {
	case v.Op == ir.OpElements:
		return unchanged
	case n.calls[l]:
		// Go keeps nothing in a register across a call, so only what costs more than a load gains.
		return v.CanSpeculate() && (v.Op == ir.OpMul || v.Op.IsDivision())
	case v.Op == ir.OpLoadGlobal || v.Op == ir.OpLoad && inRange[v]:
		return unchanged
	}
	return v.CanSpeculate()
}
