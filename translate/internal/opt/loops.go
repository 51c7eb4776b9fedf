package opt

import (
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// This file holds what the passes on loops share. It is no pass itself.

// loopsOf returns the loops of a function. It gives each a preheader, which leaves the function in need of Tidy.
func loopsOf(f *ir.Func) *analysis.Nest {
	edit.AddPreheaders(f)
	return analysis.FindNest(f)
}

// isSmall reports whether a loop is small enough for registers to be worth spending on it.
func isSmall(l *analysis.Loop) bool {
	const largest = 600
	return l.Size <= largest
}

// ahead returns a builder for code that runs once, before a loop.
func ahead(l *analysis.Loop) *ir.Builder { return ir.NewBuilder(l.Preheader) }

// fastCopy is a loop in the form that versionLoops gives it:
//
//	for k := first; k < length; k++ { ... }    or    for k := length - 1; k >= last; k-- { ... }
//
// Each subslice that it indexes by k, less a constant, has that length.
type fastCopy struct {
	*analysis.Loop
	counter   *ir.Value // k
	direction int64     // 1 or -1
	bound     analysis.Bound
}

// asFastCopy returns a loop as a fast copy, or nil if it is none.
func asFastCopy(l *analysis.Loop) *fastCopy {
	if l.Header.Version != ir.FastVersion || len(l.Inner) > 0 {
		return nil
	}
	for _, bound := range l.Bounds() {
		switch {
		case bound.Block != l.Header:
		case l.Step(bound.Low) == 1 && !bound.Inclusive && l.IsInvariant(bound.High):
			return &fastCopy{l, bound.Low, 1, bound}
		case l.Step(bound.High) == -1 && bound.Inclusive && bound.Low.IsConst():
			return &fastCopy{l, bound.High, -1, bound}
		}
	}
	return nil
}

// offsetOf returns the constant c of an access to element k + c of a subslice. For any other value, ok is false.
func (l *fastCopy) offsetOf(v *ir.Value) (c int64, ok bool) {
	if v.Op != ir.OpLoad && v.Op != ir.OpStore || v.Args[0].Op != ir.OpSubslice || !l.IsInvariant(v.Args[0]) {
		return 0, false
	}
	base, offset := v.Args[1].Split()
	return offset, base == l.counter
}
