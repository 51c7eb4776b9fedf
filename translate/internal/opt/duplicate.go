package opt

import "github.com/m2go/m2go/translate/internal/ir"

// mostPreds bounds the edges into a block that passes rearrange, since moving one takes time in step with their number.
const mostPreds = 64

// duplicateReturns gives each predecessor its own copy of a small block that returns.
func duplicateReturns(f *ir.Func, largest int) {
	duplicate(f, func(b *ir.Block, _ int) bool {
		return b.Exit == ir.Return && len(b.Values) <= largest && len(b.Preds) <= 8
	})
}

// duplicate copies blocks for the edges into them that are wanted, and reports whether there were any.
func duplicate(f *ir.Func, wanted func(b *ir.Block, edge int) bool) bool {
	var regions [][]*ir.Block
	chosen := map[*ir.Block][]*ir.Block{}
	for _, b := range f.Blocks {
		if len(b.Preds) < 2 || len(b.Preds) > mostPreds || holdsLocalArray(b) {
			continue
		}
		for i, p := range b.Preds {
			if p.Exit != ir.Switch && wanted(b, i) {
				chosen[b] = append(chosen[b], p)
			}
		}
		if len(chosen[b]) > 0 {
			regions = append(regions, []*ir.Block{b})
		}
	}
	if len(regions) == 0 {
		return false
	}
	demote(f, regions)
	// In reverse postorder, a block gains all its new predecessors before it is copied itself.
	for _, region := range regions {
		b := region[0]
		for _, p := range chosen[b] {
			c := newCloner(f)
			for _, phi := range b.Phis() {
				c.values[phi] = phi.Args[b.PredIndex(p)]
			}
			c.clone(region)
			c.blocks[b].Label = ""
			p.Redirect(b, c.blocks[b])
		}
	}
	f.Promote()
	return true
}
