// Package opt makes programs in package ir's form faster, one pass a file.
//
// It does for Go what gcc does for C and Go's compiler does not. No pass
// changes a program's output, or which trap ends it and where, except that a
// resource may run out at another point. Every pass takes and leaves tidy functions.
package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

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

// early holds the passes that polls would hinder, and late those that would hinder the placing of polls.
var early = []pass{
	{"number values", each(numberValues)},
	{"thread jumps", each(threadJumps)},
	{"select", each(convertBranches)},
	{"mutual recursion", inlineMutualRecursion},
	{"tail calls", each(loopTailCalls)},
	{"effects", findEffects},
	{"inline", inlineCalls},
	{"constant arguments", propagateConstants},
	{"place arrays", placeArrays},
	{"effects", findEffects},
	{"number values", each(numberValues)},
	{"unused", dropUnused},
	{"thread jumps", each(threadJumps)},
	{"inline recursion", inlineRecursion},
	{"globals in loops", each(promoteLoopGlobals)},
	{"ranges", each(useRanges)},
	{"hoist", each(hoistInvariants)},
	{"number values", each(numberValues)},
	{"select", each(convertBranches)},
	{"version loops", each(versionLoops)},
	{"ranges", each(useRanges)},
	{"select", each(convertBranches)},
	{"number values", each(numberValues)},
}

var late = []pass{
	{"unroll", each(unrollLoops)},
	{"widen indexes", each(widenIndexes)},
	{"number values", each(numberValues)},
	{"share divisions", each(shareDivisions)},
}

// Options says which passes to run.
type Options struct {
	Optimise      bool
	Interruptible bool // add the polls by which a context stops a run
}

// Run changes a program. It calls after at the end of each pass, and stops if that fails.
func Run(p *ir.Program, options Options, after func(pass string) error) error {
	var passes []pass
	if options.Interruptible {
		passes = []pass{{"polls", each(addPolls)}}
	}
	if options.Optimise {
		passes = slices.Concat(early, passes, late)
	}
	for _, next := range passes {
		next.run(p)
		if err := after(next.name); err != nil {
			return err
		}
	}
	return nil
}
