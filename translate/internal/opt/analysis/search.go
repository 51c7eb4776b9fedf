// Package analysis finds facts about programs for the passes of package opt. It changes no code.
//
//   - effects.go: what each function may read and write
//   - pointsto.go: which arrays each value may be
//   - ranges.go, interval.go, parameters.go: the least and the greatest value of each integer
//   - nest.go: the loops, and what happens in each
//   - induction.go, polynomial.go: how values move from one iteration to the next
//   - quotient.go: whether a computation is a truncating division
//   - equal.go, search.go: small questions that many passes ask
package analysis

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// Holds reports whether any of the blocks has a value with one of the operations.
func Holds(blocks []*ir.Block, ops ...ir.Op) bool {
	return slices.ContainsFunc(blocks, func(b *ir.Block) bool {
		return slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return slices.Contains(ops, v.Op) })
	})
}

// CallsOf returns the calls that f makes of callee.
func CallsOf(f, callee *ir.Func) []*ir.Value {
	var calls []*ir.Value
	for v := range f.Values {
		if v.Op == ir.OpCall && v.Aux.Callee == callee {
			calls = append(calls, v)
		}
	}
	return calls
}

// SelfCalls returns the calls that a function makes of itself.
func SelfCalls(f *ir.Func) []*ir.Value { return CallsOf(f, f) }

// LastEffect returns the last of the values that is more than arithmetic, or nil.
func LastEffect(values []*ir.Value) *ir.Value {
	for _, v := range slices.Backward(values) {
		if !v.CanSpeculate() && v.Op != ir.OpCopy {
			return v
		}
	}
	return nil
}
