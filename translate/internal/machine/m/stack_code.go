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
	return methods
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

	// Go does not inline these two, as it would take minutes over a large program.
	stackPushByCall = stackMethod("Push", ir.Void, ir.Acts)
	stackPopByCall  = stackMethod("Pop", ir.I32, ir.ActsOrTrap)

	// oneWordAccess holds the methods that find a variable of one word, and load or store it, in one call.
	oneWordAccess = map[Opcode]*ir.Intrinsic{
		FetchLocalInteger: stackMethod("LocalInt", ir.I32, ir.ActsOrTrap),
		FetchParamInteger: stackMethod("ParamInt", ir.I32, ir.ActsOrTrap),
		FetchLocalArray:   stackMethod("LocalArray", ir.Array, ir.ActsOrTrap),
		FetchParamArray:   stackMethod("ParamArray", ir.Array, ir.ActsOrTrap),
		StoreLocalInteger: stackMethod("SetLocalInt", ir.Void, ir.ActsOrTrap),
		StoreParamInteger: stackMethod("SetParamInt", ir.Void, ir.ActsOrTrap),
	}
)

// stackCode writes calls of the typed stack's methods.
type stackCode struct {
	b    *ir.Builder
	defs *Defs
	// inlined asks for the forms that Go inlines, which run faster and build more slowly.
	inlined bool
}

func (s stackCode) kind(t valueType) *ir.Value {
	return s.b.Symbol(choose(t, "IntWord", "RealWord", "ArrayWord"))
}

func (s stackCode) push(t valueType, v *ir.Value) {
	s.pushFirstWord(t, v)
	if size := s.defs.size(t); size > 1 {
		s.b.Do(stackWiden, s.b.Number(size))
	}
}

func (s stackCode) pushFirstWord(t valueType, v *ir.Value) {
	if t == integerType && !s.inlined {
		s.b.Do(stackPushByCall, v)
	} else {
		s.b.Do(stackPush[t], v)
	}
}

func (s stackCode) pop(t valueType) *ir.Value {
	if size := s.defs.size(t); size > 1 {
		s.b.Do(stackNarrow, s.kind(t), s.b.Number(size))
	}
	return s.popFirstWord(t)
}

func (s stackCode) popFirstWord(t valueType) *ir.Value {
	if t == integerType && !s.inlined {
		return s.b.Do(stackPopByCall)
	}
	return s.b.Do(stackPop[t])
}

// find returns the index of the local or parameter that an instruction names.
func (s stackCode) find(in *Instruction, size int) *ir.Value {
	area := stackLocal
	if in.Op.operands() == paramOperand {
		area = stackParam
	}
	return s.b.Do(area, s.b.Number(in.Operand), s.b.Number(size))
}

func (s stackCode) load(in *Instruction) *ir.Value {
	t := in.Op.variableType()
	size := s.defs.size(t)
	if size == 1 && oneWordAccess[in.Op] != nil {
		return s.b.Do(oneWordAccess[in.Op], s.b.Number(in.Operand))
	}
	index := s.find(in, size)
	if size > 1 {
		s.b.Do(stackCheckWide, index, s.kind(t), s.b.Number(size))
	}
	return s.b.Do(stackLoad[t], index)
}

func (s stackCode) store(in *Instruction, v *ir.Value) {
	t := in.Op.variableType()
	size := s.defs.size(t)
	if size == 1 && oneWordAccess[in.Op] != nil {
		s.b.Do(oneWordAccess[in.Op], s.b.Number(in.Operand), v)
		return
	}
	index := s.find(in, size)
	s.b.Do(stackStore[t], index, v)
	if size > 1 {
		s.b.Do(stackStoreWide, index, s.b.Number(size))
	}
}

func (s stackCode) dealloc(count int) { s.b.Do(stackDealloc, s.b.Number(count)) }
func (s stackCode) enter(params int)  { s.b.Do(stackEnter, s.b.Number(params)) }
