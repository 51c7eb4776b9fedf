package m

import (
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// Action is a set of the things that instructions do. What a source program means does not depend on
// the code that a compiler chose for it, so two compilers' programs can be compared action by action.
type Action uint16

// The actions.
const (
	Calls Action = 1 << iota
	Returns
	Writes
	Reads
	StoresGlobal
	StoresElement
	StoresVariable // a local or a parameter
	FetchesGlobal
	FetchesElement
	FetchesVariable
	FetchesArray
	MakesArray
	DeletesArray
	Jumps    // or may jump
	Computes // one of + - * / %
)

func (op Opcode) action() Action {
	switch op {
	case Call:
		return Calls
	case ReturnInteger, ReturnReal, Return, End:
		return Returns
	case WriteInteger, WriteReal, WriteChar:
		return Writes
	case ReadInteger, ReadReal, ReadChar:
		return Reads
	case StoreGlobalInteger, StoreGlobalReal:
		return StoresGlobal
	case StoreIntegerIndexed, StoreRealIndexed, StoreLeaveIntegerIndexed, StoreLeaveRealIndexed:
		return StoresElement
	case StoreLocalInteger, StoreLocalReal, StoreParamInteger, StoreParamReal:
		return StoresVariable
	case FetchGlobalInteger, FetchGlobalReal:
		return FetchesGlobal
	case Index:
		return FetchesElement
	case FetchLocalInteger, FetchLocalReal, FetchParamInteger, FetchParamReal:
		return FetchesVariable
	case FetchLocalArray, FetchParamArray, FetchGlobalArray:
		return FetchesArray
	case MakeIntegerArray, MakeRealArray:
		return MakesArray
	case DeleteArray:
		return DeletesArray
	case IntegerAdd, IntegerSubtract, IntegerMultiply, IntegerDivide, IntegerMod, RealAdd, RealSubtract, RealMultiply, RealDivide:
		return Computes
	}
	if op.operands() == labelOperand {
		return Jumps
	}
	return 0
}

// Event is what one instruction did.
type Event struct {
	Action      Action // 0 for no event
	Instruction *Instruction
	// Operands are the values that it popped, the first pushed first. The next event overwrites them.
	Operands []Value
	// Result is the value that it pushed, if it fetches, computes, reads or makes one.
	Result Value
	// Old is what a store to a global or an element overwrote.
	Old Value
	// Jumped says whether a jump was taken.
	Jumped bool
	// Discarded says that the next instruction pops the result unused.
	Discarded bool
}

// Watcher is an interpreter that stops after each instruction of interest. It runs the others at full speed.
type Watcher struct {
	*interpreter
	plain    []operation
	marked   map[Action][]operation // copies of plain, in which the fast loop leaves those actions to step
	actions  []Action               // of each instruction
	interest Action
	operands []Value
}

// Watch starts a run of the program. It panics as package runtime does.
func (p *Program) Watch(env *machine.Environment) *Watcher {
	w := &Watcher{interpreter: p.newInterpreter(env), marked: map[Action][]operation{}}
	w.plain = w.operations
	for _, in := range w.instructions {
		w.actions = append(w.actions, in.Op.action())
	}
	return w
}

// StopAt sets the actions that are of interest.
func (w *Watcher) StopAt(interest Action) {
	if interest == w.interest {
		return
	}
	if w.marked[interest] == nil {
		marked := slices.Clone(w.plain)
		for pc, action := range w.actions {
			if action&interest != 0 {
				marked[pc] = newOperation(leftToStep, 0, marked[pc].n())
			}
		}
		w.marked[interest] = marked
	}
	w.interest, w.operations = interest, w.marked[interest]
}

// Next is like Advance, but it stops after an instruction of interest, and describes that in event.
func (w *Watcher) Next(count int, event *Event) (ended bool) {
	event.Action = 0
	for count > 0 && !w.ended {
		if w.actions[w.pc]&w.interest != 0 {
			w.observe(event)
			break
		}
		done := w.runUsual(count)
		w.env.Steps += int64(done)
		if done == 0 {
			w.Advance(1)
			done = 1
		}
		count -= done
	}
	return w.ended
}

// observe runs the next instruction, and leaves the event empty if that traps.
func (w *Watcher) observe(event *Event) {
	in, action := w.instructions[w.pc], w.actions[w.pc]
	words := 0
	for _, t := range opcodes[in.Op].pops {
		words += w.sizes.size(valueType(t))
	}
	if action == Calls {
		words = in.Operand
	}
	w.operands = w.appendValues(w.operands[:0], max(w.base, w.sp-words), w.sp)

	var old Value
	switch {
	case action == StoresGlobal:
		old = w.global(in.Op.variableType(), in.Operand)
	case action == StoresElement && len(w.operands) >= 2:
		old = Element(w.operands[0].Array, w.operands[1].Int())
	}
	bottom, next := w.sp-words, w.pc+1
	w.env.Steps++
	w.step()

	*event = Event{Action: action, Instruction: in, Operands: w.operands, Old: old, Jumped: action == Jumps && w.pc != next}
	if action&(Calls|Returns) == 0 && w.sp > bottom {
		event.Result, event.Discarded = w.valueAt(bottom), w.instructions[w.pc].Op == PopInteger
	}
}

// Running returns the name of the running function, as it stands in the file.
func (w *Watcher) Running() string { return w.functionAt(w.Offset()).Text }

// Global returns the value of a global now.
func (w *Watcher) Global(g Global) Value { return w.global(g.t, g.Word) }

func (w *Watcher) global(t valueType, word int) Value {
	switch t {
	case integerType:
		return intValue(w.intGlobals[word])
	case realType:
		return realValue(w.realGlobals[word])
	}
	return arrayValue(w.arrays[w.arrayGlobals[word]])
}

// appendValues appends the values that start in a range of words. An empty word counts as the integer 0.
func (s *stack) appendValues(values []Value, from, to int) []Value {
	for index := from; index < to; index++ {
		if s.cells[index].kind() < runtime.NextPart {
			values = append(values, s.valueAt(index))
		}
	}
	return values
}

func (s *stack) valueAt(index int) Value {
	switch s.cells[index].kind() {
	case runtime.RealWord:
		return realValue(s.reals[index])
	case runtime.ArrayWord:
		return arrayValue(s.arrayAt(index))
	}
	return intValue(s.cells[index].n())
}
