package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

const (
	largestUnrolled = 18
	mostUnrolled    = 50 // loops in a function
)

// unrollLoops doubles the smallest loops. Go does not align loops, and one of a few
// instructions runs at half speed if it happens to straddle a line of the cache.
func unrollLoops(f *ir.Func) {
	n := findNest(f)
	var regions [][]*ir.Block
	for _, l := range n.loops.All {
		if len(l.Inner) == 0 && !n.calls[l] && n.size[l] <= largestUnrolled &&
			len(l.Header.Preds) == 2 && len(regions) < mostUnrolled &&
			l.Header.Version != ir.FallbackVersion && !slices.ContainsFunc(l.Own, isSlow) {
			regions = append(regions, l.Own)
		}
	}
	if len(regions) > 0 {
		demote(f, regions)
		for _, region := range regions {
			double(region, n.preheader[n.loops.Of(region[0])])
		}
	}
	f.Promote()
}

// isSlow reports whether a block does something beside which the loop's own cost is nothing.
func isSlow(b *ir.Block) bool {
	return slices.ContainsFunc(b.Values, func(v *ir.Value) bool {
		return v.Op.IsDivision() || v.Type.IsFloat() || v.Op == ir.OpIntrinsic && v.Aux.Intrinsic != poll ||
			slices.Contains([]ir.Op{ir.OpMakeArray, ir.OpDeleteArray, ir.OpLocalArray, ir.OpFill, ir.OpMove}, v.Op)
	})
}

// double makes a loop with one back edge run a copy of itself on every other turn.
func double(loop []*ir.Block, preheader *ir.Block) {
	header := loop[0]
	back := 1 - header.PredIndex(preheader)
	latch := header.Preds[back]
	c := newCloner(header.Func)
	c.clone(loop)
	second, secondLatch := c.blocks[header], c.blocks[latch]
	for _, phi := range header.Phis() {
		copied := c.values[phi]
		phi.Args[back], copied.Args[0] = copied.Args[0], phi.Args[back]
	}
	latch.Succs[slices.Index(latch.Succs, header)], second.Preds[0] = second, latch
	secondLatch.Succs[slices.Index(secondLatch.Succs, second)], header.Preds[back] = header, secondLatch
	for _, v := range second.Values {
		if v.Op == ir.OpIntrinsic {
			v.Remove() // one poll will do for both
		}
	}
}
