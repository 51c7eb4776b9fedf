package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// promoteLoopGlobals keeps what a loop changes in memory in variables, until the loop is left. It takes
// globals, and elements of fixed arrays whose index is the same in every iteration:
//
//	for ... {                        t = total; u = c[i]
//		total += x; c[i] += y  =>    for ... { t += x; u += y }
//	}                                total = t; c[i] = u
//
// The loop makes no call, and nothing else in it can reach the same place, so no code sees memory while
// it is out of date. A trap ends the run, or in a package leaves unspecified what the call was changing.
//
// An element's check stays in the loop. Outside it, an index that is out of range is replaced
// by 0. The loop then never gets to use the variable, and element 0 is stored back as it was.
func promoteLoopGlobals(f *ir.Func) {
	if !analysis.Holds(f.Blocks, ir.OpStoreGlobal, ir.OpStore) {
		return
	}
	p := promoter{exits: map[*analysis.Loop][]*ir.Block{}}
	nest := loopsOf(f)
	// Outer loops go first, since they save the most. All is decided before the first edge is split.
	taken := map[*ir.Value]bool{}
	var chosen []*promoted
	for _, l := range slices.Backward(nest.Loops) {
		if isSmall(l) && !l.Calls {
			chosen = append(chosen, choosePromoted(l, taken)...)
		}
	}
	for _, c := range chosen {
		p.findExits(c.loop)
	}
	for _, c := range chosen {
		p.promote(c)
	}
	f.Promote()
}

// accessesGlobal reports whether v loads or stores a global that the runtime never touches.
func accessesGlobal(v *ir.Value) bool {
	return (v.Op == ir.OpLoadGlobal || v.Op == ir.OpStoreGlobal) && v.Global.Owner == nil
}

// promoted is a place in memory, by all its loads and stores in a loop. The first of them is a store.
type promoted struct {
	loop     *analysis.Loop
	accesses []*ir.Value
}

// choosePromoted returns the places to keep in variables across a loop, and marks their accesses as taken.
func choosePromoted(l *analysis.Loop, taken map[*ir.Value]bool) []*promoted {
	const mostVariables = 6 // More would not stay in registers.
	var touching []*ir.Value
	for _, b := range l.Blocks() {
		for _, v := range b.Values {
			if !dependsOn(v).IsEmpty() && !taken[v] {
				touching = append(touching, v)
			}
		}
	}
	var chosen []*promoted
	for _, store := range touching {
		if taken[store] || len(chosen) == mostVariables {
			continue
		}
		accesses := accessesBeside(l, store, touching)
		for _, v := range accesses {
			taken[v] = true
		}
		if len(accesses) > 0 {
			chosen = append(chosen, &promoted{l, accesses})
		}
	}
	return chosen
}

// accessesBeside returns a store and the loop's other accesses to its place, or nil if that cannot be kept in a variable.
func accessesBeside(l *analysis.Loop, store *ir.Value, touching []*ir.Value) []*ir.Value {
	isGlobal := store.Op == ir.OpStoreGlobal && accessesGlobal(store)
	isElement := store.Op == ir.OpStore && store.Args[0].Op == ir.OpFixed && l.IsInvariant(store.Args[1])
	if !isGlobal && !isElement {
		return nil
	}
	// If element 0 may stand in for the store's, no other element of the array is safe from it.
	isInRange := isElement && store.Args[1].IsConst() && uint64(store.Args[1].Int) < uint64(store.Args[0].Global.Length)
	accesses := []*ir.Value{store}
	for _, v := range touching {
		isAccess := v.Op == ir.OpLoad || v.Op == ir.OpStore
		switch {
		case v == store:
		case isGlobal && v.Global == store.Global, isElement && isAccess && analysis.SameElement(v, store):
			accesses = append(accesses, v)
		case isElement && dependsOn(v).Overlaps(dependsOn(store)) && (!isInRange || !analysis.DifferentElements(v, store)):
			return nil
		}
	}
	return accesses
}

type promoter struct {
	exits map[*analysis.Loop][]*ir.Block // a block on each edge that leaves the loop
}

func (p promoter) findExits(l *analysis.Loop) {
	if _, found := p.exits[l]; found {
		return
	}
	p.exits[l] = nil
	for _, b := range l.Blocks() {
		for i, succ := range b.Succs {
			// An edge that another loop has split counts by where it leads.
			target := succ
			for target.Exit == ir.Jump && !l.Analysed(target) {
				target = target.Succs[0]
			}
			if !l.Contains(target) {
				p.exits[l] = append(p.exits[l], b.SplitEdge(i))
			}
		}
	}
}

func (p promoter) promote(c *promoted) {
	f, b := c.loop.Header.Func, ahead(c.loop)
	store := f.CopyOf(c.accesses[0])
	variable := &ir.Var{Type: store.Args[len(store.Args)-1].Type}
	if store.Op == ir.OpStoreGlobal {
		variable.Name = store.Global.Name
		c.loop.Preheader.Append(f.NewSet(variable, b.Load(store.Global)))
	} else {
		slice, index := store.Args[0], store.Args[1]
		store.Args[1] = safeIndex(b, slice, index)
		variable.Name = "element"
		c.loop.Preheader.Append(f.NewSet(variable, b.Emit(ir.OpLoad, variable.Type, slice, store.Args[1])))
	}
	for _, v := range c.accesses {
		variable.Redirect(v)
	}
	for _, exit := range p.exits[c.loop] {
		writeBack := f.CopyOf(store)
		writeBack.Args[len(store.Args)-1] = exit.Append(f.NewGet(variable))
		exit.Append(writeBack)
	}
}
