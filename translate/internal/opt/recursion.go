package opt

import (
	"cmp"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

const (
	largestRecursion = 250 // the size up to which a function is inlined into itself
	mostLevels       = 7   // and how many times
)

// inlineRecursion inlines a small function into itself, so that most of its calls are not made.
// In a function that changes nothing, it also brings equal calls together, and value numbering merges them:
//
//	fib(n-1) + fib(n-2)    =>    (fib(n-2) + fib(n-3)) + fib(n-2)    =>    t = fib(n-2); t + fib(n-3) + t
//
// It is safe as all inlining is, and each call that remains counts for the levels that it stands for.
func (o *optimiser) inlineRecursion(f *ir.Func) {
	calls := analysis.SelfCalls(f)
	if len(calls) == 0 || f.Size() > smallFunction || analysis.Holds(f.Blocks, ir.OpLocalArray) {
		return
	}
	body := edit.CopyFunc(f)
	switch {
	case hasOwnLoop(f): // The loop takes the time, and more copies of it would gain nothing.
	case f.Effects.Writes.IsEmpty() && !slices.ContainsFunc(calls, hasIrregularArgument):
		o.inlineBusiestPath(f, body)
	default:
		o.inlineLevels(f, body)
	}
	o.peelBaseCases(f, body)
}

// hasOwnLoop reports whether a function has a loop that was no tail call.
func hasOwnLoop(f *ir.Func) bool {
	return slices.ContainsFunc(f.Loops(f.Dominators()).All, func(l *ir.Loop) bool { return !analysis.Holds(l.Own, ir.OpCheckDepth) })
}

// hasIrregularArgument reports whether a call passes more than parameters plus constants. Such calls are unlikely to meet their equals.
func hasIrregularArgument(call *ir.Value) bool {
	return slices.ContainsFunc(call.Args, func(arg *ir.Value) bool {
		base, _ := arg.Split()
		return base != nil && base.Op != ir.OpParam
	})
}

// inlineLevels inlines all the calls, and then all of theirs, for as long as that fits.
func (o *optimiser) inlineLevels(f, body *ir.Func) {
	for range mostLevels {
		calls := analysis.SelfCalls(f)
		if f.Size()+len(calls)*body.Size() > largestRecursion {
			return
		}
		for _, call := range calls {
			stillThere := slices.Contains(analysis.SelfCalls(f), call) // It may have been merged by now.
			if stillThere {
				edit.Inline(call, body)
				o.renumber(f)
			}
		}
	}
}

// inlineBusiestPath inlines level by level along the path that makes the most calls. Value numbering merges
// two calls only if one dominates the other. So each base case gets its own copy of the code that follows it,
// and leaves that path for good.
func (o *optimiser) inlineBusiestPath(f, body *ir.Func) {
	const longestTail, mostSteps = 24, 40
	for range mostSteps {
		calls := busiestPath(f)
		if len(calls) == 0 || f.Size()+body.Size() > largestRecursion {
			return
		}
		shallowest := slices.MinFunc(calls, byLevels)
		if shallowest.Aux.Levels > mostLevels {
			return
		}
		edit.Inline(shallowest, body)
		f.Tidy()
		edit.DuplicateReturns(f, longestTail)
		o.renumber(f)
	}
}

func byLevels(a, b *ir.Value) int { return cmp.Compare(a.Aux.Levels, b.Aux.Levels) }

// busiestPath returns the longest run of self-calls in which each dominates the next. Of two such, it takes the deeper.
func busiestPath(f *ir.Func) []*ir.Value {
	calls, d := analysis.SelfCalls(f), f.Dominators()
	var busiest []*ir.Value
	for _, last := range calls {
		path := slices.DeleteFunc(slices.Clone(calls), func(call *ir.Value) bool { return !d.Dominates(call.Block, last.Block) })
		isDeeper := len(path) == len(busiest) && byLevels(slices.MaxFunc(path, byLevels), slices.MaxFunc(busiest, byLevels)) > 0
		if len(path) > len(busiest) || isDeeper {
			busiest = path
		}
	}
	return busiest
}

// peelBaseCases tests for the base cases ahead of each call that remains. In a tree of calls most are leaves, and are then not made.
func (o *optimiser) peelBaseCases(f, body *ir.Func) {
	const mostCalls = 16
	calls := analysis.SelfCalls(f)
	base := baseCasesOf(f, body)
	if len(calls) > mostCalls || base == nil {
		return
	}
	for _, call := range calls {
		edit.Inline(call, base)
	}
	o.renumber(f)
}

// baseCasesOf returns a function that does what f's body does if that returns at once, and
// otherwise calls f. It is nil if there is no such case.
func baseCasesOf(f, body *ir.Func) *ir.Func {
	const budget = 16
	base := edit.CopyFunc(body)
	otherwise := base.NewBlock()
	edit.HandOver(otherwise, f)

	size, returns := 0, false
	kept := map[*ir.Block]bool{}
	for _, b := range base.Blocks {
		reached := b == base.Entry() || slices.ContainsFunc(b.Preds, func(pred *ir.Block) bool { return kept[pred] })
		// f starts over, so only a block that returns may have an effect.
		harmless := !analysis.EffectsOf(b).Observable() || b.Exit == ir.Return && !analysis.Holds([]*ir.Block{b}, ir.OpCall)
		loopsBack := slices.ContainsFunc(b.Succs, func(succ *ir.Block) bool { return kept[succ] || succ == b })
		cost := 1 + len(b.Values) - len(b.Phis())
		if reached && harmless && !loopsBack && size+cost <= budget {
			kept[b] = true
			size += cost
			returns = returns || b.Exit == ir.Return
		}
	}
	if !returns {
		return nil
	}
	for _, b := range base.Blocks {
		for i, succ := range b.Succs {
			if kept[b] && !kept[succ] {
				b.SplitEdge(i).Redirect(succ, otherwise)
			}
		}
	}
	base.Tidy()
	return base
}
