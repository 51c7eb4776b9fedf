// Package opt makes programs in package ir's form faster, one pass a file.
//
// It does for Go what gcc does for C and Go's compiler does not. No pass
// changes a program's output, or which trap ends it and where, except that a
// resource may run out at another point. Every pass takes and leaves tidy functions.
package opt

import "github.com/m2go/m2go/translate/internal/ir"

type pass struct {
	name string
	run  func(*ir.Program)
}

// each makes a pass of a change to one function.
func each(change func(*ir.Func)) func(*ir.Program) {
	return func(p *ir.Program) {
		for _, f := range p.Funcs {
			change(f)
		}
	}
}

var passes = []pass{
	{"number values", each(numberValues)},
	{"thread jumps", each(threadJumps)},
	{"select", each(convertBranches)},
	{"tail calls", each(loopTailCalls)},
	{"effects", findEffects},
	{"inline", inlineCalls},
	{"constant arguments", propagateConstants},
	{"place arrays", placeArrays},
	{"effects", findEffects},
	{"number values", each(numberValues)},
	{"unused", dropUnused},
	{"thread jumps", each(threadJumps)},
	{"inline recursion", each(inlineRecursion)},
	{"globals in loops", each(promoteLoopGlobals)},
	{"ranges", each(useRanges)},
	{"hoist", each(hoistInvariants)},
	{"number values", each(numberValues)},
	{"select", each(convertBranches)},
	{"version loops", each(versionLoops)},
	{"ranges", each(useRanges)},
	{"number values", each(numberValues)},
	{"widen indexes", each(widenIndexes)},
	{"number values", each(numberValues)},
}

// Optimise improves a program. It calls after at the end of each pass, and stops if that fails.
func Optimise(p *ir.Program, after func(pass string) error) error {
	for _, next := range passes {
		next.run(p)
		if err := after(next.name); err != nil {
			return err
		}
	}
	return nil
}
