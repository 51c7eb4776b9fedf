package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// freeRegisters is a call that does nothing.
var freeRegisters = &ir.Intrinsic{Name: "FreeRegisters", Effects: ir.Acts}

// spillAheadOfLoops gives a fast copy all the registers, where the variables of the loops around it would crowd it:
//
//	for k < n { ... }    =>    freeRegisters(); for k < n { ... }
//
// Go's allocator leaves a value in its register until it runs out of them, and then spills inside the loop: it
// reloads the outer variables at the end of every iteration, and sends temporaries through memory. But it keeps no
// register across a call, and ahead of a loop it loads just what the loop uses. The call changes nothing, so it is safe anywhere.
func spillAheadOfLoops(f *ir.Func) {
	// Go has this many registers for integers on amd64, beside the receiver and a temporary.
	const registers = 12
	const mostLoops = 50 // Each costs a traversal of the function.
	nest := loopsOf(f)
	var ends map[*ir.Value]int
	tried := 0
	for _, l := range nest.Loops {
		// The call of a vector kernel frees the registers already.
		if asFastCopy(l) == nil || analysis.Holds([]*ir.Block{l.Preheader}, ir.OpKernel) || tried == mostLoops {
			continue
		}
		if ends == nil {
			ends = lastUses(f, nest)
		}
		tried++
		used, bystanders := pressure(l, nest, ends)
		if bystanders > 0 && used+bystanders > registers {
			ahead(l).Do(freeRegisters)
		}
	}
	f.Tidy()
}

// pressure counts the values that stay alive all through a loop: those that it uses, and those that it does not.
func pressure(l *analysis.Loop, nest *analysis.Nest, ends map[*ir.Value]int) (used, bystanders int) {
	f := l.Header.Func
	isUsed := map[*ir.Value]bool{}
	for v := range l.Values {
		for _, arg := range v.Args {
			isUsed[arg] = isUsed[arg] || v.Op != ir.OpPhi
		}
	}
	used = len(l.Header.Phis())
	position := slices.Index(f.Blocks, l.Header)
	for v, end := range ends {
		isReady := v.Op == ir.OpParam || v.Block != nil && l.IsInvariant(v) && nest.Dominators.Dominates(v.Block, l.Header)
		switch {
		case !isReady || v.Type.IsFloat():
		case isUsed[v]:
			used++
		case end >= position:
			bystanders++
		}
	}
	return used, bystanders
}

// lastUses estimates where each value dies, as a position in the order of the blocks.
// A value that a loop uses, but does not compute, lives to the end of that loop.
func lastUses(f *ir.Func, nest *analysis.Nest) map[*ir.Value]int {
	loopEnds := map[*analysis.Loop]int{}
	for position, b := range f.Blocks {
		for l := nest.Around(b); l != nil; l = l.Parent {
			loopEnds[l] = position
		}
	}
	ends := map[*ir.Value]int{}
	use := func(v *ir.Value, b *ir.Block, position int) {
		for l := nest.Around(b); l != nil && l.IsInvariant(v); l = l.Parent {
			position = loopEnds[l]
		}
		ends[v] = max(ends[v], position)
	}
	positions := map[*ir.Block]int{}
	for position, b := range f.Blocks {
		positions[b] = position
	}
	for position, b := range f.Blocks {
		for _, v := range b.Values {
			for i, arg := range v.Args {
				if v.Op == ir.OpPhi {
					use(arg, b.Preds[i], positions[b.Preds[i]])
				} else {
					use(arg, b, position)
				}
			}
		}
		if b.Control != nil {
			use(b.Control, b, position)
		}
	}
	return ends
}
