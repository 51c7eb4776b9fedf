package analysis

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// SameValue reports whether two values are the same arithmetic on the same operands. Value numbering
// leaves such twins where neither dominates the other, as on the two arms of a branch.
func SameValue(a, b *ir.Value) bool {
	const levels = 3 // It looks no deeper, to stay cheap.
	return sameValue(a, b, levels)
}

func sameValue(a, b *ir.Value, levels int) bool {
	if a == b {
		return true
	}
	if levels == 0 || a.Op != b.Op || a.Type != b.Type || !a.Op.IsArithmetic() {
		return false
	}
	return slices.EqualFunc(a.Args, b.Args, func(x, y *ir.Value) bool { return sameValue(x, y, levels-1) })
}

// SameElement reports whether two accesses are sure to be to one element.
func SameElement(a, b *ir.Value) bool {
	return a.Args[0] == b.Args[0] && SameValue(a.Args[1], b.Args[1])
}

// DifferentElements reports whether two accesses are sure to be to different elements
// of one slice, because their indexes differ by a constant.
func DifferentElements(a, b *ir.Value) bool {
	if !a.Op.IsAccess() || !b.Op.IsAccess() || a.Args[0] != b.Args[0] {
		return false
	}
	aBase, aOffset := a.Args[1].Split()
	bBase, bOffset := b.Args[1].Split()
	return aBase == bBase && aOffset != bOffset
}

// ComparesInts reports whether v is a comparison of two I32.
func ComparesInts(v *ir.Value) bool { return v.Op.IsComparison() && v.Args[0].Type == ir.I32 }

// Relation returns what is true of two integers when their comparison holds, or when it does not.
// If x < y does not hold, the relation is y <= x.
func Relation(comparison *ir.Value, holds bool) (op ir.Op, x, y *ir.Value) {
	x, y = comparison.Args[0], comparison.Args[1]
	if holds {
		return comparison.Op, x, y
	}
	switch comparison.Op {
	case ir.OpEq:
		return ir.OpNe, x, y
	case ir.OpNe:
		return ir.OpEq, x, y
	case ir.OpLt:
		return ir.OpLe, y, x
	}
	return ir.OpLt, y, x
}
