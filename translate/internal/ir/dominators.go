package ir

import "slices"

// Dominators is the dominator tree of a function.
type Dominators struct {
	parent      []*Block // all by block ID
	children    [][]*Block
	order       []int32
	first, last []int32 // the preorder numbers of the block, and of the last one that it dominates
}

// Dominators computes the tree, by the iteration of Cooper, Harvey and Kennedy.
// A block dominates another if every path from the entry to the other passes it. A block's parent in the
// tree is the nearest common ancestor of its predecessors; loops make it necessary to repeat that until nothing changes.
//
// The blocks must be reachable and in reverse postorder, as after Tidy.
func (f *Func) Dominators() *Dominators {
	n := f.blocks
	d := &Dominators{make([]*Block, n), make([][]*Block, n), make([]int32, n), make([]int32, n), make([]int32, n)}
	for i, b := range f.Blocks {
		d.order[b.ID] = int32(i)
	}
	d.parent[f.Entry().ID] = f.Entry()
	for changed := true; changed; {
		changed = false
		for _, b := range f.Blocks[1:] {
			if parent := d.meetOfPreds(b); parent != d.parent[b.ID] {
				d.parent[b.ID], changed = parent, true
			}
		}
	}
	d.parent[f.Entry().ID] = nil

	// A subtree is a range of preorder numbers, which makes Dominates two comparisons.
	size := make([]int32, n)
	for i := len(f.Blocks) - 1; i > 0; i-- {
		b := f.Blocks[i]
		size[d.parent[b.ID].ID] += size[b.ID] + 1
	}
	d.last[f.Entry().ID] = size[f.Entry().ID]
	for _, b := range f.Blocks[1:] {
		parent := d.parent[b.ID]
		d.first[b.ID] = d.first[parent.ID] + 1
		if elder := d.children[parent.ID]; len(elder) > 0 {
			d.first[b.ID] = d.last[elder[len(elder)-1].ID] + 1
		}
		d.last[b.ID] = d.first[b.ID] + size[b.ID]
		d.children[parent.ID] = append(d.children[parent.ID], b)
	}
	return d
}

// meetOfPreds returns the nearest common ancestor of the predecessors that are in the tree so far.
func (d *Dominators) meetOfPreds(b *Block) *Block {
	var meet *Block
	// With very many predecessors, each block on their paths must be climbed only once.
	var climbed map[*Block]bool
	if len(b.Preds) > 8 {
		climbed = map[*Block]bool{}
	}
	for _, p := range b.Preds {
		if d.parent[p.ID] == nil {
			continue
		}
		if meet == nil {
			meet = p
		}
		for p != meet && !climbed[p] {
			if d.order[p.ID] < d.order[meet.ID] {
				p, meet = meet, p
			}
			if climbed != nil {
				climbed[p] = true
			}
			p = d.parent[p.ID]
		}
	}
	return meet
}

// Parent returns the immediate dominator, or nil for the entry.
func (d *Dominators) Parent(b *Block) *Block { return d.parent[b.ID] }

// Children returns the blocks that b immediately dominates, in reverse postorder.
func (d *Dominators) Children(b *Block) []*Block { return d.children[b.ID] }

// Dominates reports whether every path to b passes a. A block dominates itself.
func (d *Dominators) Dominates(a, b *Block) bool {
	return d.first[a.ID] <= d.first[b.ID] && d.first[b.ID] <= d.last[a.ID]
}

// Descendants counts the blocks that b dominates, itself too.
func (d *Dominators) Descendants(b *Block) int { return int(d.last[b.ID]-d.first[b.ID]) + 1 }

// HeadsCycle reports whether an edge leads back to b. Every cycle has such a block, even one that is no natural loop.
func (d *Dominators) HeadsCycle(b *Block) bool {
	return slices.ContainsFunc(b.Preds, func(p *Block) bool { return d.order[p.ID] >= d.order[b.ID] })
}

// HasStrayBackEdge reports whether b heads a cycle that is no natural loop, because control can enter it elsewhere too.
func (d *Dominators) HasStrayBackEdge(b *Block) bool {
	return slices.ContainsFunc(b.Preds, func(p *Block) bool { return d.order[p.ID] >= d.order[b.ID] && !d.Dominates(b, p) })
}

// OnlyEntry returns the one predecessor through which control enters a block from outside
// what the block dominates, or nil if there are several. For a loop's header that is the way into the loop.
func (d *Dominators) OnlyEntry(b *Block) *Block {
	var entry *Block
	for _, pred := range b.Preds {
		if d.Dominates(b, pred) {
			continue
		}
		if entry != nil {
			return nil
		}
		entry = pred
	}
	return entry
}
