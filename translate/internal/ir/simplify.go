package ir

import "math/bits"

// Simplify returns a simpler value equal to op applied to args, or nil if it knows none.
//
// In the simplest form a constant is the last argument, and the last addend of a sum.
func (b *Builder) Simplify(op Op, t Type, args []*Value) *Value {
	x := args[0]
	switch op {
	case OpLen:
		if length, known := x.KnownLength(); known {
			return b.Const(I32, length)
		}
		return nil
	case OpSubslice:
		return nil
	case OpNot:
		return b.simplifyNot(x)
	case OpConvert:
		return b.simplifyConvert(t, x)
	case OpSelect:
		return b.simplifySelect(x, args[1], args[2])
	case OpNeg:
		if x.IsConst() {
			return b.Const(t, -x.Int)
		}
		return nil
	}
	y := args[1]
	switch {
	case x.IsConst() && y.IsConst():
		return b.evaluate(op, x, y)
	case x.Type.IsFloat():
		return nil // NaN and -0 break nearly every identity
	case x.IsConst() && op.IsCommutative():
		return b.Compute(op, t, y, x)
	}
	if chosen := b.throughChoice(op, x, y); chosen != nil {
		return chosen
	}
	switch {
	case op.IsComparison() && x == y:
		return b.Bool(op == OpEq || op == OpLe)
	case y.IsConst():
		return b.simplifyWithConstant(op, x, y.Int)
	case op == OpAdd:
		return b.simplifyAdd(x, y)
	case op == OpSub:
		return b.simplifySub(x, y)
	}
	return nil
}

func (b *Builder) simplifyNot(x *Value) *Value {
	switch {
	case x.IsConst():
		return b.Bool(x.Int == 0)
	case x.Op == OpNot:
		return x.Args[0]
	case x.Op == OpEq:
		return b.Binary(OpNe, x.Args[0], x.Args[1])
	case x.Op == OpNe:
		return b.Binary(OpEq, x.Args[0], x.Args[1])
	case x.Op == OpLt && x.Args[0].Type.IsInteger():
		return b.Binary(OpLe, x.Args[1], x.Args[0])
	case x.Op == OpLe && x.Args[0].Type.IsInteger():
		return b.Binary(OpLt, x.Args[1], x.Args[0])
	}
	return nil
}

func (b *Builder) simplifyConvert(t Type, x *Value) *Value {
	switch {
	case x.Type == t:
		return x
	case x.IsConst() && x.Type.IsInteger() && t.IsInteger():
		return b.Const(t, x.Int)
	case x.IsConst() && x.Type.IsInteger():
		return b.Float(t, float64(x.Int))
	case x.Op == OpConvert && x.Args[0].Type == t && t.IsInteger() &&
		x.Type.IsInteger() && t.Bytes() <= x.Type.Bytes() && t != Int:
		return x.Args[0]
	}
	return nil
}

func (b *Builder) simplifySelect(condition, x, y *Value) *Value {
	switch {
	case condition.Is(1) || x == y:
		return x
	case condition.Is(0):
		return y
	case x.Type == Bool && x.IsConst() && y.IsConst():
		if x.Is(1) {
			return condition
		}
		return b.Not(condition)
	case condition.Op == OpNot:
		return b.Select(condition.Args[0], y, x)
	case (condition.Op == OpLt || condition.Op == OpLe) && x.Type.IsInteger():
		switch low, high := condition.Args[0], condition.Args[1]; {
		case x == low && y == high:
			return b.Binary(OpMin, x, y)
		case x == high && y == low:
			return b.Binary(OpMax, x, y)
		}
	}
	return nil
}

func (b *Builder) simplifyWithConstant(op Op, x *Value, n int64) *Value {
	powerOfTwo := n > 0 && n&(n-1) == 0
	switch {
	case op == OpSub:
		return b.With(OpAdd, x, -n)
	case n == 0 && (op == OpAdd || op == OpOr || op == OpShl || op == OpShr),
		n == 1 && (op == OpMul || op == OpDiv || op == OpFloorDiv):
		return x
	case n == 0 && (op == OpMul || op == OpAnd), n == 1 && (op == OpRem || op == OpFloorMod):
		return b.Const(x.Type, 0)
	case op == x.Op && op.isAssociative() && x.Args[1].IsConst() && (x.Type != Int || op == OpAdd && fits32(x.Args[1].Int+n)):
		return b.Binary(op, x.Args[0], b.With(op, x.Args[1], n))
	case op == OpShr && x.Op == OpShr && x.Args[1].IsConst() && x.Type == I32:
		return b.With(OpShr, x.Args[0], min(x.Args[1].Int+n, 31))
	case (op == OpFloorDiv || op == OpUnsignedDiv) && powerOfTwo:
		return b.With(OpShr, x, int64(bits.TrailingZeros64(uint64(n))))
	case (op == OpFloorMod || op == OpUnsignedRem) && powerOfTwo:
		return b.With(OpAnd, x, n-1)
	}
	return nil
}

// fits32 reports whether n can be a constant of type Int, which has only 32 bits on some systems.
func fits32(n int64) bool { return n == int64(int32(n)) }

func (b *Builder) simplifyAdd(x, y *Value) *Value {
	if y.Op == OpNeg {
		return b.Binary(OpSub, x, y.Args[0])
	}
	return nil
}

func (b *Builder) simplifySub(x, y *Value) *Value {
	xBase, xOffset := x.Split()
	yBase, yOffset := y.Split()
	switch {
	case xBase == yBase:
		return b.Const(x.Type, xOffset-yOffset)
	case x.Is(0):
		return b.Compute(OpNeg, y.Type, y)
	case y.Op == OpMul:
		if r := b.remainder(x, y.Args[0], y.Args[1]); r != nil {
			return r
		}
		return b.remainder(x, y.Args[1], y.Args[0])
	}
	return nil
}

// remainder returns x - quotient*divisor as one operation, if quotient is x over divisor.
func (b *Builder) remainder(x, quotient, divisor *Value) *Value {
	if len(quotient.Args) != 2 || quotient.Args[0] != x {
		return nil
	}
	switch by := quotient.Args[1]; {
	case quotient.Op == OpFloorDiv && by == divisor:
		return b.Binary(OpFloorMod, x, divisor)
	case quotient.Op == OpUnsignedDiv && by == divisor:
		return b.Binary(OpUnsignedRem, x, divisor)
	case quotient.Op == OpDiv && by == divisor:
		return b.Binary(OpRem, x, divisor)
	case quotient.Op == OpShr && by.IsConst() && divisor.Is(1<<by.Int):
		return b.With(OpAnd, x, divisor.Int-1)
	}
	return nil
}
