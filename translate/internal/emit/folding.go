package emit

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

const (
	maxExpressionDepth = 8  // keeps lines readable, and the Go compiler's recursion shallow
	maxFoldDistance    = 40 // keeps the search for a conflict short
)

// useSite is where a value with one use is evaluated.
type useSite struct {
	statement int  // the index in the block of the statement that holds it
	depth     int  // in that statement's expression
	inBlock   bool // the use is in the block at hand
}

// findFolds decides which values are written inside the expression that uses them.
func (f *function) findFolds() {
	f.uses = f.Uses()
	f.folded = make([]bool, f.ValueIDs())
	sites := make([]useSite, f.ValueIDs())
	for _, b := range f.Blocks {
		use := func(v *ir.Value, site useSite) {
			if v.Block == b {
				sites[v.ID] = site
			}
		}
		for _, v := range f.exitOperands(b) {
			use(v, useSite{len(b.Values), 1, true})
		}
		for i := len(b.Values) - 1; i >= 0 && b.Values[i].Op != ir.OpPhi; i-- {
			v, site := b.Values[i], sites[b.Values[i].ID]
			f.folded[v.ID] = f.uses[v.ID] == 1 && site.inBlock && site.depth <= maxExpressionDepth &&
				canMove(v, b.Values[i+1:site.statement])
			if !f.folded[v.ID] {
				site = useSite{i, 0, true}
			}
			site.depth++
			for j, arg := range v.Args {
				if !needsVariable(v, j) {
					use(arg, site)
				}
			}
		}
	}
}

// needsVariable reports whether v writes its i-th argument twice or only on the way to a trap, or has another reason.
func needsVariable(v *ir.Value, i int) bool {
	return v.Op == ir.OpCheckIndex || v.Op == ir.OpCheck && i > 0 || assignsItself(v)
}

// assignsItself reports whether v stores what it loads from the same place, which go vet objects to in one statement.
func assignsItself(v *ir.Value) bool {
	if v.Op == ir.OpStoreGlobal {
		return v.Args[0].Op == ir.OpLoadGlobal && v.Args[0].Global == v.Global
	}
	return v.Op == ir.OpStore && v.Args[2].Op == ir.OpLoad && slices.Equal(v.Args[2].Args, v.Args[:2])
}

// canMove reports whether v may be evaluated after the values between it and its use, or
// among them: Go fixes no order between a call and the variables that an expression reads.
func canMove(v *ir.Value, between []*ir.Value) bool {
	effects := v.Effects()
	switch {
	case v.Op == ir.OpCopy || v.Op == ir.OpLocalArray:
		return false
	case effects == ir.Effects{}:
		return true
	case len(between) > maxFoldDistance:
		return false
	}
	for _, w := range between {
		other := w.Effects()
		if effects.Observable() && other != (ir.Effects{}) || other.Writes.Overlaps(effects.Reads) {
			return false
		}
	}
	return true
}

// exitOperands returns the values that a block's exit reads, those for the phis of its successor too.
func (f *function) exitOperands(b *ir.Block) []*ir.Value {
	if b.Control != nil {
		return []*ir.Value{b.Control}
	}
	var operands []*ir.Value
	if b.Exit == ir.Jump {
		for _, phi := range b.Succs[0].Phis() {
			operands = append(operands, phi.Args[f.edge[b.ID]])
		}
	}
	return operands
}

// isStatement reports whether v is written as a statement of its own.
func (f *function) isStatement(v *ir.Value) bool { return v.Op != ir.OpPhi && !f.folded[v.ID] }

// eachRead visits the values in variables that the expressions for the operands read.
func (f *function) eachRead(operands []*ir.Value, visit func(*ir.Value)) {
	for _, v := range operands {
		switch {
		case f.folded[v.ID]:
			f.eachRead(v.Args, visit)
		case v.Op == ir.OpParam || !v.Op.IsLeaf():
			visit(v)
		}
	}
}
