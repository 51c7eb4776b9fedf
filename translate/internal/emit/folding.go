// This file folds values into expressions. In the IR each operation stands alone. A value that is
// used once, later in its own block, can be written at that use, and then needs no variable:
//
//	v1 = load a, i
//	v2 = mul v1, 10     =>     m.total = a[i]*10 + d
//	v3 = add v2, d
//	storeglobal total, v3
//
// That delays the value until the statement which holds it, so it must not pass anything whose order
// with it matters. With a store to a between v1 and the last line, v1 would stay a statement.

package emit

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

const (
	maxExpressionDepth = 8  // keeps lines readable, and the Go compiler's recursion shallow
	maxFoldDistance    = 40 // keeps the search for a conflict short
)

// folding says which values are written inside the expression that uses them.
type folding struct {
	uses   []int32 // by value ID
	folded []bool  // by value ID
	edge   []int   // by block ID: a jumping block's index among its successor's predecessors
}

// useSite is the place of a value in the expression tree of a statement.
type useSite struct {
	statement int      // the statement's index in its block; the exit comes after the last value
	depth     int      // 0 for the statement itself
	parent    *useSite // the operation that has the value as an operand
	operand   int      // which operand, counted from the left
}

// folder is the state of findFolds.
type folder struct {
	*function
	sites []*useSite // by value ID; nil unless the value is used in its own block
}

func (f *function) findFolds() {
	f.folding = folding{uses: f.Uses(), folded: make([]bool, f.ValueIDs()), edge: make([]int, f.BlockIDs())}
	for _, b := range f.Blocks {
		for i, pred := range b.Preds {
			f.edge[pred.ID] = i
		}
	}
	fo := folder{f, make([]*useSite, f.ValueIDs())}
	for _, b := range f.Blocks {
		fo.foldBlock(b)
	}
}

// foldBlock works backwards, so that the place of each value's user is known when the value is reached.
func (fo folder) foldBlock(b *ir.Block) {
	fo.noteUses(b, fo.exitOperands(b), &useSite{statement: len(b.Values)})
	for i, v := range slices.Backward(b.Values) {
		if v.Op == ir.OpPhi {
			break
		}
		fo.folded[v.ID] = fo.canFold(v, i)
		if !fo.folded[v.ID] {
			fo.sites[v.ID] = &useSite{statement: i}
		}
		fo.noteUses(b, foldableOperands(v), fo.sites[v.ID])
	}
}

func (fo folder) noteUses(b *ir.Block, operands []*ir.Value, user *useSite) {
	for i, v := range operands {
		if v.Block == b {
			fo.sites[v.ID] = &useSite{statement: user.statement, depth: user.depth + 1, parent: user, operand: i}
		}
	}
}

// foldableOperands returns the arguments that may be written inside v, from left to right.
func foldableOperands(v *ir.Value) []*ir.Value {
	switch {
	case v.Op == ir.OpCheckIndex:
		return nil // It writes each argument twice.
	case v.Op == ir.OpCheck:
		return v.Args[:1] // The rest are evaluated only on the way to the trap.
	case assignsItself(v):
		return nil
	case v.Op.IsComparison() && readsBetterMirrored(v):
		return []*ir.Value{v.Args[1], v.Args[0]}
	}
	return v.Args
}

// assignsItself reports whether v stores what it loads from the same place, which go vet objects to in one statement.
func assignsItself(v *ir.Value) bool {
	if v.Op == ir.OpStoreGlobal {
		return v.Args[0].Op == ir.OpLoadGlobal && v.Args[0].Global == v.Global
	}
	return v.Op == ir.OpStore && v.Args[2].Op == ir.OpLoad && slices.Equal(v.Args[2].Args, v.Args[:2])
}

// canFold reports whether v, at an index of its block, can be written at its use.
func (fo folder) canFold(v *ir.Value, index int) bool {
	site := fo.sites[v.ID]
	switch {
	case fo.uses[v.ID] != 1 || site == nil || site.depth > maxExpressionDepth:
		return false
	case v.Op == ir.OpCopy || v.Op == ir.OpLocalArray:
		return false // These exist in order to have a variable.
	case fo.Structured && v.Name != "":
		return false // The reader will look for the program's variable.
	}
	between := v.Block.Values[index+1 : site.statement]
	// A guard moves with the operation that it guards, or neither does.
	if guard := guardOf(v); guard != nil && !fo.canDelay(guard, site, between) {
		return false
	}
	return fo.canDelay(v, site, between)
}

// canDelay reports whether v may be evaluated at a site, and so after or among the values that lie between.
func (fo folder) canDelay(v *ir.Value, site *useSite, between []*ir.Value) bool {
	effects := v.Effects()
	if effects == (ir.Effects{}) {
		return true
	}
	if len(between) > maxFoldDistance {
		return false
	}
	for _, w := range between {
		var safe bool
		if fo.Structured {
			safe = commute(v, w) || staysAhead(v, site, w, fo.sites[w.ID])
		} else {
			// A call is not delayed even past an unrelated load, whose result Go would have to spill across it.
			other := w.Effects()
			safe = !other.Writes.Overlaps(effects.Reads) && (!effects.Observable() || other == ir.Effects{})
		}
		if !safe {
			return false
		}
	}
	return true
}

// commute reports whether v, which comes first, and w may be evaluated in either order.
func commute(v, w *ir.Value) bool {
	first, second := v.Effects(), w.Effects()
	switch {
	case first.Observable() && second.Observable():
		return false
	case first.MayTrap && reliesOnEarlierCheck(w):
		return false
	}
	return !first.Writes.Overlaps(second.Reads) && !second.Writes.Overlaps(first.Reads)
}

// reliesOnEarlierCheck reports whether Go itself could panic at v, if v ran ahead of its turn.
func reliesOnEarlierCheck(v *ir.Value) bool {
	mayPanic := v.Op == ir.OpLoad || v.Op == ir.OpSubslice || v.Op.IsDivision() && !v.CanSpeculate()
	return mayPanic && guardOf(v) == nil
}

// staysAhead reports whether Go is bound to evaluate v before w, given their sites. It evaluates an
// operand before its operation, and calls from left to right. It fixes no other order: in m.x + m.f()
// it may read m.x after the call.
func staysAhead(v *ir.Value, vSite *useSite, w *ir.Value, wSite *useSite) bool {
	if vSite.statement != wSite.statement {
		return false
	}
	for vSite.depth > wSite.depth {
		vSite = vSite.parent
	}
	if vSite == wSite {
		return true // v is a part of an operand of w.
	}
	for wSite.depth > vSite.depth {
		wSite = wSite.parent
	}
	for vSite.parent != wSite.parent {
		vSite, wSite = vSite.parent, wSite.parent
	}
	return isCall(v) && isCall(w) && vSite.operand < wSite.operand
}

// isCall reports whether v is written as a call of a function or a method.
func isCall(v *ir.Value) bool {
	return v.Op == ir.OpCall || v.Op == ir.OpIntrinsic || v.Op == ir.OpMakeArray
}

// exitOperands returns the values that a block's exit reads, those for the phis of its successor too.
// It needs the phis, and so serves only until the function leaves SSA form.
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

// eachRead visits the values in variables that the expressions for some operands read.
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

// sameExpression reports whether two operands are written alike.
func (f *function) sameExpression(x, y *ir.Value) bool {
	if x == y {
		return true
	}
	return f.folded[x.ID] && f.folded[y.ID] && x.Op == y.Op && x.Type == y.Type && x.Global == y.Global &&
		!isCall(x) && slices.EqualFunc(x.Args, y.Args, f.sameExpression)
}
