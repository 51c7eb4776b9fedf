package random

import (
	"fmt"
	"slices"
	"strings"
)

// cArrayLength is the length of every array in C-. It holds a square of cSide rows.
const (
	cSide        = 12
	cArrayLength = cSide * cSide
)

// cPrelude gives C the library of C-, its division, and a main that runs the program once for each line of input.
const cPrelude = `#include <stdio.h>
static void output(int x) { printf("%d\n", x); }
static int floorMod(int a, int b) { return (int)(((long long)a % b + b) % b); }
static int floorDiv(int a, int b) { return (int)(((long long)a - floorMod(a, b)) / b); }
void trial(int, int, int);
int main(void) {
	char line[200];
	int a, b, c;
	while (fgets(line, sizeof line, stdin) && sscanf(line, "%d %d %d", &a, &b, &c) == 3) {
		trial(a, b, c);
		puts("end");
	}
	return 0;
}`

// C returns the C- program of a seed as C, to be compiled with -fwrapv. It takes an input a line, and prints
// a line "end" after the output for each. If the program may trap, there is no such C, and ok is false.
func C(seed uint64) (text string, ok bool) {
	w := newWriter(seed)
	faulty := writeCMinus(w, true)
	return w.text(), !faulty
}

type cVariable struct {
	name    string
	isArray bool
	fixed   bool // it bounds a loop or a recursion, so nothing else may set it
	counts  bool // it is a loop's counter, from 1 to cSide-2
}

// cFunction takes first an integer that bounds its recursion.
type cFunction struct {
	name    string
	arrays  []bool // for each further parameter, whether it is an array
	returns bool
	toOne   bool // its recursion ends at exactly 1
	pure    bool // it sets only its own integers, so it may be called inside an expression
}

// cWriter writes C-, or the same program as C. C leaves the order of operands open,
// so an expression has effects only where C fixes their order.
type cWriter struct {
	*writer
	asC       bool
	faulty    bool        // the program may trap
	functions []cFunction // those written so far, which the one at hand may call
	current   cFunction
	scope     []cVariable
	globals   int // how many of scope are global
	loops     int
	simple    bool // the loop at hand is to be one that can be vectorised, so its indexes mostly follow its counter
	budget    int  // of statements in the function
}

func writeCMinus(w *writer, asC bool) (faulty bool) {
	g := &cWriter{writer: w, asC: asC, faulty: w.oneIn(4)}
	if asC {
		g.add(cPrelude)
	}
	g.addf("int g0, g1 = 7, modulus, table[4]; int u[%d], v[%[1]d]; int w[%[1]d];", cArrayLength)
	g.scope = []cVariable{{name: "g0"}, {name: "g1"}, {name: "u", isArray: true}, {name: "v", isArray: true}, {name: "w", isArray: true}}
	g.globals = len(g.scope)
	g.truncatingHelper()
	for i := range g.between(0, 3) {
		g.function(fmt.Sprint("f", i))
	}
	g.trial()
	if !asC {
		g.addf("void main(void) { int once[3]; once[2] = input(); %s(once[2], once[1] + input(), input()); }", Repeatable)
	}
	return g.faulty
}

// truncatingHelper writes the function quotient, in one of the ways in which programs build C's division from one that floors.
// Some of the ways are slightly wrong, and must stay so.
func (g *cWriter) truncatingHelper() {
	over := func(x string) string {
		return g.divide("/", cExpression{x, additive}, cExpression{"y", prefixed}).text
	}
	rest := g.divide("%", cExpression{"x", atomic}, cExpression{"y", atomic}).text
	below := pick(g.writer, "< 0", "< 0", "< 0", "<= 0", "< -1")
	g.addf("int quotient(int x, int y) { %s }", pick(g.writer,
		fmt.Sprintf("int q = %s; if (%s != 0 && (x %s) != (y < 0)) q = q + 1; return q;", over("x"), rest, below),
		fmt.Sprintf("int q = %s; if (q %s && q * y != x) return q + 1; return q;", over("x"), below),
		fmt.Sprintf("if (x %s) return - (%s); return %s;", below, over("- x"), over("x")),
		fmt.Sprintf("return %s;", over("x + (x "+below+") * (y - 1)")),
		fmt.Sprintf("int r = %s; if (r != 0 && x %s) r = r - y; return r;", rest, below),
	))
}

func (g *cWriter) function(name string) {
	f := cFunction{name: name, pure: g.oneIn(3), toOne: g.oneIn(4)}
	f.returns = f.pure || !g.oneIn(3)
	params := []string{"int n"}
	g.scope = append(g.scope[:g.globals], cVariable{name: "n", fixed: true})
	for i := range g.between(0, 3) {
		param := cVariable{name: fmt.Sprint("p", i), isArray: g.oneIn(2)}
		g.scope = append(g.scope, param)
		f.arrays = append(f.arrays, param.isArray)
		if param.isArray {
			params = append(params, "int "+param.name+"[]")
		} else {
			params = append(params, "int "+param.name)
		}
	}
	result := "void"
	if f.returns {
		result = "int"
	}
	g.addf("%s %s(%s) {", result, name, strings.Join(params, ", "))
	g.current = f
	g.body(pick(g.writer, 0, 0, 1, 2, 3, 4))
	if g.oneIn(2) {
		g.recurse()
	}
	g.leave()
	g.add("}")
	g.functions = append(g.functions, f)
}

// recurse writes a recursion in a line or in a tree, whose results are returned or combined.
func (g *cWriter) recurse() {
	goesOn, longestStep := "n > 0", 2
	if g.current.toOne {
		goesOn, longestStep = "n != 1", 1
	}
	again := func() string { return g.call(g.current, fmt.Sprint("n - ", g.between(1, longestStep))) }
	g.addf("if (%s) {", goesOn)
	switch {
	case !g.current.returns:
		for range g.between(1, 2) {
			g.add(again() + ";")
		}
	case g.current.pure:
		g.addf("return %s %s %s;", again(), pick(g.writer, "+", "-", "*"), pick(g.writer, again(), "n"))
	default:
		g.addf("return %s%s;", again(), pick(g.writer, "", " + n", " * 3"))
	}
	g.add("}")
}

func (g *cWriter) trial() {
	g.current = cFunction{name: Repeatable}
	g.scope = append(g.scope[:g.globals], cVariable{name: "a"}, cVariable{name: "b"}, cVariable{name: "c"})
	g.addf("void %s(int a, int b, int c) {", Repeatable)
	g.add("int k = 0; g0 = a; g1 = b; modulus = 1009; table[1] = 16; table[2] = -3;")
	g.addf("while (k < %d) { u[k] = k * a + c; v[k] = %s; w[k] = 0; k = k + 1; }",
		cArrayLength, g.divide("%", cExpression{"k * k + b", additive}, cExpression{"19", atomic}).text)
	g.body(pick(g.writer, 3, 3, 4, 4, 5, 5, 6, 7, 8, 50))
	for _, f := range g.functions {
		g.callStatement(f, fmt.Sprint(g.between(1, 5)))
	}
	g.add("output(g0); output(g1); output(a); output(b); k = 0;")
	g.addf("while (k < %d) { c = ((c * 31 + u[k]) * 31 + v[k]) * 31 + w[k]; k = k + 1; }", cArrayLength)
	g.add("output(c);", "}")
}

func (g *cWriter) body(statements int) {
	g.declare(cVariable{name: "x"})
	for g.budget = statements; g.budget > 0; {
		g.statement()
	}
}

// declare leaves a variable at C-'s zero, which C must be given.
func (g *cWriter) declare(v cVariable) {
	size, zero := "", " = 0"
	if v.isArray {
		size, zero = fmt.Sprintf("[%d]", cArrayLength), " = {0}"
	}
	if !g.asC {
		zero = ""
	}
	g.addf("int %s%s%s;", v.name, size, zero)
	g.scope = append(g.scope, v)
}

// choose returns a variable that fits, and prefers the inner ones.
func (g *cWriter) choose(fits func(cVariable) bool) cVariable {
	fitting := slices.DeleteFunc(slices.Clone(g.scope), func(v cVariable) bool { return !fits(v) })
	return fitting[max(g.IntN(len(fitting)), g.IntN(len(fitting)))]
}

func (g *cWriter) array() string { return g.choose(func(v cVariable) bool { return v.isArray }).name }

func (g *cWriter) scalar() string { return g.choose(func(v cVariable) bool { return !v.isArray }).name }

// assignable returns an integer variable that the function at hand may set.
func (g *cWriter) assignable() string {
	return g.choose(func(v cVariable) bool {
		isGlobal := slices.Contains(g.scope[:g.globals], v)
		return !v.isArray && !v.fixed && (!g.current.pure || !isGlobal)
	}).name
}

func (g *cWriter) call(f cFunction, depth string) string {
	args := []string{depth}
	for _, isArray := range f.arrays {
		if isArray {
			args = append(args, g.array())
		} else {
			args = append(args, g.expression(1).text)
		}
	}
	return f.name + "(" + strings.Join(args, ", ") + ")"
}
