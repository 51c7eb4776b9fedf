package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// diamond is a branch whose two arms meet again at once. One arm may be just an edge.
//
//	   head
//	  /    \
//	arm    arm
//	  \    /
//	   join
//
// In each pair below, the arm for a true condition comes first.
type diamond struct {
	head, join *ir.Block
	from       [2]*ir.Block   // where each edge into join starts: at an arm, or at head if there is none
	values     [2][]*ir.Value // of the arms, without the paired stores
	stores     [2]*ir.Value   // set if both arms end by storing to one place
}

// diamondAt returns the diamond that starts at a block, or nil.
func diamondAt(head *ir.Block, headsCycle map[*ir.Block]bool) *diamond {
	if head.Exit != ir.Branch {
		return nil
	}
	// An arm that other blocks lead to as well, as in a && b, is tried only if there is no plainer diamond.
	for _, mayShare := range [][2]bool{{false, false}, {true, false}, {false, true}} {
		d := &diamond{head: head}
		var joins [2]*ir.Block
		for i, succ := range head.Succs {
			d.from[i], joins[i] = head, succ
			if succ.Exit == ir.Jump && (len(succ.Preds) == 1 || mayShare[i] && canCopy(succ, headsCycle)) {
				d.from[i], joins[i] = succ, succ.Succs[0]
				d.values[i] = slices.DeleteFunc(slices.Clone(succ.Values), func(v *ir.Value) bool { return v.Op == ir.OpCopy })
			}
		}
		d.join = joins[0]
		if joins[0] == joins[1] && len(d.join.Preds) <= edit.MostPreds {
			d.pairStores()
			return d
		}
	}
	return nil
}

func canCopy(arm *ir.Block, headsCycle map[*ir.Block]bool) bool {
	return len(arm.Phis()) == 0 && len(arm.Preds) <= edit.MostPreds && !headsCycle[arm]
}

// withOwnArms returns the diamond with a copy in place of an arm that it shares.
//
// That arm heads no cycle, so it does not dominate the head, nor the join, which the other arm reaches without it.
// So only the join's phis can use its values, and the copy adds its inputs to those.
func (d *diamond) withOwnArms() *diamond {
	for i, arm := range d.from {
		if arm == d.head || len(arm.Preds) == 1 {
			continue
		}
		c := edit.NewCloner(arm.Func)
		c.Clone([]*ir.Block{arm})
		d.head.Redirect(arm, c.Blocks[arm])
		d.from[i], d.stores[i] = c.Blocks[arm], c.Value(d.stores[i])
	}
	return d
}

// pairStores looks for a last store on each arm, both to one place. The two can become one store of a select,
// since the place is written whichever way the branch goes, and nothing comes after that could see the delay.
//
// For an arm that has no store, the last one of the head may stand in:
//
//	a[i] = x; if x >= m { a[i] = x - m }    =>    a[i] = select x >= m, x - m, x
func (d *diamond) pairStores() {
	var stores [2]*ir.Value
	for i, values := range d.values {
		stores[i] = analysis.LastEffect(values)
		// The head's store would move past the other arm, so that must not read it. isCheap allows the load of an
		// element only if both arms make it, and this arm makes none, since LastEffect counts a load as an effect.
		otherArmLoads := slices.ContainsFunc(d.values[1-i], func(v *ir.Value) bool { return v.Op == ir.OpLoadGlobal })
		if stores[i] == nil && !otherArmLoads {
			stores[i] = analysis.LastEffect(d.head.Values)
		}
	}
	if stores[0] == nil || stores[1] == nil || stores[0] == stores[1] || !storeIntegersAlike(stores[0], stores[1]) {
		return
	}
	d.stores = stores
	for i := range d.values {
		d.values[i] = slices.DeleteFunc(d.values[i], d.isPaired)
	}
}

func (d *diamond) isPaired(v *ir.Value) bool { return slices.Contains(d.stores[:], v) }

// storeIntegersAlike reports whether two values both store an integer, in the same place.
func storeIntegersAlike(a, b *ir.Value) bool {
	samePlace := a.Op == ir.OpStoreGlobal && b.Op == a.Op && a.Global == b.Global ||
		a.Op == ir.OpStore && b.Op == a.Op && analysis.SameElement(a, b)
	return samePlace && a.Args[len(a.Args)-1].Type.IsInteger()
}

// inputs returns what a phi of the join gets if the condition holds, and if it does not.
func (d *diamond) inputs(phi *ir.Value) (yes, no *ir.Value) {
	return phi.Args[d.join.PredIndex(d.from[0])], phi.Args[d.join.PredIndex(d.from[1])]
}

// bothArmsDo reports whether each arm has v, or its twin.
func (d *diamond) bothArmsDo(v *ir.Value) bool {
	isTwin := func(w *ir.Value) bool {
		if v.Op == ir.OpLoad {
			return w.Op == ir.OpLoad && analysis.SameElement(v, w)
		}
		return v.CanSpeculate() && analysis.SameValue(v, w)
	}
	return slices.ContainsFunc(d.values[0], isTwin) && slices.ContainsFunc(d.values[1], isTwin)
}
