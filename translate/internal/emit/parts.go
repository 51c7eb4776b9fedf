// This file cuts a very large function into parts, since the time and memory that Go's compiler
// needs grow much faster than the size of a function.
//
// Each block at which control can come into a part is an entry, and has a number.
// trampoline.go writes the parts, and the loop that leads from one to the next.

package emit

import (
	"cmp"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

const (
	defaultPartSize = 2000 // in the units of cost

	// A part may end at this fraction of its size where that cuts no direct jump. Around a hub, the parts then have
	// so few entries that Go searches for one with branches, which are predicted better than the jump of a table.
	earlyFraction = 10
	// mostInHub bounds the values of a hub, since they are repeated at each jump to it.
	mostInHub = 8
)

// part is a Go function: a whole function of the program, or a piece of one.
type part struct {
	blocks  []*ir.Block
	used    []*variable
	labels  []*label
	labelOf map[*ir.Block]*label
	defined int // counts the labels written so far

	dispatches bool // a goto refers to dispatchLabel
}

// cutting is how a function is cut. It is zero for one that is not.
type cutting struct {
	frameType string
	parts     []*part
	partOf    []*part             // by block ID
	entries   map[*ir.Block][]int // the numbers of each entry; only a target of the hub has several
	// hub is the function's own switch on where to go, if it has one. Its targets
	// keep their numbers as entries, so each part's switch stands in for it.
	hub *ir.Block

	handover
}

func (c *cutting) isCut() bool { return c.parts != nil }

func (c *cutting) isEntry(b *ir.Block) bool { return len(c.entries[b]) > 0 }

// isTooLarge reports whether to cut the function. Structured Go is no exception, although its
// parts have gotos: at four times this limit, one function takes Go minutes and gigabytes.
func (f *function) isTooLarge() bool { return cost(f.Blocks...) > 2*f.PartSize }

// cost estimates how much code Go will make of some blocks.
func cost(blocks ...*ir.Block) int {
	size := ir.Size(blocks)
	for _, b := range blocks {
		for _, v := range b.Values {
			if v.Op == ir.OpIntrinsic || v.Op == ir.OpCheck || v.Op == ir.OpCheckIndex {
				size++
			}
		}
	}
	return size
}

func (f *function) cut() {
	f.frameType = f.topLevel.claim(f.funcNames[f.Func] + "Frame")
	f.entries, f.partOf = map[*ir.Block][]int{}, make([]*part, f.BlockIDs())
	numbers := 0
	addEntry := func(b *ir.Block) {
		f.entries[b] = append(f.entries[b], numbers)
		numbers++
		for _, v := range f.liveIn[b.ID] {
			f.variableOf[v.ID].shared = true
		}
	}
	f.hub = f.findHub()
	if f.hub != nil {
		for _, s := range f.hub.Succs {
			addEntry(s)
		}
	}
	order := f.partOrder()
	f.fillParts(order)
	for _, b := range order {
		fromOutside := slices.ContainsFunc(b.Preds, func(p *ir.Block) bool { return f.partOf[p.ID] != f.partOf[b.ID] })
		if !f.isEntry(b) && (fromOutside || b == f.Entry()) {
			addEntry(b)
		}
	}
	f.planHandover()
}

// findHub returns the largest switch that stands nearly alone in its block, or nil.
func (f *function) findHub() *ir.Block {
	var hub *ir.Block
	for _, b := range f.Blocks[1:] {
		if b.Exit == ir.Switch && b.Cases == nil && len(b.Values) <= mostInHub && (hub == nil || len(b.Succs) > len(hub.Succs)) {
			hub = b
		}
	}
	return hub
}

// partOrder returns the blocks but the hub, in the order in which they fill the parts.
// Each target of the hub is followed by the blocks that it leads to, and the targets keep their order.
func (f *function) partOrder() []*ir.Block {
	order := slices.DeleteFunc(f.loopOrder(), func(b *ir.Block) bool { return b == f.hub })
	rank := make([]int, f.BlockIDs())
	for _, b := range f.Blocks[1:] {
		if f.isEntry(b) {
			rank[b.ID] = 1 + f.entries[b][0]
		} else {
			rank[b.ID] = rank[b.Preds[0].ID] // The first predecessor comes earlier in reverse postorder.
		}
	}
	slices.SortStableFunc(order, func(a, b *ir.Block) int { return cmp.Compare(rank[a.ID], rank[b.ID]) })
	return order
}

// findSeams reports for each place in an order whether a part can start there without cutting a direct jump.
// A jump that is longer than a part does not count, since it leaves its part in any case.
func (f *function) findSeams(order []*ir.Block) []bool {
	place, costBefore := make([]int, f.BlockIDs()), make([]int, len(order)+1)
	for i, b := range order {
		place[b.ID] = i
		costBefore[i+1] = costBefore[i] + cost(b)
	}
	farthest := make([]int, len(order)) // the last place that a jump joins with each one
	for i, b := range order {
		for _, s := range b.Succs {
			first, last := min(i, place[s.ID]), max(i, place[s.ID])
			if s != f.hub && costBefore[last]-costBefore[first] <= f.PartSize {
				farthest[first] = max(farthest[first], last)
			}
		}
	}
	seams := make([]bool, len(order))
	joined := 0
	for i := range order {
		seams[i] = joined < i
		joined = max(joined, farthest[i])
	}
	return seams
}

// fillParts starts a new part at a seam ahead of a target of the hub, or else
// when one is full, at a place outside the small loops if one comes soon.
func (f *function) fillParts(order []*ir.Block) {
	seams := f.findSeams(order)
	var current *part
	size := 0
	for i, b := range order {
		l := f.loops.Of(b)
		limit := f.PartSize * 3 / 2
		switch {
		case seams[i] && f.isEntry(b):
			limit = f.PartSize / earlyFraction
		case l == nil || l.Header == b || l.Header == f.hub && f.isEntry(b):
			limit = f.PartSize
		}
		if current == nil || size > limit {
			current, size = &part{}, 0
			f.parts = append(f.parts, current)
		}
		current.blocks = append(current.blocks, b)
		f.partOf[b.ID] = current
		size += cost(b)
	}
}
