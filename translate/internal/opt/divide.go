package opt

import "github.com/m2go/m2go/translate/internal/ir"

// shareDivisions takes a remainder from the quotient where a block wants both. Go cannot merge the two, as each
// helper has a branch. This pass comes last, since simplifying would undo it.
func shareDivisions(f *ir.Func) {
	for _, b := range f.Blocks {
		quotients := map[[2]*ir.Value]*ir.Value{}
		for _, v := range b.Values {
			if v.Op == ir.OpFloorDiv && !v.Args[1].IsConst() {
				quotients[[2]*ir.Value(v.Args)] = v
			}
		}
		if len(quotients) == 0 {
			continue
		}
		values, placed := b.Values, map[*ir.Value]bool{}
		place := func(v *ir.Value) {
			if !placed[v] {
				placed[b.Append(v)] = true
			}
		}
		b.Values = nil
		for _, v := range values {
			if v.Op == ir.OpFloorMod && quotients[[2]*ir.Value(v.Args)] != nil {
				quotient := quotients[[2]*ir.Value(v.Args)]
				place(quotient) // the divisor has been checked for the remainder
				v.Reset(ir.OpSub, v.Args[0], ir.NewBuilder(b).Emit(ir.OpMul, v.Type, quotient, v.Args[1]))
			}
			place(v)
		}
	}
}
