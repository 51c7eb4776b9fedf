package opt

import (
	"maps"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// useRanges finds an interval for each I32. With those it removes checks and
// branches that go one way only, and divides unsigned where nothing is negative.
func useRanges(f *ir.Func) {
	r := findRanges(f)
	r.inspect = r.rewrite
	r.walk()
	f.Tidy()
}

// exactResults returns what each sum, difference and product of I32 would be if it did not wrap.
func (r *ranges) exactResults() map[*ir.Value]interval {
	results := map[*ir.Value]interval{}
	r.inspect = func(_ *ir.Block, v *ir.Value) {
		if v != nil && v.Type == ir.I32 && (v.Op == ir.OpAdd || v.Op == ir.OpSub || v.Op == ir.OpMul) {
			results[v] = exactly(v.Op, r.of(v.Args[0]), r.of(v.Args[1]))
		}
	}
	r.walk()
	return results
}

func findRanges(f *ir.Func) *ranges {
	r := &ranges{f: f, dominators: f.Dominators(), assumed: map[*ir.Value]interval{}}
	r.current, r.edge = make([]interval, f.ValueIDs()), map[[2]*ir.Block]int{}
	for _, b := range f.Blocks {
		if len(b.Phis()) > 0 {
			for i, p := range b.Preds {
				r.edge[[2]*ir.Block{p, b}] = i
			}
		}
	}
	const patience = 8
	for round := 0; !r.walk(); round++ {
		for phi, old := range r.assumed {
			if r.assumed[phi] = old.widen(r.arriving[phi]); round >= patience {
				r.assumed[phi] = anyInt
			}
		}
	}
	// Widening overshoots. What then arrives at the phis is tighter, and mostly still holds.
	wide := r.assumed
	r.assumed = maps.Clone(wide)
	for phi := range wide {
		r.assumed[phi] = r.arriving[phi]
	}
	if !r.walk() {
		r.assumed = wide
	}
	return r
}

// ranges walks the dominator tree, and narrows intervals by the branches and checks on the way down.
type ranges struct {
	f          *ir.Func
	dominators *ir.Dominators
	edge       map[[2]*ir.Block]int
	assumed    map[*ir.Value]interval // of the phis whose inputs are not all known in time
	arriving   map[*ir.Value]interval // at each phi, in this walk
	current    []interval             // by value ID
	undo       []narrowed
	// inspect, if it is set, sees each value with the intervals that hold there, and then nil for the exit.
	inspect func(*ir.Block, *ir.Value)
}

type narrowed struct {
	value *ir.Value
	old   interval
}

// walk reports whether the assumptions held.
func (r *ranges) walk() bool {
	r.arriving = map[*ir.Value]interval{}
	for _, param := range r.f.Params {
		r.current[param.ID] = anyInt
	}
	r.visit(r.f.Entry())
	r.restore(0)
	for phi, assumed := range r.assumed {
		if !r.arriving[phi].within(assumed) {
			return false
		}
	}
	return true
}

func (r *ranges) of(v *ir.Value) interval {
	switch v = v.Source(); {
	case v.Type != ir.I32:
		return anyInt
	case v.IsConst():
		return interval{v.Int, v.Int}
	}
	return r.current[v.ID]
}

func (r *ranges) narrow(v *ir.Value, to interval) {
	if v = v.Source(); !v.IsConst() {
		r.undo = append(r.undo, narrowed{v, r.current[v.ID]})
		r.current[v.ID] = r.current[v.ID].meet(to)
	}
}

func (r *ranges) restore(mark int) {
	for _, n := range slices.Backward(r.undo[mark:]) {
		r.current[n.value.ID] = n.old
	}
	r.undo = r.undo[:mark]
}

func comparesInts(v *ir.Value) bool { return v.Op.IsComparison() && v.Args[0].Type == ir.I32 }

func (r *ranges) assume(condition *ir.Value, holds bool) {
	if comparesInts(condition) {
		op, x, y := relation(condition, holds)
		xs, ys := constrain(op, r.of(x), r.of(y))
		r.narrow(x, xs)
		r.narrow(y, ys)
	}
}

// take narrows by the condition of an edge.
func (r *ranges) take(from, to *ir.Block) {
	if from.Exit == ir.Branch {
		r.assume(from.Control, from.Succs[0] == to)
	}
}

func (r *ranges) visit(b *ir.Block) {
	defer r.restore(len(r.undo))
	if len(b.Preds) == 1 {
		r.take(b.Preds[0], b)
	}
	headsLoop := r.dominators.HeadsCycle(b)
	for _, v := range b.Values {
		if r.inspect != nil {
			r.inspect(b, v)
		}
		switch {
		case v.Op == ir.OpCheck:
			r.assume(v.Args[0], true)
		case v.Op == ir.OpCheckIndex:
			r.narrow(v.Args[1], indexesOf(v.Args[0]))
		case v.Type != ir.I32:
		case v.Op == ir.OpPhi && headsLoop:
			if _, seen := r.assumed[v]; !seen {
				r.assumed[v] = r.arriving[v]
			}
			r.current[v.ID] = r.assumed[v]
		default:
			r.current[v.ID] = r.compute(v)
		}
	}
	if r.inspect != nil {
		r.inspect(b, nil)
	}
	for _, s := range b.Succs {
		r.arrive(b, s)
	}
	for _, child := range r.dominators.Children(b) {
		r.visit(child)
	}
}

func (r *ranges) arrive(from, to *ir.Block) {
	defer r.restore(len(r.undo))
	r.take(from, to)
	for _, phi := range to.Phis() {
		input := r.of(phi.Args[r.edge[[2]*ir.Block{from, to}]])
		if earlier, seen := r.arriving[phi]; seen {
			input = input.join(earlier)
		}
		r.arriving[phi] = input
	}
}

// indexesOf returns the indexes that a check may let through.
func indexesOf(slice *ir.Value) interval {
	if length, known := slice.KnownLength(); known {
		return interval{0, length - 1}
	}
	return interval{0, anyInt.high - 1}
}

func (r *ranges) compute(v *ir.Value) interval {
	switch {
	case v.Op == ir.OpPhi:
		return r.arriving[v]
	case v.Op == ir.OpLen:
		return anySize
	case v.Op == ir.OpSelect:
		return r.when(v.Args[0], true, v.Args[1]).join(r.when(v.Args[0], false, v.Args[2]))
	case !v.Op.IsArithmetic() || len(v.Args) != 2:
		return anyInt
	}
	x, y := r.of(v.Args[0]), r.of(v.Args[1])
	if x.isEmpty() || y.isEmpty() {
		return noInt
	}
	return apply(v.Op, x, y)
}

// when returns the interval of v if a condition holds, or if it does not.
func (r *ranges) when(condition *ir.Value, holds bool, v *ir.Value) interval {
	defer r.restore(len(r.undo))
	r.assume(condition, holds)
	return r.of(v)
}

// decided returns a condition's value if the intervals tell it, and otherwise the condition.
func (r *ranges) decided(condition *ir.Value) *ir.Value {
	if comparesInts(condition) {
		for _, holds := range []bool{true, false} {
			if op, x, y := relation(condition, !holds); !mayHold(op, r.of(x), r.of(y)) {
				return r.f.Bool(holds)
			}
		}
	}
	return condition
}

func (r *ranges) rewrite(b *ir.Block, v *ir.Value) {
	if v == nil {
		if b.Exit == ir.Branch {
			b.Control = r.decided(b.Control)
		}
		return
	}
	switch v.Op {
	case ir.OpCheck:
		if r.decided(v.Args[0]).Is(1) {
			v.Remove()
		}
	case ir.OpCheckIndex:
		if _, known := v.Args[0].KnownLength(); known && r.of(v.Args[1]).within(indexesOf(v.Args[0])) {
			v.Remove()
		}
	case ir.OpCheckDepth:
		calls, _ := v.Args[0].Split()
		if countdown := countdownBeside(calls); countdown != nil && r.of(countdown).within(interval{0, shortCountdown}) {
			v.Remove()
		}
	case ir.OpFloorDiv, ir.OpFloorMod:
		if r.of(v.Args[0]).within(anySize) && r.of(v.Args[1]).within(anySize) {
			v.Op = map[ir.Op]ir.Op{ir.OpFloorDiv: ir.OpUnsignedDiv, ir.OpFloorMod: ir.OpUnsignedRem}[v.Op]
		}
	}
}
