package random

import (
	"fmt"
	"slices"
)

// How tightly an expression binds, in C- as in C.
const (
	disjunctive = iota
	conjunctive
	equality
	relational
	additive
	multiplicative
	prefixed
	atomic
)

// cExpression has no more parentheses than it needs, so that the parser's precedence is tested too.
type cExpression struct {
	text    string
	binding int
}

func (e cExpression) within(binding int) string {
	if e.binding < binding {
		return "(" + e.text + ")"
	}
	return e.text
}

var cBindings = map[string]int{
	"||": disjunctive, "&&": conjunctive, "==": equality, "!=": equality,
	"<": relational, "<=": relational, ">": relational, ">=": relational,
	"+": additive, "-": additive, "*": multiplicative, "/": multiplicative, "%": multiplicative,
}

func infix(operator string, x, y cExpression) cExpression {
	binding := cBindings[operator]
	return cExpression{x.within(binding) + " " + operator + " " + y.within(binding+1), binding}
}

// divide writes / or %, which floor in C- and so are calls in C.
func (g *cWriter) divide(operator string, x, y cExpression) cExpression {
	if !g.asC {
		return infix(operator, x, y)
	}
	name := map[string]string{"/": "floorDiv", "%": "floorMod"}[operator]
	return cExpression{fmt.Sprintf("%s(%s, %s)", name, x.text, y.text), atomic}
}

// expression returns one without effects.
func (g *cWriter) expression(depth int) cExpression {
	switch choice := g.IntN(16); {
	case choice < 2, depth == 0 && choice < 8:
		return cExpression{g.scalar(), atomic}
	case choice == 2, depth == 0 && choice < 11:
		return g.constant()
	case choice < 5, depth == 0:
		return cExpression{g.element(), atomic}
	case choice == 5:
		return cExpression{pick(g.writer, "- ", "!") + g.expression(depth-1).within(prefixed), prefixed}
	case choice == 6 && g.oneIn(2):
		return cExpression{fmt.Sprintf("quotient(%s, %s)", g.expression(depth-1).text, g.divisor(0).text), atomic}
	case choice == 6:
		return g.pureCall()
	case choice < 9:
		return g.divide(pick(g.writer, "/", "%"), g.expression(depth-1), g.divisor(depth-1))
	case choice < 11:
		return infix(pick(g.writer, "||", "&&", "==", "!=", "<", "<=", ">", ">="), g.expression(depth-1), g.expression(depth-1))
	}
	return infix(pick(g.writer, "+", "+", "-", "*"), g.expression(depth-1), g.expression(depth-1))
}

func (g *cWriter) constant() cExpression {
	return cExpression{pick(g.writer, "0", "1", "1", "2", "3", "10", "255", "256", "-1", "-256", "65536", "2147483647", "(-2147483647 - 1)"), prefixed}
}

// divisor is a constant or odd, unless the program is faulty.
func (g *cWriter) divisor(depth int) cExpression {
	if !g.oneIn(3) {
		return cExpression{pick(g.writer, "1", "2", "3", "7", "8", "10", "1000003", "modulus", "table[1]", "table[2]", "-1", "-4", "-7", "2147483647"), prefixed}
	}
	e := g.expression(depth)
	if g.faulty {
		return e
	}
	return cExpression{e.within(multiplicative) + " * 2 + 1", additive}
}

func (g *cWriter) pureCall() cExpression {
	i := slices.IndexFunc(g.functions, func(f cFunction) bool { return f.pure })
	if i < 0 || g.loops > 1 && !g.oneIn(3) {
		return g.constant()
	}
	return cExpression{g.call(g.functions[i], fmt.Sprint(g.between(1, 2))), atomic}
}

func (g *cWriter) condition() string {
	test := func() cExpression {
		return infix(pick(g.writer, "==", "!=", "<", "<", "<=", ">", ">="), g.expression(g.IntN(2)), g.expression(0))
	}
	if g.oneIn(4) {
		return infix(pick(g.writer, "&&", "||"), test(), test()).text
	}
	return test().text
}

func (g *cWriter) element() string { return g.array() + "[" + g.index() + "]" }

// index is mostly an affine function of the counters around it. It is in range unless the program is faulty.
func (g *cWriter) index() string {
	var counters []string
	for _, v := range g.scope {
		if v.counts {
			counters = append(counters, v.name)
		}
	}
	neighbour := pick(g.writer, "", "", "", " + 1", " - 1")
	if g.simple && !g.oneIn(12) {
		return wideCounter + pick(g.writer, neighbour, neighbour, fmt.Sprint(" + ", g.IntN(wideSlack)))
	}
	switch choice := g.IntN(12); {
	case choice == 0, len(counters) == 0 && choice < 7:
		return fmt.Sprint(g.IntN(cArrayLength))
	case choice == 1 && g.faulty:
		return g.scalar()
	case choice == 2, len(counters) == 0:
		return g.divide("%", cExpression{g.scalar(), atomic}, cExpression{fmt.Sprint(cArrayLength), atomic}).text
	case choice == 3:
		return fmt.Sprint(cArrayLength-1, " - ", pick(g.writer, counters...))
	case counters[0] == wideCounter, choice == 4:
		return pick(g.writer, counters...) + neighbour
	}
	row := pick(g.writer, "%s", "%s", "%s", "(%s + 1)", "(%s - 1)")
	return fmt.Sprintf(row+" * %d + %s%s", pick(g.writer, counters...), cSide, pick(g.writer, append(counters, "3")...), neighbour)
}
