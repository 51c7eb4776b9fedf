package opt

import (
	"cmp"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

const (
	unrolledRecursion = 250 // the size up to which a function is inlined into itself
	mostLevels        = 7   // and how many times
)

// inlineRecursion inlines a small function into itself. That saves the calls that
// end at once, and in a pure function it brings equal calls together to be merged.
func inlineRecursion(p *ir.Program) {
	for _, f := range slices.Clone(p.Funcs) {
		inlineIntoItself(p, f)
	}
}

func inlineIntoItself(p *ir.Program, f *ir.Func) {
	if len(selfCalls(f)) == 0 || f.Size() > smallFunction || holdsLocalArray(f.Blocks...) {
		return
	}
	body := copyOf(f)
	hasLoops := slices.ContainsFunc(f.Loops(f.Dominators()).All, func(l *ir.Loop) bool { return !holds(l.Own, ir.OpCheckDepth) })
	mayMerge := f.Effects.Writes.IsEmpty() && !slices.ContainsFunc(selfCalls(f), hasIrregularArgument)
	divertLongCountdowns(p, f)
	switch {
	case hasLoops: // other than those of tail calls; then only the peeling pays
	case mayMerge:
		inlineBusiestPath(f, body)
	default:
		inlineLevels(f, body)
	}
	peelBaseCases(f, body)
}

// inlineLevels inlines all the calls, and then all of theirs, for as long as that fits.
func inlineLevels(f, body *ir.Func) {
	for range mostLevels {
		calls := selfCalls(f)
		if f.Size()+len(calls)*body.Size() > unrolledRecursion {
			return
		}
		for _, call := range calls {
			if slices.Contains(selfCalls(f), call) { // it may have been merged by now
				inline(call, body)
				f.Tidy()
				numberValues(f)
			}
		}
	}
}

// inlineBusiestPath inlines level by level along the path that makes the most calls. The base
// cases leave that path for good, so its calls dominate one another, and the equal ones merge.
func inlineBusiestPath(f, body *ir.Func) {
	const longestTail, mostSteps = 24, 40
	for range mostSteps {
		calls := busiestPath(f)
		if len(calls) == 0 || f.Size()+body.Size() > unrolledRecursion {
			return
		}
		call := slices.MinFunc(calls, func(a, b *ir.Value) int { return cmp.Compare(a.Aux.Levels, b.Aux.Levels) })
		if call.Aux.Levels > mostLevels {
			return
		}
		inline(call, body)
		f.Tidy()
		duplicateReturns(f, longestTail)
		numberValues(f)
	}
}

// busiestPath returns the longest run of self-calls in which each dominates the next.
func busiestPath(f *ir.Func) (busiest []*ir.Value) {
	calls, d := selfCalls(f), f.Dominators()
	for _, last := range calls {
		path := slices.DeleteFunc(slices.Clone(calls), func(call *ir.Value) bool { return !d.Dominates(call.Block, last.Block) })
		if len(path) > len(busiest) || len(path) == len(busiest) && deepest(path) > deepest(busiest) {
			busiest = path
		}
	}
	return busiest
}

func deepest(calls []*ir.Value) (level int) {
	for _, call := range calls {
		level = max(level, call.Aux.Levels)
	}
	return level
}

// hasIrregularArgument reports whether a call passes more than parameters plus constants. Such calls are unlikely to meet again.
func hasIrregularArgument(call *ir.Value) bool {
	return slices.ContainsFunc(call.Args, func(arg *ir.Value) bool {
		base, _ := arg.Split()
		return base != nil && base.Op != ir.OpParam
	})
}
