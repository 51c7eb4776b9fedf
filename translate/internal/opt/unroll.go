package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

const (
	largestUnrolled = 18
	mostUnrolled    = 50 // loops in a function
)

// unrollLoops doubles the smallest loops. Go does not align loops, and one of a few
// instructions runs at half speed if it happens to straddle a line of the cache.
//
//	for test { body }    =>    for test { body; if !test { break }; body }
//
// Both halves keep their exits, so the same operations run in the same order.
func unrollLoops(f *ir.Func) {
	var loops []*analysis.Loop
	var regions [][]*ir.Block
	for _, l := range loopsOf(f).Loops {
		if isWorthUnrolling(l) && len(loops) < mostUnrolled {
			loops = append(loops, l)
			regions = append(regions, l.Own)
		}
	}
	edit.Demote(f, regions...)
	for _, l := range loops {
		double(l)
	}
	f.Promote()
}

func isWorthUnrolling(l *analysis.Loop) bool {
	return len(l.Inner) == 0 && l.Size <= largestUnrolled && len(l.Latches()) == 1 &&
		l.Header.Version != ir.FallbackVersion && !slices.ContainsFunc(slices.Collect(l.Values), isSlow)
}

// isSlow reports whether a value is one beside which the loop's own cost is nothing.
func isSlow(v *ir.Value) bool {
	switch v.Op {
	case ir.OpCall, ir.OpMakeArray, ir.OpDeleteArray, ir.OpLocalArray, ir.OpFill, ir.OpMove:
		return true
	case ir.OpIntrinsic:
		return !isPoll(v)
	}
	return v.Op.IsDivision() || v.Type.IsFloat()
}

// double makes a loop with one latch run a copy of itself in every other iteration.
// The copy starts as a loop of its own, and the two back edges are then crossed.
func double(l *analysis.Loop) {
	header, latch := l.Header, l.Latches()[0]
	back := header.PredIndex(latch)
	c := edit.NewCloner(header.Func)
	c.Clone(l.Own)
	secondHeader, secondLatch := c.Blocks[header], c.Blocks[latch]
	for _, phi := range header.Phis() {
		second := c.Values[phi]
		phi.Args[back], second.Args[0] = second.Args[0], phi.Args[back]
	}
	latch.Succs[slices.Index(latch.Succs, header)] = secondHeader
	secondHeader.Preds[0] = latch
	secondLatch.Succs[slices.Index(secondLatch.Succs, secondHeader)] = header
	header.Preds[back] = secondLatch
	for _, v := range secondHeader.Values {
		if isPoll(v) {
			v.Remove() // One will do for both halves.
		}
	}
}
