// This file removes what lowering and optimising leave behind that costs no time, since Go's
// compiler sees through it, but that a reader would stumble over:
//
//	pick(c, 1, 0) != 0       =>   c
//	uint32(int32(i))         =>   uint32(i)
//	int(int32(word & 255))   =>   int(word & 255)

package emit

import (
	"math"

	"github.com/m2go/m2go/translate/internal/ir"
)

func removeDebris(f *ir.Func) {
	changed := false
	for _, b := range f.Blocks {
		values := b.Values
		b.Values = nil
		builder := ir.NewBuilder(b)
		for _, v := range values {
			v.SkipCopies()
			builder.At = v.At
			if plain := plainer(builder, v); plain != nil {
				v.Become(plain)
				changed = true
			}
			b.Append(v)
		}
	}
	if changed {
		f.Tidy()
	}
}

// plainer returns a value that equals v and reads better, or nil if there is none.
func plainer(b *ir.Builder, v *ir.Value) *ir.Value {
	switch {
	case isTest(v):
		return b.Simplify(v.Op, v.Type, v.Args)
	case v.Op == ir.OpConvert && isNeedlessStep(v.Args[0], v.Type):
		return b.Convert(v.Type, v.Args[0].Args[0])
	}
	return nil
}

// isNeedlessStep reports whether step is a conversion between integers that a further one, to a final type, can skip.
func isNeedlessStep(step *ir.Value, final ir.Type) bool {
	if step.Op != ir.OpConvert || !step.Type.IsInteger() || !step.Args[0].Type.IsInteger() {
		return false
	}
	// Every integer type has at least 32 bits, so no step changes the low 32.
	keepsOnlyLowBits := final == ir.I32 || final == ir.U32
	return keepsOnlyLowBits || keepsValue(step)
}

// keepsValue reports whether a conversion between integers is sure to give the number that it is given.
func keepsValue(conversion *ir.Value) bool {
	x := conversion.Args[0]
	widens := conversion.Type == ir.I64 || conversion.Type == ir.Int && x.Type == ir.I32
	return widens || fitsEveryType(x)
}

// fitsEveryType reports whether an integer plainly lies between 0 and the largest int32.
func fitsEveryType(x *ir.Value) bool {
	switch x.Op {
	case ir.OpAnd:
		mask := x.Args[1]
		return mask.IsConst() && 0 <= mask.Int && mask.Int <= math.MaxInt32
	case ir.OpShr:
		count := x.Args[1]
		return x.Type == ir.U32 && count.IsConst() && count.Int > 0
	}
	return false
}
