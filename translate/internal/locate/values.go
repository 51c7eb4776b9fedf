package locate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine/m"
)

// compareValues goes through the call that is to blame, and finds the first instruction that handles a wrong value.
//
// Compilers differ in their jumps, their comparisons and the places of their variables. But they all fetch and store
// the same values in the same order, as the source says. So the fault lies just before the first access that differs.
// If none does, that is the milestone itself, unless that is right too.
func compareValues(ctx context.Context, program, right *Script, at *parting) *Finding {
	programCode, rightCode, _ := asM(program, right)
	got := newAccesses(program.watch(ctx, programCode, 0), programSide, at)
	want := newAccesses(right.watch(ctx, rightCode, 0), rightSide, at)
	counterparts := align(got, want)
	is, shouldBe := got.peek(0), want.peek(0)
	sameMilestone := is == nil && shouldBe == nil && at.linedUp
	if sameMilestone && at.byEffect {
		return nil
	}
	sameAction := is != nil && shouldBe != nil && is.action == shouldBe.action
	wrong, meant := wrongArithmetic(got.recent(m.Computes), want.recent(m.Computes), sameMilestone || sameAction)
	if wrong != nil {
		is, shouldBe = wrong, meant
	}
	step, does := at.step, at.does
	if is != nil {
		step, does = is.step, is.does()+is.origin(shouldBe)
	}
	if is == nil && got.trap != nil && got.trap.Kind == runtime.DeletedArray && got.lastDeletion != nil {
		does += fmt.Sprintf(" after the %s at offset %d", got.lastDeletion, got.lastDeletion.Offset())
	}
	should, place := at.should, *at.Right
	if shouldBe != nil {
		should, place = shouldBe.should(counterparts[shouldBe.storedBy]), right.place(shouldBe.instruction.Offset())
		length := fmt.Sprintf("length %d", shouldBe.length)
		if is == nil && got.trap != nil && shouldBe.length > 0 && !strings.HasSuffix(got.trap.Detail, length) {
			should += "; that array has " + length
		}
	}
	finding := program.finding(ctx, step, does+", where the program should "+should)
	if finding == nil {
		return nil
	}
	finding.Right = &place
	// A wrong value at the right milestone is no matter of jumps, unless one is missing: two writes may well be neighbours.
	jumps, rightJumps := got.recent(m.Jumps), want.recent(m.Jumps)
	if wrong == nil && (!sameMilestone || len(jumps) != len(rightJumps)) {
		finding.Jumps, finding.RightJumps = program.jumps(jumps), right.jumps(rightJumps)
	}
	return finding
}

// jumps returns the last few of some jumps.
func (s *Script) jumps(met []access) []Jump {
	const shown = 3
	var jumps []Jump
	for _, a := range met[max(len(met)-shown, 0):] {
		jumps = append(jumps, Jump{Place: s.place(a.instruction.Offset()), Text: a.instruction.String(), Taken: a.jumped})
	}
	return jumps
}

// wrongArithmetic finds the operation that is to blame, and the one that was meant. Compilers also use arithmetic for
// comparisons and for negative numbers, so a mere difference proves nothing. There are two better signs:
//
//   - Two operations have the same operands, in either order, but different results.
//   - Both programs lead to the same kind of access, by equally many operations, of which one differs.
func wrongArithmetic(got, want []access, sameGoal bool) (wrong, meant *access) {
	lacks := func(operations []access, a access) bool {
		return !slices.ContainsFunc(operations, func(b access) bool { return sameOperands(a, b) && a.value == b.value })
	}
	for i, a := range got {
		j := slices.IndexFunc(want, func(b access) bool { return sameOperands(a, b) && lacks(got, b) })
		if j >= 0 && lacks(want, a) {
			return &got[i], &want[j]
		}
	}
	if sameGoal && len(got) == len(want) {
		for i := range got {
			if lacks(want, got[i]) && got[i].value != want[i].value {
				return &got[i], &want[i]
			}
		}
	}
	return nil, nil
}

func sameOperands(a, b access) bool {
	return a.operands == b.operands || a.operands == [2]m.Value{b.operands[1], b.operands[0]}
}
