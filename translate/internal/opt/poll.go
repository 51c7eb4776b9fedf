package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

var poll = &ir.Intrinsic{Owner: ir.Interrupt, Name: "Poll", Effects: ir.Acts}

// addPolls makes every loop and every tree of calls look for an interrupt, unless it is sure to be short.
func addPolls(f *ir.Func) {
	n, growing := findNest(f), findRanges(f).growingSums()
	for _, b := range f.Blocks {
		switch headsLoop := n.dominators.HeadsCycle(b); {
		case headsLoop && b.Exit == ir.Switch:
			pollEdgesInto(b) // the emitter needs a switch to stand alone
		case headsLoop && !n.isShort(n.loopAt(b), growing), b == f.Entry() && callsAgain(f):
			addPoll(b, len(b.Phis()))
		}
	}
	f.Tidy()
}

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

func pollEdgesInto(b *ir.Block) {
	for _, p := range b.Preds {
		addPoll(p, len(p.Values))
	}
}

// callsAgain reports whether a function makes several calls. A chain of single calls is no longer than the depth allows.
func callsAgain(f *ir.Func) bool {
	calls := 0
	for v := range f.Values {
		if v.Op == ir.OpCall {
			calls++
		}
	}
	return calls > 1
}

// isShort reports whether an innermost loop is bounded by the depth of calls, or by the length of an array that it walks.
func (n *nest) isShort(l *ir.Loop, growing map[*ir.Value]bool) bool {
	if l == nil || len(l.Inner) > 0 || n.calls[l] || holds(l.Own, ir.OpMakeArray, ir.OpFill, ir.OpMove) {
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
		if slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return v.Op.IsAccess() && v.Args[0].Op == ir.OpWindow }) {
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
