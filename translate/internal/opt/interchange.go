package opt

import (
	"cmp"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// stripLength is how many iterations of the outer loop are worked out together. Their results fit the fastest cache.
const stripLength = 1024

// interchangeLoops swaps two loops where the inner one goes down a column and only computes a result, so that it goes along a row instead:
//
//	for j ... {                              t[:] = 0
//		s = 0                                for k ... {
//		for k ... { s += x[k] * y[k*n+j] }       for j ... { t[j] += x[k] * y[k*n+j] }
//		z[j] = s                       =>    }
//	}                                        for j ... { z[j] = t[j] }
//
// The results for a strip of the outer loop's iterations are worked out early, into an array of the translator's own.
// The outer loop then runs as before, but starts the inner one with its final values, so that it ends at once.
//
// The inner loop writes nothing and the outer one does not write what it reads, so its results cannot depend on when it runs, and
// each is computed by the same operations in the same order. No effect moves. If an index would be out of range, the early work
// is dropped, and the loops run as they were and trap where they should.
func (o *optimiser) interchangeLoops(f *ir.Func) {
	const mostNests = 8 // Each costs a few traversals of the function, since the next one's plan must see the changes.
	for range mostNests {
		var x *interchange
		for _, l := range loopsOf(f).Loops {
			x = cmp.Or(x, planInterchange(l))
		}
		if x == nil {
			break
		}
		x.apply(o.Program)
		f.Promote()
	}
	f.Tidy()
}

// interchange is a nest whose loops can be swapped.
type interchange struct {
	outer, inner *analysis.Loop
	bound        analysis.Bound      // of the outer loop
	counters     []*ir.Value         // the inner loop's induction variables
	results      []*ir.Value         // its other phis
	accesses     []*ir.Value         // its loads and checks
	steps        map[*ir.Value]int64 // of both loops' induction variables
	strides      []int64             // of the accesses' indexes, in the outer loop: 0 or 1
}

func planInterchange(inner *analysis.Loop) *interchange {
	const largest = 60
	outer := inner.Parent
	if outer == nil || outer.Calls || !outer.RunsOnce(inner.Preheader) || inner.Size > largest || inner.Header.Version != ir.OnlyVersion ||
		len(inner.Inner) > 0 || len(inner.Own) != 2 || !inner.Writes.IsEmpty() {
		return nil
	}
	x := &interchange{outer: outer, inner: inner, steps: map[*ir.Value]int64{}}
	for _, l := range []*analysis.Loop{outer, inner} {
		for _, phi := range l.Header.Phis() {
			x.steps[phi] = l.Step(phi)
		}
	}
	var outerIsCounted bool
	x.bound, outerIsCounted = onlyExit(outer)
	_, innerIsCounted := onlyExit(inner)
	if !outerIsCounted || !innerIsCounted || !x.sortPhis() || !x.isComputable(inner.Header.Control, false) || !x.findAccesses() {
		return nil
	}
	return x
}

// onlyExit returns the bound at the header of a loop that has no other exit.
func onlyExit(l *analysis.Loop) (bound analysis.Bound, found bool) {
	for _, b := range l.Blocks()[1:] {
		if slices.ContainsFunc(b.Succs, func(succ *ir.Block) bool { return !l.Contains(succ) }) {
			return bound, false
		}
	}
	bounds := l.Bounds()
	if len(bounds) == 0 || l.Header.Control.Op == ir.OpEq || l.Header.Control.Op == ir.OpNe {
		return bound, false
	}
	return bounds[0], true
}

// sortPhis tells the inner loop's counters from its results, and reports whether all can be worked out early.
func (x *interchange) sortPhis() bool {
	for _, phi := range x.inner.Header.Phis() {
		startsAlike := x.outer.IsInvariant(x.inner.Start(phi))
		switch {
		case x.steps[phi] != 0 && startsAlike:
			x.counters = append(x.counters, phi)
		case x.steps[phi] == 0 && (phi.Type == ir.I32 || phi.Type == ir.F64) && (startsAlike || x.isSum(phi)):
			x.results = append(x.results, phi)
		default:
			return false
		}
	}
	return len(x.results) > 0 && !slices.ContainsFunc(x.results, func(phi *ir.Value) bool { return !x.isComputable(x.next(phi), true) })
}

func (x *interchange) next(phi *ir.Value) *ir.Value {
	return phi.Args[x.inner.Header.PredIndex(x.inner.Own[1])]
}

// isSum reports whether a phi only has integers added to it. It can then be summed from 0, and its start added afterwards.
func (x *interchange) isSum(phi *ir.Value) bool {
	next, uses := x.next(phi), 0
	for v := range x.inner.Values {
		for _, arg := range v.Args {
			if arg == phi || arg == next {
				uses++
			}
		}
	}
	// The two uses are of the phi by the sum, and of the sum by the phi.
	return phi.Type == ir.I32 && next.Op == ir.OpAdd && slices.Contains(next.Args, phi) && uses == 2
}

// isComputable reports whether a value can be computed for a later iteration of the outer loop.
// Unless it may vary, it must also be the same in all of them.
func (x *interchange) isComputable(v *ir.Value, mayVary bool) bool {
	seen := map[*ir.Value]bool{}
	var visit func(v *ir.Value) bool
	visit = func(v *ir.Value) bool {
		switch {
		case seen[v] || x.outer.IsInvariant(v) || slices.Contains(x.counters, v):
			return true
		case v.Op == ir.OpPhi:
			return mayVary && (x.steps[v] != 0 || slices.Contains(x.results, v))
		}
		seen[v] = true
		isInnerLoad := v.Op == ir.OpLoad && mayVary && x.inner.Contains(v.Block)
		return (v.CanSpeculate() || isInnerLoad) && !slices.ContainsFunc(v.Args, func(arg *ir.Value) bool { return !visit(arg) })
	}
	return visit(v)
}

// findAccesses reports whether all that the inner loop does can be done early, and whether swapping makes a column a row.
func (x *interchange) findAccesses() (pays bool) {
	for v := range x.inner.Values {
		if v.Op == ir.OpPhi || v.CanSpeculate() {
			continue
		}
		if !v.Op.IsAccess() || v.Block == x.inner.Header || !x.outer.IsInvariant(v.Args[0]) || v.Effects().Reads.Overlaps(x.outer.Writes) {
			return false
		}
		polynomial, isAffine := x.outer.StrideAround(x.inner, v.Args[1])
		stride, isConstant := polynomial.Constant()
		if !isAffine || !isConstant || stride != 0 && stride != 1 || !x.isComputable(v.Args[1], true) {
			return false
		}
		x.accesses, x.strides = append(x.accesses, v), append(x.strides, stride)
		polynomial, _ = x.inner.Stride(v.Args[1])
		down, isConstant := polynomial.Constant()
		pays = pays || stride == 1 && (!isConstant || max(down, -down) >= fewestIterations)
	}
	return pays
}
