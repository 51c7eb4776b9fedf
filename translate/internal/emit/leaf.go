// This file writes the values that belong to no block: constants, and the other literals.

package emit

import (
	"fmt"
	"math"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

func (f *function) leaf(v *ir.Value) expression {
	switch v.Op {
	case ir.OpFixed:
		return tight(f.global(v.Global).Index(jen.Op(":")))
	case ir.OpChar:
		return tight(jen.LitRune(rune(v.Int)))
	case ir.OpText:
		return tight(jen.Lit(v.Aux.Text))
	case ir.OpSymbol:
		return tight(f.runtime(v.Aux.Text))
	case ir.OpComponent:
		return expression{jen.Op("&").Id(receiver).Dot(v.Aux.Component.Field), unary}
	case ir.OpTable:
		words := make([]jen.Code, len(v.Aux.Table))
		for i, word := range v.Aux.Table {
			words[i] = jen.Id(unsignedText(word))
		}
		return tight(jen.Index().Uint32().Add(rows(words, 10)))
	}
	switch {
	case v.Type == ir.Bool:
		return tight(jen.Lit(v.Int != 0))
	case v.Type == ir.Array || v.Type.IsSlice():
		return tight(jen.Nil())
	case v.Type == ir.U32:
		return tight(jen.Id(unsignedText(uint32(v.Int))))
	case v.Type.IsFloat():
		return f.float(v)
	}
	return expression{jen.Id(strconv.FormatInt(v.Int, 10)), unary}
}

// unsignedText writes a large word in hexadecimal, where its tag bits show.
func unsignedText(word uint32) string {
	if word < 1<<16 {
		return strconv.Itoa(int(word))
	}
	return fmt.Sprintf("%#08x", word)
}

// float writes the values that Go has no constant for, and the denormals that are really raw bits, by their bits.
func (f *function) float(v *ir.Value) expression {
	const smallestNormal = 0x1p-1022
	x := v.Float()
	if v.Int == 0 || math.Abs(x) >= smallestNormal && !math.IsInf(x, 0) {
		return expression{jen.Id(strconv.FormatFloat(x, 'g', -1, 8*v.Type.Bytes())), unary}
	}
	fromBits := f.std("math", "Float64frombits").Call(jen.Id(fmt.Sprintf("%#x", uint64(v.Int))))
	if v.Type == ir.F32 {
		return tight(jen.Float32().Call(fromBits))
	}
	return tight(fromBits)
}
