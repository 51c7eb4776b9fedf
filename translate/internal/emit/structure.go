// This file turns the flow graph into nested statements, for structured Go. It copies no code.
//
// It walks the dominator tree. A block with one way in is written at the jump to it. A join, which has
// several, follows the code of its immediate dominator. A natural loop is a for around its header's code.
// Each method takes next, the block that control reaches by running off the end of the code that it returns.
// A jump is then the first of these that leads to its target: nothing, continue, break, return, goto.
//
//	b1: branch i < n to b2, b5           for i < n {        b1; its jump to b5 was a break
//	b2: branch c to b3, b4                   if c {         b2; next is its join, b4
//	b3: ...; jump b4               =>            ...        b3; the jump to next is nothing
//	b4: i++; jump b1                         }
//	b5: ...                                  i++            b4; in a loop's body, next is the header
//	                                     }
//
// A goto remains for a cycle with two ways in, and for a jump that skips a join.

package emit

import (
	"go/token"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// structurer is the state of building one function's tree.
type structurer struct {
	*function
	exits       map[*ir.Loop][]*ir.Block // see findExits
	isJoin      []bool                   // by block ID
	followsLoop []bool                   // by block ID: it is written after a loop, although its dominator is inside
	gotos       map[*label][]*jumpStmt

	enclosing []*forStmt // the loops around the code at hand, the innermost last
	inSwitch  bool       // a bare break would leave a switch, and not the innermost loop
}

func (f *function) structuredBody() code {
	s := &structurer{
		function: f, exits: f.findExits(), gotos: map[*label][]*jumpStmt{},
		isJoin: make([]bool, f.BlockIDs()), followsLoop: make([]bool, f.BlockIDs()),
	}
	for _, b := range f.Blocks {
		s.isJoin[b.ID] = len(f.waysInto(b)) > 1
	}
	tree := s.subtree(f.Entry(), nil)
	if end, isEnd := tree.last().(*endStmt); isEnd && end.block.Exit == ir.Return && f.Result == ir.Void {
		tree = tree[:len(tree)-1]
	}
	f.addDeclarations(&tree)
	body := tree.code(f)
	f.part.nameLabels()
	return body
}

// waysInto returns the predecessors of a block, but for those that come back to it from its own loop.
func (f *function) waysInto(b *ir.Block) []*ir.Block {
	return slices.DeleteFunc(slices.Clone(b.Preds), func(pred *ir.Block) bool { return f.dominators.Dominates(b, pred) })
}

// subtree returns the code of b and of the blocks that it dominates, but for those that follow a loop around b.
func (s *structurer) subtree(b, next *ir.Block) stmtList {
	if l := s.loopHeadedBy(b); l != nil {
		return s.loop(l, next)
	}
	return s.blockAndJoins(b, next)
}

func (s *structurer) blockAndJoins(b, next *ir.Block) stmtList {
	var joins []*ir.Block
	for _, child := range s.dominators.Children(b) {
		if s.isJoin[child.ID] && !s.followsLoop[child.ID] {
			joins = append(joins, child)
		}
	}
	var list stmtList
	for _, v := range b.Values {
		switch {
		case !s.isStatement(v):
		case s.variableOf[v.ID] == nil || v.Op == ir.OpLocalArray:
			list = append(list, &effectStmt{v})
		default:
			list = append(list, &assignStmt{moves: []move{{v, v}}, at: v.At})
		}
	}
	list = append(list, s.exitOf(b, firstOr(joins, next))...)
	return s.appendSubtrees(list, joins, next)
}

// appendSubtrees adds blocks one after another, with labels where gotos need them.
func (s *structurer) appendSubtrees(list stmtList, blocks []*ir.Block, next *ir.Block) stmtList {
	for i, b := range blocks {
		if onlyReturns(b) && list.terminates() {
			continue // Every jump to it has become a return.
		}
		if len(s.gotos[s.labelOf(b)]) > 0 || s.headsIrreducibleCycle(b) {
			list = append(list, &labelStmt{s.labelOf(b)})
		}
		list = append(list, s.subtree(b, firstOr(blocks[i+1:], next))...)
	}
	return list
}

// headsIrreducibleCycle reports whether a later block jumps back to b, and yet is not in a loop of b's.
func (s *structurer) headsIrreducibleCycle(b *ir.Block) bool {
	return slices.ContainsFunc(s.waysInto(b), func(pred *ir.Block) bool { return s.position[pred.ID] > s.position[b.ID] })
}

func onlyReturns(b *ir.Block) bool { return b.Exit == ir.Return && len(b.Values) == 0 }

func (s *structurer) exitOf(b, next *ir.Block) stmtList {
	switch b.Exit {
	case ir.Jump:
		return append(s.assignments(b), s.jumpTo(b.Succs[0], next)...)
	case ir.Branch:
		return s.ifElse(b, next)
	case ir.Switch:
		return s.switchOn(b, next)
	}
	if endsInTrap(b) {
		return nil
	}
	return stmtList{&endStmt{b}}
}

// assignments returns the moves ahead of a block's jump, one to a line unless one reads what an earlier one sets.
func (s *structurer) assignments(b *ir.Block) stmtList {
	var list stmtList
	assigned := map[*variable]bool{}
	parallel := false
	for _, m := range s.moves[b.ID] {
		s.eachRead(m.operands(), func(v *ir.Value) { parallel = parallel || assigned[s.variableOf[v.ID]] })
		assigned[s.variableOf[m.to.ID]] = true
		list = append(list, &assignStmt{moves: []move{m}, at: b.At})
	}
	if parallel {
		return stmtList{&assignStmt{moves: s.moves[b.ID], at: b.At}}
	}
	return list
}

// jumpTo returns the code that takes control to a block.
func (s *structurer) jumpTo(target, next *ir.Block) stmtList {
	if target == next {
		return nil
	}
	if jump := s.breakOrContinue(target); jump != nil {
		return stmtList{jump}
	}
	switch {
	case !s.isJoin[target.ID] && !s.followsLoop[target.ID]:
		return s.subtree(target, next)
	case onlyReturns(target):
		return stmtList{&endStmt{target}}
	}
	jump := &jumpStmt{keyword: token.GOTO, label: s.labelOf(target), inside: s.innermostLoop()}
	s.gotos[jump.label] = append(s.gotos[jump.label], jump)
	return stmtList{jump}
}

// ifElse writes a branch. An arm that never runs off its end needs no else, and the other arm follows the if.
func (s *structurer) ifElse(b, next *ir.Block) stmtList {
	side := 0 // of the arm that the program has first
	if startOf(b.Succs[1]) < startOf(b.Succs[0]) {
		side = 1
	}
	condition := s.conditionFor(b, side)
	first, second := s.jumpTo(b.Succs[side], next), s.jumpTo(b.Succs[1-side], next)
	muchLighter := s.weightOf(b.Succs[1-side])*3 < s.weightOf(b.Succs[side])
	if belongsInFront(second, first, muchLighter) {
		condition, first, second = condition.not(), second, first
	}
	statement := &ifStmt{condition: condition, then: first, at: b.At}
	if first.terminates() {
		return append(stmtList{statement}, second...)
	}
	statement.otherwise = second
	return stmtList{statement}
}

// weightOf counts the blocks that a jump to an arm of a branch writes. The jump alone counts as one.
func (s *structurer) weightOf(arm *ir.Block) int {
	if s.isJoin[arm.ID] || s.followsLoop[arm.ID] || s.loopLeadingTo(arm) != nil {
		return 1
	}
	return s.dominators.Descendants(arm)
}

// startOf returns the offset of a block's first instruction, as nearly as it is known.
func startOf(b *ir.Block) int {
	if len(b.Values) > 0 {
		return b.Values[0].At
	}
	return b.At
}

// belongsInFront reports whether an arm should go in an if's first braces, although the program has the other first.
func belongsInFront(arm, other stmtList, muchLighter bool) bool {
	switch {
	case len(arm) == 0 || len(other) == 0:
		return len(other) == 0
	case !arm.terminates() || !other.terminates():
		return arm.terminates()
	}
	// Either could be an early exit, and the one that is much the lighter reads as one.
	_, onlyJumps := arm[0].(*jumpStmt)
	return onlyJumps || muchLighter
}

func (s *structurer) switchOn(b, next *ir.Block) stmtList {
	statement := &switchStmt{block: b, cases: casesOf(b)}
	wasInSwitch := s.inSwitch
	s.inSwitch = true
	for _, c := range statement.cases {
		statement.bodies = append(statement.bodies, s.jumpTo(c.target, next))
	}
	s.inSwitch = wasInSwitch
	return stmtList{statement}
}
