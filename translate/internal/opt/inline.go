package opt

import (
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// The budgets of inlining, in values and blocks.
const (
	smallFunction = 70
	// A function with one call leaves no code behind, so it may be larger.
	calledOnce = 160
	// Past about this size, Go stops inlining the runtime's helpers.
	largestCaller = 700
)

// inlineCalls replaces the calls of small functions that may be made often by copies of their code:
//
//	best = max(best, x)    =>    if best > x { t = best } else { t = x }; best = t
//
// Go's own inlining comes too late for our other passes, and refuses any function with a few checks in it.
// A copy runs the same operations, and each keeps its offset, so a trap still names the function that it came from.
func (o *optimiser) inlineCalls() {
	analysis.SummariseEffects(o.Program)
	graph := o.CallGraph()
	worthIt := map[*ir.Func]bool{}
	for _, group := range graph.BottomUp {
		for _, f := range group {
			o.inlineInto(f, worthIt, graph)
			budget := smallFunction
			if len(graph.Callers[f]) == 1 {
				budget = calledOnce
			}
			worthIt[f] = !graph.Recursive[f] && isInlinable(f, budget)
		}
	}
	o.DropUnused()
}

// isInlinable reports whether a function is small, and makes no array, of which every copy would need its own.
func isInlinable(f *ir.Func, budget int) bool {
	return f.Size() <= budget && !analysis.Holds(f.Blocks, ir.OpMakeArray)
}

func (o *optimiser) inlineInto(f *ir.Func, worthIt map[*ir.Func]bool, graph *ir.CallGraph) {
	loops := f.Loops(f.Dominators())
	runsOnce := len(graph.Callers[f]) == 0
	var inLoops, others []*ir.Value
	for _, call := range graph.Calls[f] {
		switch {
		case !worthIt[call.Aux.Callee]:
		case loops.Of(call.Block) != nil:
			inLoops = append(inLoops, call)
		case !runsOnce:
			others = append(others, call)
		}
	}
	// The budget goes to the calls in loops first. A few of them are worth it even in a large function.
	const mostBeyondBudget = 32
	size := f.Size()
	inlined := false
	for i, call := range append(inLoops, others...) {
		size += call.Aux.Callee.Size()
		if size > largestCaller && i >= min(len(inLoops), mostBeyondBudget) {
			break
		}
		edit.Inline(call, call.Aux.Callee)
		inlined = true
	}
	if !inlined {
		return
	}
	// The function may be inlined in its turn, so it is made small again at once.
	o.renumber(f)
	if !o.skips("thread") {
		o.threadJumps(f)
	}
	if !o.skips("select") {
		convertBranches(f)
	}
}
