package opt

import (
	"math"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// widenIndexes computes indexes, and the counters behind them, as Go's int wherever they
// cannot wrap. That saves a sign extension for each access, and lets Go match its own
// bounds checks with ours. It comes last, since the other passes reason about I32.
func widenIndexes(f *ir.Func) {
	if !holds(f.Blocks, ir.OpLoad, ir.OpStore, ir.OpCheckIndex) {
		return
	}
	w := &widener{f: f, exact: findRanges(f).exactResults(), wide: map[*ir.Value]*ir.Value{}, added: map[*ir.Value][]*ir.Value{}}
	for v := range f.Values {
		if v.Op.IsAccess() {
			v.Args[1] = w.index(v.Args[1])
		} else if v.Op == ir.OpSubslice {
			v.Args[1] = w.widen(v.Args[1], 1)
			v.Args[2] = w.widen(v.Args[2], 1) // Go must see that it is the loop's bound
		}
	}
	for v := range f.Values {
		if comparesInts(v) && (w.isReplaced(v.Args[0]) || w.isReplaced(v.Args[1])) {
			w.comparisons = append(w.comparisons, v)
		}
	}
	for _, v := range w.comparisons {
		v.Args[0], v.Args[1] = w.widen(v.Args[0], 0), w.widen(v.Args[1], 0)
	}
	w.place()
	f.Tidy()
}

type widener struct {
	f           *ir.Func
	exact       map[*ir.Value]interval    // what each sum or product would be without wrapping
	wide        map[*ir.Value]*ir.Value   // the Int that equals an I32
	indexes     map[*ir.Value]*ir.Value   // an Int that will do as an index
	added       map[*ir.Value][]*ir.Value // the new values that go beside an old one
	replaced    []*ir.Value               // the old values that are now computed as Int
	comparisons []*ir.Value
}

func (w *widener) isReplaced(v *ir.Value) bool {
	return w.wide[v] != nil && w.wide[v].Op != ir.OpConvert && !v.IsConst()
}

func (w *widener) beside(v *ir.Value, op ir.Op, args ...*ir.Value) *ir.Value {
	added := w.f.NewValue(op, ir.Int, args...)
	added.At, added.Name = v.At, v.Name
	w.added[v] = append(w.added[v], added)
	return added
}

// index may also widen a sum that can wrap upwards: wrapped or not, it is then out of range.
func (w *widener) index(v *ir.Value) *ir.Value {
	sum, known := w.exact[v]
	if !known || v.Op == ir.OpMul || sum.within(anyInt) || !sum.within(interval{math.MinInt32, math.MaxUint32}) {
		return w.widen(v, maxWidenDepth)
	}
	if w.indexes == nil {
		w.indexes = map[*ir.Value]*ir.Value{}
	}
	if w.indexes[v] == nil {
		w.indexes[v] = w.beside(v, v.Op, w.widen(v.Args[0], maxWidenDepth), w.widen(v.Args[1], maxWidenDepth))
	}
	return w.indexes[v]
}

const maxWidenDepth = 40

// widen returns an Int equal to v. It rewrites what v is computed from, down to a depth.
func (w *widener) widen(v *ir.Value, depth int) *ir.Value {
	switch {
	case v.IsConst():
		return w.f.Const(ir.Int, v.Int)
	case w.wide[v] != nil:
	case depth == 0 || !w.isSameWhenWide(v):
		w.wide[v] = w.beside(v, ir.OpConvert, v)
	default:
		wide := w.beside(v, v.Op, slices.Clone(v.Args)...)
		w.wide[v], w.replaced = wide, append(w.replaced, v)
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
		return w.exact[v].within(anyInt)
	case ir.OpMin, ir.OpMax, ir.OpSelect, ir.OpShr:
		return true
	case ir.OpPhi:
		// A counter that may wrap would be extended on every turn, and that lengthens the loop's critical path.
		return !slices.ContainsFunc(v.Args, func(arg *ir.Value) bool {
			return slices.Contains(arg.Args, v) && arg.Op != ir.OpPhi && !w.isSameWhenWide(arg)
		})
	}
	return false
}

// place puts the new values in their blocks, and derives each replaced value from its wide one.
func (w *widener) place() {
	isReplaced := map[*ir.Value]bool{}
	for _, v := range w.replaced {
		isReplaced[v] = true
	}
	for _, b := range w.f.Blocks {
		var values []*ir.Value
		old := b.Values
		if b == w.f.Entry() {
			old = slices.Concat(w.f.Params, old)
		}
		for _, v := range old {
			switch {
			case isReplaced[v]:
				v.Reset(ir.OpConvert, w.wide[v])
				v.Name, values = "", append(append(values, w.added[v]...), v)
			case v.Op == ir.OpParam:
				values = append(values, w.added[v]...)
			default:
				values = append(append(values, v), w.added[v]...)
			}
		}
		b.Values = nil
		for _, phisFirst := range []bool{true, false} {
			for _, v := range values {
				if (v.Op == ir.OpPhi) == phisFirst {
					b.Append(v)
				}
			}
		}
	}
}
