package m

import "github.com/m2go/m2go/runtime"

// headroom is the most words that one iteration of runUsual pushes without a test.
const headroom = 3

// runUsual runs up to count instructions, and returns how many it has run. It stops early at one that it leaves to step.
//
// Each case runs one instruction. It first tests that its operands are as usual, and only then changes anything.
// The loop makes no call and never panics, which lets Go keep its variables in registers.
//
// Most of the time goes to the jump through the switch. So a case that is mostly followed by one other,
// as a comparison is by a branch, tests for that one and falls through to it.
//
// There is no counter. Without a jump, the count would be used up at the pc deadline, so only the
// operations before that are within reach. A jump moves the deadline by as much as it moves the pc.
//
//nolint:gocyclo // It is one flat switch, and a call of a helper would cost its speed.
func (m *interpreter) runUsual(count int) (done int) {
	pc, sp := m.pc, m.sp
	m.deadline = pc + count
	// Beyond this part the stack must grow, or may be past its limit.
	cells := m.cells[:min(len(m.cells), runtime.MaxStackWords)]
	reach := m.operations[:min(len(m.operations), m.deadline)]
	// The stack never sinks below its floor, but the test saves Go one for each access.
	for ; uint(pc) < uint(len(reach)) && floor <= sp && sp < len(cells)-headroom; pc++ {
		o := reach[pc]
		var target int // Only the cases that jump leave the switch.
		switch o.op() {
		case FetchLocalArray:
			i := m.base + int(o.n())
			if uint(i) >= uint(sp) || !cells[i].isArray() {
				goto unusual
			}
			cells[sp] = cells[i]
			sp++
			continue
		case FetchParamArray:
			i := m.firstParam + int(o.n())
			if i >= m.base-1 || !cells[i].isArray() {
				goto unusual
			}
			cells[sp] = cells[i]
			sp++
			if !isNext(reach, pc, FetchLocalInteger) {
				continue
			}
			pc, o = pc+1, reach[pc+1]
			fallthrough
		case FetchLocalInteger:
			i := m.base + int(o.n())
			if uint(i) >= uint(sp) || !cells[i].filled().isInt() {
				goto unusual
			}
			cells[sp] = cells[i].filled()
			sp++
			if !isNext(reach, pc, PushInteger) {
				continue
			}
			pc, o = pc+1, reach[pc+1]
			fallthrough
		case PushInteger:
			cells[sp] = integer(o.n())
			sp++
			if !isNext(reach, pc, IntegerAdd) {
				continue
			}
			pc++
			fallthrough
		case IntegerAdd:
			a, b := cells[sp-2], cells[sp-1]
			if !areInts(a, b) {
				goto unusual
			}
			cells[sp-2] = a + b
			sp--
			if !isNext(reach, pc, DupInteger) {
				continue
			}
			pc++
			fallthrough
		case DupInteger:
			if !cells[sp-1].isInt() {
				goto unusual
			}
			cells[sp] = cells[sp-1]
			sp++
			if !isNext(reach, pc, StoreLocalInteger) {
				continue
			}
			pc, o = pc+1, reach[pc+1]
			fallthrough
		case StoreLocalInteger:
			i, value := m.base+int(o.n()), cells[sp-1]
			if uint(i) >= uint(sp-1) || !value.isInt() {
				goto unusual
			}
			cells[i] = value
			sp--
			if !isNext(reach, pc, PopInteger) {
				continue
			}
			pc++
			fallthrough
		case PopInteger:
			if !cells[sp-1].isInt() {
				goto unusual
			}
			sp--
			continue

		case FetchGlobalArray:
			cells[sp] = arrayWord(m.arrayGlobals[uint8(o.n())])
			sp++
			if !isNext(reach, pc, FetchParamInteger) {
				continue
			}
			pc, o = pc+1, reach[pc+1]
			fallthrough
		case FetchParamInteger:
			i := m.firstParam + int(o.n())
			if i >= m.base-1 || !cells[i].filled().isInt() {
				goto unusual
			}
			cells[sp] = cells[i].filled()
			sp++
			if !isNext(reach, pc, Index) {
				continue
			}
			pc++
			fallthrough
		case Index:
			word, index := cells[sp-2], cells[sp-1]
			if !word.isArray() || !index.isInt() {
				goto unusual
			}
			array := m.arrays[word.n()]
			if !hasInt(array, index.n()) {
				goto unusual
			}
			cells[sp-2] = integer(array.Ints()[index.n()])
			sp--
			continue
		case StoreIntegerIndexed, StoreLeaveIntegerIndexed:
			word, index, value := cells[sp-3], cells[sp-2], cells[sp-1]
			if !word.isArray() || !areInts(index, value) {
				goto unusual
			}
			array := m.arrays[word.n()]
			if !hasInt(array, index.n()) {
				goto unusual
			}
			array.Ints()[index.n()] = value.n()
			cells[sp-3] = value
			sp -= runtime.Pick(o.op() == StoreLeaveIntegerIndexed, 2, 3)
			continue

		case FetchGlobalInteger:
			cells[sp] = integer(m.intGlobals[uint8(o.n())])
			sp++
			continue
		case StoreGlobalInteger:
			value := cells[sp-1]
			if !value.isInt() {
				goto unusual
			}
			m.intGlobals[uint8(o.n())] = value.n()
			sp--
			continue
		case StoreParamInteger:
			i, value := m.firstParam+int(o.n()), cells[sp-1]
			if i >= m.base-1 || !value.isInt() {
				goto unusual
			}
			cells[i] = value
			sp--
			continue
		case Alloc:
			if sp+int(o.n()) > len(cells) {
				goto unusual
			}
			for range o.n() {
				cells[sp] = emptyCell
				sp++
			}
			continue
		case Dealloc:
			if sp-int(o.n()) < m.base {
				goto unusual
			}
			sp -= int(o.n())
			continue

		case IntegerSubtract:
			a, b := cells[sp-2], cells[sp-1]
			if !areInts(a, b) {
				goto unusual
			}
			cells[sp-2] = a - b
			sp--
			continue
		case IntegerMultiply:
			a, b := cells[sp-2], cells[sp-1]
			if !areInts(a, b) {
				goto unusual
			}
			cells[sp-2] = a * cell(b.n())
			sp--
			continue
		case IntegerDivide:
			a, b := cells[sp-2], cells[sp-1]
			if !areInts(a, b) || b.n() == 0 {
				goto unusual
			}
			cells[sp-2] = integer(runtime.FloorDiv(a.n(), b.n()))
			sp--
			continue
		case IntegerMod:
			a, b := cells[sp-2], cells[sp-1]
			if !areInts(a, b) || b.n() == 0 {
				goto unusual
			}
			cells[sp-2] = integer(runtime.FloorMod(a.n(), b.n()))
			sp--
			continue

		case CompareIntegers:
			a, b := cells[sp-2], cells[sp-1]
			if !areInts(a, b) {
				goto unusual
			}
			cells[sp-2] = integer(compare(a, b))
			sp--
			if uint(pc+1) >= uint(len(reach)) || !reach[pc+1].isBranch() {
				continue
			}
			pc, o = pc+1, reach[pc+1]
			fallthrough
		case GotoIfZero, GotoIfNotZero, GotoIfPositive, GotoIfNotPositive, GotoIfNegative, GotoIfNotNegative:
			value := cells[sp-1]
			if !value.isInt() {
				goto unusual
			}
			sp--
			if !o.jumpsOn(compare(value, integer(0))) {
				continue
			}
			target = int(o.n())
		case Goto:
			target = int(o.n())
		case Label:
			continue

		case Call:
			depth := len(m.callers)
			if sp-o.params() < m.base || depth == cap(m.callers) || depth >= runtime.MaxDepth {
				goto unusual
			}
			m.callers = m.callers[:depth+1]
			m.callers[depth] = caller{pc + 1, m.firstParam, m.base}
			m.firstParam = sp - o.params()
			cells[sp] = cellOf(frameMark)
			sp++
			target, m.base = int(o.n()), sp
		case ReturnInteger, Return, End:
			last, result := len(m.callers)-1, cells[sp-1]
			if last < 0 || o.op() == ReturnInteger && !result.isInt() {
				goto unusual
			}
			sp = m.firstParam
			if o.op() == ReturnInteger {
				cells[sp] = result
				sp++
			}
			waiting := &m.callers[last]
			target, m.firstParam, m.base = waiting.pc, waiting.firstParam, waiting.base
			m.callers = m.callers[:last]

		case leftToStep: // As a case of its own it starts Go's jump table at 0, which saves a subtraction.
			goto unusual
		default:
			goto unusual
		}
		m.deadline += target - (pc + 1)
		reach = m.operations[:min(len(m.operations), m.deadline)]
		pc = target - 1
		// A label does nothing, so it is passed here, without an iteration. It still counts.
		if isNext(reach, pc, Label) {
			pc++
		}
	}
unusual:
	m.pc, m.sp = pc, sp
	return count - (m.deadline - pc)
}

// isNext reports whether the operation after a pc is within reach, and has an opcode.
func isNext(reach []operation, pc int, op Opcode) bool {
	return uint(pc+1) < uint(len(reach)) && reach[pc+1].op() == op
}

// hasInt reports whether an array is live, holds integers and has an index.
func hasInt(a *runtime.Array, index int32) bool { return a != nil && uint(index) < uint(len(a.Ints())) }

// compare is runtime.Compare for cells of integers, without a jump for the processor to guess.
func compare(a, b cell) int32 {
	return runtime.Pick[int32](a > b, 1, 0) - runtime.Pick[int32](a < b, 1, 0)
}
