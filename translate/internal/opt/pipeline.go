package opt

import "slices"

var (
	numberPass      = Pass{"number", "folds constants, and reuses equal values, loads and calls", (*optimiser).numberAll}
	threadPass      = Pass{"thread", "sends a jump past a branch whose outcome it knows", eachFuncOf((*optimiser).threadJumps)}
	selectPass      = Pass{"select", "replaces a cheap branch by a conditional move", eachFunc(convertBranches)}
	truncatePass    = Pass{"truncate", "recognises C's division, built from M's", eachFunc(recogniseTruncation)}
	specialisePass  = Pass{"specialise", "copies a function for the arrays that it is called with", (*optimiser).specialiseFunctions}
	staticsPass     = Pass{"statics", "folds the globals and elements that never change after the start", (*optimiser).foldStatics}
	splitPass       = Pass{"split", "splits a loop at a condition on its counter", eachFunc(splitLoops)}
	idlePass        = Pass{"idle", "removes a loop that only counts", eachFunc(removeIdleLoops)}
	interchangePass = Pass{"interchange", "swaps two loops to go along rows and not down columns", eachFuncOf((*optimiser).interchangeLoops)}
	vectorPass      = Pass{"vector", "at -O2, runs most of a fast copy with vector instructions", eachFuncOf((*optimiser).vectoriseLoops)}
	ladderPass      = Pass{"ladder", "turns a ladder of comparisons into a switch", eachFunc(switchLadders)}
	mutualPass      = Pass{"mutual", "inlines within a cycle of calls", (*optimiser).inlineMutualRecursion}
	tailCallPass    = Pass{"tailcall", "turns recursion in a line into a loop", eachFunc(loopTailCalls)}
	inlinePass      = Pass{"inline", "inlines small functions", (*optimiser).inlineCalls}
	constantsPass   = Pass{"constants", "carries constants through parameters and globals", (*optimiser).propagateConstants}
	arraysPass      = Pass{"arrays", "takes arrays off the heap, and finds which may be the same", (*optimiser).placeArrays}
	unusedPass      = Pass{"unused", "drops parameters and globals that nothing reads", (*optimiser).dropUnused}
	recursionPass   = Pass{"recursion", "inlines a function into itself", eachFuncOf((*optimiser).inlineRecursion)}
	countdownPass   = Pass{"countdown", "stops counting the tail calls that an argument bounds", eachFuncOf((*optimiser).boundCountdowns)}
	globalsPass     = Pass{"globals", "keeps globals and elements in variables across a loop", eachFunc(promoteLoopGlobals)}
	rangesPass      = Pass{"ranges", "removes checks and branches that intervals decide", (*optimiser).useRanges}
	hoistPass       = Pass{"hoist", "moves invariants ahead of their loop", eachFunc(hoistInvariants)}
	versionPass     = Pass{"version", "gives a loop a fast copy without bounds checks", eachFunc(versionLoops)}
	fillPass        = Pass{"fill", "turns a fast copy into one fill or copy of a slice", eachFunc(replaceFills)}
	carryPass       = Pass{"carry", "hands a stored element to the next iteration in a variable", eachFunc(carryStores)}
	pollPass        = Pass{"poll", "lets a context stop a package", eachFunc(addPolls)}
	unrollPass      = Pass{"unroll", "repeats the bodies of the smallest loops", eachFunc(unrollLoops)}
	spillPass       = Pass{"spill", "frees the registers ahead of a fast copy", eachFunc(spillAheadOfLoops)}
	widenPass       = Pass{"widen", "computes indexes as Go's int", eachFunc(widenIndexes)}
	dividePass      = Pass{"divide", "takes a remainder from its quotient", eachFunc(shareDivisions)}
)

// beforePolls is most of the full pipeline. A poll is an effect, and would hinder these passes.
var beforePolls = []Pass{
	// Each function is first made as small as it can be, since the passes on calls go by size.
	numberPass,
	threadPass,
	truncatePass, // It leaves empty branches for select to remove.
	selectPass,

	// Calls. A function that has lost its recursion can be inlined, so the two passes that remove it go first.
	mutualPass,
	tailCallPass,
	inlinePass,

	// Memory. A constant argument may be the size of an array, which must be known for it to leave the heap.
	specialisePass,
	constantsPass,
	arraysPass,
	numberPass, // Loads can now be told apart by their array.
	staticsPass,
	numberPass,
	truncatePass, // More divisors are constants now.
	unusedPass,   // A parameter that is always the same array is no longer read.
	threadPass,

	// This multiplies a function's code, so it waits until that is at its smallest.
	recursionPass,
	countdownPass,

	// Loops. A global that has become a variable can have a range, and be an induction variable.
	rangesPass,
	hoistPass, // An element can be kept in a variable only if its index is seen to be invariant.
	globalsPass,
	numberPass,
	rangesPass,
	hoistPass,
	splitPass, // It must see a branch before select makes it a value.
	numberPass,
	idlePass,
	selectPass, // Branches whose checks are gone may now be cheap.

	interchangePass, // It takes only an inner loop without branches, and the loop that it makes needs a fast copy.
	numberPass,
	hoistPass,

	// A fast copy needs invariant slices and bounds, which hoist has provided.
	versionPass,
	numberPass, // It merges the guard's equal subslices, by which the next two passes match accesses.
	hoistPass,
	fillPass,
	rangesPass, // It removes what it can of each guard, and with it perhaps the original loop.
	selectPass,
	numberPass,
	vectorPass, // Fewer branches mean fewer masks, and minima are found by now.
	carryPass,  // A carried variable would keep a loop from being vectorised.
	numberPass,
}

// afterPolls shapes the code for Go's compiler, and leaves it in forms that the other passes do not know.
var afterPolls = []Pass{
	widenPass, // No analysis follows a value of type Int.
	numberPass,
	spillPass,  // A loop that unroll splits in two needs just one call.
	unrollPass, // Its tests look needless to our analyses, but not to Go's. The two halves of a loop share one poll.
	numberPass,
	dividePass, // Value numbering would undo it.
	ladderPass, // No other pass knows a switch with cases.
}

// Pipeline returns the passes that run with some options, in order. A pass may run more than once.
func Pipeline(options Options) []Pass {
	var polls []Pass
	if options.Interruptible {
		polls = []Pass{pollPass}
	}
	switch options.Level {
	case None:
		return polls
	case Readable:
		return slices.Concat([]Pass{numberPass, threadPass, truncatePass, arraysPass, numberPass}, polls)
	}
	passes := slices.Concat(beforePolls, polls, afterPolls)
	return slices.DeleteFunc(passes, func(pass Pass) bool { return pass.Name == vectorPass.Name && options.Level != Vectorised })
}

// Optional returns the passes that may be skipped, each once, in the order of their first runs.
// That is all but the one that adds polls, without which a package would not keep its promise.
func Optional() []Pass {
	var passes []Pass
	for _, pass := range Pipeline(Options{Level: Vectorised}) {
		if !slices.ContainsFunc(passes, func(earlier Pass) bool { return earlier.Name == pass.Name }) {
			passes = append(passes, pass)
		}
	}
	return passes
}
