package opt

import "github.com/m2go/m2go/translate/internal/ir"

// replaceByMove turns a fast copy of a loop that only fills or copies its window into one operation.
func (n *nest) replaceByMove(l *ir.Loop) {
	c := n.counterOf(l)
	if c == nil || len(l.Own) != 2 || c.body.Exit != ir.Jump || len(l.Header.Phis()) != 1 ||
		effectsOf(l.Own[:1]) != (ir.Effects{}) {
		return
	}
	var store *ir.Value
	for _, v := range c.body.Values {
		if v.Effects().Observable() {
			if store != nil {
				return
			}
			store = v
		}
	}
	walksWindow := func(v *ir.Value, op ir.Op) bool {
		return v != nil && v.Op == op && v.Args[0].Op == ir.OpSubslice && v.Args[1] == c.phi
	}
	if !walksWindow(store, ir.OpStore) {
		return
	}
	b := ir.NewBuilder(n.preheader[l])
	b.At = store.At
	switch to, value := store.Args[0], store.Args[2]; {
	case n.isInvariant(l, value):
		b.Emit(ir.OpFill, ir.Void, to, value)
	case walksWindow(value, ir.OpLoad) && !value.Effects().Reads.Overlaps(to.ElementMemory()):
		b.Emit(ir.OpMove, ir.Void, to, value.Args[0])
	default:
		return
	}
	if c.step > 0 {
		c.phi.Become(c.bound)
	} else {
		c.phi.Become(b.Int(-1))
	}
	l.Header.Control = b.Bool(l.Header.Succs[0] != c.body)
}
