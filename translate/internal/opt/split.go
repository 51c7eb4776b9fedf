package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// splitLoops splits the range of a loop at a condition on its induction variable, so that neither half has to test it:
//
//	for i < n {                             for i <= last && i < n { A; i++ }
//		if i <= last { A } else { B }   =>  for i < n { B; i++ }
//		i++
//	}
//
// The variable moves one way only and, as its range shows, never wraps. So once the condition has failed, it fails for good.
// Each iteration runs the same arm as before, in one loop or the other.
func splitLoops(f *ir.Func) {
	var splits []split
	var regions [][]*ir.Block
	for _, l := range loopsOf(f).Loops {
		if s, found := findSplit(l); found {
			splits = append(splits, s)
		}
	}
	if len(splits) > 0 {
		wraps := mayWrap(f)
		splits = slices.DeleteFunc(splits, func(s split) bool { return s.variableWraps(wraps) })
	}
	for _, s := range splits {
		regions = append(regions, s.Own)
	}
	edit.Demote(f, regions...)
	for _, s := range splits {
		s.apply()
	}
	f.Promote()
}

// split is a branch that goes one way in the first iterations of a loop, and the other way in all the rest.
type split struct {
	*analysis.Loop
	block    *ir.Block
	variable *ir.Value
	atFirst  bool // the outcome of the condition in the first iterations
}

func findSplit(l *analysis.Loop) (split, bool) {
	const largest = 60
	if len(l.Inner) > 0 || l.Calls || l.Size > largest || analysis.Holds(l.Own, ir.OpLocalArray, ir.OpIntrinsic) {
		return split{}, false
	}
	for _, b := range l.Own {
		if b.Exit != ir.Branch || !l.Contains(b.Succs[0]) || !l.Contains(b.Succs[1]) || !l.AlwaysRuns(b) ||
			!analysis.ComparesInts(b.Control) || b.Control.Op != ir.OpLt && b.Control.Op != ir.OpLe {
			continue
		}
		low, high := b.Control.Args[0], b.Control.Args[1]
		switch {
		case l.Step(low) != 0 && l.IsInvariant(high):
			return split{l, b, low, l.Step(low) > 0}, true
		case l.Step(high) != 0 && l.IsInvariant(low):
			return split{l, b, high, l.Step(high) < 0}, true
		}
	}
	return split{}, false
}

// mayWrap returns the sums whose ranges do not rule out that they wrap.
func mayWrap(f *ir.Func) map[*ir.Value]bool {
	wraps := map[*ir.Value]bool{}
	r := analysis.FindRanges(f)
	r.Visit(analysis.RangeVisitor{Value: func(v *ir.Value) {
		if v.Op == ir.OpAdd && v.Type == ir.I32 {
			wraps[v] = !r.Unwrapped(v).Within(analysis.AnyInt)
		}
	}})
	return wraps
}

func (s split) variableWraps(wraps map[*ir.Value]bool) bool {
	return slices.ContainsFunc(s.Latches(), func(latch *ir.Block) bool {
		next := s.variable.Args[s.Header.PredIndex(latch)]
		base, _ := next.Split()
		return base != s.variable || wraps[next]
	})
}

// apply makes the loop itself the first half, with a new test at its top, and a clone the second.
func (s split) apply() {
	header, f := s.Header, s.Header.Func
	c := edit.NewCloner(f)
	c.Clone(s.Own)
	// The test is on a phi and an invariant, but Demote may have put a read of a variable in place of the invariant.
	test := f.CopyOf(s.block.Control)
	s.block.Control, c.Blocks[s.block].Control = f.Bool(s.atFirst), f.Bool(!s.atFirst)

	between := f.NewBlock()
	edit.JumpWith(between, c.Blocks[header], header.Phis())
	body := header.SplitAt(len(header.Phis()))
	for i, arg := range test.Args {
		if arg.Op == ir.OpGetVar {
			test.Args[i] = header.Append(f.CopyOf(arg))
		}
	}
	header.At = body.At
	if s.atFirst {
		header.End(ir.Branch, header.Append(test), body, between)
	} else {
		header.End(ir.Branch, header.Append(test), between, body)
	}
}
