package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// promoteLoopGlobals keeps the globals that a loop changes in variables, until the loop is left:
//
//	for ... {                   t = total
//		total += x        =>    for ... { t += x }
//	}                           total = t
//
// The loop makes no call, so no other code can see the global while it is out of date. A trap
// ends the run, or in a package leaves unspecified the globals that the call was changing.
func promoteLoopGlobals(f *ir.Func) {
	if !analysis.Holds(f.Blocks, ir.OpStoreGlobal) {
		return
	}
	suits := func(l *analysis.Loop) bool { return l != nil && isSmall(l) && !l.Calls }
	for _, l := range loopsOf(f).Loops {
		if suits(l) && !suits(l.Parent) { // The outermost loop that suits saves the most.
			promoteGlobalsIn(l)
		}
	}
	f.Promote()
}

// accessesGlobal reports whether v loads or stores a global that the runtime never touches.
func accessesGlobal(v *ir.Value) bool {
	return (v.Op == ir.OpLoadGlobal || v.Op == ir.OpStoreGlobal) && v.Global.Owner == nil
}

func promoteGlobalsIn(l *analysis.Loop) {
	const mostVariables = 6 // More would not stay in registers.
	blocks := l.Blocks()
	var globals []*ir.Global
	accesses := map[*ir.Global][]*ir.Value{}
	for _, b := range blocks {
		for _, v := range b.Values {
			if !accessesGlobal(v) {
				continue
			}
			accesses[v.Global] = append(accesses[v.Global], v)
			if v.Op == ir.OpStoreGlobal && !slices.Contains(globals, v.Global) && len(globals) < mostVariables {
				globals = append(globals, v.Global)
			}
		}
	}
	if len(globals) == 0 {
		return
	}
	var exits []*ir.Block
	for _, b := range blocks {
		for i, succ := range b.Succs {
			if !l.Contains(succ) {
				exits = append(exits, b.SplitEdge(i))
			}
		}
	}
	f := l.Header.Func
	for _, g := range globals {
		variable := &ir.Var{Type: g.Type, Name: g.Name}
		for _, v := range accesses[g] {
			variable.Redirect(v)
		}
		l.Preheader.Append(f.NewSet(variable, ahead(l).Load(g)))
		for _, exit := range exits {
			ir.NewBuilder(exit).Store(g, exit.Append(f.NewGet(variable)))
		}
	}
}
