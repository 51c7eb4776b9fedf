package m

import (
	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
)

// valueType is the type of a value, as its letter in the table of opcodes.
type valueType byte

const (
	noValue     valueType = 0
	integerType valueType = 'i'
	realType    valueType = 'r'
	arrayType   valueType = 'a'
)

var valueTypes = []valueType{integerType, realType, arrayType}

// choose returns the one of three things that belongs to the type.
func choose[T comparable](t valueType, forInteger, forReal, forArray T) T {
	switch t {
	case integerType:
		return forInteger
	case realType:
		return forReal
	}
	return forArray
}

func (t valueType) wordKind() runtime.WordKind {
	return choose(t, runtime.IntWord, runtime.RealWord, runtime.ArrayWord)
}

func (t valueType) irType() ir.Type {
	if t == noValue {
		return ir.Void
	}
	return choose(t, ir.I32, ir.F64, ir.Array)
}

func (t valueType) String() string {
	if t == noValue {
		return "nothing"
	}
	return t.wordKind().Describe()
}
