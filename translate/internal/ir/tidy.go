package ir

import "slices"

// Tidy removes what a change left behind: branches on constants, unreachable
// and empty blocks, copies, phis with one value, and dead values. It leaves the
// blocks in reverse postorder, as the analyses need them.
func (f *Func) Tidy() {
	for again := true; again; {
		f.foldExits()
		f.Sort()
		f.removeCopies()
		again = slices.ContainsFunc(f.Blocks, func(b *Block) bool {
			return len(b.Succs) > 1 && b.Control.IsConst()
		})
	}
	f.Sweep()
	f.mergeBlocks()
	f.Sort()
}

// foldExits cuts the edges that can never be taken: after a check that always fails, and from a branch on a constant.
func (f *Func) foldExits() {
	for _, b := range f.Blocks {
		if i := slices.IndexFunc(b.Values, (*Value).AlwaysTraps); i >= 0 {
			b.Values = b.Values[:i+1]
			b.Disconnect()
		}
		if b.Control != nil {
			b.Control = b.Control.Source()
		}
		switch {
		case b.Exit == Branch && b.Control.IsConst():
			b.JumpOnlyTo(b.Succs[1-b.Control.Int])
		case b.Exit == Switch && b.Control.IsConst():
			b.JumpOnlyTo(b.caseFor(b.Control.Int))
		}
	}
}

// Sort puts the blocks in reverse postorder, and drops the unreachable ones.
func (f *Func) Sort() {
	type visit struct {
		block *Block
		next  int
	}
	seen := make([]bool, f.blocks)
	order := make([]*Block, 0, len(f.Blocks))
	seen[f.Entry().ID] = true
	for path := []visit{{f.Entry(), 0}}; len(path) > 0; {
		top := &path[len(path)-1]
		b := top.block
		if top.next == len(b.Succs) {
			order = append(order, b)
			path = path[:len(path)-1]
			continue
		}
		top.next++
		// The last successor goes first, so that the first comes first in the end.
		if s := b.Succs[len(b.Succs)-top.next]; !seen[s.ID] {
			seen[s.ID] = true
			path = append(path, visit{s, 0})
		}
	}
	slices.Reverse(order)
	for _, b := range order {
		b.keepPreds(seen)
	}
	f.Blocks = order
}

func (b *Block) keepPreds(kept []bool) {
	gone := func(p *Block) bool { return !kept[p.ID] }
	if !slices.ContainsFunc(b.Preds, gone) {
		return
	}
	for _, v := range b.Values {
		if v.Op == OpPhi {
			args := v.Args[:0]
			for i, arg := range v.Args {
				if !gone(b.Preds[i]) {
					args = append(args, arg)
				}
			}
			v.Args = args
		}
	}
	b.Preds = slices.DeleteFunc(b.Preds, gone)
}

// removeCopies points every use past copies, and past phis that have only one value. Sweep then removes those.
func (f *Func) removeCopies() {
	for changed := true; changed; {
		changed = false
		for v := range f.Values {
			v.SkipCopies()
			if v.Op == OpPhi {
				if only := v.onlyInput(); only != nil {
					v.Become(only)
					changed = true
				}
			}
		}
	}
	for _, b := range f.Blocks {
		if b.Control != nil {
			b.Control = b.Control.Source()
		}
	}
}

// onlyInput returns the one value besides itself that a phi can have, or nil.
func (v *Value) onlyInput() *Value {
	var only *Value
	for _, arg := range v.Args {
		if arg != v && arg != only {
			if only != nil {
				return nil
			}
			only = arg
		}
	}
	return only
}

// Sweep removes the values that have neither a use nor an effect.
func (f *Func) Sweep() {
	live := make([]bool, f.values)
	var work []*Value
	mark := func(v *Value) {
		if v != nil && !live[v.ID] {
			live[v.ID] = true
			work = append(work, v)
		}
	}
	for _, b := range f.Blocks {
		mark(b.Control)
		for _, v := range b.Values {
			if v.Op != OpLocalArray && v.Effects().Observable() {
				mark(v)
			}
		}
	}
	for len(work) > 0 {
		v := work[len(work)-1]
		work = work[:len(work)-1]
		for _, arg := range v.Args {
			mark(arg)
		}
	}
	for _, b := range f.Blocks {
		b.Values = slices.DeleteFunc(b.Values, func(v *Value) bool { return !live[v.ID] })
	}
}

// mergeBlocks joins each block with a successor that only it leads to, and then bypasses the empty ones.
func (f *Func) mergeBlocks() {
	for _, b := range f.Blocks {
		for b.Exit == Jump && len(b.Succs[0].Preds) == 1 && b.Succs[0] != b {
			next := b.Succs[0]
			for _, v := range next.Values {
				b.Append(v)
			}
			b.takeExit(next)
			next.Values, next.Preds = nil, nil
		}
	}
	for _, b := range f.Blocks {
		if b.Exit == Jump && len(b.Values) == 0 && b.Succs[0] != b {
			b.bypass()
		}
	}
}

// bypass sends the predecessors of an empty block straight to its successor, where they can go.
func (b *Block) bypass() {
	target := b.Succs[0]
	phis, edge := target.Phis(), -1
	if len(phis) > 0 {
		const mostPreds = 256 // finding the edge takes time in step with their number
		if len(b.Preds) > 1 || len(target.Preds) > mostPreds {
			return // the block stays, to hold the assignments to the phis
		}
		edge = target.PredIndex(b)
	}
	b.Preds = slices.DeleteFunc(b.Preds, func(p *Block) bool {
		if p.Exit == Switch || slices.Contains(p.Succs, target) {
			return false
		}
		p.Succs[slices.Index(p.Succs, b)] = target
		target.Preds = append(target.Preds, p)
		for _, phi := range phis {
			phi.Args = append(phi.Args, phi.Args[edge])
		}
		return true
	})
	if target.Label == "" {
		target.Label = b.Label
	}
}
