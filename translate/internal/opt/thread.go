package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// threadJumps is jump threading. Where the edge into a small block decides that block's branch,
// the edge gets its own copy of the block, in which the branch then folds:
//
//	if a < b { t = 1 } else { t = 0 }
//	if t != 0 { goto yes }                  =>    if a < b { goto yes }
//
// That undoes conditions kept as 0 or 1: by && and ||, by an inlined function, or by a flag that stands
// in for break. It is safe because each path still runs the same operations, in a copy of their block.
func (o *optimiser) threadJumps(f *ir.Func) {
	const rounds, joinsAhead = 6, 3
	for range rounds {
		t := threader{dominators: f.Dominators(), largest: 4}
		t.loops = f.Loops(t.dominators)
		if o.Level == Readable {
			t.largest = 1 // That is the comparison alone, which folds away, so no code is left doubled.
		}
		changed := edit.Duplicate(f, func(b *ir.Block, predIndex int) bool {
			if o.Level == Readable {
				return b.Exit == ir.Branch && !t.dominators.HeadsCycle(b) && t.decides(b.Preds[predIndex], b, onEdge(b, predIndex), 0)
			}
			return t.decides(b.Preds[predIndex], b, onEdge(b, predIndex), joinsAhead)
		})
		if !changed {
			return
		}
		o.renumber(f)
	}
}

type threader struct {
	dominators *ir.Dominators
	loops      *ir.Loops
	largest    int // the most values besides phis in a block that is copied
}

// path tells what a value is, on some way into a block.
type path func(*ir.Value) *ir.Value

// onEdge returns the path that enters a block from one predecessor.
func onEdge(b *ir.Block, predIndex int) path {
	return func(v *ir.Value) *ir.Value {
		if v.Op == ir.OpPhi && v.Block == b {
			return v.Args[predIndex]
		}
		return v
	}
}

// decides reports whether a path into a block settles its branch, or the one that it leads to through a few small joins.
func (t threader) decides(from, b *ir.Block, value path, joins int) bool {
	if len(b.Values)-len(b.Phis()) > t.largest || len(b.Preds) > edit.MostPreds || from == b {
		return false
	}
	switch {
	case b.Exit == ir.Branch:
		taken := successorOn(b, value)
		return taken != nil && (!t.dominators.HeadsCycle(b) || t.leavesLoop(from, b, taken))
	case b.Exit == ir.Jump && joins > 0 && !t.dominators.HeadsCycle(b) && len(b.Succs[0].Preds) <= edit.MostPreds:
		next := b.Succs[0]
		entering := onEdge(next, next.PredIndex(b))
		further := func(v *ir.Value) *ir.Value { return value(entering(v)) }
		// If every path through b decides the branch, b needs no copies.
		return t.decides(b, next, further, joins-1) && !t.decides(b, next, entering, joins-1)
	}
	return false
}

// leavesLoop reports whether a path goes back to a loop's header only to leave. Any other copy of a header would be a second way in.
func (t threader) leavesLoop(from, header, taken *ir.Block) bool {
	l := t.loops.Of(header)
	return l != nil && l.Header == header && t.loops.Contains(l, from) && !t.loops.Contains(l, taken)
}

// successorOn returns where a block's branch goes on a path, or nil if that is open.
func successorOn(b *ir.Block, value path) *ir.Block {
	condition := value(b.Control)
	if b.Control.Op.IsComparison() && b.Control.Block == b {
		args := []*ir.Value{value(b.Control.Args[0]), value(b.Control.Args[1])}
		if slices.ContainsFunc(args, func(arg *ir.Value) bool { return !arg.IsConst() }) {
			return nil
		}
		condition = ir.NewBuilder(b).Simplify(b.Control.Op, ir.Bool, args)
	}
	switch {
	case !condition.IsConst():
		return nil
	case condition.Is(0):
		return b.Succs[1]
	}
	return b.Succs[0]
}
