package opt

import (
	"math"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// widenIndexes computes indexes, and the induction variables behind them, as Go's int wherever they cannot wrap.
// That saves a sign extension for each access, and lets Go match its own bounds checks with ours.
//
//	i i32 = phi 0, next               i int = phi 0, next
//	... a[i] ...                =>    ... a[i] ...
//	next = i + 1    (i < n)           next = i + 1    (i < int(n))
//
// An operation is widened only where its range shows that it has the same result in either width.
// Any other use of it gets the wide value, converted back.
func widenIndexes(f *ir.Func) {
	if !analysis.Holds(f.Blocks, ir.OpLoad, ir.OpStore, ir.OpCheckIndex, ir.OpSubslice) {
		return
	}
	w := &widener{
		f: f, unwrapped: map[*ir.Value]analysis.Interval{},
		wide: map[*ir.Value]*ir.Value{}, indexes: map[*ir.Value]*ir.Value{}, added: map[*ir.Value][]*ir.Value{},
	}
	r := analysis.FindRanges(f)
	r.Visit(analysis.RangeVisitor{Value: func(v *ir.Value) {
		if v.Type == ir.I32 && (v.Op == ir.OpAdd || v.Op == ir.OpSub || v.Op == ir.OpMul) {
			w.unwrapped[v] = r.Unwrapped(v)
		}
	}})
	for v := range f.Values {
		if v.Op.IsAccess() {
			v.Args[1] = w.index(v.Args[1])
		}
	}
	// These come second, as they would merely convert some values that are better widened for an index.
	for v := range f.Values {
		if v.Op == ir.OpSubslice {
			v.Args[1] = w.widen(v.Args[1], 1)
			v.Args[2] = w.widen(v.Args[2], 1) // Go must see that the length is the loop's bound.
		}
	}
	w.widenComparisons()
	w.place()
	f.Tidy()
}

// deepestWidening bounds how far back from an index its computation is widened.
const deepestWidening = 40

type widener struct {
	f         *ir.Func
	unwrapped map[*ir.Value]analysis.Interval // what each sum or product would be without wrapping
	wide      map[*ir.Value]*ir.Value         // the Int that equals an I32
	indexes   map[*ir.Value]*ir.Value         // an Int that may differ from an I32, but will do as an index
	added     map[*ir.Value][]*ir.Value       // the new values that go beside an old one
}

// isReplaced reports whether a value is now computed as an Int, and not merely converted to one.
func (w *widener) isReplaced(v *ir.Value) bool {
	return w.wide[v] != nil && w.wide[v].Op != ir.OpConvert
}

// beside returns a new Int, which place will put next to v.
func (w *widener) beside(v *ir.Value, op ir.Op, args ...*ir.Value) *ir.Value {
	added := w.f.NewValue(op, ir.Int, args...)
	added.At, added.Name = v.At, v.Name
	w.added[v] = append(w.added[v], added)
	return added
}

// index returns an Int that will do as the index v. It may also widen a sum that can wrap upwards:
// from 2^31 on the sum is beyond any array, and wrapped it is negative, so its check fails either way.
func (w *widener) index(v *ir.Value) *ir.Value {
	sum, known := w.unwrapped[v]
	onlyWrapsUpwards := known && !sum.Within(analysis.AnyInt) && sum.Within(analysis.Interval{Low: math.MinInt32, High: math.MaxUint32})
	if !onlyWrapsUpwards || v.Op == ir.OpMul {
		return w.widen(v, deepestWidening)
	}
	if w.indexes[v] == nil {
		w.indexes[v] = w.beside(v, v.Op, w.widen(v.Args[0], deepestWidening), w.widen(v.Args[1], deepestWidening))
	}
	return w.indexes[v]
}

// widen returns an Int equal to v. It rewrites what v is computed from, down to a depth.
func (w *widener) widen(v *ir.Value, depth int) *ir.Value {
	switch {
	case v.IsConst():
		return w.f.Const(ir.Int, v.Int)
	case w.wide[v] != nil:
	case depth == 0 || !w.isSameWhenWide(v):
		w.wide[v] = w.beside(v, ir.OpConvert, v)
	default:
		// It is entered before its operands are widened, since a phi leads back to itself.
		wide := w.beside(v, v.Op, slices.Clone(v.Args)...)
		w.wide[v] = wide
		for i, arg := range wide.Args {
			if arg.Type == ir.I32 {
				wide.Args[i] = w.widen(arg, depth-1)
			}
		}
	}
	return w.wide[v]
}

func (w *widener) isSameWhenWide(v *ir.Value) bool {
	switch v.Op {
	case ir.OpAdd, ir.OpSub, ir.OpMul:
		return w.unwrapped[v].Within(analysis.AnyInt)
	case ir.OpMin, ir.OpMax, ir.OpSelect, ir.OpShr:
		return true
	case ir.OpPhi:
		// A counter that may wrap would be extended in every iteration, and that lengthens the loop's critical path.
		return !slices.ContainsFunc(v.Args, func(arg *ir.Value) bool {
			return slices.Contains(arg.Args, v) && arg.Op != ir.OpPhi && !w.isSameWhenWide(arg)
		})
	}
	return false
}

// widenComparisons compares as Int wherever one side is computed as one, which is what Go learns an index's range from.
func (w *widener) widenComparisons() {
	for v := range w.f.Values {
		if analysis.ComparesInts(v) && slices.ContainsFunc(v.Args, w.isReplaced) {
			v.Args[0], v.Args[1] = w.widen(v.Args[0], 0), w.widen(v.Args[1], 0)
		}
	}
}

// place puts the new values in their blocks, and derives each replaced value from its wide one.
func (w *widener) place() {
	for _, b := range w.f.Blocks {
		old := b.Values
		b.Values = nil
		appendAdded := func(v *ir.Value) {
			for _, added := range w.added[v] {
				b.Append(added)
			}
		}
		if b == w.f.Entry() {
			for _, param := range w.f.Params {
				appendAdded(param)
			}
		}
		for _, v := range old {
			if w.isReplaced(v) {
				appendAdded(v)
				v.Reset(ir.OpConvert, w.wide[v])
				v.Name = "" // The name has gone to the wide value.
				b.Append(v)
			} else {
				b.Append(v)
				appendAdded(v)
			}
		}
		edit.PhisFirst(b)
	}
}
