package edit

import (
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// DuplicateReturns gives each predecessor its own copy of a block that returns, and has at most some number of values.
func DuplicateReturns(f *ir.Func, largest int) {
	const mostCopies = 8
	Duplicate(f, func(b *ir.Block, _ int) bool {
		return b.Exit == ir.Return && len(b.Values) <= largest && len(b.Preds) <= mostCopies
	})
}

// Duplicate gives each edge that is wanted its own copy of the join at its end. In the copy,
// every phi is the input of that edge. It reports whether any edge was wanted.
func Duplicate(f *ir.Func, wanted func(join *ir.Block, predIndex int) bool) bool {
	var regions [][]*ir.Block
	chosen := map[*ir.Block][]*ir.Block{}
	for _, b := range f.Blocks {
		region := []*ir.Block{b}
		if len(b.Preds) < 2 || len(b.Preds) > MostPreds || analysis.Holds(region, ir.OpLocalArray) {
			continue
		}
		for i, pred := range b.Preds {
			if pred.Exit != ir.Switch && wanted(b, i) {
				chosen[b] = append(chosen[b], pred)
			}
		}
		if len(chosen[b]) > 0 {
			regions = append(regions, region)
		}
	}
	if len(regions) == 0 {
		return false
	}
	Demote(f, regions...)
	// In reverse postorder, a block gains all its new predecessors before it is copied itself.
	for _, region := range regions {
		b := region[0]
		for _, pred := range chosen[b] {
			c := NewCloner(f)
			for _, phi := range b.Phis() {
				c.Values[phi] = phi.Args[b.PredIndex(pred)]
			}
			c.Clone(region)
			c.Blocks[b].Label = ""
			pred.Redirect(b, c.Blocks[b])
		}
	}
	f.Promote()
	return true
}
