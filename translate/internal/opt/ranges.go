package opt

import (
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// useRanges finds the least and the greatest value that each integer can have at each place. With those it removes
// the checks that cannot fail and the branches that go one way only, and divides unsigned where nothing is negative:
//
//	for i = 0; i < 10; i++ {             for i = 0; i < 10; i++ {
//		checkindex a, i    (length 10)
//		if i < 0 { ... }           =>
//		a[i] = floordiv i, 3                 a[i] = udiv i, 3
//	}                                    }
//
// An interval covers every value of every run; analysis.Ranges explains why, and a sum that may wrap
// gets the whole range. So a check that goes would always have passed, and no trap is lost or moved.
// For operands that are not negative, all kinds of division agree, and the unsigned one is the fastest.
// A later pass may compute it where its operands are negative, but only if its divisor is a constant
// other than 0. So it cannot trap there, and its result is not used there.
func (o *optimiser) useRanges() { analysis.SummariseParameters(o.Program, simplifyByRanges) }

func simplifyByRanges(f *ir.Func, r *analysis.Ranges) {
	r.Visit(analysis.RangeVisitor{
		Value: func(v *ir.Value) { simplifyValue(r, v) },
		Exit: func(b *ir.Block) {
			if b.Exit == ir.Branch {
				b.Control = r.Decided(b.Control)
			}
		},
	})
	f.Tidy()
}

// unsignedForm gives the division that does the same for operands that are not negative.
var unsignedForm = map[ir.Op]ir.Op{
	ir.OpFloorDiv: ir.OpUnsignedDiv, ir.OpFloorMod: ir.OpUnsignedRem, ir.OpDiv: ir.OpUnsignedDiv, ir.OpRem: ir.OpUnsignedRem,
}

func simplifyValue(r *analysis.Ranges, v *ir.Value) {
	switch v.Op {
	case ir.OpCheck:
		if r.Decided(v.Args[0]).Is(1) {
			v.Remove()
		}
	case ir.OpCheckIndex:
		slice, index := v.Args[0], v.Args[1]
		_, lengthIsKnown := slice.KnownLength()
		if lengthIsKnown && r.Of(index).Within(analysis.IndexesOf(slice)) {
			v.Remove()
		}
	case ir.OpSelect:
		v.Args[0] = r.Decided(v.Args[0])
	case ir.OpFloorDiv, ir.OpFloorMod, ir.OpDiv, ir.OpRem:
		if r.Of(v.Args[0]).Within(analysis.NotNegative) && r.Of(v.Args[1]).Within(analysis.NotNegative) {
			v.Op = unsignedForm[v.Op]
		}
	}
}
