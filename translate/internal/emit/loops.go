// This file writes natural loops as for statements, for structured Go.
//
// A loop may have many exits, but break leads to only one place. So one exit is chosen to follow the for,
// and the code of the others is written inside it. The loop starts as for { ... }, and then its first
// and last statements move into the clauses where they fit:
//
//	for {
//		if i >= n { break }                  for ; i < n; i++ {
//		if a[i] == x { return i }     =>         if a[i] == x { return i }
//		i++                                  }
//	}
//
// The initial statement is added with the declarations, since it limits the scope of its variable.

package emit

import (
	"go/token"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// findExits lists, in reverse postorder, the blocks outside each loop whose immediate dominator is inside it.
func (f *function) findExits() map[*ir.Loop][]*ir.Block {
	exits := map[*ir.Loop][]*ir.Block{}
	for _, b := range f.Blocks[1:] {
		for l := f.loops.Of(f.dominators.Parent(b)); l != nil && !f.loops.Contains(l, b); l = l.Parent {
			exits[l] = append(exits[l], b)
		}
	}
	return exits
}

// loop returns a for statement and the code that follows it.
func (s *structurer) loop(l *ir.Loop, next *ir.Block) stmtList {
	following := s.chooseFollowing(l, next)
	for _, b := range following {
		s.followsLoop[b.ID] = true
	}
	loop := &forStmt{header: l.Header, after: firstOr(following, next), label: s.part.newLabel("", "loop")}
	wasInSwitch := s.inSwitch
	s.enclosing, s.inSwitch = append(s.enclosing, loop), false
	loop.body = s.blockAndJoins(l.Header, l.Header)
	s.enclosing, s.inSwitch = s.enclosing[:len(s.enclosing)-1], wasInSwitch

	loop.liftCondition()
	s.liftPost(loop, l)
	return s.appendSubtrees(stmtList{loop}, following, next)
}

// chooseFollowing returns the exits to write after a loop. They must not lead
// to an exit that is written inside it, since a goto cannot enter braces.
func (s *structurer) chooseFollowing(l *ir.Loop, next *ir.Block) []*ir.Block {
	exits := slices.DeleteFunc(slices.Clone(s.exits[l]), func(b *ir.Block) bool { return s.followsLoop[b.ID] })
	if slices.ContainsFunc(exits, s.headsIrreducibleCycle) {
		return exits // Any of them may lead to any other.
	}
	// Only a join can be reached from another exit, and only from an earlier one. So the last join is always
	// safe. If the header's test leaves the loop, the joins that this way out cannot reach do not count.
	normal := s.normalExit(l)
	var chosen *ir.Block
	for _, b := range exits {
		if s.isJoin[b.ID] && (normal == nil || s.dominators.Parent(b) == l.Header) {
			chosen = b
		}
	}
	switch {
	case chosen != nil:
	case slices.Contains(exits, normal):
		chosen = normal
	case len(exits) == 0 || normal != nil && normal == next:
		return nil
	case normal != nil && slices.ContainsFunc(exits, func(b *ir.Block) bool { return s.isJoin[b.ID] }):
		return nil
	default:
		chosen = slices.MaxFunc(exits, func(a, b *ir.Block) int {
			return s.dominators.Descendants(a) - s.dominators.Descendants(b)
		})
	}
	if s.needsBreakTo(next, l, chosen) {
		return nil
	}
	return []*ir.Block{chosen}
}

// normalExit returns the block to which the test in a loop's header leaves it, or nil.
func (s *structurer) normalExit(l *ir.Loop) *ir.Block {
	if l.Header.Exit == ir.Branch {
		for _, b := range l.Header.Succs {
			if !s.loops.Contains(l, b) {
				return b
			}
		}
	}
	return nil
}

// needsBreakTo reports whether code inside a loop would need a goto to reach next, if an exit stood between them.
func (s *structurer) needsBreakTo(next *ir.Block, l *ir.Loop, exit *ir.Block) bool {
	if next == nil || onlyReturns(next) || s.loopLeadingTo(next) != nil {
		return false
	}
	return slices.ContainsFunc(next.Preds, func(pred *ir.Block) bool {
		return s.dominators.Dominates(l.Header, pred) && !s.dominators.Dominates(exit, pred)
	})
}

func (s *structurer) innermostLoop() *forStmt {
	if len(s.enclosing) == 0 {
		return nil
	}
	return s.enclosing[len(s.enclosing)-1]
}

// loopLeadingTo returns the innermost loop whose break or continue leads to a block, or nil.
func (s *structurer) loopLeadingTo(target *ir.Block) *forStmt {
	for _, loop := range slices.Backward(s.enclosing) {
		if target == loop.header || target == loop.after {
			return loop
		}
	}
	return nil
}

// breakOrContinue returns the statement that leads to a block, or nil if neither does.
func (s *structurer) breakOrContinue(target *ir.Block) *jumpStmt {
	loop := s.loopLeadingTo(target)
	if loop == nil {
		return nil
	}
	jump := &jumpStmt{inside: s.innermostLoop()}
	if target == loop.header {
		jump.keyword = token.CONTINUE
		loop.continues++
	} else {
		jump.keyword = token.BREAK
		loop.breaks++
	}
	if loop != jump.inside || jump.keyword == token.BREAK && s.inSwitch {
		jump.label = loop.label
	}
	return jump
}

// liftCondition turns for { if c { break }; ... } into for !c { ... }.
func (loop *forStmt) liftCondition() {
	// A poll for cancellation may as well follow the test: every iteration still makes it.
	first := slices.IndexFunc(loop.body, func(s stmt) bool { return !isPoll(s) })
	if first < 0 {
		return
	}
	test, isIf := loop.body[first].(*ifStmt)
	if !isIf || len(test.then) != 1 || len(test.otherwise) > 0 {
		return
	}
	jump, isJump := test.then[0].(*jumpStmt)
	if !isJump || jump.keyword != token.BREAK || jump.label != nil {
		return
	}
	goesOn := test.condition.not()
	loop.condition = &goesOn
	loop.body = slices.Delete(loop.body, first, first+1)
	loop.breaks--
}

func isPoll(s stmt) bool {
	effect, isEffect := s.(*effectStmt)
	return isEffect && effect.value.Op == ir.OpIntrinsic && effect.value.Aux.Intrinsic.Owner == ir.Interrupt
}

// liftPost makes the last statement of a loop its post statement, if that steps a variable of the
// condition. A continue would then run it too, so there must be none. But a goto to it becomes one.
func (s *structurer) liftPost(loop *forStmt, l *ir.Loop) {
	step, isAssignment := loop.body.last().(*assignStmt)
	if !isAssignment || loop.condition == nil || loop.continues > 0 || len(loop.body) == 1 || !s.stepsCounter(step, loop, l) {
		return
	}
	loop.post, loop.body = step, loop.body[:len(loop.body)-1]
	target, isLabel := loop.body.last().(*labelStmt)
	if !isLabel {
		return
	}
	loop.body = loop.body[:len(loop.body)-1]
	for _, jump := range s.gotos[target.label] {
		jump.keyword, jump.label = token.CONTINUE, nil
		if jump.inside != loop {
			jump.label = loop.label
		}
	}
}

// stepsCounter reports whether an assignment sets a variable that a loop's
// condition reads, from that variable and from values that the loop does not change.
func (s *structurer) stepsCounter(step *assignStmt, loop *forStmt, l *ir.Loop) bool {
	if len(step.moves) != 1 {
		return false
	}
	counter := s.variableOf[step.moves[0].to.ID]
	var tested, readsItself, readsBody bool
	s.eachRead(loop.condition.tests(), func(v *ir.Value) { tested = tested || s.variableOf[v.ID] == counter })
	s.eachRead(step.moves[0].operands(), func(v *ir.Value) {
		if s.variableOf[v.ID] == counter {
			readsItself = true
		} else if s.loops.Contains(l, v.Block) {
			readsBody = true
		}
	})
	return tested && readsItself && !readsBody
}
