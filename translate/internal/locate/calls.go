package locate

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine/m"
)

// The two runs meet at each of the milestones, and keep track of their effects in between.
const (
	milestones = m.Calls | m.Returns | m.Writes
	effects    = m.StoresGlobal | m.StoresElement | m.DeletesArray
)

// parting is the first milestone at which two runs differ.
type parting struct {
	Finding
	// linedUp says that both runs reach the same milestone, though with different values.
	linedUp bool
	// byEffect says that only their globals or arrays differ.
	byEffect bool
	// These delimit the steps of the call that is to blame, on each side, as far as the milestone.
	firstStep, endStep [2]int64
	// What the program does at the milestone, and what the right one does, such as "returns 1" and "return 3".
	does, should string
	globals      pairing
}

// lockstep runs two programs from milestone to milestone. Only calls of functions that both have count, so a compiler
// may add functions of its own, such as output, or one that sets up the globals. What those do is put down to their caller.
type lockstep struct {
	sides  [2]*side
	shared map[string][]m.Parameter // as the right program declares them
	memory *memory

	calls     []sharedCall
	arguments []m.Value // of all those calls
}

type side struct {
	*watched
	reached  bool  // it stands after a milestone, which is its event
	nestings []int // of each shared call
}

type sharedCall struct {
	function      string
	firstArgument int
	firstStep     [2]int64
}

// compareCalls returns nil if the programs agree as far as can be told, or are not comparable in this way.
func compareCalls(ctx context.Context, program, right *Script) *parting {
	programCode, rightCode, ok := asM(program, right)
	if !ok {
		return nil
	}
	shared := sharedFunctions(programCode, rightCode)
	// A wrong pairing of the globals only adds differences, so the right one is that with which the runs agree longest.
	var latest *parting
	for _, globals := range pairings(programCode.Globals(shared), rightCode.Globals(shared)) {
		l := &lockstep{shared: shared}
		l.sides[programSide] = &side{watched: program.watch(ctx, programCode, milestones|effects)}
		l.sides[rightSide] = &side{watched: right.watch(ctx, rightCode, milestones|effects)}
		found := l.run(globals)
		if found == nil {
			return nil
		}
		if latest == nil || found.step > latest.step {
			latest = found
		}
	}
	return latest
}

// run takes both sides to the first milestone at which they differ, or returns nil.
func (l *lockstep) run(globals pairing) *parting {
	p, r := l.sides[programSide], l.sides[rightSide]
	if p.ended || r.ended {
		return nil
	}
	l.memory = newMemory([2]*m.Watcher{p.watcher, r.watcher}, globals)
	if !l.enterFirst() {
		return nil
	}
	for len(l.calls) > 0 {
		l.advance(rightSide, never)
		if r.metLimit() {
			return nil
		}
		l.advance(programSide, patience(r.env.Steps))
		found := l.compare()
		if found != nil || !p.reached {
			return found
		}
		l.follow()
	}
	return nil
}

func sharedFunctions(program, right *m.Program) map[string][]m.Parameter {
	shared, others := right.Signatures(), program.Signatures()
	for name := range shared {
		_, found := others[name]
		if !found {
			delete(shared, name)
		}
	}
	return shared
}

// enterFirst takes each run into its first shared function, and reports whether that is the same one.
func (l *lockstep) enterFirst() bool {
	for index, s := range l.sides {
		_, startsThere := l.shared[s.watcher.Running()]
		if !startsThere {
			l.advance(index, patience(0))
			if !s.reached || s.event.Action != m.Calls {
				return false
			}
		}
	}
	function := l.sides[rightSide].watcher.Running()
	l.enter(function, nil)
	return function == l.sides[programSide].watcher.Running()
}

// advance takes one side past its next milestone, unless it comes to a step first.
func (l *lockstep) advance(index int, step int64) {
	s := l.sides[index]
	s.reached = s.find(step, func(event *m.Event) bool {
		switch event.Action {
		case m.Calls:
			_, isShared := l.shared[event.Instruction.Text]
			return isShared
		case m.Returns:
			return len(s.nestings) > 0 && (s.ended || s.Depth() < s.nestings[len(s.nestings)-1])
		case m.Writes:
			return true
		}
		l.memory.update(index, event)
		return false
	})
}

// follow updates the stack of shared calls after a milestone that both sides agree on.
func (l *lockstep) follow() {
	event := &l.sides[rightSide].event
	switch event.Action {
	case m.Calls:
		l.enter(event.Instruction.Text, event.Operands)
	case m.Returns:
		last := len(l.calls) - 1
		l.arguments, l.calls = l.arguments[:l.calls[last].firstArgument], l.calls[:last]
		for _, s := range l.sides {
			s.nestings = s.nestings[:last]
		}
	}
}

func (l *lockstep) enter(function string, arguments []m.Value) {
	call := sharedCall{function: function, firstArgument: len(l.arguments)}
	for index, s := range l.sides {
		call.firstStep[index] = s.env.Steps
		s.nestings = append(s.nestings, s.Depth())
	}
	l.calls, l.arguments = append(l.calls, call), append(l.arguments, arguments...)
}

// compare returns nil if both sides have reached the same milestone in the same state, or the same trap.
func (l *lockstep) compare() *parting {
	p, r := l.sides[programSide], l.sides[rightSide]
	got, want := &p.event, &r.event
	switch {
	case p.trap != nil && r.trap != nil && p.trap.Kind == r.trap.Kind:
		return nil
	case !p.reached || !r.reached:
		return l.part(true, l.contrast())
	case got.Action != want.Action || got.Instruction.Text != want.Instruction.Text:
		return l.part(false, l.contrast())
	case got.Action == m.Calls && !l.sameArguments():
		return l.part(true, l.contrast()+l.argumentsHint())
	case got.Action == m.Returns && !sameResult(got.Operands, want.Operands), got.Action == m.Writes && written(got) != written(want):
		return l.part(true, l.contrast())
	case l.memory.differing == 0:
		return nil
	}
	cell, is, shouldBe := l.memory.firstDifference(l.nameAsParameter)
	did := fmt.Sprintf("%s while %s was %s, and that should be %s", p.deed().past, cell, is, shouldBe)
	if got.Action == m.Returns {
		did = fmt.Sprintf("left %s as %s, and should leave it as %s", cell, is, shouldBe)
	}
	found := l.part(true, did)
	found.byEffect = true
	return found
}

// sameArguments also pairs the arrays that are passed. One may be longer than it need be.
func (l *lockstep) sameArguments() bool {
	call := &l.sides[rightSide].event
	got, want := l.sides[programSide].event.Operands, call.Operands
	if len(got) != len(want) {
		return false
	}
	for i := range want {
		if !got[i].IsArray() || !want[i].IsArray() {
			if got[i] != want[i] {
				return false
			}
			continue
		}
		if m.Length(got[i].Array) < m.Length(want[i].Array) ||
			!l.memory.pairArrays(got[i].Array, want[i].Array, l.parameterName(call.Instruction.Text, i)) {
			return false
		}
	}
	return true
}

// nameAsParameter returns the name under which the innermost call was passed an array of the right program, or "".
func (l *lockstep) nameAsParameter(array *runtime.Array) string {
	call := l.calls[len(l.calls)-1]
	index := slices.IndexFunc(l.arguments[call.firstArgument:], func(v m.Value) bool { return v.Array == array })
	if index < 0 {
		return ""
	}
	return l.parameterName(call.function, index)
}

func (l *lockstep) parameterName(function string, index int) string {
	parameters := l.shared[function]
	if index < len(parameters) {
		return parameters[index].Name
	}
	return "p" + strconv.Itoa(index)
}

// argumentsHint names the cause of a difference in arguments, where that is plain.
func (l *lockstep) argumentsHint() string {
	got, want := showValues(l.sides[programSide].event.Operands), showValues(l.sides[rightSide].event.Operands)
	if slices.Equal(got, want) {
		return " with another array"
	}
	if len(got) != len(want) {
		return ": the count of M_CALL is wrong"
	}
	slices.Reverse(got)
	if slices.Equal(got, want) {
		return ": the arguments are in reverse order"
	}
	return ""
}

// sameResult lets a compiler return a value that nobody uses from a void function, and none where control falls off the end.
func sameResult(got, want []m.Value) bool {
	if len(got) == 0 {
		return len(want) == 0 || want[0].IsZero()
	}
	return len(want) == 0 || got[0] == want[0]
}

// written returns what a write puts out, as a message shows it.
func written(event *m.Event) string {
	if event.Instruction.Op == m.WriteChar {
		return strconv.Quote(string([]byte{byte(event.Operands[0].Int())}))
	}
	return event.Operands[0].String()
}

// deed is what a side does at a milestone, in three forms.
type deed struct{ past, present, infinitive string }

func newDeed(past, verb, object string) deed {
	return deed{past + object, verb + "s" + object, verb + object}
}

func (s *side) deed() deed {
	event := &s.event
	switch {
	case s.trap != nil:
		return newDeed("trapped", "trap", " with "+describeTrap(s.trap))
	case !s.reached:
		return deed{fmt.Sprintf("was still running after %d instructions", s.env.Steps), "is still running", "run on"}
	case event.Action == m.Calls:
		return newDeed("called", "call", " "+showCall(event.Instruction.Text, event.Operands))
	case event.Action == m.Writes:
		return newDeed("wrote", "write", " "+written(event))
	case len(event.Operands) == 0:
		return deed{"returned nothing", "returns nothing", "return"}
	}
	return newDeed("returned", "return", " "+event.Operands[0].String())
}

func (l *lockstep) contrast() string {
	return l.sides[programSide].deed().past + ", and should " + l.sides[rightSide].deed().infinitive
}

// part blames the innermost shared call, and says what it did.
func (l *lockstep) part(linedUp bool, did string) *parting {
	call := l.calls[len(l.calls)-1]
	p, r := l.sides[programSide], l.sides[rightSide]
	right := r.place(r.lastOffset())
	return &parting{
		Finding: Finding{
			Message: showCall(call.function, l.arguments[call.firstArgument:]) + " " + did,
			Place:   p.place(p.lastOffset()), Right: &right, step: p.lastStep(),
		},
		linedUp: linedUp, firstStep: call.firstStep, endStep: [2]int64{p.env.Steps, r.env.Steps},
		does: p.deed().present, should: r.deed().infinitive, globals: l.memory.globals,
	}
}

// lastOffset returns the offset of the milestone, or of the instruction at which the side has stopped short of one.
func (s *side) lastOffset() int {
	if s.reached {
		return s.event.Instruction.Offset()
	}
	return s.Offset()
}

func describeTrap(trap *runtime.Trap) string {
	if trap.Detail == "" {
		return string(trap.Kind)
	}
	return string(trap.Kind) + " (" + trap.Detail + ")"
}

func showCall(function string, arguments []m.Value) string {
	return m.Spell(function) + "(" + strings.Join(showValues(arguments), ", ") + ")"
}

func showValues(values []m.Value) []string {
	shown := make([]string, len(values))
	for i, value := range values {
		shown[i] = value.String()
	}
	return shown
}
