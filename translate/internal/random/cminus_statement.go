package random

import (
	"fmt"
	"slices"
)

func (g *cWriter) statement() {
	g.budget--
	switch choice := g.IntN(16); {
	case choice < 2:
		g.assignment()
	case choice < 5:
		g.branch()
	case choice < 10 && g.loops < 3:
		g.loop()
	case choice == 10 && g.loops == 0 && g.oneIn(2):
		g.product()
	case choice == 10:
		g.block()
	case choice == 11 && g.loops == 0 && g.oneIn(3):
		g.relay()
	case choice == 11:
		g.ladder()
	case choice == 12 && g.loops == 0 && len(g.functions) > 0 && !g.current.pure:
		g.callStatement(g.functions[g.IntN(len(g.functions))], fmt.Sprint(g.between(1, 2)))
	case choice == 13 && g.loops == 0 && !g.current.pure:
		g.addf("output(%s);", g.expression(3).text)
	default:
		g.store()
	}
}

func (g *cWriter) assignment() {
	first, second := g.assignable(), g.assignable()
	value := g.expression(2).text
	switch choice := g.IntN(6); {
	case choice == 0 && first != second:
		g.addf("%s = %s = %s;", first, second, value)
	case choice == 1: // C runs the left side of && and || first, and the right only if it must.
		g.addf("(%s) %s (%s = %s);", g.condition(), pick(g.writer, "&&", "||"), first, value)
	case choice == 2:
		g.addf("%s = %[1]s + (%s);", first, value)
	default:
		g.addf("%s = %s;", first, value)
	}
}

// store sets an element, in a function that may do so.
func (g *cWriter) store() {
	if g.current.pure {
		g.assignment()
		return
	}
	element := g.element()
	switch g.IntN(6) {
	case 0:
		g.addf("%s = %[1]s + %s * %s;", element, g.element(), pick(g.writer, g.element(), g.scalar()))
	case 1:
		g.addf("if (%s) %s = %s; else %[2]s = %[4]s;", g.condition(), element, g.expression(1).text, g.expression(1).text)
	case 2:
		g.addf("if (%s < %s) %[2]s = %[1]s;", g.expression(1).within(additive), element)
	default:
		g.addf("%s = %s;", element, g.expression(g.IntN(3)).text)
	}
}

func (g *cWriter) callStatement(f cFunction, depth string) {
	if f.returns {
		g.addf("output(%s);", g.call(f, depth))
	} else {
		g.add(g.call(f, depth) + ";")
	}
}

func (g *cWriter) leave() {
	if g.current.returns {
		g.addf("return %s;", g.expression(2).text)
	} else {
		g.add("return;")
	}
}

// branch leaves out the braces, so that an else must find the nearest if.
func (g *cWriter) branch() {
	switch g.IntN(8) {
	case 0:
		g.addf("if ((%s = %s) > 3)", g.assignable(), g.expression(1).text)
	case 1: // It keeps the least or the greatest value so far, and perhaps more with it.
		g.addf("if (%s %s %s) { %[3]s = %[1]s; %[4]s = %[5]s; }", g.element(), pick(g.writer, "<", ">", "<="),
			g.assignable(), g.assignable(), g.scalar())
		return
	default:
		g.addf("if (%s)", g.condition())
	}
	switch choice := g.IntN(8); {
	case choice == 0 && g.loops > 0:
		g.add("break;")
	case choice == 1 && g.current.name != Repeatable:
		g.leave()
	case choice < 5:
		g.assignment()
	default:
		g.block()
	}
	if g.oneIn(2) {
		g.add("else")
		g.block()
	}
}

// ladder compares one value with a row of constants.
func (g *cWriter) ladder() {
	subject, step := g.scalar(), pick(g.writer, 1, 1, 2, 0, 1000)
	for i := range g.between(2, 7) {
		g.addf("if (%s == %d) { %s = %s; } else", subject, i*step-1, g.assignable(), g.expression(1).text)
	}
	g.add("g0;")
}

// product writes a nest like that of a product of matrices, whose inner loop goes down a column.
func (g *cWriter) product() {
	rows := cSide
	if g.faulty && g.oneIn(2) {
		rows++
	}
	side := cExpression{fmt.Sprint(cSide), atomic}
	g.addf("{ int column = 0, columns = %s - %s;", side.text, g.divide("%", cExpression{g.scalar(), atomic}, cExpression{"6", atomic}).text)
	g.addf("while (column < columns) { int row = 0, cell = %s;", pick(g.writer, "0", "column", g.scalar()))
	cell := "cell"
	if !g.current.pure && g.oneIn(3) {
		cell = g.array() + "[column]"
	}
	term := fmt.Sprintf("%s[row * %s + column] * %s", g.array(), side.text, pick(g.writer, g.array()+"[row]", "row", "column"))
	g.addf("while (row < %d) { %s = %[2]s%s + %s; row = row + 1; }", rows, cell, pick(g.writer, "", "", " * 3"), term)
	result := g.assignable()
	if !g.current.pure && g.oneIn(2) {
		result = g.array() + "[column + 20]"
	}
	g.addf("%s = %[1]s * 5 + cell + row; column = column + 1; } }", result)
}

// simpleStatement writes one of the kinds that make up a loop which can be vectorised.
func (g *cWriter) simpleStatement() {
	switch variable := g.assignable(); g.IntN(12) {
	case 0, 1:
		g.addf("%s = %[1]s %s (%s);", variable, pick(g.writer, "+", "-"), g.expression(g.IntN(3)).text)
	case 2:
		g.addf("if (%s %s %s) %[3]s = %[1]s;", g.element(), pick(g.writer, "<", ">", ">="), variable)
	case 3:
		g.addf("if (%s) %s = %[2]s + %s;", g.condition(), variable, pick(g.writer, "1", g.element()))
	case 4:
		g.addf("if (%s == %s) break;", g.element(), g.scalar())
	case 5:
		g.addf("if (%s %s %s) {", wideCounter, pick(g.writer, "<", ">="), pick(g.writer, "20", g.scalar()))
		g.store()
		g.add("}")
	case 6:
		g.addf("if (%s)", g.condition())
		g.store()
	default:
		g.store()
	}
}

// relay passes a value along a row of variables, one place in each iteration, which is hard on the analysis of ranges.
func (g *cWriter) relay() {
	const length = 11
	g.add("{ int round = 0;")
	for i := range length {
		g.addf("int r%d = 0;", i)
	}
	g.addf("while (round < %d) {", g.between(length-2, length+2))
	for i := range length - 1 {
		g.addf("r%d = r%d;", i, i+1)
	}
	g.addf("r%d = %s; round = round + 1; }", length-1, g.scalar())
	g.addf("if (r0 != 0) %s = r1; }", g.assignable())
}

// block may declare a variable, which may hide another.
func (g *cWriter) block() {
	outer := slices.Clone(g.scope)
	g.add("{")
	if g.oneIn(3) {
		v := cVariable{name: pick(g.writer, "x", "y", "z")}
		v.isArray = v.name == "z"
		g.scope = slices.DeleteFunc(g.scope, func(hidden cVariable) bool { return hidden.name == v.name })
		g.declare(v)
	}
	for range g.between(1, 2) {
		g.statement()
	}
	g.add("}")
	g.scope = outer
}

// loop counts along a side of the square or, if it is the only loop, often along a whole array.
func (g *cWriter) loop() {
	outer := slices.Clone(g.scope)
	counter := cVariable{name: fmt.Sprint("i", g.loops), fixed: true, counts: true}
	low, high := g.between(1, 2), g.between(cSide-4, cSide-2)
	depth := 1
	if g.loops == 0 && g.oneIn(2) {
		counter.name, high, depth = wideCounter, g.between(1, pick(g.writer, 45, cArrayLength-wideSlack)), 3
	}
	if g.faulty && g.oneIn(3) {
		high += cSide + wideSlack
	}
	bound := fmt.Sprint(high)
	if g.oneIn(2) { // The bound then depends on the input.
		bound += " - " + g.divide("%", cExpression{g.scalar(), atomic}, cExpression{fmt.Sprint(min(high, 9)), atomic}).text
	}
	first, last, test, step := fmt.Sprint(low), bound, pick(g.writer, "<", "<="), "+"
	if g.oneIn(4) {
		first, last, test, step = last, first, pick(g.writer, ">", ">="), "-"
	}
	g.addf("{ int %s = %s, last = %s;", counter.name, first, last)
	g.addf("while (%s %s last) {", counter.name, test)
	g.scope = append(g.scope, counter)
	g.loops += depth
	if g.loops == 1 && g.oneIn(2) {
		g.loop()
	} else {
		statement := g.statement
		g.simple = counter.name == wideCounter && !g.oneIn(4)
		if g.simple {
			statement = g.simpleStatement
		}
		for range g.between(1, 2) {
			statement()
		}
		g.simple = false
	}
	g.loops -= depth
	g.addf("%s = %[1]s %s %d; } }", counter.name, step, pick(g.writer, 1, 1, 1, 1, 1, 2, 3))
	g.scope = outer
}

// wideCounter names a counter that runs from 1, and stops at least wideSlack elements before the end of an array.
// That leaves room for indexes on either side of the width of a vector.
const (
	wideCounter = "j"
	wideSlack   = 11
)
