package opt

import (
	"github.com/m2go/m2go/translate/internal/ir"
)

// inlineMutualRecursion inlines the small members of a cycle of calls into the others.
// What is left often calls only itself, which the other passes can work on.
func inlineMutualRecursion(p *ir.Program) {
	const largestCycle = 8
	graph := p.CallGraph()
	for _, group := range graph.BottomUp {
		if len(group) < 2 || len(group) > largestCycle {
			continue
		}
		for _, callee := range group {
			if callee.Size() > smallFunction || len(selfCalls(callee)) > 0 || holds(callee.Blocks, ir.OpMakeArray) {
				continue
			}
			for _, f := range group {
				inlineEveryCall(f, callee)
			}
		}
	}
	p.DropUnused()
}

func inlineEveryCall(f, callee *ir.Func) {
	calls := callsOf(f, callee)
	if len(calls) == 0 || f.Size()+len(calls)*callee.Size() > unrolledRecursion {
		return
	}
	for _, call := range calls {
		inline(call, callee)
	}
	f.Tidy()
	numberValues(f)
}
