package m

import (
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// interpreter is the reference for what a program means.
type interpreter struct {
	*Program
	operandStack
	env *machine.Environment

	intGlobals   [TableSize]int32 // by word
	realGlobals  [TableSize]float64
	arrayGlobals [TableSize]*runtime.Array
}

type returnPoint struct {
	function *function
	pc       int
}

// Interpret implements machine.Program.
func (p *Program) Interpret(env *machine.Environment) {
	m := &interpreter{Program: p, env: env}
	m.intSize, m.realSize, m.arraySize = p.defs.IntegerSize, p.defs.RealSize, p.defs.ArraySize
	for _, g := range p.globals {
		var a *runtime.Array
		switch g.Op {
		case IntegerArrayGlobal:
			a = env.Heap.MakeInts(p.integers[g.Operand], g.offset)
		case RealArrayGlobal:
			a = env.Heap.MakeReals(p.integers[g.Operand], g.offset)
		}
		if g.word < TableSize {
			m.arrayGlobals[g.word] = a
		}
	}
	m.stack.Enter(0, p.start.offset)
	m.run()
}

func (m *interpreter) run() {
	var callers []returnPoint
	f, pc, fuel := m.start, 0, 0
	for {
		in := &f.body[pc]
		at := in.offset
		if fuel == 0 {
			if fuel = m.env.Refuel(at); m.env.Tracing() {
				m.trace(in)
			}
		}
		fuel--
		pc++
		jumps := false
		switch in.Op {
		case PopInteger:
			m.popInt(at)
		case DupInteger:
			n := m.popInt(at)
			m.pushInt(n)
			m.pushInt(n)
		case IntegerAdd:
			b, a := m.popInts(at)
			m.pushInt(a + b)
		case IntegerSubtract:
			b, a := m.popInts(at)
			m.pushInt(a - b)
		case IntegerMultiply:
			b, a := m.popInts(at)
			m.pushInt(a * b)
		case IntegerDivide:
			b, a := m.popInts(at)
			m.pushInt(runtime.FloorDiv(a, divisor(b, at)))
		case IntegerMod:
			b, a := m.popInts(at)
			m.pushInt(runtime.FloorMod(a, divisor(b, at)))
		case CompareIntegers:
			b, a := m.popInts(at)
			m.pushInt(runtime.Compare(a, b))
		case PushInteger:
			m.pushInt(int32(in.Operand))
		case PushIntegerConstant:
			m.pushInt(m.integers[in.Operand])
		case FetchLocalInteger:
			m.fetchInt(m.stack.Local(in.Operand, m.intSize, at), at)
		case FetchParamInteger:
			m.fetchInt(m.stack.Param(in.Operand, m.intSize, at), at)
		case FetchGlobalInteger:
			m.pushInt(m.intGlobals[in.Operand])
		case StoreLocalInteger:
			n := m.popInt(at)
			m.storeInt(m.stack.Local(in.Operand, m.intSize, at), n)
		case StoreParamInteger:
			n := m.popInt(at)
			m.storeInt(m.stack.Param(in.Operand, m.intSize, at), n)
		case StoreGlobalInteger:
			m.intGlobals[in.Operand] = m.popInt(at)
		case Alloc:
			m.stack.Alloc(in.Operand, at)
		case Dealloc:
			m.stack.Dealloc(in.Operand, at)

		case Label:
			m.stack.CheckHeight(at)
		case Goto:
			jumps = true
		case GotoIfZero:
			jumps = m.popInt(at) == 0
		case GotoIfNotZero:
			jumps = m.popInt(at) != 0
		case GotoIfPositive:
			jumps = m.popInt(at) > 0
		case GotoIfNotPositive:
			jumps = m.popInt(at) <= 0
		case GotoIfNegative:
			jumps = m.popInt(at) < 0
		case GotoIfNotNegative:
			jumps = m.popInt(at) >= 0
		case GotoIfFailed:
			jumps = m.env.Console.Failed()
		case GotoIfEOF:
			jumps = m.env.Console.AtEnd()
		case Call:
			if m.stack.Enter(in.Operand, at); len(callers) >= runtime.MaxDepth {
				panic(runtime.Fault(runtime.StackOverflow, at))
			}
			callers = append(callers, returnPoint{f, pc})
			f, pc = in.callee, 0
		case ReturnInteger, ReturnReal, Return, End:
			if m.leave(in.Op, at); len(callers) == 0 {
				return
			}
			last := len(callers) - 1
			f, pc, callers = callers[last].function, callers[last].pc, callers[:last]

		case ReadInteger:
			m.pushInt(m.env.Console.ReadInt())
		case ReadChar:
			m.pushInt(m.env.Console.ReadChar())
		case WriteInteger:
			m.env.Console.WriteInt(m.popInt(at))
		case WriteChar:
			m.env.Console.WriteChar(m.popInt(at))
		default:
			m.stepArrays(in, at)
		}
		if jumps {
			pc = in.target
		}
	}
}

func (m *interpreter) leave(op Opcode, at int) {
	switch op {
	case ReturnInteger:
		n := m.popInt(at)
		m.stack.Leave()
		m.pushInt(n)
	case ReturnReal:
		x := m.popReal(at)
		m.stack.Leave()
		m.pushReal(x)
	default:
		m.stack.Leave()
	}
}

func (m *interpreter) stepArrays(in *Instruction, at int) {
	switch in.Op {
	case PopArray:
		m.popArray(at)
	case DupArray:
		a := m.popArray(at)
		m.pushArray(a)
		m.pushArray(a)
	case MakeIntegerArray:
		m.pushArray(m.env.Heap.MakeInts(m.popInt(at), at))
	case MakeRealArray:
		m.pushArray(m.env.Heap.MakeReals(m.popInt(at), at))
	case DeleteArray:
		m.env.Heap.Delete(m.popArray(at), at)
	case Index:
		if i, a := m.popInt(at), m.popArray(at); a.HoldsReals() {
			m.pushReal(*realElement(a, i, at))
		} else {
			m.pushInt(*intElement(a, i, at))
		}
	case StoreIntegerIndexed, StoreLeaveIntegerIndexed:
		n, i, a := m.popInt(at), m.popInt(at), m.popArray(at)
		if *intElement(a, i, at) = n; in.Op == StoreLeaveIntegerIndexed {
			m.pushInt(n)
		}
	case StoreRealIndexed, StoreLeaveRealIndexed:
		x, i, a := m.popReal(at), m.popInt(at), m.popArray(at)
		if *realElement(a, i, at) = x; in.Op == StoreLeaveRealIndexed {
			m.pushReal(x)
		}
	case FetchLocalArray, FetchParamArray:
		m.pushArray(m.stack.LoadArray(m.fetched(in, runtime.ArrayWord, m.arraySize), at))
	case StoreLocalArray, StoreParamArray:
		a, index := m.popArray(at), m.slot(in, m.arraySize)
		m.stack.StoreArray(index, a)
		m.stack.StoreWide(index, m.arraySize)
	case FetchGlobalArray:
		m.pushArray(m.arrayGlobals[in.Operand])
	case StoreGlobalArray:
		m.arrayGlobals[in.Operand] = m.popArray(at)
	default:
		m.stepReals(in, at)
	}
}

func (m *interpreter) stepReals(in *Instruction, at int) {
	switch in.Op {
	case PopReal:
		m.popReal(at)
	case DupReal:
		x := m.popReal(at)
		m.pushReal(x)
		m.pushReal(x)
	case RealAdd:
		y, x := m.popReal(at), m.popReal(at)
		m.pushReal(x + y)
	case RealSubtract:
		y, x := m.popReal(at), m.popReal(at)
		m.pushReal(x - y)
	case RealMultiply:
		y, x := m.popReal(at), m.popReal(at)
		m.pushReal(x * y)
	case RealDivide:
		y, x := m.popReal(at), m.popReal(at)
		m.pushReal(x / divisor(y, at))
	case CompareReals:
		y, x := m.popReal(at), m.popReal(at)
		m.pushInt(runtime.Compare(x, y))
	case ReadReal:
		m.pushReal(m.env.Console.ReadReal())
	case WriteReal:
		m.env.Console.WriteReal(m.popReal(at))
	case PushRealConstant:
		m.pushReal(m.reals[in.Operand])
	case FetchLocalReal, FetchParamReal:
		m.pushReal(m.stack.LoadReal(m.fetched(in, runtime.RealWord, m.realSize), at))
	case StoreLocalReal, StoreParamReal:
		x, index := m.popReal(at), m.slot(in, m.realSize)
		m.stack.StoreReal(index, x)
		m.stack.StoreWide(index, m.realSize)
	case FetchGlobalReal:
		m.pushReal(m.realGlobals[in.Operand])
	case StoreGlobalReal:
		m.realGlobals[in.Operand] = m.popReal(at)
	default:
		panic("m: cannot interpret " + in.String())
	}
}

func divisor[T int32 | float64](value T, at int) T {
	if value == 0 {
		panic(&runtime.Trap{Kind: runtime.DivisionByZero, Offset: at})
	}
	return value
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

func (m *interpreter) trace(in *Instruction) {
	params, locals := m.stack.Show(m.env.TracedWords() * maxSize)
	state := machine.ShowTop(locals, m.env.TracedWords(), func(word string) string { return word })
	if m.env.WholeFrames {
		state = "(" + strings.Join(params, " ") + ") " + state
	}
	m.env.Trace(in.offset, in.String(), state)
}
