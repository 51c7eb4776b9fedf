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

// safeIndex returns an index into a fixed array, or 0 if that is out of range. A fixed array is never empty.
func safeIndex(b *ir.Builder, fixed, index *ir.Value) *ir.Value {
	zero := b.Const(index.Type, 0)
	return b.Select(b.With(ir.OpLt, index, int64(fixed.Global.Length)), b.Binary(ir.OpMax, index, zero), zero)
}

// fastCopy is a loop in the form that versionLoops gives it:
//
//	for k := first; k < length; k++ { ... }    or    for k := length - 1; k >= last; k-- { ... }
//
// Each subslice that it indexes by k, less a constant, has that length.
type fastCopy struct {
	*analysis.Loop
	counter   *ir.Value // k
	direction int64     // 1 or -1
	limit     *ir.Value // the length, or going downwards the constant last
	body      *ir.Block // where the header goes unless the loop ends
}

// asFastCopy returns a loop as a fast copy, or nil if it is none. A header keeps its version even if a later pass removes its test.
func asFastCopy(l *analysis.Loop) *fastCopy {
	header := l.Header
	if header.Version != ir.FastVersion || len(l.Inner) > 0 || len(l.Latches()) > 1 ||
		header.Exit != ir.Branch || !header.Control.Op.IsComparison() || l.Contains(header.Succs[1]) {
		return nil
	}
	steps := func(v *ir.Value, step int64) bool {
		if v.Op != ir.OpPhi || v.Block != header {
			return false
		}
		base, offset := v.Args[header.PredIndex(l.Latches()[0])].Split()
		return base == v && offset == step
	}
	low, high := header.Control.Args[0], header.Control.Args[1]
	switch {
	case header.Control.Op == ir.OpLt && steps(low, 1) && l.IsInvariant(high):
		return &fastCopy{l, low, 1, high, header.Succs[0]}
	case header.Control.Op == ir.OpLe && steps(high, -1) && low.IsConst():
		return &fastCopy{l, high, -1, low, header.Succs[0]}
	}
	return nil
}

// reach returns the least k for which the loop's body runs, as far as its accesses tell.
func (l *fastCopy) reach() int64 {
	if l.direction < 0 {
		return l.limit.Int
	}
	var reach int64
	for v := range l.Values {
		if offset, ok := l.offsetOf(v); ok {
			reach = max(reach, -offset)
		}
	}
	return reach
}

// offsetOf returns the constant c of an access to element k + c of a subslice. For any other value, ok is false.
func (l *fastCopy) offsetOf(v *ir.Value) (c int64, ok bool) {
	if v.Op != ir.OpLoad && v.Op != ir.OpStore || v.Args[0].Op != ir.OpSubslice || !l.IsInvariant(v.Args[0]) {
		return 0, false
	}
	base, offset := v.Args[1].Split()
	// The test at the header may not be the one that the loop was given, so it must be seen to cover the access.
	isCovered := l.limit == v.Args[0].Args[2]
	if l.direction < 0 {
		isCovered = l.limit.Int+offset >= 0
	}
	return offset, base == l.counter && offset <= 0 && isCovered
}

// isShift reports whether a value is a division that Go does with shifts, because the divisor is a power of two.
func isShift(v *ir.Value) bool {
	if !v.Op.IsDivision() || !v.Type.IsInteger() || !v.Args[1].IsConst() {
		return false
	}
	divisor := v.Args[1].Int
	return divisor > 0 && divisor&(divisor-1) == 0
}
