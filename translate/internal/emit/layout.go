package emit

import (
	"cmp"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// layout says where each block's code goes. A block with one predecessor stands
// right at the jump to it. Any other gets a label, after the code of a block
// that dominates it, so that every goto stays inside the braces around its label.
type layout struct {
	dominators *ir.Dominators
	loops      *ir.Loops
	order      []*ir.Block   // a reverse postorder that keeps the blocks of a loop together
	inPlace    []bool        // by block ID
	after      [][]*ir.Block // by block ID: the labelled blocks that follow its code
}

func (f *function) analyse() {
	f.dominators = f.Dominators()
	f.loops = f.Loops(f.dominators)
	// Each loop's blocks move up to its header.
	members := map[*ir.Loop][]*ir.Block{}
	for _, b := range f.Blocks {
		l := f.loops.Of(b)
		if l != nil && l.Header == b {
			l = l.Parent
		}
		members[l] = append(members[l], b)
	}
	var add func(l *ir.Loop)
	add = func(l *ir.Loop) {
		for _, b := range members[l] {
			f.order = append(f.order, b)
			if inner := f.loops.Of(b); inner != l {
				add(inner)
			}
		}
	}
	add(nil)
}

func (f *function) placeBlocks() {
	f.inPlace, f.after = make([]bool, f.BlockIDs()), make([][]*ir.Block, f.BlockIDs())
	for _, b := range f.order[1:] {
		anchor := f.dominators.Parent(b)
		for l := f.loops.Of(anchor); l != nil && !f.loops.Contains(l, b); l = l.Parent {
			anchor = l.Header // what follows a loop is written after all of it
		}
		short := f.dominators.Descendants(b) == 1 && len(b.Values) <= 4
		f.inPlace[b.ID] = len(b.Preds) == 1 && f.entryNumber(b) < 0 &&
			(f.parts != nil || short || f.loops.Of(b.Preds[0]) == nil || f.loops.Contains(f.loops.Of(b.Preds[0]), b))
		if !f.inPlace[b.ID] && f.parts == nil {
			f.after[anchor.ID] = append(f.after[anchor.ID], b)
		}
	}
}

// nameLabels fills in the labels that a goto refers to, numbered in the order of the text.
func (f *function) nameLabels() {
	names := newScope(hidesSomething, dispatchLabel, leaveLabel)
	labels := slices.DeleteFunc(f.part.labels, func(l *label) bool { return !l.used })
	slices.SortStableFunc(labels, func(a, b *label) int { return cmp.Compare(a.place, b.place) })
	for _, l := range labels {
		switch loop := f.loops.Of(l.block); {
		case l.block.Label != "":
			l.name.Id(names.claim(l.block.Label))
		case loop != nil && loop.Header == l.block:
			l.name.Id(names.numbered("loop"))
		default:
			l.name.Id(names.numbered("next"))
		}
		l.definition.Add(l.name).Op(":")
	}
}
