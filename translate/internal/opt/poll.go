package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

var poll = &ir.Intrinsic{Owner: ir.Interrupt, Name: "Poll", Effects: ir.Acts}

// AddPolls makes every loop and every tree of calls look for an interrupt, unless it is sure to be short.
// It comes after Optimise, whose passes it would hinder.
func AddPolls(p *ir.Program) {
	for _, f := range p.Funcs {
		n := findNest(f)
		for _, b := range f.Blocks {
			headsLoop := n.dominators.HeadsCycle(b)
			switch {
			case headsLoop && b.Exit == ir.Switch:
				pollEdgesInto(b) // the emitter needs a switch to stand alone
			case headsLoop && !n.isShort(n.loopAt(b)), b == f.Entry() && callsAgain(f):
				addPoll(b, len(b.Phis()))
			}
		}
		f.Tidy()
	}
}

func addPoll(b *ir.Block, index int) {
	v := b.Func.NewValue(ir.OpIntrinsic, ir.Void)
	v.At, v.Aux = b.At, &ir.Aux{Intrinsic: poll}
	b.Insert(index, v)
}

func pollEdgesInto(b *ir.Block) {
	for _, p := range b.Preds {
		addPoll(p, len(p.Values))
	}
}

// callsAgain reports whether a function makes several calls. A chain of single calls is no longer than the depth allows.
func callsAgain(f *ir.Func) bool {
	calls := 0
	for v := range f.Values {
		if v.Op == ir.OpCall {
			calls++
		}
	}
	return calls > 1
}

// isShort reports whether an innermost loop is bounded by the depth of calls, or by the length of an array that it walks.
func (n *nest) isShort(l *ir.Loop) bool {
	if l == nil || len(l.Inner) > 0 || n.calls[l] || holds(l.Own, ir.OpMakeArray, ir.OpFill, ir.OpMove) {
		return false
	}
	for _, b := range l.Own {
		if slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return v.Op.IsAccess() && v.Args[0].Op == ir.OpWindow }) {
			return true
		}
		onEveryTurn := !slices.ContainsFunc(l.Header.Preds, func(p *ir.Block) bool { return p != n.preheader[l] && !n.dominators.Dominates(b, p) })
		for _, v := range b.Values {
			if onEveryTurn && (v.Op == ir.OpCheckDepth && n.stepOfIndex(l, v.Args[0]) != 0 || v.Op.IsAccess() && n.stepOfIndex(l, v.Args[1]) != 0) {
				return true
			}
		}
	}
	return false
}
