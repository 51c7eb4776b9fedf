package m

import "github.com/m2go/m2go/runtime"

// runUsual runs up to count instructions, and returns how many it has run. It stops early at one that it leaves to step.
//
// Each case first tests that its operands are as usual, and only then changes anything. The loop makes no call
// and never panics, which lets Go keep its variables in registers. That is where its speed comes from.
//
// It has no counter either. Without a jump, the count would be used up at the pc deadline, so only the
// operations before that are within reach. A jump moves the deadline by as much as it moves the pc.
//
//nolint:gocyclo // It is one flat switch, and a call of a helper would cost its speed.
func (m *interpreter) runUsual(count int) (done int) {
	pc, sp := m.pc, m.sp
	m.deadline = pc + count
	// Beyond this part the stack must grow, or may be past its limit.
	cells := m.cells[:min(len(m.cells), runtime.MaxStackWords)]
	if sp > len(cells) {
		return 0
	}
	reach := m.operations[:min(len(m.operations), m.deadline)]
	for uint(pc) < uint(len(reach)) {
		o := reach[pc]
		pc++
		var target int // Only the cases that jump leave the switch.
		switch o.op() {
		case PushInteger, PushIntegerConstant:
			if uint(sp) >= uint(len(cells)) {
				goto unusual
			}
			cells[sp] = integer(o.n())
			sp++
			continue
		case PopInteger:
			if !cells[sp-1].isInt() {
				goto unusual
			}
			sp--
			continue
		case DupInteger:
			if uint(sp) >= uint(len(cells)) || cells[sp-1].kind() != runtime.IntWord {
				goto unusual
			}
			cells[sp] = cells[sp-1]
			sp++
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

		case FetchLocalInteger:
			i := m.base + int(o.n())
			if uint(sp) >= uint(len(cells)) || uint(i) >= uint(sp) || !cells[i].isInt() {
				goto unusual
			}
			cells[sp] = integer(cells[i].n())
			sp++
			continue
		case FetchParamInteger:
			i := m.firstParam() + int(o.n())
			if uint(sp) >= uint(len(cells)) || int(o.n()) >= m.params || !cells[i].isInt() {
				goto unusual
			}
			cells[sp] = integer(cells[i].n())
			sp++
			continue
		case FetchGlobalInteger:
			if uint(sp) >= uint(len(cells)) {
				goto unusual
			}
			cells[sp] = integer(m.intGlobals[uint8(o.n())])
			sp++
			continue
		case StoreLocalInteger:
			i, value := m.base+int(o.n()), cells[sp-1]
			if uint(i) >= uint(sp-1) || !value.isInt() {
				goto unusual
			}
			cells[i] = integer(value.n())
			sp--
			continue
		case StoreParamInteger:
			value := cells[sp-1]
			if int(o.n()) >= m.params || !value.isInt() {
				goto unusual
			}
			cells[m.firstParam()+int(o.n())] = integer(value.n())
			sp--
			continue
		case StoreGlobalInteger:
			value := cells[sp-1]
			if !value.isInt() {
				goto unusual
			}
			m.intGlobals[uint8(o.n())] = value.n()
			sp--
			continue

		case FetchLocalArray:
			i := m.base + int(o.n())
			if uint(sp) >= uint(len(cells)) || uint(i) >= uint(sp) || cells[i] != arrayCell {
				goto unusual
			}
			cells[sp], m.arrays[sp] = arrayCell, m.arrays[i]
			sp++
			continue
		case FetchParamArray:
			i := m.firstParam() + int(o.n())
			if uint(sp) >= uint(len(cells)) || int(o.n()) >= m.params || cells[i] != arrayCell {
				goto unusual
			}
			cells[sp], m.arrays[sp] = arrayCell, m.arrays[i]
			sp++
			continue
		case FetchGlobalArray:
			if uint(sp) >= uint(len(cells)) {
				goto unusual
			}
			cells[sp], m.arrays[sp] = arrayCell, m.arrayGlobals[uint8(o.n())]
			sp++
			continue
		case Index:
			elements, index := m.arrays[sp-2].Ints(), cells[sp-1]
			if cells[sp-2] != arrayCell || !index.isInt() || uint(index.n()) >= uint(len(elements)) {
				goto unusual
			}
			cells[sp-2] = integer(elements[index.n()])
			sp--
			continue
		case StoreIntegerIndexed, StoreLeaveIntegerIndexed:
			elements, index, value := m.arrays[sp-3].Ints(), cells[sp-2], cells[sp-1]
			if cells[sp-3] != arrayCell || !areInts(index, value) || uint(index.n()) >= uint(len(elements)) {
				goto unusual
			}
			elements[index.n()] = value.n()
			cells[sp-3] = integer(value.n())
			sp -= runtime.Pick(o.op() == StoreLeaveIntegerIndexed, 2, 3)
			continue

		case IntegerAdd:
			a, b := cells[sp-2], cells[sp-1]
			if !areInts(a, b) {
				goto unusual
			}
			cells[sp-2] = integer(a.n() + b.n())
			sp--
			continue
		case IntegerSubtract:
			a, b := cells[sp-2], cells[sp-1]
			if !areInts(a, b) {
				goto unusual
			}
			cells[sp-2] = integer(a.n() - b.n())
			sp--
			continue
		case IntegerMultiply:
			a, b := cells[sp-2], cells[sp-1]
			if !areInts(a, b) {
				goto unusual
			}
			cells[sp-2] = integer(a.n() * b.n())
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
			cells[sp-2] = integer(runtime.Compare(a.n(), b.n()))
			sp--
			continue

		case Label:
			continue
		case Goto:
			target = int(o.n())
		case GotoIfZero:
			value := cells[sp-1]
			if !value.isInt() {
				goto unusual
			}
			sp--
			if value.n() != 0 {
				continue
			}
			target = int(o.n())
		case GotoIfNotZero:
			value := cells[sp-1]
			if !value.isInt() {
				goto unusual
			}
			sp--
			if value.n() == 0 {
				continue
			}
			target = int(o.n())
		case GotoIfPositive:
			value := cells[sp-1]
			if !value.isInt() {
				goto unusual
			}
			sp--
			if value.n() <= 0 {
				continue
			}
			target = int(o.n())
		case GotoIfNotPositive:
			value := cells[sp-1]
			if !value.isInt() {
				goto unusual
			}
			sp--
			if value.n() > 0 {
				continue
			}
			target = int(o.n())
		case GotoIfNegative:
			value := cells[sp-1]
			if !value.isInt() {
				goto unusual
			}
			sp--
			if value.n() >= 0 {
				continue
			}
			target = int(o.n())
		case GotoIfNotNegative:
			value := cells[sp-1]
			if !value.isInt() {
				goto unusual
			}
			sp--
			if value.n() < 0 {
				continue
			}
			target = int(o.n())
		case Call:
			depth := len(m.callers)
			if uint(sp) >= uint(len(cells)) || sp-o.params() < m.base || depth == cap(m.callers) || depth >= runtime.MaxDepth {
				goto unusual
			}
			m.callers = m.callers[:depth+1]
			m.callers[depth] = caller{pc, m.base, m.params}
			cells[sp] = cellOf(frameMark)
			sp++
			target, m.base, m.params = int(o.n()), sp, o.params()
		case ReturnInteger, Return, End:
			last, result := len(m.callers)-1, cells[sp-1]
			if last < 0 || o.op() == ReturnInteger && !result.isInt() {
				goto unusual
			}
			sp = m.firstParam()
			if o.op() == ReturnInteger {
				cells[sp] = integer(result.n())
				sp++
			}
			waiting := &m.callers[last]
			target, m.base, m.params = waiting.pc, waiting.base, waiting.params
			m.callers = m.callers[:last]
		default:
			goto unusual
		}
		m.deadline += target - pc
		pc, reach = target, m.operations[:min(len(m.operations), m.deadline)]
		// A label does nothing, so it is passed here, without a round of the loop. It still counts.
		if uint(pc) < uint(len(reach)) && reach[pc].op() == Label {
			pc++
		}
	}
	pc++
unusual:
	m.pc, m.sp = pc, sp
	m.pc-- // It had passed the instruction that has not run.
	return count - (m.deadline - m.pc)
}
