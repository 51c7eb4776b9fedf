// This file decides where each block's code goes, in a function that is written with gotos.
//
// A block with one predecessor stands in place, right at the jump to it. Any other gets a label, and
// follows the code of its immediate dominator. All its predecessors are then inside that code or
// after it, so no goto enters a pair of braces, which Go forbids:
//
//	b0: jump b1                        b0
//	b1: branch c to b2, b3         loop1:              b1 has two predecessors
//	b2: jump b1               =>       if c {
//	b3: ...                                b2          in place
//	                                       goto loop1
//	                                   }
//	                                   b3              what follows a loop comes after all of it

package emit

import "github.com/m2go/m2go/translate/internal/ir"

// layout is the place of each block. Its slices are indexed by block ID.
type layout struct {
	inPlace []bool
	after   [][]*ir.Block // the labelled blocks that follow a block's code
}

// loopOrder returns the blocks in a reverse postorder that keeps those of each loop together.
func (f *function) loopOrder() []*ir.Block {
	// A header is listed with the loop around its own, where it stands for its whole loop.
	members := map[*ir.Loop][]*ir.Block{}
	for _, b := range f.Blocks {
		l := f.loops.Of(b)
		if f.loopHeadedBy(b) != nil {
			l = l.Parent
		}
		members[l] = append(members[l], b)
	}
	var order []*ir.Block
	var add func(l *ir.Loop)
	add = func(l *ir.Loop) {
		for _, b := range members[l] {
			order = append(order, b)
			if inner := f.loopHeadedBy(b); inner != nil {
				add(inner)
			}
		}
	}
	add(nil)
	return order
}

func (f *function) placeBlocks() {
	f.inPlace, f.after = make([]bool, f.BlockIDs()), make([][]*ir.Block, f.BlockIDs())
	for _, b := range f.loopOrder()[1:] {
		f.inPlace[b.ID] = f.standsInPlace(b)
		// A part lists its labelled blocks itself, side by side.
		if !f.inPlace[b.ID] && !f.isCut() {
			anchor := f.anchorOf(b)
			f.after[anchor.ID] = append(f.after[anchor.ID], b)
		}
	}
}

func (f *function) standsInPlace(b *ir.Block) bool {
	if len(b.Preds) != 1 || f.isEntry(b) {
		return false
	}
	const fewValues = 4
	l := f.loops.Of(b.Preds[0])
	leavesLoop := l != nil && !f.loops.Contains(l, b)
	isShort := f.dominators.Descendants(b) == 1 && len(b.Values) <= fewValues
	return !leavesLoop || isShort || f.isCut()
}

// anchorOf returns the block after whose code a labelled block stands: its
// immediate dominator, or the header of the outermost loop that it leaves.
func (f *function) anchorOf(b *ir.Block) *ir.Block {
	anchor := f.dominators.Parent(b)
	for l := f.loops.Of(anchor); l != nil && !f.loops.Contains(l, b); l = l.Parent {
		anchor = l.Header
	}
	return anchor
}
