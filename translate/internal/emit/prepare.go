package emit

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// prepare reshapes a function so that each piece of it has a plain form in Go.
func prepare(f *ir.Func, cut bool, partSize int) {
	for _, b := range f.Blocks {
		repeatCheapValues(b)
	}
	if cut {
		for _, b := range f.Blocks {
			splitLongBlock(b, partSize/4)
		}
	}
	f.Sweep()
	for _, b := range f.Blocks {
		hideConstants(b)
		for i, p := range b.Preds {
			if p.Exit != ir.Jump && len(b.Phis()) > 0 {
				b.SplitEdgeFrom(i) // the assignments to the phis need a place
			}
		}
	}
	f.Sort()
}

// repeatCheapValues gives each use of a comparison, a length or a narrowing its own copy, which then needs no variable.
func repeatCheapValues(b *ir.Block) {
	values := b.Values
	b.Values = nil
	var repeat func(v *ir.Value) *ir.Value
	repeat = func(v *ir.Value) *ir.Value {
		if !v.Op.IsComparison() && v.Op != ir.OpNot && v.Op != ir.OpLen && !isNarrowing(v) {
			return v
		}
		again := b.Func.NewValue(v.Op, v.Type, slices.Clone(v.Args)...)
		again.At = v.At
		if v.Op == ir.OpNot {
			again.Args[0] = repeat(v.Args[0])
		}
		for i, arg := range again.Args {
			if arg.Op == ir.OpLen || isNarrowing(arg) {
				again.Args[i] = repeat(arg)
			}
		}
		return b.Append(again)
	}
	for _, v := range values {
		if v.Op != ir.OpPhi && !v.Op.IsComparison() && v.Op != ir.OpNot {
			for i, arg := range v.Args {
				v.Args[i] = repeat(arg)
			}
		}
		b.Append(v)
	}
	if b.Exit == ir.Branch {
		b.Control = repeat(b.Control)
	}
}

func isNarrowing(v *ir.Value) bool { return v.Op == ir.OpConvert && v.Args[0].Type == ir.Int }

func splitLongBlock(b *ir.Block, piece int) {
	// From the end, so that each value moves once.
	for first := len(b.Phis()); len(b.Values)-first > piece; {
		b.End(ir.Jump, nil, b.SplitAt(len(b.Values)-piece))
	}
}

// hideConstants puts a constant in a variable where Go would refuse to compile it.
func hideConstants(b *ir.Block) {
	values := b.Values
	b.Values = nil
	for _, v := range values {
		for i, arg := range v.Args {
			if arg.IsConst() && refusesConstant(v, i) {
				v.Args[i] = b.Append(b.Func.NewValue(ir.OpCopy, arg.Type, arg))
			}
		}
		b.Append(v)
	}
}

func refusesConstant(v *ir.Value, i int) bool {
	arg := v.Args[i]
	switch {
	case v.Op.IsDivision() && i == 1 && (arg.Int == 0 || arg.Type.IsFloat() && arg.Float() == 0):
		return true
	case v.Op == ir.OpShl || v.Op == ir.OpShr:
		return i == 0 || arg.Int < 0 || arg.Int >= 32
	case v.Op == ir.OpUnsignedDiv || v.Op == ir.OpUnsignedRem:
		return arg.Int < 0
	case v.Op == ir.OpSubslice:
		return i > 0 && outside(v.Args[0], arg.Int, 1)
	case v.Op.IsAccess():
		return i == 1 && outside(v.Args[0], arg.Int, 0)
	}
	// Constant expressions are exact, and may not overflow.
	return v.Op.IsArithmetic() && i == 0 && !slices.ContainsFunc(v.Args, func(a *ir.Value) bool { return !a.IsConst() })
}

// outside reports whether Go can see that an index lies outside a slice, even with some slack at the end.
func outside(slice *ir.Value, index, slack int64) bool {
	length, known := slice.KnownLength()
	return index < 0 || known && index >= length+slack
}
