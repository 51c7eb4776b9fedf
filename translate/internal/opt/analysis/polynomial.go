package analysis

import (
	"cmp"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// Polynomial is a sum of products of I32, modulo 2^32. It is a normal form: (y+1)*n + x - 1 and
// n*y + (x + n) - 1 give the same one, so a subtraction tells how far apart two indexes are.
// Its terms are sorted, and none has the coefficient 0. The nil Polynomial is 0.
type Polynomial []Term

// Term is a constant times a product of values.
type Term struct {
	Coefficient int32
	factors     []*ir.Value // sorted by ID
}

// Factors returns a copy of the values that the term multiplies.
func (t Term) Factors() []*ir.Value { return slices.Clone(t.factors) }

// Without returns the term divided by one of its factors.
func (t Term) Without(factor *ir.Value) Term {
	i := slices.Index(t.factors, factor)
	return Term{t.Coefficient, slices.Delete(t.Factors(), i, i+1)}
}

func byID(a, b *ir.Value) int { return cmp.Compare(a.ID, b.ID) }

// byFactors puts products first and the constant last, which is the order that reads best.
func byFactors(a, b Term) int {
	return cmp.Or(cmp.Compare(len(b.factors), len(a.factors)), slices.CompareFunc(a.factors, b.factors, byID))
}

// Atom returns the polynomial that is just v.
func Atom(v *ir.Value) Polynomial {
	if v.IsConst() {
		return Polynomial{{Coefficient: 1}}.Scaled(v.Int)
	}
	return Polynomial{{1, []*ir.Value{v}}}
}

// Expand returns v as a polynomial in the values that are no sum or product.
func Expand(v *ir.Value) Polynomial { return expand(v, func(*ir.Value) bool { return false }) }

// expand looks through sums and products, but not into the values that opaque picks.
// Any value may stand for itself, so stopping early only costs precision.
func expand(v *ir.Value, opaque func(*ir.Value) bool) Polynomial {
	const mostOperations, mostTerms = 24, 12
	budget := mostOperations
	var visit func(v *ir.Value) Polynomial
	visit = func(v *ir.Value) Polynomial {
		isRingOperation := v.Op == ir.OpAdd || v.Op == ir.OpSub || v.Op == ir.OpMul || v.Op == ir.OpNeg
		if !isRingOperation || budget == 0 || opaque(v) {
			return Atom(v)
		}
		budget--
		x := visit(v.Args[0])
		if v.Op == ir.OpNeg {
			return x.Scaled(-1)
		}
		y := visit(v.Args[1])
		switch {
		case v.Op == ir.OpAdd:
			return x.Plus(y)
		case v.Op == ir.OpSub:
			return x.Minus(y)
		case len(x)*len(y) > mostTerms:
			return Atom(v)
		}
		return x.times(y)
	}
	return visit(v)
}

// normalise sorts terms, and adds up those with the same factors.
func normalise(terms []Term) Polynomial {
	slices.SortStableFunc(terms, byFactors)
	var sum Polynomial
	for _, t := range terms {
		if last := len(sum) - 1; last >= 0 && slices.Equal(sum[last].factors, t.factors) {
			sum[last].Coefficient += t.Coefficient
		} else {
			sum = append(sum, t)
		}
	}
	return slices.DeleteFunc(sum, func(t Term) bool { return t.Coefficient == 0 })
}

// Plus returns p + q.
func (p Polynomial) Plus(q Polynomial) Polynomial { return normalise(slices.Concat(p, q)) }

// Minus returns p - q.
func (p Polynomial) Minus(q Polynomial) Polynomial { return p.Plus(q.Scaled(-1)) }

// Scaled returns p * n.
func (p Polynomial) Scaled(n int64) Polynomial { return p.times(Polynomial{{Coefficient: int32(n)}}) }

func (p Polynomial) times(q Polynomial) Polynomial {
	var terms []Term
	for _, s := range p {
		for _, t := range q {
			factors := slices.Concat(s.factors, t.factors)
			slices.SortFunc(factors, byID)
			terms = append(terms, Term{s.Coefficient * t.Coefficient, factors})
		}
	}
	return normalise(terms)
}

// Constant returns the value of a polynomial that has no variables. For any other it returns 0 and false.
func (p Polynomial) Constant() (int64, bool) {
	switch {
	case len(p) == 0:
		return 0, true
	case len(p) == 1 && len(p[0].factors) == 0:
		return int64(p[0].Coefficient), true
	}
	return 0, false
}

// Build computes the polynomial, with what substitute returns in place of each factor.
func (p Polynomial) Build(b *ir.Builder, substitute func(*ir.Value) *ir.Value) *ir.Value {
	sum := b.Int(0)
	for _, t := range p {
		op, coefficient := ir.OpAdd, int64(t.Coefficient)
		if coefficient < 0 {
			op, coefficient = ir.OpSub, -coefficient
		}
		product := b.Int(1)
		for _, factor := range t.factors {
			product = b.Binary(ir.OpMul, product, substitute(factor))
		}
		sum = b.Binary(op, sum, b.With(ir.OpMul, product, coefficient))
	}
	return sum
}
