package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

var poll = &ir.Intrinsic{Owner: ir.Interrupt, Name: "Poll", Effects: ir.Acts}

// addPolls lets a context stop a package, by testing for an interrupt in every loop and every tree of calls.
//
// A small loop that is sure to end within the length of an array is spared, since a poll
// would slow it noticeably. It gets one ahead of it instead, as does any single operation
// on a whole array. So between two polls a program does about one pass over an array at most,
// even where a recursion repeats that pass a million times.
func addPolls(f *ir.Func) {
	n := findNest(f)
	growing := findRanges(f).growingSums()
	for _, b := range f.Blocks {
		l := n.loopAt(b)
		switch headsCycle := n.dominators.HeadsCycle(b); {
		case headsCycle && b.Exit == ir.Switch:
			// The emitter needs a switch to stand alone in its block.
			for _, pred := range b.Preds {
				addPoll(pred, len(pred.Values))
			}
		case headsCycle && !n.isBounded(l, growing):
			addPoll(b, len(b.Phis()))
		case headsCycle && l.Parent == nil:
			addPoll(n.preheader[l], len(n.preheader[l].Values))
		case b == f.Entry() && makesSeveralCalls(f), n.loops.Of(b) == nil && holds([]*ir.Block{b}, wholeArrayOps...):
			addPoll(b, len(b.Phis()))
		}
	}
	f.Tidy()
}

// wholeArrayOps take time in proportion to the length of an array.
var wholeArrayOps = []ir.Op{ir.OpMakeArray, ir.OpFill, ir.OpMove}

// growingSums returns the sums that are sure to be above both their arguments.
func (r *ranges) growingSums() map[*ir.Value]bool {
	growing := map[*ir.Value]bool{}
	r.inspect = func(_ *ir.Block, v *ir.Value) {
		if v != nil && v.Op == ir.OpAdd && v.Type == ir.I32 {
			x, y := r.of(v.Args[0]), r.of(v.Args[1])
			growing[v] = x.low > 0 && y.low > 0 && exactly(ir.OpAdd, x, y).within(anyInt)
		}
	}
	r.walk()
	return growing
}

func addPoll(b *ir.Block, index int) {
	v := b.Func.NewValue(ir.OpIntrinsic, ir.Void)
	v.At, v.Aux = b.At, &ir.Aux{Intrinsic: poll}
	b.Insert(index, v)
}

// makesSeveralCalls reports whether a function may be a node in a tree of calls.
// A chain of single calls is no longer than the limit on depth.
func makesSeveralCalls(f *ir.Func) bool {
	calls := 0
	for v := range f.Values {
		if v.Op == ir.OpCall {
			calls++
		}
	}
	return calls > 1
}

// isBounded reports whether a small innermost loop ends within the limit on depth, or within the length of an array that it traverses.
func (n *nest) isBounded(l *ir.Loop, growing map[*ir.Value]bool) bool {
	const largest = 60 // In a larger loop, the cost of a poll is lost among the rest.
	if l == nil || len(l.Inner) > 0 || n.calls[l] || n.size[l] > largest ||
		holds(l.Own, ir.OpIntrinsic) || holds(l.Own, wholeArrayOps...) {
		return false
	}
	advances := func(index *ir.Value) bool {
		if index.Op != ir.OpPhi || index.Block != l.Header || len(index.Args) != 2 {
			return n.stepOfIndex(l, index) != 0
		}
		next := index.Args[1-l.Header.PredIndex(n.preheader[l])]
		return n.stepOf(l, index) != 0 || growing[next] && slices.Contains(next.Args, index)
	}
	for _, b := range l.Own {
		if slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return v.Op.IsAccess() && v.Args[0].Op == ir.OpSubslice }) {
			return true
		}
		onEveryTurn := !slices.ContainsFunc(l.Header.Preds,
			func(p *ir.Block) bool { return p != n.preheader[l] && !n.dominators.Dominates(b, p) })
		for _, v := range b.Values {
			if onEveryTurn && (v.Op == ir.OpCheckDepth && n.stepOfIndex(l, v.Args[0]) != 0 ||
				v.Op.IsAccess() && advances(v.Args[1])) {
				return true
			}
		}
	}
	return false
}
