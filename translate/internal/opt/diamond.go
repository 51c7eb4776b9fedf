package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// diamond is a branch whose two ways meet again at once.
type diamond struct {
	head, join *ir.Block
	from       [2]*ir.Block   // each way's edge into join starts here: at an arm, or at head if it has none
	values     [2][]*ir.Value // of the arms, but for their stores
	stores     [2]*ir.Value   // if both ways end by storing to one place
}

func diamondAt(head *ir.Block) *diamond {
	if head.Exit != ir.Branch {
		return nil
	}
	d := &diamond{head: head}
	var joins [2]*ir.Block
	for i, s := range head.Succs {
		d.from[i], joins[i] = head, s
		if len(s.Preds) == 1 && s.Exit == ir.Jump {
			d.from[i], joins[i] = s, s.Succs[0]
			d.values[i] = slices.DeleteFunc(slices.Clone(s.Values), func(v *ir.Value) bool { return v.Op == ir.OpCopy })
		}
	}
	if d.join = joins[0]; joins[0] != joins[1] || len(d.join.Preds) > mostPreds {
		return nil
	}
	d.pairStores()
	return d
}

// pairStores finds a store for each way. For an arm that has none, the head's may stand in,
// as in: a[i] = x; if (x >= m) a[i] = x - m.
func (d *diamond) pairStores() {
	var stores [2]*ir.Value
	for i, values := range d.values {
		stores[i] = lastEffect(values)
		// The head's store moves to the end too, so the other arm must not read it.
		if stores[i] == nil && !slices.ContainsFunc(d.values[1-i], func(v *ir.Value) bool { return v.Op == ir.OpLoadGlobal }) {
			stores[i] = lastEffect(d.head.Values)
		}
	}
	if stores[0] == nil || stores[1] == nil || stores[0] == stores[1] || !samePlace(stores[0], stores[1]) {
		return
	}
	d.stores = stores
	for i := range d.values {
		d.values[i] = slices.DeleteFunc(d.values[i], d.isPaired)
	}
}

func (d *diamond) isPaired(v *ir.Value) bool { return slices.Contains(d.stores[:], v) }

// lastEffect returns the last of the values that is more than arithmetic, or nil.
func lastEffect(values []*ir.Value) *ir.Value {
	for _, v := range slices.Backward(values) {
		if !v.CanSpeculate() && v.Op != ir.OpCopy {
			return v
		}
	}
	return nil
}

func samePlace(a, b *ir.Value) bool {
	if a.Op != b.Op || len(a.Args) == 0 || !a.Args[len(a.Args)-1].Type.IsInteger() {
		return false
	}
	return a.Op == ir.OpStoreGlobal && a.Global == b.Global ||
		a.Op == ir.OpStore && sameElement(a, b)
}

// sameElement reports whether two accesses are to one element.
func sameElement(a, b *ir.Value) bool {
	return a.Args[0] == b.Args[0] && sameValue(a.Args[1], b.Args[1], 3)
}

// sameValue reports whether two values are the same arithmetic, looking a few levels down.
func sameValue(a, b *ir.Value, levels int) bool {
	return a == b || levels > 0 && a.Op == b.Op && a.Op.IsArithmetic() && a.Type == b.Type &&
		slices.EqualFunc(a.Args, b.Args, func(x, y *ir.Value) bool { return sameValue(x, y, levels-1) })
}

func (d *diamond) inputs(phi *ir.Value) (yes, no *ir.Value) {
	return phi.Args[d.join.PredIndex(d.from[0])], phi.Args[d.join.PredIndex(d.from[1])]
}

func (d *diamond) bothWaysDo(v *ir.Value) bool {
	isTwin := func(w *ir.Value) bool {
		return sameValue(v, w, 3) && v.CanSpeculate() ||
			v.Op == ir.OpLoad && w.Op == ir.OpLoad && sameElement(v, w)
	}
	return slices.ContainsFunc(d.values[0], isTwin) && slices.ContainsFunc(d.values[1], isTwin)
}
