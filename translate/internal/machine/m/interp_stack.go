package m

import "github.com/m2go/m2go/runtime"

// operandStack is the typed stack with the sizes that the program's numbering gives the types.
type operandStack struct {
	stack                        runtime.TypedStack
	intSize, realSize, arraySize int
}

func (s *operandStack) pushInt(n int32) {
	if s.stack.PushInt(n); s.intSize > 1 {
		s.stack.Widen(s.intSize)
	}
}

func (s *operandStack) pushReal(x float64) {
	s.stack.PushReal(x)
	s.stack.Widen(s.realSize)
}

func (s *operandStack) pushArray(a *runtime.Array) {
	if s.stack.PushArray(a); s.arraySize > 1 {
		s.stack.Widen(s.arraySize)
	}
}

func (s *operandStack) popInt(at int) int32 {
	if s.intSize > 1 {
		s.stack.Narrow(runtime.IntWord, s.intSize, at)
	}
	return s.stack.PopInt(at)
}

func (s *operandStack) popInts(at int) (top, under int32) {
	if s.intSize > 1 {
		return s.popInt(at), s.popInt(at)
	}
	return s.stack.PopInt(at), s.stack.PopInt(at)
}

func (s *operandStack) popReal(at int) float64 {
	s.stack.Narrow(runtime.RealWord, s.realSize, at)
	return s.stack.PopReal(at)
}

func (s *operandStack) popArray(at int) *runtime.Array {
	if s.arraySize > 1 {
		s.stack.Narrow(runtime.ArrayWord, s.arraySize, at)
	}
	return s.stack.PopArray(at)
}

func (s *operandStack) fetchInt(index int32, at int) {
	if s.intSize > 1 {
		s.stack.CheckWide(index, runtime.IntWord, s.intSize, at)
	}
	s.pushInt(s.stack.LoadInt(index, at))
}

func (s *operandStack) storeInt(index, n int32) {
	if s.stack.StoreInt(index, n); s.intSize > 1 {
		s.stack.StoreWide(index, s.intSize)
	}
}

// slot returns the index of the local or parameter that an instruction names.
func (s *operandStack) slot(in *Instruction, size int) int32 {
	if in.Op.operands() == paramOperand {
		return s.stack.Param(in.Operand, size, in.offset)
	}
	return s.stack.Local(in.Operand, size, in.offset)
}

// fetched is slot for a variable that must hold a value of a kind.
func (s *operandStack) fetched(in *Instruction, kind runtime.WordKind, size int) int32 {
	index := s.slot(in, size)
	if size > 1 {
		s.stack.CheckWide(index, kind, size, in.offset)
	}
	return index
}
