package locate

import (
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine/m"
)

// access is an instruction's handling of a value. A global counts as a variable like any other.
type access struct {
	action      m.Action
	instruction *m.Instruction
	step        int64
	value       m.Value    // that it fetches, stores, reads or computes; or the length of the array that it makes
	index       int        // of an element
	operands    [2]m.Value // of arithmetic
	// target, for a store, stands for the global or the array, if both programs are known to have it. Otherwise it is 0.
	target int
	jumped bool
	length int    // of the array, for an element
	name   string // the source's, for the variable or the array

	storedBy *m.Instruction // for a fetch of a variable, the latest store to it by this call
	changed  bool           // the variable no longer holds what that stored
	// routine says that a compiler might well add this access: it clears a variable, or fetches what has just been stored.
	routine bool
	// before is the arithmetic and the jumps since the access before.
	before []access
}

func (a *access) isLocal() bool {
	return a.instruction.Op == m.FetchLocalInteger || a.instruction.Op == m.StoreLocalInteger
}

// maxRecent bounds the arithmetic and the jumps that are remembered, for the sake of loops without any store.
const maxRecent = 64

// accesses is the stream of one call's own accesses, without those of the calls that it makes.
type accesses struct {
	*watched
	nesting int
	endStep int64

	ahead     []access // seen, but not taken
	pending   []access // arithmetic and jumps that no access has followed yet
	statement []access // those before the accesses taken since the last store

	stores       map[variable]store // the latest to each
	previous     *m.Instruction     // of the latest access
	previousStep int64
	lastDeletion *m.Instruction
	fetchedBy    map[*runtime.Array]*m.Instruction // the latest for each
	targets      map[int]int                       // by the word of a global
}

type store struct {
	instruction *m.Instruction
	value       m.Value
}

// variable is a word of the locals, the parameters or the globals.
type variable struct {
	area byte
	word int
}

const (
	stores   = m.StoresVariable | m.StoresGlobal | m.StoresElement
	fetches  = m.FetchesVariable | m.FetchesGlobal | m.FetchesElement | m.FetchesArray
	ownDeeds = stores | fetches | m.Reads | m.MakesArray | m.DeletesArray | m.Computes | m.Jumps | m.Calls
)

// newAccesses returns one side's accesses in the call that is to blame for a parting.
func newAccesses(w *watched, side int, at *parting) *accesses {
	w.seek(at.firstStep[side])
	w.watcher.StopAt(ownDeeds)
	s := &accesses{
		watched: w, nesting: w.Depth(), endStep: at.endStep[side],
		stores: map[variable]store{}, fetchedBy: map[*runtime.Array]*m.Instruction{}, targets: map[int]int{},
	}
	for i, pair := range at.globals {
		s.targets[pair[side].Word] = i + 1
	}
	return s
}

// peek returns the access that lies some way ahead, or nil. It holds until the next take.
func (s *accesses) peek(ahead int) *access {
	for len(s.ahead) <= ahead {
		if !s.find(s.endStep, s.note) {
			return nil
		}
	}
	return &s.ahead[ahead]
}

// take drops the next access, which both programs agree on. A store ends a statement, so nothing before it matters any more.
func (s *accesses) take() {
	isStore := s.ahead[0].action&stores != 0
	s.skip(1)
	if isStore {
		s.statement = s.statement[:0]
	}
}

// skip drops accesses that have been seen.
func (s *accesses) skip(count int) {
	for _, taken := range s.ahead[:count] {
		s.statement = appendRecent(s.statement, taken.before...)
	}
	s.ahead = slices.Delete(s.ahead, 0, count)
}

// recent returns the arithmetic or the jumps between the last store taken and the next access, or the end.
func (s *accesses) recent(action m.Action) []access {
	next := s.peek(0)
	latest := s.pending
	if next != nil {
		latest = next.before
	}
	return slices.DeleteFunc(slices.Concat(s.statement, latest), func(a access) bool { return a.action != action })
}

func appendRecent(operations []access, more ...access) []access {
	operations = append(operations, more...)
	return operations[max(len(operations)-maxRecent, 0):]
}

// note takes in an event, and reports whether it is an access.
func (s *accesses) note(event *m.Event) bool {
	in := event.Instruction
	a := access{action: event.Action, instruction: in, step: s.env.Steps - 1, value: event.Result, name: in.Name}
	switch event.Action {
	case m.Calls, m.Returns:
		// A callee runs at full speed, but for its calls and its input, which a function that only one program has may read.
		if s.Depth() > s.nesting {
			s.watcher.StopAt(m.Returns | m.Reads)
		} else {
			s.watcher.StopAt(ownDeeds)
		}
		return false
	case m.Jumps:
		a.jumped = event.Jumped
		s.pending = appendRecent(s.pending, a)
		return false
	case m.FetchesArray:
		s.fetchedBy[event.Result.Array] = in
		return false
	case m.DeletesArray:
		delete(s.fetchedBy, event.Operands[0].Array)
		s.lastDeletion = in
		return false
	case m.Computes:
		a.operands = [2]m.Value(event.Operands)
		s.pending = appendRecent(s.pending, a)
		return false
	case m.MakesArray:
		a.value = event.Operands[0]
	case m.StoresElement:
		a.value = event.Operands[2]
	case m.StoresVariable, m.StoresGlobal:
		a.action, a.value = m.StoresVariable, event.Operands[0]
		last := s.stores[variableOf(event)]
		a.routine = a.value.IsZero() && (last.instruction == nil || last.value.IsZero())
		s.stores[variableOf(event)] = store{in, a.value}
		if event.Action == m.StoresGlobal {
			a.target = s.targets[in.Operand]
		}
	case m.FetchesVariable, m.FetchesGlobal:
		if event.Discarded {
			return false
		}
		last := s.stores[variableOf(event)]
		a.action, a.storedBy, a.changed = m.FetchesVariable, last.instruction, last.instruction != nil && last.value != a.value
		a.routine = a.storedBy != nil && a.storedBy == s.previous && s.previousStep == a.step-1
	}
	if event.Action&(m.FetchesElement|m.StoresElement) != 0 {
		array := event.Operands[0].Array
		a.index, a.length = event.Operands[1].Int(), m.Length(array)
		fetch := s.fetchedBy[array]
		if fetch != nil {
			a.name = fetch.Name
		}
		if fetch != nil && fetch.Op == m.FetchGlobalArray && event.Action == m.StoresElement {
			a.target = s.targets[fetch.Operand]
		}
	}
	a.before, s.pending = s.pending, nil
	s.previous, s.previousStep = in, a.step
	s.ahead = append(s.ahead, a)
	return true
}

func variableOf(event *m.Event) variable {
	v := variable{'l', event.Instruction.Operand}
	switch {
	case event.Action&(m.StoresGlobal|m.FetchesGlobal) != 0:
		v.area = 'g'
	case event.Instruction.NamesParameter():
		v.area = 'p'
	}
	return v
}
