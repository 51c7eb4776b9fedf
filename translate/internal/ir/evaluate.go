package ir

import "github.com/m2go/m2go/runtime"

// throughChoice simplifies x op y where one side can only be one of a few constants, and
// the other is a constant or the same. It applies op to each of those constants instead.
// That fuses a comparison with the jump that tests it: compare(p, q) < 0 becomes p < q.
func (b *Builder) throughChoice(op Op, x, y *Value) *Value {
	choice := x
	if x.IsConst() {
		choice = y
	} else if y != x && !y.IsConst() {
		return nil
	}
	if op.IsDivision() {
		return nil
	}
	resultFor := func(c *Value) *Value {
		left, right := x, y
		if x == choice {
			left = c
		}
		if y == choice {
			right = c
		}
		return b.evaluate(op, left, right)
	}
	switch {
	case choice.Op == OpSelect && choice.Args[1].IsConst() && choice.Args[2].IsConst():
		return b.Select(choice.Args[0], resultFor(choice.Args[1]), resultFor(choice.Args[2]))
	case choice.Op == OpCompare:
		// NaN counts as above, so each test here must be one that NaN fails.
		below, equal, above := resultFor(b.Int(-1)), resultFor(b.Int(0)), resultFor(b.Int(1))
		switch p, q := choice.Args[0], choice.Args[1]; {
		case equal == above:
			return b.Select(b.Binary(OpLt, p, q), below, above)
		case below == above:
			return b.Select(b.Binary(OpEq, p, q), equal, above)
		case below == equal:
			return b.Select(b.Binary(OpLe, p, q), below, above)
		}
	}
	return nil
}

// evaluate applies op to two constants. It returns nil for a division by zero, which is never reached.
func (b *Builder) evaluate(op Op, x, y *Value) *Value {
	if x.Type.IsFloat() {
		return evaluateAs(b, op, x.Float(), y.Float(), func(r float64) *Value { return b.Float(x.Type, r) })
	}
	m, n := x.Int, y.Int
	result := func(r int64) *Value { return b.Const(x.Type, r) }
	if op.IsDivision() && n == 0 {
		return nil
	}
	switch op {
	case OpRem, OpUnsignedRem:
		return result(m % n)
	case OpFloorDiv:
		return result(int64(runtime.FloorDiv(int32(m), int32(n))))
	case OpFloorMod:
		return result(int64(runtime.FloorMod(int32(m), int32(n))))
	case OpAnd:
		return result(m & n)
	case OpOr:
		return result(m | n)
	case OpShl:
		return result(m << (n & 63))
	case OpShr:
		return result(m >> (n & 63))
	}
	return evaluateAs(b, op, m, n, result)
}

func evaluateAs[T int64 | float64](b *Builder, op Op, x, y T, result func(T) *Value) *Value {
	switch op {
	case OpAdd:
		return result(x + y)
	case OpSub:
		return result(x - y)
	case OpMul:
		return result(x * y)
	case OpDiv, OpUnsignedDiv:
		return result(x / y)
	case OpMin:
		return result(min(x, y))
	case OpMax:
		return result(max(x, y))
	case OpEq:
		return b.Bool(x == y)
	case OpNe:
		return b.Bool(x != y)
	case OpLt:
		return b.Bool(x < y)
	case OpLe:
		return b.Bool(x <= y)
	case OpCompare:
		return b.Int(int(runtime.Compare(float64(x), float64(y))))
	}
	panic("ir: cannot evaluate " + op.String())
}
