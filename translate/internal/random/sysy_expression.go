package random

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// part returns a variable with enough indexes to leave some dimensions.
func (g *sysYWriter) part(dimensions int, isAssigned bool) string {
	fitting := slices.DeleteFunc(slices.Clone(g.scope), func(v sysYVariable) bool {
		return v.dimensions < dimensions || isAssigned && (v.isConst || v.counts)
	})
	v := fitting[max(g.IntN(len(fitting)), g.IntN(len(fitting)))] // the inner ones are preferred
	var text strings.Builder
	text.WriteString(v.name)
	for _, size := range sysYSizes[len(sysYSizes)-v.dimensions : len(sysYSizes)-dimensions] {
		text.WriteString("[" + g.index(size.value) + "]")
	}
	return text.String()
}

// index is below a size, unless the program is faulty.
func (g *sysYWriter) index(size int) string {
	integers := slices.DeleteFunc(slices.Clone(g.scope), func(v sysYVariable) bool { return v.dimensions > 0 })
	v := integers[max(g.IntN(len(integers)), g.IntN(len(integers)))]
	switch {
	case v.counts, g.faulty && g.oneIn(30):
		return v.name
	case g.oneIn(2):
		return fmt.Sprint(g.IntN(size))
	}
	return fmt.Sprintf("(%s %% %d + %[2]d) %% %[2]d", v.name, size)
}

// number returns a number in any radix. C takes one past the greatest int for unsigned, and so gets a cast.
func (g *sysYWriter) number() cExpression {
	n := pick(g.writer, 0, 1, g.Uint32N(20), g.Uint32N(1000), g.Uint32(), math.MaxInt32, 1<<31, math.MaxUint32)
	text := pick(g.writer, fmt.Sprint(int32(n)), fmt.Sprintf("0%o", n), fmt.Sprintf("0x%x", n), fmt.Sprintf("0X%X", n))
	if g.asC {
		text = "(int)" + text
	}
	return cExpression{text, prefixed}
}

// constant returns an expression that is known when compiling.
func (g *sysYWriter) constant() cExpression {
	switch g.IntN(6) {
	case 0:
		return g.divide(g.number(), g.constantDivisor())
	case 1:
		return infix(pick(g.writer, "+", "-", "*", "<", "&&"), g.number(), cExpression{"planes", atomic})
	}
	return g.number()
}

func (g *sysYWriter) constantDivisor() cExpression {
	return cExpression{pick(g.writer, "1", "2", "3", "columns", "10", "256", "1000003", "2147483647", "-1", "-2", "-7", "(-2147483647 - 1)"), prefixed}
}

// divide writes / or %. C divides in 64 bits, where -2147483648 / -1 does not trap.
func (g *sysYWriter) divide(x, y cExpression) cExpression {
	operator := pick(g.writer, "/", "%")
	if !g.asC {
		return infix(operator, x, y)
	}
	return cExpression{fmt.Sprintf("(int)((long long)(%s) %s (%s))", x.text, operator, y.text), prefixed}
}

// divisor is never 0, unless the program is faulty.
func (g *sysYWriter) divisor(depth int) cExpression {
	if g.oneIn(2) {
		return g.constantDivisor()
	}
	e := g.expression(depth)
	if g.faulty && g.oneIn(4) {
		return e
	}
	return infix("+", e, cExpression{"!" + e.within(prefixed), prefixed})
}

func (g *sysYWriter) expression(depth int) cExpression {
	switch choice := g.IntN(12); {
	case choice == 0:
		return g.number()
	case choice < 3, depth == 0:
		return cExpression{g.part(0, false), atomic}
	case choice == 3:
		return cExpression{pick(g.writer, "- ", "+ ", "!") + g.expression(depth-1).within(prefixed), prefixed}
	case choice < 8:
		return g.divide(g.expression(depth-1), g.divisor(depth-1))
	case choice == 8:
		return infix(pick(g.writer, "||", "&&", "==", "!=", "<", ">="), g.expression(depth-1), g.expression(depth-1))
	}
	return infix(pick(g.writer, "+", "-", "*"), g.expression(depth-1), g.expression(depth-1))
}
