// This file takes a function out of SSA form, once its values have variables, and simplifies its flow graph.
//
// A phi becomes a move at the end of each predecessor. Most moves vanish, because the phi and its argument
// share a variable. That leaves blocks with no code, which would be jumps to jumps, so they are bypassed:
//
//	b1: branch c to b2, b3                     b1: branch c to b4, b3
//	b2: jump b4                          =>    b3: x = x + 1; jump b4
//	b3: x2 = x1 + 1; jump b4                   b4: ...
//	b4: x3 = phi x1, x2; ...

package emit

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// flowGraph is what the exits of blocks hold after SSA form. Its slices are indexed by block ID.
type flowGraph struct {
	moves      [][]move    // made all at once, ahead of a block's jump
	conditions []condition // of a block's branch; they replace its Control

	// liveRanges, by value ID, joins each phi with the arguments that reach it without a move.
	liveRanges []web

	position   []int // in reverse postorder
	dominators *ir.Dominators
	loops      *ir.Loops
}

// move gives the variable of one value another value.
// If the two are the same, the move is the statement that computes that value.
type move struct{ to, from *ir.Value }

func (m move) computes() bool { return m.to == m.from }

// operands returns the values whose expressions stand on the right of the assignment.
func (m move) operands() []*ir.Value {
	if m.computes() {
		return m.from.Args
	}
	return []*ir.Value{m.from}
}

func (f *function) leaveSSA() {
	f.moves, f.conditions = make([][]move, f.BlockIDs()), make([]condition, f.BlockIDs())
	f.liveRanges = make([]web, f.ValueIDs())
	for _, b := range f.Blocks {
		switch b.Exit {
		case ir.Jump:
			f.moves[b.ID] = f.movesFrom(b)
		case ir.Branch:
			f.conditions[b.ID] = condition{test: b.Control}
		}
	}
	for _, b := range f.Blocks {
		b.Values = b.Values[len(b.Phis()):]
	}
	f.bypassEmptyBlocks()
	f.relink()
	f.joinConditions()
	f.relink()
}

// movesFrom returns the moves for the phis of b's successor, and joins the live ranges of those that need none.
func (f *function) movesFrom(b *ir.Block) []move {
	var moves []move
	for _, phi := range b.Succs[0].Phis() {
		arg := phi.Args[f.edge[b.ID]]
		if f.variableOf[arg.ID] != f.variableOf[phi.ID] {
			moves = append(moves, move{phi, arg})
			continue
		}
		from, into := f.liveRanges[arg.ID].root(), f.liveRanges[phi.ID].root()
		if from != into {
			from.parent = into
		}
	}
	return moves
}

func (f *function) bypassEmptyBlocks() {
	destinations := make([]*ir.Block, f.BlockIDs())
	var destination func(b *ir.Block) *ir.Block
	destination = func(b *ir.Block) *ir.Block {
		if destinations[b.ID] == nil {
			destinations[b.ID] = b // A cycle of empty blocks ends here.
			if b.Exit == ir.Jump && len(b.Values) == 0 && len(f.moves[b.ID]) == 0 && b.Version == ir.OnlyVersion {
				destinations[b.ID] = destination(b.Succs[0])
			}
		}
		return destinations[b.ID]
	}
	for _, b := range f.Blocks {
		// A branch needs two different targets, for its condition may have effects.
		if b.Exit == ir.Branch && destination(b.Succs[0]) == destination(b.Succs[1]) {
			continue
		}
		for i, s := range b.Succs {
			// A switch that is its own target could not be the hub of a function in parts.
			if b.Exit != ir.Switch || destination(s) != b {
				b.Succs[i] = destination(s)
			}
		}
	}
}

// relink drops the blocks that can no longer be reached, and derives the predecessors from the successors.
func (f *function) relink() {
	f.Sort()
	for _, b := range f.Blocks {
		b.Preds = nil
	}
	for _, b := range f.Blocks {
		for _, s := range b.Succs {
			// Several cases of a switch may have one target.
			if len(s.Preds) == 0 || s.Preds[len(s.Preds)-1] != b {
				s.Preds = append(s.Preds, b)
			}
		}
	}
}

func (f *function) findLoops() {
	f.position = make([]int, f.BlockIDs())
	for i, b := range f.Blocks {
		f.position[b.ID] = i
	}
	f.dominators = f.Dominators()
	f.loops = f.Loops(f.dominators)
}

// loopHeadedBy returns the loop whose header is b, or nil.
func (f *function) loopHeadedBy(b *ir.Block) *ir.Loop {
	if l := f.loops.Of(b); l != nil && l.Header == b {
		return l
	}
	return nil
}

// switchCase is the values of a switch that lead to one block. The default has none.
type switchCase struct {
	values []int
	target *ir.Block
}

// casesOf groups the successors of a switch. The last successor is the default, so that Go sees no way past the switch.
func casesOf(b *ir.Block) []switchCase {
	otherwise := b.Succs[len(b.Succs)-1]
	var cases []switchCase
	index := map[*ir.Block]int{}
	for value, target := range b.Succs {
		if target == otherwise {
			continue
		}
		if _, seen := index[target]; !seen {
			index[target] = len(cases)
			cases = append(cases, switchCase{target: target})
		}
		c := &cases[index[target]]
		if b.Cases != nil {
			value = int(b.Cases[value])
		}
		c.values = append(c.values, value)
	}
	return append(cases, switchCase{target: otherwise})
}

// hasStatements reports whether any of a block's values is written on a line of its own.
func (f *function) hasStatements(b *ir.Block) bool {
	return slices.ContainsFunc(b.Values, f.isStatement)
}
