package m

import "github.com/m2go/m2go/runtime"

// runUsual runs instructions until the fuel is spent, or until it meets one that it leaves to step. It returns the fuel that is left.
//
// Each case first tests that its operands are as usual, and only then changes anything. The loop makes no call
// and never panics, which lets Go keep pc, sp and the rest in registers. That is where its speed comes from.
func (m *interpreter) runUsual(fuel int) int {
	operations, pc, sp, base := m.operations, m.pc, m.sp, m.base
	// Beyond this part the stack must grow, or may be past its limit.
	cells := m.cells[:min(len(m.cells), runtime.MaxStackWords)]
	for ; fuel > 0 && uint(pc) < uint(len(operations)) && sp >= floor && sp < len(cells); fuel-- {
		o := operations[pc]
		// The instruction finds the stack as: ... third second top
		third, second, top, free := &cells[sp-3], &cells[sp-2], &cells[sp-1], &cells[sp]
		switch o.op {
		case PushInteger, PushIntegerConstant:
			*free = integer(o.n)
			sp++
		case PopInteger:
			if !top.isInt() {
				goto unusual
			}
			sp--
		case DupInteger:
			if top.kind != runtime.IntWord {
				goto unusual
			}
			*free = *top
			sp++
		case Alloc:
			if sp+int(o.k) >= len(cells) {
				goto unusual
			}
			for range o.k {
				cells[sp].kind, cells[sp].n = runtime.EmptyWord, 0
				sp++
			}
		case Dealloc:
			if sp-int(o.k) < base {
				goto unusual
			}
			sp -= int(o.k)

		case FetchLocalInteger:
			i := base + int(o.k)
			if uint(i) >= uint(sp) || !cells[i].isInt() {
				goto unusual
			}
			*free = integer(cells[i].n)
			sp++
		case FetchParamInteger:
			i := base - 1 - m.params + int(o.k)
			if int(o.k) >= m.params || !cells[i].isInt() {
				goto unusual
			}
			*free = integer(cells[i].n)
			sp++
		case FetchGlobalInteger:
			*free = integer(m.intGlobals[o.k])
			sp++
		case StoreLocalInteger:
			i := base + int(o.k)
			if uint(i) >= uint(sp-1) || !top.isInt() {
				goto unusual
			}
			cells[i] = integer(top.n)
			sp--
		case StoreParamInteger:
			if int(o.k) >= m.params || !top.isInt() {
				goto unusual
			}
			cells[base-1-m.params+int(o.k)] = integer(top.n)
			sp--
		case StoreGlobalInteger:
			if !top.isInt() {
				goto unusual
			}
			m.intGlobals[o.k] = top.n
			sp--

		case FetchLocalArray:
			i := base + int(o.k)
			if uint(i) >= uint(sp) || cells[i].kind != runtime.ArrayWord {
				goto unusual
			}
			*free, m.arrays[sp] = cell{kind: runtime.ArrayWord}, m.arrays[i]
			sp++
		case FetchParamArray:
			i := base - 1 - m.params + int(o.k)
			if int(o.k) >= m.params || cells[i].kind != runtime.ArrayWord {
				goto unusual
			}
			*free, m.arrays[sp] = cell{kind: runtime.ArrayWord}, m.arrays[i]
			sp++
		case FetchGlobalArray:
			*free, m.arrays[sp] = cell{kind: runtime.ArrayWord}, m.arrayGlobals[o.k]
			sp++
		case Index:
			elements := m.arrays[sp-2].Ints()
			if second.kind != runtime.ArrayWord || !top.isInt() || uint(top.n) >= uint(len(elements)) {
				goto unusual
			}
			*second = integer(elements[top.n])
			sp--
		case StoreIntegerIndexed, StoreLeaveIntegerIndexed:
			elements := m.arrays[sp-3].Ints()
			if third.kind != runtime.ArrayWord || !areInts(second, top) || uint(second.n) >= uint(len(elements)) {
				goto unusual
			}
			elements[second.n] = top.n
			sp -= 3
			if o.op == StoreLeaveIntegerIndexed {
				*third = integer(top.n)
				sp++
			}

		case IntegerAdd:
			if !areInts(second, top) {
				goto unusual
			}
			*second = integer(second.n + top.n)
			sp--
		case IntegerSubtract:
			if !areInts(second, top) {
				goto unusual
			}
			*second = integer(second.n - top.n)
			sp--
		case IntegerMultiply:
			if !areInts(second, top) {
				goto unusual
			}
			*second = integer(second.n * top.n)
			sp--
		case IntegerDivide:
			if !areInts(second, top) || top.n == 0 {
				goto unusual
			}
			*second = integer(runtime.FloorDiv(second.n, top.n))
			sp--
		case IntegerMod:
			if !areInts(second, top) || top.n == 0 {
				goto unusual
			}
			*second = integer(runtime.FloorMod(second.n, top.n))
			sp--
		case CompareIntegers:
			if !areInts(second, top) {
				goto unusual
			}
			*second = integer(runtime.Pick[int32](second.n > top.n, 1, 0) - runtime.Pick[int32](second.n < top.n, 1, 0))
			sp--

		case Label:
		case Goto:
			pc = int(o.n)
			continue
		case GotoIfZero, GotoIfNotZero, GotoIfPositive, GotoIfNotPositive, GotoIfNegative, GotoIfNotNegative:
			if !top.isInt() {
				goto unusual
			}
			sp--
			if int32(o.k)&signOf(top.n) != 0 {
				pc = int(o.n)
				continue
			}
		case Call:
			depth := len(m.callers)
			if sp-int(o.k) < base || depth == cap(m.callers) || depth >= runtime.MaxDepth {
				goto unusual
			}
			m.callers = m.callers[:depth+1]
			m.callers[depth] = caller{pc + 1, base, m.params}
			*free = cell{kind: frameMark}
			sp++
			pc, base, m.params = int(o.n), sp, int(o.k)
			continue
		case ReturnInteger, Return, End:
			last := len(m.callers) - 1
			if last < 0 || o.op == ReturnInteger && !top.isInt() {
				goto unusual
			}
			sp = base - 1 - m.params
			if o.op == ReturnInteger {
				cells[sp] = integer(top.n)
				sp++
			}
			waiting := &m.callers[last]
			pc, base, m.params = waiting.pc, waiting.base, waiting.params
			m.callers = m.callers[:last]
			continue
		default:
			goto unusual
		}
		pc++
	}
unusual:
	m.pc, m.sp, m.base = pc, sp, base
	return fuel
}

func integer(n int32) cell { return cell{runtime.IntWord, n} }

// isInt reports whether a word holds an integer, or is empty and so reads as 0.
func (c *cell) isInt() bool { return c.kind <= runtime.IntWord }

func areInts(a, b *cell) bool { return a.kind|b.kind <= runtime.IntWord }

// signOf returns one bit for an integer below zero, another for zero, and a third for one above.
func signOf(n int32) int32 { return runtime.Pick(n < 0, 1, runtime.Pick[int32](n == 0, 2, 4)) }

// signsThatJump returns the bits of signOf for which a conditional jump is taken.
func signsThatJump(op Opcode) uint8 {
	var signs uint8
	for n := int32(-1); n <= 1; n++ {
		if op.jumpsOn(n) {
			signs |= uint8(signOf(n))
		}
	}
	return signs
}
