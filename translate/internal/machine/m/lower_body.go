package m

import (
	"cmp"
	"strconv"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
)

// frame is where a function keeps its words: on the typed stack, or in typed variables.
type frame interface {
	push(t valueType, v *ir.Value)
	pop(t valueType) *ir.Value
	// popFirstWord pops a value whose other words have been dropped.
	popFirstWord(t valueType) *ir.Value
	// load and store reach the local or parameter that an instruction names.
	load(in *Instruction) *ir.Value
	store(in *Instruction, v *ir.Value)
	alloc(count int)
	dealloc(count int)
	// enterCallee hands the top words to a function that works on the typed stack. The known ones are the topmost.
	enterCallee(words int, known []word)
	// flush comes before control splits or joins.
	flush()
	// toLabel comes on the path to a label, with the shapes at its two ends if they are known.
	toLabel(from, to *shape)
	// atLabel starts the code after a label, where the frame has a shape, if that is known.
	atLabel(s *shape)
	leave()
}

// bodyLowerer is the state of lowering a function.
type bodyLowerer struct {
	*lowerer
	loweringKey
	frame
	b       *ir.Builder
	labels  map[int]*ir.Block // by index in the body
	steps   machine.StepCounter
	resumed []resumption
	shape   *shape // of the frame after the last instruction, or nil at -O0
}

func (l *lowerer) lowerBody(key loweringKey) {
	f := l.funcs[key]
	bl := &bodyLowerer{lowerer: l, loweringKey: key, b: ir.NewBuilder(f.Entry()), labels: map[int]*ir.Block{}}
	bl.steps.Enabled, bl.b.At = l.MaxSteps > 0, f.At
	if key.onStack() {
		bl.frame = newStackFrame(bl.b, l.Program, key.function)
	} else {
		bl.frame = newVariableFrame(bl.b, key.variant)
	}
	if key.resumes != nil {
		bl.b.Block = f.NewBlock() // Only what follows a resumption is reached.
	}
	if key.variant == nil {
		for i, reached := range reachable(key.function, l.exits) {
			if reached {
				bl.instruction(i, nil, outcome{})
			}
		}
	} else {
		bl.shape = &key.variant.entry
		key.variant.walk(func(i int, s *shape) outcome {
			in := &key.function.body[i]
			bl.beforeGapPop(in, s)
			result := key.variant.step(s, in)
			bl.instruction(i, s, result)
			bl.shape = s
			return result
		})
	}
	if key.resumes != nil {
		bl.enterAtResumptions()
	}
}

func (l *bodyLowerer) label(index int) *ir.Block {
	if l.labels[index] == nil {
		l.labels[index] = l.b.NewBlock()
		l.labels[index].Label = "L" + strconv.Itoa(l.loweringKey.function.body[index].Operand)
	}
	return l.labels[index]
}

// instruction lowers the instruction at an index. after is the shape that it leaves.
func (l *bodyLowerer) instruction(i int, after *shape, known outcome) {
	f, b := l.loweringKey.function, l.b
	in := &f.body[i]
	if in.Op == Label {
		l.startLabel(i, after)
		return
	}
	if b.Block == nil {
		return // at -O0, after a call that never returns
	}
	b.At = in.offset
	l.steps.Pending++
	if known.trap != "" {
		b.Trap(known.trap, known.detail)
		return
	}
	pops := opcodes[in.Op].pops
	operands := make([]*ir.Value, len(pops))
	for j := len(pops) - 1; j >= 0; j-- {
		operands[j] = l.pop(valueType(pops[j]))
	}
	switch {
	case in.Op == Call:
		l.steps.Charge(b)
		l.call(in, after, known)
	case in.Op.isReturn():
		l.steps.Charge(b)
		l.giveResult(in.Op.result(), operands)
	case in.Op.operands() == labelOperand:
		l.steps.Charge(b)
		l.jump(i, operands, after)
	case in.Op == Index:
		l.index(operands[0], operands[1], known.element)
	default:
		result := l.compute(in, operands)
		for _, t := range opcodes[in.Op].pushes {
			l.push(valueType(t), result)
		}
	}
}

func (l *bodyLowerer) startLabel(i int, s *shape) {
	if l.b.Block != nil {
		l.steps.Charge(l.b)
		l.flush()
		l.jumpTo(i, l.shape)
	}
	l.b.Block, l.b.At, l.steps.Pending = l.label(i), l.loweringKey.function.body[i].offset, 1
	l.atLabel(s)
}

// jumpTo ends the block with a jump to the label at an index.
func (l *bodyLowerer) jumpTo(label int, from *shape) {
	if l.variant != nil {
		at := l.b.At
		l.b.At = l.loweringKey.function.body[label].offset // The interpreter tests the stack's height at the label.
		l.toLabel(from, l.variant.atLabel[label])
		l.b.At = at
	}
	l.b.Jump(l.label(label))
}

func consoleMethod(name string, result ir.Type) *ir.Intrinsic {
	return &ir.Intrinsic{Owner: ir.Console, Name: name, Result: result, Effects: ir.Acts}
}

var (
	operations = map[Opcode]ir.Op{
		IntegerAdd: ir.OpAdd, IntegerSubtract: ir.OpSub, IntegerMultiply: ir.OpMul,
		IntegerDivide: ir.OpFloorDiv, IntegerMod: ir.OpFloorMod,
		RealAdd: ir.OpAdd, RealSubtract: ir.OpSub, RealMultiply: ir.OpMul, RealDivide: ir.OpDiv,
	}
	consoleMethods = map[Opcode]*ir.Intrinsic{
		ReadInteger:  consoleMethod("ReadInt", ir.I32),
		ReadReal:     consoleMethod("ReadReal", ir.F64),
		ReadChar:     consoleMethod("ReadChar", ir.I32),
		WriteInteger: machine.WriteInt, WriteReal: consoleMethod("WriteReal", ir.Void), WriteChar: machine.WriteChar,
		GotoIfFailed: {Owner: ir.Console, Name: "Failed", Result: ir.Bool, Effects: ir.Effects{Reads: ir.World}},
		GotoIfEOF:    consoleMethod("AtEnd", ir.Bool),
	}
	holdsReals = &ir.Intrinsic{Name: "HoldsReals", Result: ir.Bool, OnArray: true}
)

// compute lowers an instruction that does not affect control, and returns the value that it pushes.
func (l *bodyLowerer) compute(in *Instruction, operands []*ir.Value) *ir.Value {
	b := l.b
	if op, ok := operations[in.Op]; ok {
		if op.IsDivision() {
			b.CheckDivisor(operands[1])
		}
		return b.Binary(op, operands[0], operands[1])
	}
	if method := consoleMethods[in.Op]; method != nil {
		return b.Do(method, operands...)
	}
	switch in.Op {
	case DupInteger, DupReal, DupArray:
		return operands[0]
	case CompareIntegers, CompareReals:
		return b.Compute(ir.OpCompare, ir.I32, operands...)
	case MakeIntegerArray, MakeRealArray:
		return makeArray(b, in.Op == MakeRealArray, operands[0])
	case DeleteArray:
		b.Emit(ir.OpDeleteArray, ir.Void, operands[0])
	case StoreIntegerIndexed, StoreLeaveIntegerIndexed, StoreRealIndexed, StoreLeaveRealIndexed:
		elements := l.checkedElements(operands[0], operands[1], valueType(opcodes[in.Op].pops[2]))
		b.Emit(ir.OpStore, ir.Void, elements, operands[1], operands[2])
		return operands[2]
	case PushInteger:
		return b.Int(in.Operand)
	case PushIntegerConstant:
		return b.Int(int(l.integers[in.Operand]))
	case PushRealConstant:
		return b.Float(ir.F64, l.reals[in.Operand])
	case Alloc:
		l.alloc(in.Operand)
	case Dealloc:
		l.dealloc(in.Operand)
	case PopInteger, PopReal, PopArray:
	default:
		return l.access(in, operands)
	}
	return nil
}

func (l *bodyLowerer) access(in *Instruction, operands []*ir.Value) *ir.Value {
	switch isGlobal := in.Op.operands() == globalOperand; {
	case isGlobal && in.Op.isFetch():
		return l.b.Load(l.variables[l.globalAt[in.Operand]])
	case isGlobal:
		l.b.Store(l.variables[l.globalAt[in.Operand]], operands[0])
	case in.Op.isFetch():
		return l.load(in)
	default:
		l.store(in, operands[0])
	}
	return nil
}

func (l *bodyLowerer) checkedElements(array, index *ir.Value, t valueType) *ir.Value {
	elements := l.b.Emit(ir.OpElements, choose(t, ir.Ints, ir.Reals, ir.Void), array)
	l.b.Emit(ir.OpCheckIndex, ir.Void, elements, index, array)
	return elements
}

// index lowers M_INDEX. If the type of the elements is not known, the array tells at run time.
func (l *bodyLowerer) index(array, index *ir.Value, element valueType) {
	load := func(t valueType) {
		l.push(t, l.b.Emit(ir.OpLoad, t.irType(), l.checkedElements(array, index, t), index))
	}
	if !l.hasRealArrays {
		element = integerType
	}
	if element != noValue {
		load(element)
		return
	}
	l.flush()
	done := l.b.NewBlock()
	l.b.When(l.b.Do(holdsReals, array), func() {
		load(realType)
		l.flush()
		l.b.Jump(done)
	})
	load(integerType)
	l.flush()
	l.b.Jump(done)
	l.b.Block = done
}

func (l *bodyLowerer) jump(i int, operands []*ir.Value, after *shape) {
	f := l.loweringKey.function
	in := &f.body[i]
	l.flush()
	jumps, goesOn := l.exits(f, i)
	switch {
	case jumps && goesOn:
		l.b.When(l.condition(in.Op, operands), func() { l.jumpTo(in.target, after) })
	case jumps:
		l.jumpTo(in.target, after)
	}
}

func (l *bodyLowerer) condition(op Opcode, operands []*ir.Value) *ir.Value {
	if method := consoleMethods[op]; method != nil {
		return l.b.Do(method)
	}
	n, zero := operands[0], l.b.Int(0)
	switch op {
	case GotoIfZero:
		return l.b.Binary(ir.OpEq, n, zero)
	case GotoIfNotZero:
		return l.b.Binary(ir.OpNe, n, zero)
	case GotoIfPositive:
		return l.b.Binary(ir.OpLt, zero, n)
	case GotoIfNotPositive:
		return l.b.Binary(ir.OpLe, n, zero)
	case GotoIfNegative:
		return l.b.Binary(ir.OpLt, n, zero)
	}
	return l.b.Binary(ir.OpLe, zero, n)
}

// variableName returns the name for a value that an instruction stores.
func (p *Program) variableName(f *function, in *Instruction) string {
	if in.Op.operands() == paramOperand {
		return p.paramName(f, in.Operand)
	}
	return cmp.Or(in.Name, "local"+strconv.Itoa(in.Operand))
}
