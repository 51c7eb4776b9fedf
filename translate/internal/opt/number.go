package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// numberValues simplifies arithmetic, and replaces each value by an equal one that
// dominates it. What a branch or a check has established counts as such a value.
func numberValues(f *ir.Func) {
	// A round can leave work for the next: new values, and phis that have lost an input.
	for range 4 {
		n := &numbering{f: f, dominators: f.Dominators(), table: map[valueKey]*ir.Value{}, definedAt: map[*ir.Value]int{}}
		n.summariseWrites()
		n.visit(f.Entry(), nil)
		if f.Tidy(); !n.again {
			return
		}
	}
}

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

type numbering struct {
	f          *ir.Func
	dominators *ir.Dominators
	table      map[valueKey]*ir.Value
	undo       []numbered
	definedAt  map[*ir.Value]int // as the length of undo
	writes     []ir.Memory       // by block ID
	again      bool
}

type numbered struct {
	key   valueKey
	value *ir.Value
}

func (n *numbering) define(key valueKey, v *ir.Value) {
	n.undo = append(n.undo, numbered{key, n.table[key]})
	n.table[key] = v
}

func (n *numbering) visit(b *ir.Block, memory knownMemory) {
	mark := len(n.undo)
	if len(b.Preds) == 1 && b.Preds[0].Exit == ir.Branch {
		n.assume(b.Preds[0].Control, b.Preds[0].Succs[0] == b)
	} else if len(b.Preds) > 1 {
		memory = memory.without(n.writesOnTheWayTo(b))
	}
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

// lookUp returns a value equal to v, or nil after noting what v makes known.
func (n *numbering) lookUp(b *ir.Builder, v *ir.Value, memory *knownMemory) *ir.Value {
	switch {
	case v.Op.IsArithmetic() || v.Op == ir.OpSubslice:
		if v.Op == ir.OpSelect {
			v.Args[0] = n.decided(v.Args[0])
		}
		if simpler := b.Simplify(v.Op, v.Type, v.Args); simpler != nil {
			n.again = true
			return simpler
		}
		key := keyOf(v.Op, v.Type, v.Args...)
		// Keeping a value for very long costs more than computing it again.
		const farthest = 1000
		if equal := n.table[key]; equal != nil && (equal.IsConst() || len(n.undo)-n.definedAt[equal] < farthest) {
			return equal
		}
		n.define(key, v)
		n.definedAt[v] = len(n.undo)
	case v.Op == ir.OpCheck:
		if v.Args[0] = n.decided(v.Args[0]); v.Args[0].Is(1) {
			v.Remove()
		} else {
			n.assume(v.Args[0], true)
		}
	case v.Op == ir.OpCheckIndex:
		key := keyOf(v.Op, ir.Void, v.Args[0], v.Args[1])
		if length, known := v.Args[0].KnownLength(); known {
			key.args[0] = n.f.Const(ir.I32, length)
		}
		if n.table[key] != nil {
			v.Remove()
		} else {
			n.define(key, v)
		}
	default:
		return memory.visit(v)
	}
	return nil
}

func conditionKey(condition *ir.Value) valueKey {
	if condition.Op.IsComparison() {
		return keyOf(condition.Op, ir.Bool, condition.Args...)
	}
	return keyOf(ir.OpCopy, ir.Bool, condition)
}

// decided returns a condition's value if that is known here, and otherwise the condition.
func (n *numbering) decided(condition *ir.Value) *ir.Value {
	if condition.Type == ir.Bool {
		if known := n.table[conditionKey(condition)]; known != nil && known.IsConst() {
			return known
		}
	}
	return condition
}

func (n *numbering) assume(condition *ir.Value, holds bool) {
	if condition.IsConst() {
		return
	}
	n.define(conditionKey(condition), n.f.Bool(holds))
	if condition.Op == ir.OpNot {
		n.assume(condition.Args[0], !holds)
	}
	if !condition.Op.IsComparison() || !condition.Args[0].Type.IsInteger() {
		return
	}
	know := func(op ir.Op, x, y *ir.Value, holds bool) { n.define(keyOf(op, ir.Bool, x, y), n.f.Bool(holds)) }
	switch op, x, y := relation(condition, holds); op {
	case ir.OpEq, ir.OpNe:
		know(ir.OpEq, x, y, op == ir.OpEq)
		know(ir.OpNe, x, y, op == ir.OpNe)
	case ir.OpLt:
		know(ir.OpLt, x, y, true)
		know(ir.OpLe, y, x, false)
		fallthrough
	default:
		know(ir.OpLe, x, y, true)
		know(ir.OpLt, y, x, false)
	}
}

// relation returns what is true of two integers when their comparison holds, or when it does not.
func relation(comparison *ir.Value, holds bool) (op ir.Op, x, y *ir.Value) {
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

func (n *numbering) summariseWrites() {
	n.writes = make([]ir.Memory, n.f.BlockIDs())
	for v := range n.f.Values {
		n.writes[v.Block.ID] = n.writes[v.Block.ID].With(v.Effects().Writes)
	}
}

// writesOnTheWayTo returns what may be written between a block's dominator and the block.
func (n *numbering) writesOnTheWayTo(b *ir.Block) ir.Memory {
	const farthest = 64 // blocks; it keeps the pass linear
	var written ir.Memory
	seen := []*ir.Block{n.dominators.Parent(b)}
	for work := []*ir.Block{b}; len(work) > 0; work = work[1:] {
		for _, p := range work[0].Preds {
			if len(seen) > farthest {
				return ir.Everything
			}
			if !slices.Contains(seen, p) {
				seen, work, written = append(seen, p), append(work, p), written.With(n.writes[p.ID])
			}
		}
	}
	return written
}
