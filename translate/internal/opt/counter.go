package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// counter is a variable that a loop's header tests against a bound, and each turn moves one step towards it.
type counter struct {
	phi, bound *ir.Value
	step       int64 // 1 or -1
	inclusive  bool  // the loop runs for the bound too
	body       *ir.Block
}

// counterOf returns the counter of a loop, or nil.
func (n *nest) counterOf(l *ir.Loop) *counter {
	header := l.Header
	if header.Exit != ir.Branch || !comparesInts(header.Control) {
		return nil
	}
	stays := n.loops.Contains(l, header.Succs[0])
	if stays == n.loops.Contains(l, header.Succs[1]) {
		return nil
	}
	op, low, high := relation(header.Control, stays)
	c := &counter{phi: low, bound: high, step: 1, inclusive: op == ir.OpLe, body: header.Succs[0]}
	if !stays {
		c.body = header.Succs[1]
	}
	if n.isInvariant(l, low) {
		c.phi, c.bound, c.step = high, low, -1
	}
	if op != ir.OpLt && op != ir.OpLe || !n.isInvariant(l, c.bound) || n.stepOf(l, c.phi) != c.step {
		return nil
	}
	return c
}

// stepOf returns the constant that every turn adds to a phi of the header. For other values it is 0.
func (n *nest) stepOf(l *ir.Loop, phi *ir.Value) int64 {
	if phi.Op != ir.OpPhi || phi.Block != l.Header || phi.Type != ir.I32 && phi.Type != ir.Int {
		return 0
	}
	var step int64
	for i, next := range phi.Args {
		if l.Header.Preds[i] != n.preheader[l] {
			base, offset := next.Split()
			if base != phi || offset == 0 || step != 0 && offset != step {
				return 0
			}
			step = offset
		}
	}
	return step
}

// startOf returns the value with which a phi of the header enters the loop.
func (n *nest) startOf(l *ir.Loop, phi *ir.Value) *ir.Value {
	return phi.Args[l.Header.PredIndex(n.preheader[l])]
}

// stepOfIndex returns what every turn adds to an index that is such a phi plus or minus invariants. For others it is 0.
func (n *nest) stepOfIndex(l *ir.Loop, index *ir.Value) int64 {
	const deepest = 4
	for range deepest {
		varying := slices.IndexFunc(index.Args, func(arg *ir.Value) bool { return !n.isInvariant(l, arg) })
		if varying < 0 || index.Op != ir.OpAdd && (index.Op != ir.OpSub || varying == 1) ||
			varying == 0 && !n.isInvariant(l, index.Args[1]) {
			break
		}
		index = index.Args[varying]
	}
	return n.stepOf(l, index)
}
