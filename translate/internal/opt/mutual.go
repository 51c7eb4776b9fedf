package opt

import (
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// inlineMutualRecursion inlines the small members of a cycle of calls into the others.
// What is left often calls only itself, which the passes on recursion can work on:
//
//	even(n): if n == 0 { return 1 }          even(n): if n == 0 { return 1 }
//	         return odd(n - 1)         =>             if n - 1 == 0 { return 0 }
//	                                                  return even(n - 2)
//
// It is safe as all inlining is. The remaining call counts for two levels of depth.
func (o *optimiser) inlineMutualRecursion() {
	const largestCycle = 8
	for _, cycle := range o.CallGraph().BottomUp {
		if len(cycle) < 2 || len(cycle) > largestCycle {
			continue
		}
		for _, callee := range cycle {
			if !isInlinable(callee, smallFunction) || len(analysis.SelfCalls(callee)) > 0 {
				continue
			}
			for _, f := range cycle {
				o.inlineEveryCall(f, callee)
			}
		}
	}
	o.DropUnused()
}

func (o *optimiser) inlineEveryCall(f, callee *ir.Func) {
	calls := analysis.CallsOf(f, callee)
	if len(calls) == 0 || f.Size()+len(calls)*callee.Size() > largestRecursion {
		return
	}
	for _, call := range calls {
		edit.Inline(call, callee)
	}
	o.renumber(f)
}
