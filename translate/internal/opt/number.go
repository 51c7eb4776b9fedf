package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// numberAll is numberValues for the whole program. It first renews the summaries that tell what a call may change.
func (o *optimiser) numberAll() {
	analysis.SummariseEffects(o.Program)
	for _, f := range o.Funcs {
		numberValues(f)
	}
}

// numberValues is global value numbering. It simplifies arithmetic, and replaces each value by
// an equal one that dominates it. What a branch or a check has established counts as such a value:
//
//	if y != 0 {                    if y != 0 {
//		check y != 0
//		q = x / y          =>          q = x / y
//		r = x / y + 0                  r = q
//
// The earlier value has been computed on every path to the later one, from the same operands. A check
// goes only where the same one has passed. number_memory.go extends this to loads and calls.
func numberValues(f *ir.Func) {
	// A round can leave work for the next: new values, and phis that have lost an input.
	const rounds = 4
	for range rounds {
		n := &numbering{f: f, dominators: f.Dominators(), table: map[valueKey]*ir.Value{}, definedAt: map[*ir.Value]int{}}
		n.summariseWrites()
		n.visit(f.Entry(), nil)
		f.Tidy()
		if !n.again {
			return
		}
	}
}

// valueKey is what makes two computations equal.
type valueKey struct {
	op   ir.Op
	t    ir.Type
	args [3]*ir.Value
}

func keyOf(op ir.Op, t ir.Type, args ...*ir.Value) valueKey {
	key := valueKey{op: op, t: t}
	copy(key.args[:], args)
	if op.IsCommutative() && args[0].ID > args[1].ID {
		key.args[0], key.args[1] = args[1], args[0]
	}
	return key
}

// numbering is one traversal of the dominator tree. The table holds what is known on the way to the block at hand.
type numbering struct {
	f          *ir.Func
	dominators *ir.Dominators
	table      map[valueKey]*ir.Value
	undo       []tableEntry      // the entries that leaving a subtree restores
	definedAt  map[*ir.Value]int // as the length of undo
	writes     []ir.Memory       // by block ID
	again      bool              // another round may find more
}

type tableEntry struct {
	key   valueKey
	value *ir.Value
}

func (n *numbering) define(key valueKey, v *ir.Value) {
	n.undo = append(n.undo, tableEntry{key, n.table[key]})
	n.table[key] = v
}

func (n *numbering) visit(b *ir.Block, memory knownMemory) {
	mark := len(n.undo)
	entry := n.dominators.OnlyEntry(b)
	if entry != nil && entry.Exit == ir.Branch {
		n.assume(entry.Control, entry.Succs[0] == b)
	}
	if len(b.Preds) > 1 {
		memory = memory.without(n.writesOnTheWayTo(b))
	}
	// The block is built anew, so that what simplifying makes comes just ahead of its use.
	values := b.Values
	b.Values = make([]*ir.Value, 0, len(values))
	builder := ir.NewBuilder(b)
	for _, v := range values {
		v.SkipCopies()
		builder.At = v.At
		if equal := n.lookUp(builder, v, &memory); equal != nil {
			v.Become(equal)
		}
		b.Append(v)
	}
	if b.Control != nil {
		b.Control = n.decided(b.Control.Source())
		n.again = n.again || b.Exit == ir.Branch && b.Control.IsConst()
	}
	for _, child := range n.dominators.Children(b) {
		n.visit(child, slices.Clone(memory))
	}
	for _, old := range slices.Backward(n.undo[mark:]) {
		n.table[old.key] = old.value
	}
	n.undo = n.undo[:mark]
}

// lookUp returns a value equal to v. If there is none, it records what v makes known, and returns nil.
func (n *numbering) lookUp(b *ir.Builder, v *ir.Value, memory *knownMemory) *ir.Value {
	switch {
	case v.Op.IsArithmetic() || v.Op == ir.OpSubslice:
		return n.lookUpArithmetic(b, v)
	case v.Op == ir.OpCheck:
		v.Args[0] = n.decided(v.Args[0])
		if v.Args[0].Is(1) {
			v.Remove()
		} else {
			n.assume(v.Args[0], true)
		}
	case v.Op == ir.OpCheckIndex:
		key := keyOf(v.Op, ir.Void, v.Args[0], v.Args[1])
		if length, known := v.Args[0].KnownLength(); known {
			key.args[0] = n.f.Const(ir.I32, length) // One check serves all arrays of that length.
		}
		if n.table[key] != nil {
			v.Remove()
		} else {
			n.define(key, v)
		}
	default:
		return memory.lookUp(v)
	}
	return nil
}

func (n *numbering) lookUpArithmetic(b *ir.Builder, v *ir.Value) *ir.Value {
	if v.Op == ir.OpSelect {
		v.Args[0] = n.decided(v.Args[0])
	}
	if simpler := b.Simplify(v.Op, v.Type, v.Args); simpler != nil {
		n.again = true
		return simpler
	}
	// Keeping a value for very long costs more than computing it again.
	const farthest = 1000
	key := keyOf(v.Op, v.Type, v.Args...)
	equal := n.table[key]
	if equal != nil && (equal.IsConst() || len(n.undo)-n.definedAt[equal] < farthest) {
		return equal
	}
	n.define(key, v)
	n.definedAt[v] = len(n.undo)
	return nil
}

// conditionKey returns the key under which the table holds the outcome of a condition.
func conditionKey(condition *ir.Value) valueKey {
	if condition.Op.IsComparison() {
		return keyOf(condition.Op, ir.Bool, condition.Args...)
	}
	return keyOf(ir.OpCopy, ir.Bool, condition)
}

// decided returns a condition's value if that is known here, and otherwise the condition.
func (n *numbering) decided(condition *ir.Value) *ir.Value {
	if condition.Type != ir.Bool {
		return condition
	}
	if known := n.table[conditionKey(condition)]; known != nil && known.IsConst() {
		return known
	}
	return condition
}

// assume records the outcome of a condition, and of the other comparisons that follow from it.
func (n *numbering) assume(condition *ir.Value, holds bool) {
	if condition.IsConst() {
		return
	}
	n.define(conditionKey(condition), n.f.Bool(holds))
	if condition.Op == ir.OpNot {
		n.assume(condition.Args[0], !holds)
	}
	// Nothing follows for reals, since NaN fails a comparison and its opposite alike.
	if !condition.Op.IsComparison() || !condition.Args[0].Type.IsInteger() {
		return
	}
	know := func(op ir.Op, x, y *ir.Value, holds bool) { n.define(keyOf(op, ir.Bool, x, y), n.f.Bool(holds)) }
	op, x, y := analysis.Relation(condition, holds)
	if op == ir.OpEq || op == ir.OpNe {
		know(ir.OpEq, x, y, op == ir.OpEq)
		know(ir.OpNe, x, y, op == ir.OpNe)
		return
	}
	know(ir.OpLe, x, y, true)
	know(ir.OpLt, y, x, false)
	if op == ir.OpLt {
		know(ir.OpLt, x, y, true)
		know(ir.OpLe, y, x, false)
	}
}
