// This file reshapes a function, while it is still in SSA form, so that each piece of it has a plain form in Go.

package emit

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// prepare runs the steps that change the IR. It leaves the blocks in reverse postorder.
func (f *function) prepare(willBeCut bool) {
	removeDebris(f.Func)
	if f.Structured {
		makeReadable(f.Func)
	}
	for _, b := range f.Blocks {
		repeatCheapValues(b)
	}
	if willBeCut {
		for _, b := range f.Blocks {
			splitLongBlock(b, f.PartSize/4)
		}
	}
	f.Sweep()
	for _, b := range f.Blocks {
		hideConstants(b)
		splitEdgesToPhis(b)
	}
	f.Sort()
}

// repeatCheapValues gives each use of a comparison, a length or a narrowing its own copy, which then needs no variable.
// Go would keep a shared comparison as a byte, and test that, where a copy becomes a compare and a jump.
func repeatCheapValues(b *ir.Block) {
	values := b.Values
	b.Values = nil
	for _, v := range values {
		if v.Op != ir.OpPhi && !isTest(v) {
			for i, arg := range v.Args {
				v.Args[i] = repeatIfCheap(b, arg)
			}
		}
		b.Append(v)
	}
	if b.Exit == ir.Branch {
		b.Control = repeatIfCheap(b, b.Control)
	}
}

// repeatIfCheap appends a copy of a cheap value to b and returns it. Any other value is returned as it is.
func repeatIfCheap(b *ir.Block, v *ir.Value) *ir.Value {
	if !isTest(v) && !isFree(v) {
		return v
	}
	again := b.Func.NewValue(v.Op, v.Type, slices.Clone(v.Args)...)
	again.At = v.At
	for i, arg := range again.Args {
		if v.Op == ir.OpNot || isFree(arg) {
			again.Args[i] = repeatIfCheap(b, arg)
		}
	}
	return b.Append(again)
}

func isTest(v *ir.Value) bool { return v.Op.IsComparison() || v.Op == ir.OpNot }

// isFree reports whether v takes no instruction: it is the length of a slice, or the low half of an int.
func isFree(v *ir.Value) bool {
	return v.Op == ir.OpLen || v.Op == ir.OpConvert && v.Args[0].Type == ir.Int
}

// splitLongBlock cuts a block into pieces, since a part of a function can end only where a block does.
func splitLongBlock(b *ir.Block, piece int) {
	phis := len(b.Phis())
	// Working from the end moves each value only once.
	for len(b.Values)-phis > piece {
		rest := b.SplitAt(len(b.Values) - piece)
		b.End(ir.Jump, nil, rest)
	}
}

// splitEdgesToPhis makes every predecessor of a block with phis end in a jump, ahead of which it can assign them.
func splitEdgesToPhis(b *ir.Block) {
	if len(b.Phis()) == 0 {
		return
	}
	for i, pred := range b.Preds {
		if pred.Exit != ir.Jump {
			b.SplitEdgeFrom(i)
		}
	}
}

// hideConstants puts a constant in a variable where Go would refuse to compile it.
// Such code is valid in the program: x/0, for example, follows a check that always traps.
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

// refusesConstant reports whether Go or go vet would object to v's i-th argument, which is a constant.
func refusesConstant(v *ir.Value, i int) bool {
	arg := v.Args[i]
	switch {
	case v.Op.IsDivision() && i == 1 && (arg.Int == 0 || arg.Type.IsFloat() && arg.Float() == 0):
		return true
	case v.Op == ir.OpShl || v.Op == ir.OpShr:
		return i == 0 || arg.Int < 0 || arg.Int >= 32
	case isUnsignedDivision(v):
		return arg.Int < 0
	case v.Op == ir.OpSubslice:
		return i > 0 && outside(v.Args[0], arg.Int, 1)
	case v.Op.IsAccess():
		return i == 1 && outside(v.Args[0], arg.Int, 0)
	}
	// Go evaluates an expression of constants exactly, and refuses it if it overflows.
	allConstant := !slices.ContainsFunc(v.Args, func(a *ir.Value) bool { return !a.IsConst() })
	return v.Op.IsArithmetic() && i == 0 && allConstant
}

// outside reports whether Go can see that an index lies outside a slice, even with some slack at the end.
func outside(slice *ir.Value, index, slack int64) bool {
	length, known := slice.KnownLength()
	return index < 0 || known && index >= length+slack
}
