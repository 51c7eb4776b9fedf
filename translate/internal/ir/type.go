package ir

// Type is the type of a value.
type Type uint8

// The types. Integers wrap.
const (
	Void Type = iota
	Bool
	I32
	U32
	I64
	Int // Go's int, for values that fit 32 bits
	F32
	F64
	Array // a reference to an array of M, or to none
	Ints  // slices of I32, U32 and F64
	Words
	Reals
	// Literal is the type of constants that are only ever passed to an intrinsic:
	// text, tables, components, and numbers whose Go type the intrinsic decides.
	Literal
)

func (t Type) String() string {
	return [...]string{"void", "bool", "i32", "u32", "i64", "int", "f32", "f64", "array", "ints", "words", "reals", "literal"}[t]
}

// IsInteger reports whether t is an integer type.
func (t Type) IsInteger() bool { return t == I32 || t == U32 || t == I64 || t == Int }

// IsFloat reports whether t is a floating-point type.
func (t Type) IsFloat() bool { return t == F32 || t == F64 }

// IsSlice reports whether t is a slice type.
func (t Type) IsSlice() bool { return t == Ints || t == Words || t == Reals }

// Elem returns the type of a slice's elements.
func (t Type) Elem() Type {
	switch t {
	case Ints:
		return I32
	case Words:
		return U32
	}
	return F64
}

// Bytes returns the size of a value on a 64-bit system.
func (t Type) Bytes() int {
	switch {
	case t.IsSlice():
		return 24
	case t == I64 || t == Int || t == F64 || t == Array:
		return 8
	}
	return 4
}

// wrap reduces n to the range of an integer type.
func (t Type) wrap(n int64) int64 {
	switch t {
	case I32:
		return int64(int32(n))
	case U32:
		return int64(uint32(n))
	}
	return n
}

func (t Type) isIndex() bool { return t == I32 || t == Int }
