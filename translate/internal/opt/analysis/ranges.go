package analysis

import (
	"maps"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// Ranges knows an interval for each I32 of a function, at each place in it.
//
// It goes down the dominator tree. A value gets its interval from those of its operands, and each
// branch or check on the way narrows what it tests, for all the code that it dominates:
//
//	i = phi 0, next     0..MaxInt32
//	if i < 10 {         0..9 in here
//		next = i + 1    1..10
//
// A phi at the head of a loop is needed before the values that come back to it are known. So a
// traversal assumes an interval for it, and afterwards compares that with what arrived. If all
// arrivals lie within the assumptions, those hold by induction on the iterations. If not, the
// assumptions are widened, and the traversal is made again.
type Ranges struct {
	f          *ir.Func
	dominators *ir.Dominators
	predIndex  map[edge]int

	assumed  map[*ir.Value]Interval // for the phis at the heads of cycles
	arriving map[*ir.Value]Interval // at each phi, in this traversal
	current  []Interval             // by value ID, at the place that the traversal has reached
	undo     []narrowing
	visitor  RangeVisitor
}

type edge struct{ from, to *ir.Block }

// narrowing records the interval that a value gets back when the traversal leaves a subtree.
type narrowing struct {
	value *ir.Value
	old   Interval
}

// RangeVisitor is called for each value just before it runs, and for the exit of each block. Either may be nil.
type RangeVisitor struct {
	Value func(*ir.Value)
	Exit  func(*ir.Block)
}

// FindRanges finds assumptions that hold for a function.
func FindRanges(f *ir.Func) *Ranges {
	r := &Ranges{
		f: f, dominators: f.Dominators(), predIndex: map[edge]int{},
		assumed: map[*ir.Value]Interval{}, current: make([]Interval, f.ValueIDs()),
	}
	for _, b := range f.Blocks {
		if len(b.Phis()) > 0 {
			for i, pred := range b.Preds {
				r.predIndex[edge{pred, b}] = i
			}
		}
	}
	// A change can take a traversal to pass from each phi to the next. Giving up keeps the analysis linear.
	const patience = 8
	for round := 0; !r.traverse(); round++ {
		for phi, old := range r.assumed {
			r.assumed[phi] = old.widen(r.arriving[phi])
			if round >= patience {
				r.assumed[phi] = AnyInt
			}
		}
	}
	// Widening overshoots: in the example, i is assumed to reach MaxInt32, but only 0..10 arrives. That is tried next.
	widened := maps.Clone(r.assumed)
	for phi := range r.assumed {
		r.assumed[phi] = r.arriving[phi]
	}
	if !r.traverse() {
		r.assumed = widened
	}
	return r
}

// Visit goes through the function. While the visitor runs, the other methods answer for the place that it has reached.
func (r *Ranges) Visit(visitor RangeVisitor) {
	r.visitor = visitor
	r.traverse()
}

// Of returns the interval of a value.
func (r *Ranges) Of(v *ir.Value) Interval {
	v = v.Source()
	switch {
	case v.Type != ir.I32:
		return AnyInt
	case v.IsConst():
		return Interval{v.Int, v.Int}
	case v.ID >= len(r.current):
		return AnyInt // The visitor has made it.
	}
	return r.current[v.ID]
}

// Unwrapped returns the interval that a sum, a difference or a product of I32 would have if it did not wrap.
func (r *Ranges) Unwrapped(v *ir.Value) Interval {
	return unwrapped(v.Op, r.Of(v.Args[0]), r.Of(v.Args[1]))
}

// Decided returns a condition's value if the intervals tell it, and otherwise the condition.
func (r *Ranges) Decided(condition *ir.Value) *ir.Value {
	if !ComparesInts(condition) {
		return condition
	}
	for _, outcome := range []bool{true, false} {
		op, x, y := Relation(condition, !outcome)
		if !mayHold(op, r.Of(x), r.Of(y)) {
			return r.f.Bool(outcome)
		}
	}
	return condition
}

// IndexesOf returns the indexes that may be in range for a slice. If its length is known, they all are.
func IndexesOf(slice *ir.Value) Interval {
	if length, known := slice.KnownLength(); known {
		return Interval{0, length - 1}
	}
	return Interval{0, AnyInt.High - 1}
}

// traverse reports whether the assumptions held.
func (r *Ranges) traverse() bool {
	r.arriving = map[*ir.Value]Interval{}
	for _, param := range r.f.Params {
		r.current[param.ID] = intervalOfParameter(r.f, param)
	}
	r.visit(r.f.Entry())
	for phi, assumed := range r.assumed {
		if !r.arriving[phi].Within(assumed) {
			return false
		}
	}
	return true
}

// visit goes through a block, and then those that it dominates. They come in reverse
// postorder, so all that arrives at a join has arrived when the join is visited.
func (r *Ranges) visit(b *ir.Block) {
	defer r.restore(len(r.undo))
	// What holds on the way into a loop holds all through it, since the loop cannot assign what was tested.
	if entry := r.dominators.OnlyEntry(b); entry != nil {
		r.assumeEdge(entry, b)
	}
	headsCycle := r.dominators.HeadsCycle(b)
	for _, v := range b.Values {
		if r.visitor.Value != nil {
			r.visitor.Value(v)
		}
		switch {
		case v.Op == ir.OpCheck:
			r.assume(v.Args[0], true) // Only a run that passes it gets further.
		case v.Op == ir.OpCheckIndex:
			r.narrow(v.Args[1], IndexesOf(v.Args[0]))
		case v.Type != ir.I32:
		case v.Op == ir.OpPhi && headsCycle:
			r.current[v.ID] = r.assumption(v)
		default:
			r.current[v.ID] = r.compute(v)
		}
	}
	if r.visitor.Exit != nil {
		r.visitor.Exit(b)
	}
	for _, succ := range b.Succs {
		r.arrive(b, succ)
	}
	for _, child := range r.dominators.Children(b) {
		r.visit(child)
	}
}

// assumption returns the interval of a phi at the head of a cycle. The first guess is what enters from outside.
func (r *Ranges) assumption(phi *ir.Value) Interval {
	if _, made := r.assumed[phi]; !made {
		r.assumed[phi] = r.arriving[phi]
	}
	return r.assumed[phi]
}

// arrive adds what one edge brings to the phis at its end.
func (r *Ranges) arrive(from, to *ir.Block) {
	defer r.restore(len(r.undo))
	r.assumeEdge(from, to)
	for _, phi := range to.Phis() {
		input := r.Of(phi.Args[r.predIndex[edge{from, to}]])
		if earlier, seen := r.arriving[phi]; seen {
			input = input.join(earlier)
		}
		r.arriving[phi] = input
	}
}

func (r *Ranges) compute(v *ir.Value) Interval {
	switch {
	case v.Op == ir.OpPhi:
		return r.arriving[v]
	case v.Op == ir.OpLen:
		return NotNegative
	case v.Op == ir.OpSelect:
		return r.when(v.Args[0], true, v.Args[1]).join(r.when(v.Args[0], false, v.Args[2]))
	case !v.Op.IsArithmetic() || len(v.Args) != 2:
		return AnyInt
	}
	x, y := r.Of(v.Args[0]), r.Of(v.Args[1])
	if x.isEmpty() || y.isEmpty() {
		return noInt
	}
	return apply(v.Op, x, y)
}

// when returns the interval of v if a condition holds, or if it does not.
func (r *Ranges) when(condition *ir.Value, holds bool, v *ir.Value) Interval {
	defer r.restore(len(r.undo))
	r.assume(condition, holds)
	return r.Of(v)
}

func (r *Ranges) assumeEdge(from, to *ir.Block) {
	if from.Exit == ir.Branch {
		r.assume(from.Control, from.Succs[0] == to)
	}
}

func (r *Ranges) assume(condition *ir.Value, holds bool) {
	if ComparesInts(condition) {
		op, x, y := Relation(condition, holds)
		xs, ys := constrain(op, r.Of(x), r.Of(y))
		r.narrow(x, xs)
		r.narrow(y, ys)
	}
}

func (r *Ranges) narrow(v *ir.Value, to Interval) {
	v = v.Source()
	if !v.IsConst() && v.ID < len(r.current) {
		r.undo = append(r.undo, narrowing{v, r.current[v.ID]})
		r.current[v.ID] = r.current[v.ID].meet(to)
	}
}

// restore undoes the narrowings that were made since undo had a given length.
func (r *Ranges) restore(mark int) {
	for _, n := range slices.Backward(r.undo[mark:]) {
		r.current[n.value.ID] = n.old
	}
	r.undo = r.undo[:mark]
}
