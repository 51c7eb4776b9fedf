package opt

import (
	"math"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// recogniseTruncation finds C's truncating division and remainder, however a compiler has built them from M's flooring ones:
//
//	q = floordiv x, 8
//	if floormod x, 8 != 0 && x < 0 { q = q + 1 }    =>    q = div x, 8
//
// It knows no patterns. It takes each value that is computed from a flooring division in a few steps,
// and asks analysis.Truncates to prove that the value is the truncated quotient or remainder for all operands.
//
// Code that negates the dividend first is wrong for the least integer, and must stay so. With a constant divisor it becomes
//
//	q = select x == MinInt32, whatever it gave then, div x, 8
func recogniseTruncation(f *ir.Func) {
	d := f.Dominators()
	origins := map[*ir.Value][]origin{}
	for _, b := range f.Blocks {
		for _, v := range slices.Clone(b.Values) {
			if v.Type != ir.I32 || !v.Op.IsArithmetic() && (v.Op != ir.OpPhi || d.HeadsCycle(b)) {
				continue
			}
			origins[v] = nearestOrigins(v, origins)
			for _, o := range origins[v] {
				if replaceIfTruncating(d, v, o.division) {
					origins[v] = []origin{{division: v}}
					break
				}
			}
		}
	}
	f.Tidy()
}

// origin is a division from which a value is computed, in some number of steps.
type origin struct {
	division *ir.Value
	distance int
}

// nearestOrigins returns a few origins of v, given those of its operands. There may be more than
// one that matters, since the code that corrects a quotient may itself divide, by a shift or a mask.
func nearestOrigins(v *ir.Value, origins map[*ir.Value][]origin) []origin {
	const farthest, most = 6, 3
	var found []origin
	if flooringDivisor(v) != nil {
		found = append(found, origin{division: v})
	}
	for _, arg := range v.Args {
		for _, o := range origins[arg] {
			isNew := !slices.ContainsFunc(found, func(other origin) bool { return other.division == o.division })
			if isNew && o.distance < farthest {
				found = append(found, origin{o.division, o.distance + 1})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b origin) int { return a.distance - b.distance })
	return found[:min(len(found), most)]
}

// flooringDivisor returns the divisor of a flooring division or remainder, which may have become a shift or a mask,
// or of a truncating division that was recognised earlier. For other values it is nil.
func flooringDivisor(v *ir.Value) *ir.Value {
	if len(v.Args) != 2 {
		return nil
	}
	f, y := v.Block.Func, v.Args[1]
	switch {
	case v.Op == ir.OpFloorDiv || v.Op == ir.OpFloorMod || v.Op == ir.OpDiv:
		return y
	case v.Op == ir.OpShr && y.IsConst() && y.Int < 31:
		return f.Int(1 << y.Int)
	case v.Op == ir.OpAnd && y.IsConst() && 0 < y.Int && y.Int < math.MaxInt32 && y.Int&(y.Int+1) == 0:
		return f.Int(int(y.Int + 1))
	}
	return nil
}

// replaceIfTruncating reports whether it has replaced v.
func replaceIfTruncating(d *ir.Dominators, v, division *ir.Value) bool {
	y := flooringDivisor(division)
	// A divisor that is no constant is known not to be 0 only where the division has run.
	if y == nil || y.Is(0) || v.Op == ir.OpDiv || v.Op == ir.OpRem || !y.IsConst() && !d.Dominates(division.Block, v.Block) {
		return false
	}
	for _, x := range dividendsOf(division) {
		const deepest = 10
		if x.Block != nil && !d.Dominates(x.Block, v.Block) || !isBuiltFrom(v, x, y, deepest) {
			continue
		}
		proof, proved := analysis.Truncates(d, v, x, y)
		if !proved {
			continue
		}
		v.Reset(proof.Op, x, y)
		edit.PhisFirst(v.Block)
		if proof.HasException {
			edit.Before(v, func(b *ir.Builder) {
				v.Reset(ir.OpSelect, b.With(ir.OpEq, x, math.MinInt32), b.Int(int(proof.Exception)), b.Emit(proof.Op, ir.I32, x, y))
			})
		}
		return true
	}
	return false
}

// isBuiltFrom reports whether a value is computed from x, y and constants alone, to some depth, whatever
// its conditions test. Few values are, and this test costs far less than a proof that fails.
func isBuiltFrom(v, x, y *ir.Value, depth int) bool {
	if v == x || v == y || v.IsConst() {
		return true
	}
	const mostInputs = 4 // This bounds the search.
	if depth == 0 || len(v.Args) > mostInputs || !v.Op.IsArithmetic() && v.Op != ir.OpPhi {
		return false
	}
	operands := v.Args
	if v.Op == ir.OpSelect {
		operands = operands[1:]
	}
	return !slices.ContainsFunc(operands, func(operand *ir.Value) bool { return !isBuiltFrom(operand, x, y, depth-1) })
}

// dividendsOf returns what a division divides, and the values that this is computed from, since a compiler may negate or bias a dividend.
func dividendsOf(division *ir.Value) []*ir.Value {
	const most = 8
	candidates := []*ir.Value{division.Args[0]}
	for i := 0; i < len(candidates) && len(candidates) < most; i++ {
		if !candidates[i].Op.IsArithmetic() && candidates[i].Op != ir.OpPhi {
			continue
		}
		for _, arg := range candidates[i].Args {
			if arg.Type == ir.I32 && !arg.IsConst() && !slices.Contains(candidates, arg) {
				candidates = append(candidates, arg)
			}
		}
	}
	return candidates
}
