package analysis

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// Nest is the natural loops of a function.
type Nest struct {
	Dominators *ir.Dominators
	Loops      []*Loop // inner loops before outer ones

	forest *ir.Loops
	facts  map[*ir.Loop]*Loop
	blocks int // the first ID that no block had
}

// Loop is a natural loop, with what happens in it and in the loops inside it.
type Loop struct {
	Header    *ir.Block
	Preheader *ir.Block   // the one block that enters the loop, by a jump to the header
	Own       []*ir.Block // the blocks that are in no inner loop, in reverse postorder
	Parent    *Loop
	Inner     []*Loop

	Writes ir.Memory
	Calls  bool // it calls a function of the program
	Size   int  // in values and blocks

	nest  *Nest
	shape *ir.Loop
}

// FindNest finds the loops of a function, each of which must have a preheader.
func FindNest(f *ir.Func) *Nest {
	n := &Nest{Dominators: f.Dominators(), facts: map[*ir.Loop]*Loop{}, blocks: f.BlockIDs()}
	n.forest = f.Loops(n.Dominators)
	for _, shape := range n.forest.All {
		l := &Loop{
			Header: shape.Header, Preheader: n.Dominators.Parent(shape.Header), Own: shape.Own,
			Writes: EffectsOf(shape.Own...).Writes, Calls: Holds(shape.Own, ir.OpCall), Size: ir.Size(shape.Own),
			nest: n, shape: shape,
		}
		for _, innerShape := range shape.Inner {
			inner := n.facts[innerShape]
			inner.Parent = l
			l.Inner = append(l.Inner, inner)
			l.Writes = l.Writes.With(inner.Writes)
			l.Calls = l.Calls || inner.Calls
			l.Size += inner.Size
		}
		n.facts[shape] = l
		n.Loops = append(n.Loops, l)
	}
	return n
}

// Around returns the innermost loop around a block, or nil.
func (n *Nest) Around(b *ir.Block) *Loop { return n.facts[n.forest.Of(b)] }

// HeadedBy returns the loop that a block heads, or nil.
func (n *Nest) HeadedBy(b *ir.Block) *Loop {
	l := n.Around(b)
	if l == nil || l.Header != b {
		return nil
	}
	return l
}

// Contains reports whether a block is in the loop. Blocks that were made after the analysis are not.
func (l *Loop) Contains(b *ir.Block) bool { return l.nest.forest.Contains(l.shape, b) }

// Analysed reports whether a block was there when the loop was found.
func (l *Loop) Analysed(b *ir.Block) bool { return b.ID < l.nest.blocks }

// IsInvariant reports whether a value is computed outside the loop, and so is the same in every iteration.
func (l *Loop) IsInvariant(v *ir.Value) bool { return !l.Contains(v.Block) }

// Blocks returns all the blocks of the loop, those of inner loops too. The header comes first.
func (l *Loop) Blocks() []*ir.Block {
	blocks := slices.Clone(l.Own)
	for _, inner := range l.Inner {
		blocks = append(blocks, inner.Blocks()...)
	}
	return blocks
}

// Values visits the values of the loop that are in no inner loop.
func (l *Loop) Values(yield func(*ir.Value) bool) {
	for _, b := range l.Own {
		for _, v := range b.Values {
			if !yield(v) {
				return
			}
		}
	}
}

// Latches returns the blocks that go back to the header.
func (l *Loop) Latches() []*ir.Block {
	return slices.DeleteFunc(slices.Clone(l.Header.Preds), func(b *ir.Block) bool { return b == l.Preheader })
}

// AlwaysRuns reports whether every iteration that leads to another runs a block, at least once.
func (l *Loop) AlwaysRuns(b *ir.Block) bool {
	return !slices.ContainsFunc(l.Latches(), func(latch *ir.Block) bool { return !l.nest.Dominators.Dominates(b, latch) })
}

// RunsOnce reports whether every such iteration runs one of the loop's own blocks exactly once.
// A cycle with two ways in is no inner loop, and could repeat the block.
func (l *Loop) RunsOnce(b *ir.Block) bool {
	for _, other := range l.Blocks()[1:] {
		if l.nest.Dominators.HasStrayBackEdge(other) {
			return false
		}
	}
	return l.AlwaysRuns(b)
}

// Start returns the value with which a phi of the header enters the loop.
func (l *Loop) Start(phi *ir.Value) *ir.Value { return phi.Args[l.Header.PredIndex(l.Preheader)] }
