package ir

import (
	"math"
	"slices"
)

// Value is an operation and its result.
type Value struct {
	ID     int
	Op     Op
	Type   Type
	Args   []*Value
	Block  *Block // nil for a leaf
	At     int    // the offset of the instruction that it came from
	Int    int64  // a constant's value, or the length of an OpLocalArray
	Name   string // the program's own name for it, if any; it is only ever shown
	Global *Global
	Aux    *Aux
}

// Aux holds the rarer operands of values. Values may share one, so it never changes.
type Aux struct {
	Callee *Func
	// Levels is how many nested calls of the source program a call stands for. It is 1 until inlining
	// puts more between caller and callee, and 0 if the callee is only another copy of the caller.
	Levels    int
	Elements  Type // the slice type of a new array
	Intrinsic *Intrinsic
	Kernel    *Kernel
	Component *Component
	Var       *Var
	Text      string
	Table     []uint32
	Memory    Memory // where the elements of a slice may lie
}

// NewValue returns a value that is not yet in a block.
func (f *Func) NewValue(op Op, t Type, args ...*Value) *Value {
	f.values++
	return &Value{ID: f.values - 1, Op: op, Type: t, Args: args}
}

// CopyOf returns a value like v, with the same operands, that is not yet in a block.
func (f *Func) CopyOf(v *Value) *Value {
	copied := f.NewValue(v.Op, v.Type, slices.Clone(v.Args)...)
	copied.At, copied.Int, copied.Name, copied.Global, copied.Aux = v.At, v.Int, v.Name, v.Global, v.Aux
	return copied
}

// leaf identifies a leaf, so that equal leaves of a function are one value.
type leaf struct {
	op     Op
	t      Type
	n      int64
	global *Global
	aux    *Aux
}

func (f *Func) intern(key leaf) *Value {
	v := f.leaves[key]
	if v == nil {
		if f.leaves == nil {
			f.leaves = map[leaf]*Value{}
		}
		v = f.NewValue(key.op, key.t)
		v.Int, v.Global, v.Aux = key.n, key.global, key.aux
		f.leaves[key] = v
	}
	return v
}

// Adopt returns f's copy of a leaf of another function. It must not be a parameter.
func (f *Func) Adopt(v *Value) *Value { return f.intern(leaf{v.Op, v.Type, v.Int, v.Global, v.Aux}) }

// Const returns a constant: an integer, a float by the bits of its float64, or with 0 the zero of any type.
func (f *Func) Const(t Type, n int64) *Value { return f.intern(leaf{op: OpConst, t: t, n: t.wrap(n)}) }

// Int returns a constant of type I32.
func (f *Func) Int(n int) *Value { return f.Const(I32, int64(n)) }

// Bool returns true or false.
func (f *Func) Bool(b bool) *Value {
	if b {
		return f.Const(Bool, 1)
	}
	return f.Const(Bool, 0)
}

// Float returns a floating-point constant.
func (f *Func) Float(t Type, x float64) *Value {
	if t == F32 {
		x = float64(float32(x))
	}
	return f.Const(t, int64(math.Float64bits(x)))
}

// Fixed returns a global array as a slice.
func (f *Func) Fixed(g *Global) *Value { return f.intern(leaf{op: OpFixed, t: g.Type, global: g}) }

// Number returns a number to pass to an intrinsic.
func (f *Func) Number(n int) *Value { return f.Const(Literal, int64(n)) }

// Char returns a byte to pass to an intrinsic.
func (f *Func) Char(c byte) *Value { return f.intern(leaf{op: OpChar, t: Literal, n: int64(c)}) }

// Text returns a string to pass to an intrinsic.
func (f *Func) Text(text string) *Value { return f.literal(OpText, Aux{Text: text}) }

// Symbol returns a constant of package runtime to pass to an intrinsic.
func (f *Func) Symbol(name string) *Value { return f.literal(OpSymbol, Aux{Text: name}) }

// Table returns a []uint32 to pass to an intrinsic.
func (f *Func) Table(words []uint32) *Value { return f.literal(OpTable, Aux{Table: words}) }

// Address returns a pointer to a component, to pass to an intrinsic.
func (f *Func) Address(c *Component) *Value { return f.literal(OpComponent, Aux{Component: c}) }

func (f *Func) literal(op Op, aux Aux) *Value {
	v := f.NewValue(op, Literal)
	v.Aux = &aux
	return v
}

// IsConst reports whether v is a constant.
func (v *Value) IsConst() bool { return v.Op == OpConst }

// Is reports whether v is the integer or Bool constant n.
func (v *Value) Is(n int64) bool { return v.Op == OpConst && v.Int == n && !v.Type.IsFloat() }

// Float returns the value of a floating-point constant.
func (v *Value) Float() float64 { return math.Float64frombits(uint64(v.Int)) }

// Become makes v a copy of w.
func (v *Value) Become(w *Value) {
	if w.Name == "" && !w.Op.IsLeaf() {
		w.Name = v.Name
	}
	v.Reset(OpCopy, w)
}

// Remove makes a value that has no uses go at the next Tidy, whatever its effects.
func (v *Value) Remove() {
	v.Reset(OpCopy)
	v.Type = Void
}

// Reset gives v another operation with the same result.
func (v *Value) Reset(op Op, args ...*Value) {
	v.Op, v.Args, v.Int, v.Global, v.Aux = op, args, 0, nil, nil
}

// Source returns what v is a copy of, or v itself.
func (v *Value) Source() *Value {
	source := v
	for source.Op == OpCopy {
		source = source.Args[0]
	}
	for v.Op == OpCopy { // shorten the chain for the next caller
		next := v.Args[0]
		v.Args[0], v = source, next
	}
	return source
}

// SkipCopies points v's arguments past any copies.
func (v *Value) SkipCopies() {
	for i, arg := range v.Args {
		if arg.Op == OpCopy {
			v.Args[i] = arg.Source()
		}
	}
}

// AlwaysTraps reports whether v is a check that cannot pass.
func (v *Value) AlwaysTraps() bool { return v.Op == OpCheck && v.Args[0].Is(0) }

// Split returns v as base + offset, where base is nil for a constant.
func (v *Value) Split() (base *Value, offset int64) {
	switch {
	case v.IsConst():
		return nil, v.Int
	case v.Op == OpAdd && v.Args[1].IsConst():
		return v.Args[0], v.Args[1].Int
	}
	return v, 0
}

// KnownLength returns the length of a slice, if it is a constant.
func (v *Value) KnownLength() (length int64, known bool) {
	switch v.Op {
	case OpFixed:
		return int64(v.Global.Length), true
	case OpLocalArray:
		return v.Int, true
	}
	return 0, false
}

// Result returns v, or nil if it has no value.
func (v *Value) Result() *Value {
	if v.Type == Void {
		return nil
	}
	return v
}
