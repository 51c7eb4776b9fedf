package analysis

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// An induction variable is a phi of a loop's header to which every iteration adds the same amount. A value is
// affine if it is computed from induction variables and invariants so that it, too, changes by a fixed
// amount, its stride. In a loop that counts k up by 1, a[i*n + k] has the stride 1, and a[k*n + j] the stride n.
//
// All of this is arithmetic modulo 2^32, so it is true even of values that wrap.

// Step returns the constant that every iteration adds to a phi of the header. For any other value it is 0.
func (l *Loop) Step(phi *ir.Value) int64 {
	if phi.Op != ir.OpPhi || phi.Block != l.Header || phi.Type != ir.I32 {
		return 0
	}
	var step int64
	for i, next := range phi.Args {
		if l.Header.Preds[i] == l.Preheader {
			continue
		}
		added, isConstant := Expand(next).Minus(Atom(phi)).Constant()
		if !isConstant || added == 0 || step != 0 && added != step {
			return 0
		}
		step = added
	}
	return step
}

// Stride returns what every iteration adds to v, in terms of invariants. If v is not affine, ok is false.
func (l *Loop) Stride(v *ir.Value) (stride Polynomial, ok bool) { return l.stride(v, l.IsInvariant) }

// StrideAround is Stride for a value in an inner loop, from one run of that loop to the same iteration of the next.
// The inner loop's induction variables must start alike in each run.
func (l *Loop) StrideAround(inner *Loop, v *ir.Value) (stride Polynomial, ok bool) {
	return l.stride(v, func(factor *ir.Value) bool { return l.IsInvariant(factor) || inner.Step(factor) != 0 })
}

func (l *Loop) stride(v *ir.Value, isFixed func(*ir.Value) bool) (stride Polynomial, ok bool) {
	if v.Type != ir.I32 {
		return nil, false
	}
	for _, term := range l.Expand(v) {
		varying := slices.DeleteFunc(term.Factors(), isFixed)
		if len(varying) == 0 {
			continue
		}
		if len(varying) > 1 || l.Step(varying[0]) == 0 {
			return nil, false
		}
		stride = stride.Plus(Polynomial{term.Without(varying[0])}.Scaled(l.Step(varying[0])))
	}
	return stride, true
}

// ConstantStride is Stride where that is a constant. It is 0 for a value that does not change, and for one that is not affine.
func (l *Loop) ConstantStride(v *ir.Value) int64 {
	stride, _ := l.Stride(v)
	constant, _ := stride.Constant()
	return constant
}

// Expand returns v as a polynomial in the values that are invariant, or are no sum or product.
func (l *Loop) Expand(v *ir.Value) Polynomial { return expand(v, l.IsInvariant) }

// First computes, with a builder ahead of the loop, what an affine value is in the first iteration.
func (l *Loop) First(b *ir.Builder, v *ir.Value) *ir.Value {
	return l.Expand(v).Build(b, func(factor *ir.Value) *ir.Value {
		if l.IsInvariant(factor) {
			return factor
		}
		return l.Start(factor)
	})
}

// Bound is a branch that a loop runs in every iteration, and that leaves it once Low has caught up with High.
type Bound struct {
	Block     *ir.Block
	Stay      *ir.Block // the successor that is in the loop
	Low, High *ir.Value // both affine; Low never falls, and High never rises
	Inclusive bool      // the loop goes on when the two are equal
	Closing   int64     // by how much each iteration narrows the gap
}

// Bounds returns the tests that make the number of iterations known in advance, unless another exit comes first.
func (l *Loop) Bounds() []Bound {
	var bounds []Bound
	for _, b := range l.Own {
		if bound, ok := l.boundAt(b); ok {
			bounds = append(bounds, bound)
		}
	}
	return bounds
}

func (l *Loop) boundAt(b *ir.Block) (bound Bound, ok bool) {
	if b.Exit != ir.Branch || !ComparesInts(b.Control) || l.Contains(b.Succs[0]) == l.Contains(b.Succs[1]) || !l.AlwaysRuns(b) {
		return bound, false
	}
	staysIfTrue := l.Contains(b.Succs[0])
	op, low, high := Relation(b.Control, staysIfTrue)
	rise, lowOK := l.steadyStride(low)
	fall, highOK := l.steadyStride(high)
	if op == ir.OpNe && (rise < 0 || fall > 0) {
		low, high, rise, fall = high, low, fall, rise // Two values differ at least for as long as one is below the other.
	}
	const longestStride = 1 << 16
	if !lowOK || !highOK || op == ir.OpEq || rise < 0 || fall > 0 || rise == fall || rise-fall > longestStride {
		return bound, false
	}
	bound = Bound{Block: b, Stay: b.Succs[1], Low: low, High: high, Inclusive: op == ir.OpLe, Closing: rise - fall}
	if staysIfTrue {
		bound.Stay = b.Succs[0]
	}
	return bound, true
}

// steadyStride returns the stride of v, and whether v is affine with a constant stride, which may be 0.
func (l *Loop) steadyStride(v *ir.Value) (int64, bool) {
	stride, isAffine := l.Stride(v)
	constant, isConstant := stride.Constant()
	return constant, isAffine && isConstant
}
