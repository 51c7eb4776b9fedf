package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// threadJumps gives a predecessor its own copy of a small block whose branch it decides. That undoes
// conditions kept as 0 or 1: by && and ||, by an inlined function, or by a flag that stands in for break.
func threadJumps(f *ir.Func) {
	const rounds, joinsAhead = 6, 3
	for range rounds {
		d := f.Dominators()
		t := threader{d, f.Loops(d)}
		if !duplicate(f, func(b *ir.Block, edge int) bool { return t.decides(b.Preds[edge], b, onEdge(b, edge), joinsAhead) }) {
			return
		}
		numberValues(f)
	}
}

type threader struct {
	dominators *ir.Dominators
	loops      *ir.Loops
}

// path tells what a value is, on some way into a block.
type path func(*ir.Value) *ir.Value

func onEdge(b *ir.Block, edge int) path {
	return func(v *ir.Value) *ir.Value {
		if v.Op == ir.OpPhi && v.Block == b {
			return v.Args[edge]
		}
		return v
	}
}

// decides reports whether a path into a block settles its branch, or the one that it leads to through a few small joins.
func (t threader) decides(from, b *ir.Block, value path, joins int) bool {
	const largest = 4
	if len(b.Values)-len(b.Phis()) > largest || len(b.Preds) > mostPreds || from == b {
		return false
	}
	switch {
	case b.Exit == ir.Branch:
		taken := successorOn(b, value)
		return taken != nil && (!t.dominators.HeadsCycle(b) || t.leavesLoop(from, b, taken))
	case b.Exit == ir.Jump && joins > 0 && !t.dominators.HeadsCycle(b) && len(b.Succs[0].Preds) <= mostPreds:
		next := b.Succs[0]
		entering := onEdge(next, next.PredIndex(b))
		further := func(v *ir.Value) *ir.Value { return value(entering(v)) }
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
	if c := b.Control; c.Op.IsComparison() && c.Block == b {
		args := []*ir.Value{value(c.Args[0]), value(c.Args[1])}
		if slices.ContainsFunc(args, func(arg *ir.Value) bool { return !arg.IsConst() }) {
			return nil
		}
		condition = ir.NewBuilder(b).Simplify(c.Op, ir.Bool, args)
	}
	switch {
	case condition == nil || !condition.IsConst():
		return nil
	case condition.Is(0):
		return b.Succs[1]
	}
	return b.Succs[0]
}
