package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// The budgets of inlining, in values and blocks.
const (
	smallFunction = 70
	// Past about this size, Go stops inlining the runtime's helpers.
	largestCaller = 700
)

// inlineCalls inlines the small functions that may be called often. One that is only
// a loop and no arrays gains nothing, and stays for the reader to find.
func inlineCalls(p *ir.Program) {
	graph := p.CallGraph()
	worthIt := map[*ir.Func]bool{}
	for _, group := range graph.BottomUp {
		for _, f := range group {
			if calls := graph.Calls[f]; len(calls) > 0 {
				inlineInto(f, calls, worthIt, graph)
			}
			worthIt[f] = !graph.Recursive[f] && f.Size() <= smallFunction && !holds(f.Blocks, ir.OpMakeArray) &&
				(len(f.Loops(f.Dominators()).All) == 0 || holds(f.Blocks, ir.OpCheckIndex))
		}
	}
	p.DropUnused()
}

func inlineInto(f *ir.Func, calls []*ir.Value, worthIt map[*ir.Func]bool, graph *ir.CallGraph) {
	loops := f.Loops(f.Dominators())
	runsOnce := len(graph.Callers[f]) == 0
	// The budget goes to the calls in loops first.
	var inLoops, others []*ir.Value
	for _, call := range calls {
		switch {
		case !worthIt[call.Aux.Callee]:
		case loops.Of(call.Block) != nil:
			inLoops = append(inLoops, call)
		case !runsOnce:
			others = append(others, call)
		}
	}
	size := f.Size()
	for i, call := range append(inLoops, others...) {
		callee := call.Aux.Callee
		// A call in a loop is worth it even in a large function, as long as few are.
		if size += callee.Size(); size > largestCaller && (i >= len(inLoops) || i >= 32) {
			break
		}
		inline(call, callee)
	}
	if len(f.Inlined) > 0 {
		f.Tidy()
		numberValues(f)
		threadJumps(f)
		convertBranches(f)
	}
}

// inline replaces a call by a copy of the body.
func inline(call *ir.Value, body *ir.Func) {
	b, f := call.Block, call.Block.Func
	rest := b.SplitAt(slices.Index(b.Values, call))
	c := newCloner(f)
	for i, param := range body.Params {
		c.values[param] = call.Args[i]
	}
	c.clone(body.Blocks)
	b.End(ir.Jump, nil, c.blocks[body.Entry()])
	var results []*ir.Value
	for _, original := range body.Blocks {
		copied := c.blocks[original]
		copied.Label = ""
		for _, v := range copied.Values {
			if v.Op == ir.OpCall {
				v.Aux = &ir.Aux{Callee: v.Aux.Callee, Levels: v.Aux.Levels + call.Aux.Levels}
			}
		}
		if copied.Exit == ir.Return {
			results = append(results, copied.Control)
			copied.End(ir.Jump, nil, rest)
		}
	}
	if call.Type == ir.Void {
		call.Remove()
	} else {
		call.Reset(ir.OpPhi, results...)
	}
	for _, name := range append([]string{body.Name}, body.Inlined...) {
		if !slices.Contains(f.Inlined, name) {
			f.Inlined = append(f.Inlined, name)
		}
	}
}
