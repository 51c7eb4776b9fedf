package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// removeIdleLoops removes the loops that only count, as other passes may leave them:
//
//	for i < n { i++; s += 3 }    =>    count = max(i, n) - i; i += count; s += 3 * count
//
// Such a loop has no effect and is sure to end, and all that it leaves is its induction variables.
// The count may wrap, but is right modulo 2^32, and so are they.
func removeIdleLoops(f *ir.Func) {
	for _, l := range loopsOf(f).Loops {
		if bound, isIdle := idleBound(l); isIdle {
			skipLoop(l, bound)
		}
	}
	f.Tidy()
}

// idleBound returns the one test of a loop that does nothing but count by ones up to it.
func idleBound(l *analysis.Loop) (bound analysis.Bound, isIdle bool) {
	if len(l.Inner) > 0 || len(l.Own) != 2 || l.Own[1].Exit != ir.Jump || analysis.EffectsOf(l.Own...).Observable() ||
		slices.ContainsFunc(l.Header.Phis(), func(phi *ir.Value) bool { return l.Step(phi) == 0 }) {
		return bound, false
	}
	bounds := l.Bounds()
	// A loop up to and including MaxInt32 never ends, and one that waits for equality may first go round the integers.
	if len(bounds) != 1 || bounds[0].Closing != 1 || bounds[0].Inclusive || l.Header.Control.Op == ir.OpEq || l.Header.Control.Op == ir.OpNe {
		return bound, false
	}
	return bounds[0], true
}

// skipLoop starts the loop with the final values of its variables, and has its first test end it.
func skipLoop(l *analysis.Loop, bound analysis.Bound) {
	b := ahead(l)
	low, high := l.First(b, bound.Low), l.First(b, bound.High)
	count := b.Binary(ir.OpSub, b.Binary(ir.OpMax, low, high), low)
	entry := l.Header.PredIndex(l.Preheader)
	for _, phi := range l.Header.Phis() {
		phi.Args[entry] = b.Binary(ir.OpAdd, phi.Args[entry], b.With(ir.OpMul, count, l.Step(phi)))
	}
	l.Header.Control = b.Bool(l.Header.Succs[0] != bound.Stay)
}
