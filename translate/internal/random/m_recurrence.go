package random

import "fmt"

// recurrence writes the body of a function of two integers that is small enough to be inlined into itself.
// It calls only its like.
func (g *mWriter) recurrence() {
	f, n, k := g.functions[g.current], g.scope[6], g.scope[7]
	// A test for equality ends only a countdown by ones.
	goesOn, longestStep := "M_GOTO_IF_POSITIVE", 3
	if g.byOnes {
		goesOn, longestStep = "M_GOTO_IF_NOT_ZERO", 1
	}
	g.baseCase(n, goesOn)
	if g.oneIn(2) {
		g.baseCase(k, "M_GOTO_IF_"+pick(g.writer, "NOT_ZERO", "NOT_NEGATIVE"))
	}
	var alike []string
	for _, other := range g.functions {
		if other.small && other.result == f.result {
			alike = append(alike, other.name)
		}
	}
	again := func() {
		g.fetch(n)
		g.add(fmt.Sprint("M_PUSH_INTEGER ", g.between(1, longestStep)), "M_INTEGER_SUBTRACT")
		g.fetch(k)
		g.with("M_PUSH_INTEGER", g.between(0, 2))
		g.add(pick(g.writer, "M_INTEGER_ADD", "M_INTEGER_SUBTRACT", "M_INTEGER_SUBTRACT", "M_INTEGER_MULTIPLY"))
		g.add("M_CALL 2 " + pick(g.writer, alike...))
	}
	terms := g.between(1, 3)
	certain := g.IntN(terms)
	for i := range terms {
		switch {
		case i == certain || g.oneIn(2):
			again()
		case f.result == nothing:
			g.assign()
		default:
			g.value(integer, 1)
		}
		if i > 0 && f.result == integer {
			g.add(pick(g.writer, "M_INTEGER_ADD", "M_INTEGER_ADD", "M_INTEGER_MULTIPLY", "M_INTEGER_SUBTRACT"))
		}
	}
	g.leave(func() {})
}

func (g *mWriter) baseCase(v variable, goesOn string) {
	rest := g.label()
	g.fetch(v)
	if g.with(goesOn, rest); g.oneIn(4) {
		g.assign()
	}
	g.leave(func() { g.value(integer, 0) })
	g.with("M_LABEL", rest)
}
