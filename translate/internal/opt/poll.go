package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

var poll = &ir.Intrinsic{Owner: ir.Interrupt, Name: "Poll", Effects: ir.Acts}

// wholeArrayOps take time in proportion to the length of an array.
var wholeArrayOps = []ir.Op{ir.OpMakeArray, ir.OpFill, ir.OpMove, ir.OpKernel}

// addPolls lets a context stop a package, by testing for an interrupt in every loop and every tree of calls:
//
//	for x != 1 { ... }    =>    for { poll; if x == 1 { break }; ... }
//
// A small loop that is sure to end within the length of an array is spared, since a poll would slow it noticeably.
// It gets one ahead of it instead, as does any single operation on a whole array. So between two polls a
// program makes about one pass over an array at most, even where a recursion repeats that pass a million times.
//
// A poll does nothing until the context is done, and then the results of the run are unspecified.
func addPolls(f *ir.Func) {
	nest := loopsOf(f)
	growing := growingSums(f)
	for _, b := range f.Blocks {
		l := nest.HeadedBy(b)
		headsCycle := nest.Dominators.HeadsCycle(b)
		switch {
		case headsCycle && b.Exit == ir.Switch:
			// The emitter needs a switch to stand alone in its block.
			for _, pred := range b.Preds {
				addPoll(pred, len(pred.Values))
			}
		case headsCycle && !isBounded(l, growing):
			addPoll(b, len(b.Phis()))
		case headsCycle && l.Parent == nil:
			addPoll(l.Preheader, len(l.Preheader.Values))
		case b == f.Entry() && mayRecurseForLong(f), nest.Around(b) == nil && analysis.Holds([]*ir.Block{b}, wholeArrayOps...):
			addPoll(b, len(b.Phis()))
		}
	}
	f.Tidy()
}

func isPoll(v *ir.Value) bool { return v.Op == ir.OpIntrinsic && v.Aux.Intrinsic == poll }

func addPoll(b *ir.Block, index int) {
	v := b.Func.NewValue(ir.OpIntrinsic, ir.Void)
	v.At, v.Aux = b.At, &ir.Aux{Intrinsic: poll}
	b.Insert(index, v)
}

// growingSums returns the sums that are sure to be above both their operands.
func growingSums(f *ir.Func) map[*ir.Value]bool {
	growing := map[*ir.Value]bool{}
	r := analysis.FindRanges(f)
	r.Visit(analysis.RangeVisitor{Value: func(v *ir.Value) {
		if v.Op == ir.OpAdd && v.Type == ir.I32 {
			growing[v] = r.Of(v.Args[0]).Low > 0 && r.Of(v.Args[1]).Low > 0 && r.Unwrapped(v).Within(analysis.AnyInt)
		}
	}})
	return growing
}

// largestUnpolled bounds the code that may run a million times or more without a poll. In more, the cost of one is lost among the rest.
const largestUnpolled = 60

// mayRecurseForLong reports whether a function may be a node in a tree of calls, or a slow link in a chain of them.
// A chain of single calls is no longer than the limit on depth.
func mayRecurseForLong(f *ir.Func) bool {
	calls := 0
	for v := range f.Values {
		if v.Op == ir.OpCall {
			calls++
		}
	}
	return calls > 1 || calls == 1 && (f.Size() > largestUnpolled || analysis.Holds(f.Blocks, ir.OpIntrinsic))
}

// isBounded reports whether a small innermost loop ends within the limit on depth, or within the length of an array that it traverses.
func isBounded(l *analysis.Loop, growing map[*ir.Value]bool) bool {
	if l == nil || len(l.Inner) > 0 || l.Calls || l.Size > largestUnpolled ||
		analysis.Holds(l.Own, ir.OpIntrinsic) || analysis.Holds(l.Own, wholeArrayOps...) {
		return false
	}
	if l.Header.Version == ir.FastVersion {
		return true
	}
	// A longer stride could wrap round the integers, and come back into range.
	const longestStride = 1 << 16
	advances := func(v *ir.Value) bool {
		if stride := l.ConstantStride(v); stride != 0 {
			return -longestStride <= stride && stride <= longestStride
		}
		if v.Op != ir.OpPhi || v.Block != l.Header || len(v.Args) != 2 {
			return false
		}
		next := v.Args[1-l.Header.PredIndex(l.Preheader)]
		return growing[next] && slices.Contains(next.Args, v)
	}
	for v := range l.Values {
		limited := v.Op == ir.OpCheckDepth && advances(v.Args[0]) || v.Op.IsAccess() && advances(v.Args[1])
		if limited && l.AlwaysRuns(v.Block) {
			return true
		}
	}
	return false
}
