package ir

import "slices"

// Loop is a natural loop: a header and the blocks that can come back to it without leaving what it dominates.
type Loop struct {
	Header *Block
	Parent *Loop
	Own    []*Block // its blocks that are in no inner loop, in reverse postorder
	Inner  []*Loop

	depth int
}

// Loops is the forest of a function's loops.
type Loops struct {
	All []*Loop // inner loops before outer ones
	of  []*Loop // by block ID
}

// Loops finds the natural loops. An edge to a block that dominates its start is a back edge, and the
// loop is all that reaches that start without passing the header. Inner headers come later in reverse postorder, so going backwards finds them first.
func (f *Func) Loops(d *Dominators) *Loops {
	loops := &Loops{of: make([]*Loop, f.blocks)}
	for _, header := range slices.Backward(f.Blocks) {
		var work []*Block
		for _, p := range header.Preds {
			if d.Dominates(header, p) {
				work = append(work, p)
			}
		}
		if len(work) > 0 {
			loops.gather(&Loop{Header: header}, work)
		}
	}
	for _, l := range slices.Backward(loops.All) {
		if l.Parent != nil {
			l.depth = l.Parent.depth + 1
		}
	}
	for _, b := range f.Blocks {
		if l := loops.of[b.ID]; l != nil {
			l.Own = append(l.Own, b)
		}
	}
	return loops
}

// gather searches backwards from the latches. A block that is in a loop already makes that a loop inside this one.
func (loops *Loops) gather(l *Loop, work []*Block) {
	loops.All = append(loops.All, l)
	loops.of[l.Header.ID] = l
	for len(work) > 0 {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		outer := loops.of[b.ID]
		if outer == nil {
			loops.of[b.ID] = l
			work = append(work, b.Preds...)
			continue
		}
		for outer.Parent != nil {
			outer = outer.Parent
		}
		if outer != l {
			outer.Parent, l.Inner = l, append(l.Inner, outer)
			work = append(work, outer.Header.Preds...)
		}
	}
}

// Of returns the innermost loop around a block, or nil. Blocks made since the analysis are in none.
func (loops *Loops) Of(b *Block) *Loop {
	if b == nil || b.ID >= len(loops.of) {
		return nil
	}
	return loops.of[b.ID]
}

// Contains reports whether a block is in a loop, or in one inside it.
func (loops *Loops) Contains(l *Loop, b *Block) bool {
	inner := loops.Of(b)
	for inner != nil && inner.depth > l.depth {
		inner = inner.Parent
	}
	return inner == l
}
