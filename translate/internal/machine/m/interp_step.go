package m

import "github.com/m2go/m2go/runtime"

// step runs the next instruction. If that traps, pc is still at it.
func (m *interpreter) step() {
	in, console := m.instructions[m.pc], &m.env.Console
	at, jumps := in.offset, false
	switch in.Op {
	case PopInteger, PopReal, PopArray:
		m.pop(in.Op.variableType(), at)
	case DupInteger, DupReal, DupArray:
		t := in.Op.variableType()
		original := m.pop(t, at)
		m.copyValue(original, original, t)
		m.sp += m.sizes.size(t)
		m.copyValue(m.push(t), original, t)
	case PushInteger, PushIntegerConstant:
		m.pushInt(m.operations[m.pc].n())
	case PushRealConstant:
		m.pushReal(m.Program.reals[in.Operand])
	case Alloc:
		for range in.Operand {
			m.pushWord(runtime.EmptyWord)
		}
		m.checkHeight(at)
	case Dealloc:
		m.need(in.Operand, at)
		m.sp -= in.Operand

	case FetchLocalInteger, FetchLocalReal, FetchLocalArray, FetchParamInteger, FetchParamReal, FetchParamArray:
		t, variable := in.Op.variableType(), m.variable(in)
		m.check(variable, t, at)
		m.copyValue(m.push(t), variable, t)
	case StoreLocalInteger, StoreLocalReal, StoreLocalArray, StoreParamInteger, StoreParamReal, StoreParamArray:
		t := in.Op.variableType()
		value := m.pop(t, at)
		m.copyValue(m.variable(in), value, t)
	case FetchGlobalInteger:
		m.pushInt(m.intGlobals[in.Operand])
	case FetchGlobalReal:
		m.pushReal(m.realGlobals[in.Operand])
	case FetchGlobalArray:
		m.pushArray(m.arrayGlobals[in.Operand])
	case StoreGlobalInteger:
		m.intGlobals[in.Operand] = m.popInt(at)
	case StoreGlobalReal:
		m.realGlobals[in.Operand] = m.popReal(at)
	case StoreGlobalArray:
		m.arrayGlobals[in.Operand] = m.cells[m.pop(arrayType, at)].n()

	case IntegerAdd, IntegerSubtract, IntegerMultiply, IntegerDivide, IntegerMod, CompareIntegers:
		b := m.popInt(at)
		m.pushInt(integerResult(in, m.popInt(at), b))
	case RealAdd, RealSubtract, RealMultiply, RealDivide:
		y := m.popReal(at)
		m.pushReal(realResult(in, m.popReal(at), y))
	case CompareReals:
		y := m.popReal(at)
		m.pushInt(runtime.Compare(m.popReal(at), y))

	case ReadInteger:
		m.pushInt(console.ReadInt())
	case ReadReal:
		m.pushReal(console.ReadReal())
	case ReadChar:
		m.pushInt(console.ReadChar())
	case WriteInteger:
		console.WriteInt(m.popInt(at))
		m.env.CheckIn(at)
	case WriteReal:
		console.WriteReal(m.popReal(at))
		m.env.CheckIn(at)
	case WriteChar:
		console.WriteChar(m.popInt(at))
		m.env.CheckIn(at)

	case Label:
		m.checkHeight(at)
	case Goto:
		jumps = true
	case GotoIfZero, GotoIfNotZero, GotoIfPositive, GotoIfNotPositive, GotoIfNegative, GotoIfNotNegative:
		jumps = in.Op.jumpsOn(m.popInt(at))
	case GotoIfFailed:
		jumps = console.Failed()
	case GotoIfEOF:
		jumps = console.AtEnd()
	case Call:
		m.call(in)
		jumps = true
	case ReturnInteger, ReturnReal, Return, End:
		m.leave(in.Op.result(), at)
		return
	default:
		m.stepArray(in)
	}
	if jumps {
		m.pc = int(m.operations[m.pc].n())
	} else {
		m.pc++
	}
}

func integerResult(in *Instruction, a, b int32) int32 {
	switch in.Op {
	case IntegerAdd:
		return a + b
	case IntegerSubtract:
		return a - b
	case IntegerMultiply:
		return a * b
	case IntegerDivide:
		return runtime.FloorDiv(a, divisor(b, in))
	case IntegerMod:
		return runtime.FloorMod(a, divisor(b, in))
	}
	return runtime.Compare(a, b)
}

func realResult(in *Instruction, x, y float64) float64 {
	switch in.Op {
	case RealAdd:
		return x + y
	case RealSubtract:
		return x - y
	case RealMultiply:
		return x * y
	}
	return x / divisor(y, in)
}

func divisor[T int32 | float64](value T, in *Instruction) T {
	if value == 0 {
		panic(runtime.Fault(runtime.DivisionByZero, in.offset))
	}
	return value
}

func (m *interpreter) call(in *Instruction) {
	m.need(in.Operand, in.offset)
	if len(m.callers) >= runtime.MaxDepth {
		panic(runtime.Fault(runtime.StackOverflow, in.offset))
	}
	waiting := caller{m.pc + 1, m.firstParam, m.base}
	m.enter(in.Operand, in.offset)
	m.callers = append(m.callers, waiting)
}

// leave drops the frame and its parameters, and leaves any result in their place.
func (m *interpreter) leave(result valueType, at int) {
	top := m.firstParam
	if result != noValue {
		m.copyValue(top, m.pop(result, at), result)
		top += m.sizes.size(result)
	}
	m.sp = top
	last := len(m.callers) - 1
	if last < 0 {
		m.ended = true
		return
	}
	waiting := m.callers[last]
	m.pc, m.firstParam, m.base = waiting.pc, waiting.firstParam, waiting.base
	m.callers = m.callers[:last]
}

func (m *interpreter) stepArray(in *Instruction) {
	at, heap := in.offset, &m.env.Heap
	switch in.Op {
	case MakeIntegerArray:
		m.pushArray(m.newHandle(heap.MakeInts(m.popInt(at), at)))
	case MakeRealArray:
		m.pushArray(m.newHandle(heap.MakeReals(m.popInt(at), at)))
	case DeleteArray:
		a := m.popArray(at)
		m.census.remove(a)
		heap.Delete(a, at)
		m.env.CheckIn(at) // a large array takes long to make, and only a loop that deletes can make many
	case Index:
		i, a := m.popInt(at), m.popArray(at)
		if a.HoldsReals() {
			m.pushReal(*realElement(a, i, at))
		} else {
			m.pushInt(*intElement(a, i, at))
		}
	case StoreIntegerIndexed, StoreLeaveIntegerIndexed:
		n, i, a := m.popInt(at), m.popInt(at), m.popArray(at)
		*intElement(a, i, at) = n
		if in.Op == StoreLeaveIntegerIndexed {
			m.pushInt(n)
		}
	case StoreRealIndexed, StoreLeaveRealIndexed:
		x, i, a := m.popReal(at), m.popInt(at), m.popArray(at)
		*realElement(a, i, at) = x
		if in.Op == StoreLeaveRealIndexed {
			m.pushReal(x)
		}
	default:
		panic("m: cannot interpret " + in.String())
	}
}

func intElement(a *runtime.Array, i int32, at int) *int32 {
	if elements := a.Ints(); uint(i) < uint(len(elements)) {
		return &elements[i]
	}
	panic(a.IntFault(i, at))
}

func realElement(a *runtime.Array, i int32, at int) *float64 {
	if elements := a.Reals(); uint(i) < uint(len(elements)) {
		return &elements[i]
	}
	panic(a.RealFault(i, at))
}
