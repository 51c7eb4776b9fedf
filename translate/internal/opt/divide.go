package opt

import "github.com/m2go/m2go/translate/internal/ir"

// shareDivisions takes a remainder from the quotient, where a block wants both by a divisor that is no constant:
//
//	r = floormod x, y          q = floordiv x, y
//	q = floordiv x, y    =>    r = x - q*y
//
// Go cannot merge the two divisions, as each is a helper with a branch. The identity holds even where
// the product wraps. The quotient may move up to the remainder, since the divisor has been checked by then.
func shareDivisions(f *ir.Func) {
	type operands [2]*ir.Value
	for _, b := range f.Blocks {
		quotients := map[operands]*ir.Value{}
		for _, v := range b.Values {
			if v.Op == ir.OpFloorDiv && !v.Args[1].IsConst() {
				quotients[operands(v.Args)] = v
			}
		}
		if len(quotients) == 0 {
			continue
		}
		values := b.Values
		b.Values = nil
		placed := map[*ir.Value]bool{}
		place := func(v *ir.Value) {
			if !placed[v] {
				placed[v] = true
				b.Append(v)
			}
		}
		for _, v := range values {
			if v.Op == ir.OpFloorMod && quotients[operands(v.Args)] != nil {
				quotient := quotients[operands(v.Args)]
				place(quotient)
				v.Reset(ir.OpSub, v.Args[0], ir.NewBuilder(b).Emit(ir.OpMul, v.Type, quotient, v.Args[1]))
			}
			place(v)
		}
	}
}
