package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// fewestRungs is the number of cases from which Go makes a table of jumps, or a search that pays.
const fewestRungs = 6

// switchLadders turns a ladder of comparisons of one value with constants into a switch:
//
//	if x == 3 { A } else if x == 9 { B } else ... else { Z }    =>    switch x { case 3: A; case 9: B; ... default: Z }
//
// Each rung but the first holds nothing but its comparison, and is reached only from the rung above. So no
// effect lies between the tests. The constants all differ, so the order in which they are tried does not matter.
func switchLadders(f *ir.Func) {
	uses := f.Uses()
	for _, b := range f.Blocks {
		if rungs := ladderAt(b, uses); len(rungs) >= fewestRungs {
			makeSwitch(rungs)
		}
	}
	f.Tidy()
}

// rung is a branch on whether a value equals a constant.
type rung struct {
	*ir.Block
	subject, constant *ir.Value
	equal             int // the index of the successor for equality
}

func rungAt(b *ir.Block) (r rung, isRung bool) {
	if b.Exit != ir.Branch || b.Control.Op != ir.OpEq && b.Control.Op != ir.OpNe {
		return r, false
	}
	r = rung{Block: b, subject: b.Control.Args[0], constant: b.Control.Args[1]}
	if b.Control.Op == ir.OpNe {
		r.equal = 1
	}
	return r, r.constant.IsConst() && (r.subject.Type == ir.I32 || r.subject.Type == ir.Int) && !r.subject.IsConst()
}

// ladderAt returns the rungs from a block on.
func ladderAt(top *ir.Block, uses []int32) []rung {
	const mostRungs = 256
	var rungs []rung
	r, isRung := rungAt(top)
	for isRung && len(rungs) < mostRungs {
		rungs = append(rungs, r)
		next := r.Succs[1-r.equal]
		r, isRung = rungAt(next)
		isRung = isRung && r.subject == rungs[0].subject && len(next.Preds) == 1 &&
			slices.Equal(next.Values, []*ir.Value{next.Control}) && uses[next.Control.ID] == 1 &&
			!slices.ContainsFunc(rungs, func(above rung) bool { return above.constant == r.constant })
	}
	return rungs
}

// makeSwitch gives the first rung the switch. Each way out of the ladder gets a block of its own, which keeps its inputs to phis.
func makeSwitch(rungs []rung) {
	var targets []*ir.Block
	var cases []int64
	for _, r := range rungs {
		targets = append(targets, r.SplitEdge(r.equal))
		cases = append(cases, r.constant.Int)
	}
	last := rungs[len(rungs)-1]
	targets = append(targets, last.SplitEdge(1-last.equal))
	for _, r := range rungs {
		r.Disconnect()
	}
	rungs[0].End(ir.Switch, rungs[0].subject, targets...)
	rungs[0].Cases = cases
}
