package m

import "github.com/m2go/m2go/translate/internal/ir"

var typedStack = &ir.Component{Field: "stack", Type: "TypedStack", HoldsFrames: true}

func stackMethod(name string, result ir.Type, effects ir.Effects) *ir.Intrinsic {
	return &ir.Intrinsic{Owner: typedStack, Name: name, Result: result, Effects: effects}
}

// perType holds a method for each type, such as PushInt, PushReal and PushArray.
type perType map[valueType]*ir.Intrinsic

func stackMethods(verb string, givesValue bool, effects ir.Effects) perType {
	methods := perType{}
	for _, t := range valueTypes {
		methods[t] = stackMethod(verb+choose(t, "Int", "Real", "Array"), ir.Void, effects)
		if givesValue {
			methods[t].Result = t.irType()
		}
	}
	if verb == "Push" || verb == "Pop" {
		methods[integerType].Name = verb // the form that is not inlined
	}
	return methods
}

// wholeInstructions are the methods that do all of an instruction, if integers and arrays take one word.
var wholeInstructions = func() map[Opcode]*ir.Intrinsic {
	methods := map[Opcode]*ir.Intrinsic{}
	for op, name := range map[Opcode]string{
		DupInteger: "Dup", IntegerAdd: "Add", IntegerSubtract: "Subtract", IntegerMultiply: "Multiply", CompareIntegers: "CompareInts",
		FetchLocalInteger: "FetchLocal", FetchParamInteger: "FetchParam", StoreLocalInteger: "StoreLocal",
		FetchLocalArray: "FetchLocalArray", FetchParamArray: "FetchParamArray", Index: "Index", StoreIntegerIndexed: "StoreIndexed",
	} {
		methods[op] = stackMethod(name, ir.Void, ir.ActsOrTrap)
	}
	methods[Index].Effects.Reads = ir.World.With(ir.AllElements).With(ir.Liveness)
	methods[StoreIntegerIndexed].Effects = methods[Index].Effects.With(ir.Effects{Writes: ir.AllElements})
	return methods
}()

// whole lowers an instruction as one call, and reports whether it could.
func (s stackFrame) whole(in *Instruction) bool {
	method := wholeInstructions[in.Op]
	switch {
	case method == nil || s.defs.IntegerSize > 1 || s.defs.ArraySize > 1:
		return false
	case in.Op == Index:
		s.b.Do(method, s.b.Number(s.defs.RealSize))
	case in.Op.operands().hasByte():
		s.b.Do(method, s.b.Number(in.Operand))
	default:
		s.b.Do(method)
	}
	return true
}

var (
	stackPush      = stackMethods("Push", false, ir.Acts)
	stackPop       = stackMethods("Pop", true, ir.ActsOrTrap)
	stackLoad      = stackMethods("Load", true, ir.ActsOrTrap)
	stackStore     = stackMethods("Store", false, ir.Acts)
	stackPushAs    = stackMethod("PushAs", ir.Void, ir.Acts)
	stackWiden     = stackMethod("Widen", ir.Void, ir.Acts)
	stackNarrow    = stackMethod("Narrow", ir.Void, ir.ActsOrTrap)
	stackLocal     = stackMethod("Local", ir.I32, ir.ActsOrTrap)
	stackParam     = stackMethod("Param", ir.I32, ir.ActsOrTrap)
	stackCheckWide = stackMethod("CheckWide", ir.Void, ir.ActsOrTrap)
	stackStoreWide = stackMethod("StoreWide", ir.Void, ir.Acts)
	stackAlloc     = stackMethod("Alloc", ir.Void, ir.ActsOrTrap)
	stackDealloc   = stackMethod("Dealloc", ir.Void, ir.ActsOrTrap)
	stackHeight    = stackMethod("CheckHeight", ir.Void, ir.ActsOrTrap)
	stackEnter     = stackMethod("Enter", ir.Void, ir.ActsOrTrap)
	stackLeave     = stackMethod("Leave", ir.Void, ir.Acts)
)

// stackFrame keeps a function's words on the typed stack.
type stackFrame struct {
	b    *ir.Builder
	defs *Defs
}

func (s stackFrame) kind(t valueType) *ir.Value {
	return s.b.Symbol(choose(t, "IntWord", "RealWord", "ArrayWord"))
}

func (s stackFrame) push(t valueType, v *ir.Value) {
	s.b.Do(stackPush[t], v)
	if size := s.defs.size(t); size > 1 {
		s.b.Do(stackWiden, s.b.Number(size))
	}
}

func (s stackFrame) pop(t valueType) *ir.Value {
	if size := s.defs.size(t); size > 1 {
		s.b.Do(stackNarrow, s.kind(t), s.b.Number(size))
	}
	return s.popFirstWord(t)
}

func (s stackFrame) popFirstWord(t valueType) *ir.Value { return s.b.Do(stackPop[t]) }

func (s stackFrame) slot(in *Instruction) (index *ir.Value, t valueType, size int) {
	area := stackLocal
	if in.Op.operands() == paramOperand {
		area = stackParam
	}
	t = in.Op.variableType()
	size = s.defs.size(t)
	return s.b.Do(area, s.b.Number(in.Operand), s.b.Number(size)), t, size
}

func (s stackFrame) load(in *Instruction) *ir.Value {
	index, t, size := s.slot(in)
	if size > 1 {
		s.b.Do(stackCheckWide, index, s.kind(t), s.b.Number(size))
	}
	return s.b.Do(stackLoad[t], index)
}

func (s stackFrame) store(in *Instruction, v *ir.Value) {
	index, t, size := s.slot(in)
	if s.b.Do(stackStore[t], index, v); size > 1 {
		s.b.Do(stackStoreWide, index, s.b.Number(size))
	}
}

func (s stackFrame) alloc(count int)   { s.b.Do(stackAlloc, s.b.Number(count)) }
func (s stackFrame) dealloc(count int) { s.b.Do(stackDealloc, s.b.Number(count)) }
func (s stackFrame) atLabel(*shape)    { s.b.Do(stackHeight) }
func (s stackFrame) enter(params int)  { s.b.Do(stackEnter, s.b.Number(params)) }
func (s stackFrame) leave()            { s.b.Do(stackLeave) }
