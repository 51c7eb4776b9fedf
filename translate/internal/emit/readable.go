// This file holds the changes to the IR that only structured Go needs. SSA form has
// moved some of what the programmer wrote, and they put it back where a reader looks for it.

package emit

import (
	"fmt"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

func makeReadable(f *ir.Func) {
	for _, b := range f.Blocks {
		shortenChecks(b)
	}
	f.Sweep()
	nameJoins(f)
	reloadGlobals(f)
	initialiseAheadOfLoops(f)
	for _, b := range f.Blocks {
		shareEqualEdges(b)
		returnWithoutJoining(b)
		putCounterLast(b)
	}
	f.Sort()
}

// nameJoins gives a phi without a name that of a phi which it leads to. Both come from one variable
// of the program, whereas the first one's arguments may be other variables that were assigned to it.
func nameJoins(f *ir.Func) {
	var named []*ir.Value
	for v := range f.Values {
		if v.Op == ir.OpPhi && v.Name != "" {
			named = append(named, v)
		}
	}
	for ; len(named) > 0; named = named[1:] {
		for _, arg := range named[0].Args {
			if arg.Op == ir.OpPhi && arg.Name == "" {
				arg.Name = named[0].Name
				named = append(named, arg)
			}
		}
	}
}

// initialiseAheadOfLoops finds the constants that a variable gets when a loop's own test ends
// the loop. They are assigned ahead of the loop instead, so that the test can stand in the for:
//
//	for {                                found = 0
//		if i >= n { found = 0; break }   =>  for i < n {
//		if ... { found = 1; break }              if ... { found = 1; break }
//	}                                    }
func initialiseAheadOfLoops(f *ir.Func) {
	dominators := f.Dominators()
	loops := f.Loops(dominators)
	for _, b := range f.Blocks {
		if l := loops.Of(b); l != nil && l.Header == b {
			continue
		}
		for i, pred := range b.Preds {
			l := loops.Of(pred)
			if l == nil || l.Header != pred || loops.Contains(l, b) {
				continue
			}
			ahead := dominators.Parent(pred)
			for _, phi := range b.Phis() {
				if arg := phi.Args[i]; arg.IsConst() && phi.Name != "" {
					initial := ahead.Append(f.NewValue(ir.OpCopy, arg.Type, arg))
					initial.Name, initial.At = phi.Name, ahead.At
					phi.Args[i] = initial
				}
			}
		}
	}
}

// shareEqualEdges leads the branches that give a block's phis the same values through one new block.
// The assignments are then written once, and the branches can join into one condition:
//
//	if a { x = 1 } else if b { x = 1 } else { x = 0 }   =>   if a || b { x = 1 } else { x = 0 }
func shareEqualEdges(b *ir.Block) {
	phis := b.Phis()
	if len(phis) == 0 {
		return
	}
	shared := map[string]*ir.Block{}
	kept := 0
	for i, pred := range b.Preds {
		if pred.Exit == ir.Branch {
			key := incomingKey(phis, i)
			if edge := shared[key]; edge != nil {
				pred.Succs[slices.Index(pred.Succs, b)] = edge
				edge.Preds = append(edge.Preds, pred)
				continue
			}
			pred = b.SplitEdgeFrom(i)
			shared[key] = pred
		}
		b.Preds[kept] = pred
		for _, phi := range phis {
			phi.Args[kept] = phi.Args[i]
		}
		kept++
	}
	b.Preds = b.Preds[:kept]
	for _, phi := range phis {
		phi.Args = phi.Args[:kept]
	}
}

// incomingKey identifies the values that some phis get on an edge.
func incomingKey(phis []*ir.Value, edge int) string {
	ids := make([]int, len(phis))
	for i, phi := range phis {
		ids[i] = phi.Args[edge].ID
	}
	return fmt.Sprint(ids)
}

// returnWithoutJoining removes a block that only returns a phi which the program has no name for:
//
//	if c { v = 1 } else { v = 0 }; return v   =>   if c { return 1 }; return 0
func returnWithoutJoining(b *ir.Block) {
	if b.Exit != ir.Return || len(b.Values) != 1 || b.Control != b.Values[0] {
		return
	}
	phi := b.Control
	if phi.Op != ir.OpPhi || phi.Name != "" {
		return
	}
	splitEdgesToPhis(b)
	for i, pred := range b.Preds {
		pred.Exit, pred.Control, pred.Succs = ir.Return, phi.Args[i], nil
	}
}

// putCounterLast moves the phi that a block's branch tests behind its other phis. If the block heads
// a loop, that variable is then the last to be assigned ahead of it, and can move into the for clause.
func putCounterLast(b *ir.Block) {
	if b.Exit != ir.Branch {
		return
	}
	phis := b.Phis()
	i := slices.IndexFunc(phis, func(phi *ir.Value) bool { return slices.Contains(b.Control.Args, phi) })
	if i >= 0 {
		counter := phis[i]
		copy(phis[i:], phis[i+1:])
		phis[len(phis)-1] = counter
	}
}
