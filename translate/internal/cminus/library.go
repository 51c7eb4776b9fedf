package cminus

import (
	"strconv"

	"github.com/m2go/m2go/translate/internal/machine/m"
)

// builtIn is a function of a dialect's library.
type builtIn struct {
	name      string
	result    kind
	params    []kind
	fillsLast bool // it assigns to the elements of its last parameter

	// inline is the code that takes the place of a call, unless the function has a body.
	inline []m.Instruction
	// body writes a function of M. It is run only if the program has a call.
	body func(g *generator, params []*declaration)
}

var (
	readInteger  = []m.Instruction{{Op: m.ReadInteger}}
	writeInteger = []m.Instruction{{Op: m.WriteInteger}}
	writeLine    = []m.Instruction{{Op: m.WriteInteger}, {Op: m.PushInteger, Operand: '\n'}, {Op: m.WriteChar}}

	cMinusLibrary = []builtIn{
		{name: "input", result: intKind, inline: readInteger},
		{name: "output", result: voidKind, params: []kind{intKind}, inline: writeLine},
		{name: "print", result: voidKind, params: []kind{intKind}, inline: writeLine},
		{name: "println", result: voidKind, params: []kind{intKind}, inline: writeLine},
	}
	sysYLibrary = []builtIn{
		{name: "getint", result: intKind, inline: readInteger},
		{name: "getch", result: intKind, body: (*generator).getch},
		{name: "getarray", result: intKind, params: []kind{arrayKind}, fillsLast: true, body: (*generator).getarray},
		{name: "putint", result: voidKind, params: []kind{intKind}, inline: writeInteger},
		{name: "putch", result: voidKind, params: []kind{intKind}, inline: []m.Instruction{{Op: m.WriteChar}}},
		{name: "putarray", result: voidKind, params: []kind{intKind, arrayKind}, body: (*generator).putarray},
		{name: "starttime", result: voidKind},
		{name: "stoptime", result: voidKind},
	}
)

func (b *builtIn) declaration() *declaration {
	f := &declaration{name: token{text: b.name}, kind: functionKind, result: b.result, builtIn: b}
	for i, k := range b.params {
		param := &declaration{name: token{text: "n"}, kind: k, area: paramArea}
		if k == arrayKind {
			param.name.text, param.sizes = "a", []*expression{nil}
			param.isWritten = b.fillsLast && i == len(b.params)-1
		}
		param.shape, _ = newShape(make([]int32, len(param.sizes))) // it has no elements that might not fit
		f.params = append(f.params, param)
	}
	return f
}

// libraryCopy is a function of the library, as one line of the program calls it. The library has no source, so
// its code counts as that line's. A function that takes an array can trap, and so has a copy for each such line.
type libraryCopy struct {
	function *declaration
	line     int
}

// useLibrary returns the name under which the line at hand calls a function of the library, and has that written later.
func (g *generator) useLibrary(f *declaration) string {
	wanted := libraryCopy{f, g.where.line}
	firstLine, used := g.firstUse[f]
	switch {
	case !used:
		g.firstUse[f] = wanted.line
	case len(f.params) == 0:
		wanted.line = firstLine
	}
	if g.copyNames[wanted] == "" {
		g.copyNames[wanted] = f.name.text
		if used {
			g.copyNames[wanted] += "." + strconv.Itoa(wanted.line)
		}
		g.copies = append(g.copies, wanted)
	}
	return g.copyNames[wanted]
}

func (g *generator) libraryFunction(c libraryCopy) []m.Instruction {
	g.where = position{c.line, 1}
	g.begin(g.copyNames[c], c.function, m.Library)
	c.function.builtIn.body(g, c.function.params)
	return g.end(c.function.name)
}

func (g *generator) getch([]*declaration) {
	atEnd := g.newLabel()
	g.jump(m.GotoIfEOF, atEnd)
	g.emit(m.ReadChar)
	g.emit(m.ReturnInteger)
	g.place(atEnd)
	g.push(-1)
	g.emit(m.ReturnInteger)
}

func (g *generator) getarray(params []*declaration) {
	count := g.temporary("n")
	g.emit(m.ReadInteger)
	g.store(count)
	g.eachElement(params[0], count, func(element *expression) {
		g.address(element)
		g.emit(m.ReadInteger)
		g.emit(m.StoreIntegerIndexed)
	})
	g.fetch(count)
	g.emit(m.ReturnInteger)
}

func (g *generator) putarray(params []*declaration) {
	count := params[0]
	g.fetch(count)
	g.emit(m.WriteInteger)
	g.writeChar(':')
	g.eachElement(params[1], count, func(element *expression) {
		g.value(element)
		g.writeChar(' ')
		g.emit(m.WriteInteger)
	})
	g.writeChar('\n')
	g.emit(m.Return)
}

func (g *generator) writeChar(char int32) {
	g.push(char)
	g.emit(m.WriteChar)
}

// eachElement writes a loop over the first count elements of an array.
func (g *generator) eachElement(array, count *declaration, body func(element *expression)) {
	i := g.temporary("i")
	here := token{position: g.where}
	index := &expression{kind: nameExpression, token: here, refers: i}
	top, done := g.newLabel(), g.newLabel()
	g.place(top)
	g.fetch(i)
	g.fetch(count)
	g.emit(m.CompareIntegers)
	g.jump(m.GotoIfNotNegative, done)
	body(&expression{kind: indexExpression, token: here, refers: array, operands: []*expression{index}})
	g.fetch(i)
	g.push(1)
	g.emit(m.IntegerAdd)
	g.store(i)
	g.jump(m.Goto, top)
	g.place(done)
}
