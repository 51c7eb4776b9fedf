// Package edit makes the changes to code that several passes of package opt share.
// None of them decides whether a change pays.
package edit

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// MostPreds bounds the edges into a block that passes rearrange, since moving one takes time in proportion to their number.
const MostPreds = 64

// Before inserts what build emits ahead of a value.
func Before(v *ir.Value, build func(*ir.Builder)) {
	block := v.Block
	i := slices.Index(block.Values, v)
	rest := block.Values[i:]
	block.Values = block.Values[:i:i]
	builder := ir.NewBuilder(block)
	builder.At = v.At
	build(builder)
	block.Values = append(block.Values, rest...)
}

// PhisFirst restores the order of a block in which some phis have become other values.
func PhisFirst(b *ir.Block) {
	var phis, others []*ir.Value
	for _, v := range b.Values {
		if v.Op == ir.OpPhi {
			phis = append(phis, v)
		} else {
			others = append(others, v)
		}
	}
	b.Values = slices.Concat(phis, others)
}
