package opt

import "github.com/m2go/m2go/translate/internal/ir"

// moveIn returns the store of a loop that only fills or copies a run of elements, and the load if it copies.
func (n *nest) moveIn(l *ir.Loop, c *counter) (store, load *ir.Value) {
	if c == nil || len(l.Own) != 2 || c.body.Exit != ir.Jump || !c.step.Is(1) || len(l.Header.Values) != 2 || len(l.Header.Phis()) != 1 {
		return nil, nil
	}
	for _, v := range c.body.Values {
		switch {
		case v.Op == ir.OpStore && store == nil:
			store = v
		case v.Op == ir.OpLoad && load == nil:
			load = v
		case v.Op != ir.OpAdd && v.Op != ir.OpCheckIndex:
			return nil, nil
		}
	}
	switch {
	case store == nil || n.offsetFrom(l, c, store.Args[1]) == nil:
	case load == nil && n.isInvariant(l, store.Args[2]):
		return store, nil
	case load == store.Args[2] && n.offsetFrom(l, c, load.Args[1]) != nil && !load.Effects().Reads.Overlaps(store.Effects().Writes):
		return store, load
	}
	return nil, nil
}

// offsetFrom returns the invariant that an index adds to the counter, or nil.
func (n *nest) offsetFrom(l *ir.Loop, c *counter, index *ir.Value) *ir.Value {
	if index == c.phi {
		return l.Header.Func.Int(0)
	}
	for i, arg := range index.Args {
		if index.Op == ir.OpAdd && arg == c.phi && n.isInvariant(l, index.Args[1-i]) {
			return index.Args[1-i]
		}
	}
	return nil
}

// replaceByMove turns a loop without checks that fills or copies into one operation, and reports whether it did.
func (n *nest) replaceByMove(l *ir.Loop, inRange map[*ir.Value]bool) bool {
	c := n.counterOf(l)
	store, load := n.moveIn(l, c)
	if store == nil || !inRange[store] || load != nil && !inRange[load] || holds(l.Own, ir.OpCheckIndex) {
		return false
	}
	header, ahead := l.Header, ir.NewBuilder(n.preheader[l])
	end := c.bound
	if c.inclusive {
		end = ahead.With(ir.OpAdd, end, 1)
	}
	final, runs := ahead.Binary(ir.OpMax, c.start, end), ahead.Binary(ir.OpLt, c.start, end)

	c.body.Values = nil
	b := ir.NewBuilder(c.body)
	b.At = store.At
	at := func(access, count *ir.Value) *ir.Value {
		return b.Binary(ir.OpAdd, count, n.offsetFrom(l, c, access.Args[1]))
	}
	if load == nil {
		b.Emit(ir.OpFill, ir.Void, store.Args[0], at(store, c.start), at(store, end), store.Args[2])
	} else {
		b.Emit(ir.OpMove, ir.Void, store.Args[0], at(store, c.start), at(store, end), load.Args[0], at(load, c.start))
	}
	// The header now only decides whether to move at all.
	if header.Succs[0] != c.body {
		header.Succs[0], header.Succs[1] = header.Succs[1], header.Succs[0]
	}
	header.Control = runs
	c.body.Redirect(header, header.SplitEdge(1))
	c.phi.Become(final)
	return true
}
