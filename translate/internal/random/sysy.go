package random

import (
	"fmt"
	"strings"
)

// sysYPrelude gives C the library of SysY.
const sysYPrelude = `#include <stdio.h>
static int getint(void) { int n = 0; scanf("%d", &n); return n; }
static void putint(int n) { printf("%d", n); }
static void putch(int c) { putchar(c); }
static void putarray(int n, const int a[]) { printf("%d:", n); for (int i = 0; i < n; i++) printf(" %d", a[i]); puts(""); }`

// SysYAsC returns the SysY program of a seed as C, to be compiled with -fwrapv.
// If the program may trap, there is no such C, and ok is false.
func SysYAsC(seed uint64) (text string, ok bool) {
	w := newWriter(seed)
	faulty := writeSysY(w, true)
	return w.text(), !faulty
}

// sysYSizes are the sizes of the largest array. Any other has the last few of them, so that a row of one suits a parameter for another.
var sysYSizes = []struct {
	value int
	text  []string
}{
	{3, []string{"3", "planes", "03"}},
	{2, []string{"2", "planes - 1", "0x2"}},
	{4, []string{"4", "columns", "-9 / -2"}},
}

type sysYVariable struct {
	name       string
	dimensions int
	isConst    bool
	counts     bool // it is a loop's counter, and 0 or 1 where the body reads it
}

type sysYFunction struct {
	name   string
	params []sysYVariable
}

// sysYWriter writes what SysY has beyond C-, or the same program as C. Loops and
// recursions that try the optimiser are left to cWriter. No expression has effects.
type sysYWriter struct {
	*writer
	asC       bool
	faulty    bool // the program may trap
	scope     []sysYVariable
	functions []sysYFunction
	loops     int
}

func writeSysY(w *writer, asC bool) (faulty bool) {
	g := &sysYWriter{writer: w, asC: asC, faulty: w.oneIn(5)}
	if asC {
		g.add(sysYPrelude, "enum { planes = 3, columns = planes + 1 };") // C takes no const for a size
	} else {
		g.add("const int planes = 3, columns = planes + 1;")
	}
	for dimensions := range len(sysYSizes) + 1 {
		g.declare(sysYVariable{dimensions: dimensions}, g.constant)
		g.declare(sysYVariable{dimensions: dimensions, isConst: true}, g.constant)
	}
	for range g.between(1, 3) {
		g.function()
	}
	g.main()
	return g.faulty
}

func (g *sysYWriter) newName() string { return fmt.Sprint("v", g.label()) }

// sizes returns the brackets of an array's last dimensions.
func (g *sysYWriter) sizes(dimensions int) string {
	var text strings.Builder
	for _, size := range sysYSizes[len(sysYSizes)-dimensions:] {
		text.WriteString("[" + pick(g.writer, size.text...) + "]")
	}
	return text.String()
}

func elementsOf(dimensions int) int {
	elements := 1
	for _, size := range sysYSizes[len(sysYSizes)-dimensions:] {
		elements *= size.value
	}
	return elements
}

func (g *sysYWriter) declare(v sysYVariable, value func() cExpression) {
	v.name = g.newName()
	qualifier := ""
	if v.isConst {
		qualifier = "const "
	}
	g.addf("%sint %s%s = %s;", qualifier, v.name, g.sizes(v.dimensions), g.initialiser(v.dimensions, value))
	g.scope = append(g.scope, v)
}

// initialiser returns a value, or a list that mixes values with lists wherever a sub-array starts, and may stop early.
func (g *sysYWriter) initialiser(dimensions int, value func() cExpression) string {
	if dimensions == 0 {
		return value().text
	}
	var items []string
	for next := 0; next < elementsOf(dimensions) && !g.oneIn(10); {
		inner := dimensions - 1
		for next%elementsOf(inner) != 0 {
			inner--
		}
		if g.oneIn(3) {
			inner = 0
		}
		items = append(items, g.initialiser(inner, value))
		next += elementsOf(inner)
	}
	return "{" + strings.Join(items, ", ") + "}"
}

func (g *sysYWriter) function() {
	outer := g.scope
	f := sysYFunction{name: g.newName()}
	var params []string
	for range g.between(1, 3) {
		param := sysYVariable{name: g.newName(), dimensions: g.IntN(len(sysYSizes) + 1)}
		brackets := ""
		if param.dimensions > 0 {
			brackets = "[]" + g.sizes(param.dimensions-1)
		}
		params = append(params, "int "+param.name+brackets)
		f.params = append(f.params, param)
		g.scope = append(g.scope, param)
	}
	g.addf("int %s(%s) {", f.name, strings.Join(params, ", "))
	g.statements(g.between(2, 6))
	g.addf("return %s;", g.expression(2).text)
	g.add("}")
	g.scope = outer
	g.functions = append(g.functions, f)
}

func (g *sysYWriter) main() {
	g.add("int main() {")
	for range 3 {
		g.declare(sysYVariable{}, func() cExpression { return cExpression{"getint()", atomic} })
	}
	g.statements(g.between(3, 8))
	for _, f := range g.functions {
		g.call(f)
	}
	for _, v := range g.scope {
		if v.dimensions == 0 {
			g.addf("putint(%s); putch(10);", v.name)
		} else {
			g.addf("putarray(%d, %s%s);", elementsOf(v.dimensions), v.name, strings.Repeat("[0]", v.dimensions-1))
		}
	}
	g.add("return 0;", "}")
}

func (g *sysYWriter) statements(count int) {
	for range count {
		g.statement()
	}
}

func (g *sysYWriter) block(statements int) {
	outer := g.scope
	g.statements(statements)
	g.scope = outer
	g.add("}")
}

func (g *sysYWriter) statement() {
	switch choice := g.IntN(12); {
	case choice == 0:
		g.declare(sysYVariable{dimensions: g.IntN(3), isConst: true}, g.constant)
	case choice < 3:
		g.declare(sysYVariable{dimensions: g.IntN(4)}, func() cExpression { return g.expression(g.IntN(2)) })
	case choice == 3 && len(g.functions) > 0:
		g.call(g.functions[g.IntN(len(g.functions))])
	case choice == 4 && g.loops < 2:
		g.loop()
	case choice < 7 && g.loops > 0:
		g.addf("if (%s) %s;", g.expression(1).text, pick(g.writer, "continue", "continue", "break"))
	case choice == 7:
		g.addf("if (%s) {", g.expression(2).text)
		g.block(g.between(1, 2))
	case choice == 8:
		g.addf("putint(%s); putch(32);", g.expression(3).text)
	default:
		g.addf("%s = %s;", g.part(0, true), g.expression(3).text)
	}
}

func (g *sysYWriter) loop() {
	counter := sysYVariable{name: g.newName(), counts: true}
	g.addf("int %s = -1;", counter.name)
	g.addf("while (%s < 1) { %[1]s = %[1]s + 1;", counter.name)
	g.scope = append(g.scope, counter)
	g.loops++
	g.block(g.between(2, 5))
	g.loops--
}

func (g *sysYWriter) call(f sysYFunction) {
	args := make([]string, len(f.params))
	for i, param := range f.params {
		if param.dimensions == 0 {
			args[i] = g.expression(1).text
		} else {
			args[i] = g.part(param.dimensions, true)
		}
	}
	g.addf("putint(%s(%s)); putch(10);", f.name, strings.Join(args, ", "))
}
