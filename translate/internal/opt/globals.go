package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

func accessesGlobal(v *ir.Value) bool {
	return (v.Op == ir.OpLoadGlobal || v.Op == ir.OpStoreGlobal) && v.Global.Owner == nil
}

// promoteLoopGlobals keeps the globals that a loop without calls changes in variables, until the loop is left.
func promoteLoopGlobals(f *ir.Func) {
	if !holds(f.Blocks, ir.OpStoreGlobal) {
		return
	}
	n := findNest(f)
	for _, l := range n.loops.All {
		if n.isSmall(l) && !n.calls[l] && (l.Parent == nil || n.calls[l.Parent] || !n.isSmall(l.Parent)) {
			n.promoteIn(l)
		}
	}
	f.Promote()
}

func (n *nest) promoteIn(l *ir.Loop) {
	const mostVariables = 6 // more would not stay in registers
	blocks := allBlocks(l)
	var globals []*ir.Global
	for _, b := range blocks {
		for _, v := range b.Values {
			if v.Op == ir.OpStoreGlobal && accessesGlobal(v) &&
				!slices.Contains(globals, v.Global) && len(globals) < mostVariables {
				globals = append(globals, v.Global)
			}
		}
	}
	if len(globals) == 0 {
		return
	}
	var exits []*ir.Block
	for _, b := range blocks {
		for i, s := range b.Succs {
			if !n.loops.Contains(l, s) {
				exits = append(exits, b.SplitEdge(i))
			}
		}
	}
	f := l.Header.Func
	for _, g := range globals {
		variable := &ir.Var{Type: g.Type, Name: g.Name}
		for _, b := range blocks {
			for _, v := range b.Values {
				if accessesGlobal(v) && v.Global == g {
					variable.Redirect(v)
				}
			}
		}
		preheader := n.preheader[l]
		preheader.Append(f.NewSet(variable, ir.NewBuilder(preheader).Load(g)))
		for _, exit := range exits {
			ir.NewBuilder(exit).Store(g, exit.Append(f.NewGet(variable)))
		}
	}
}
