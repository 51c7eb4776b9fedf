package cminus

import (
	"fmt"
	"slices"

	"github.com/m2go/m2go/translate/internal/machine/m"
	"github.com/m2go/m2go/translate/internal/source"
)

// generator writes the code of a checked program.
//
// Between statements a frame holds just the variables in scope. A block allocates
// its own and drops them, so they start at zero and later blocks reuse their words.
type generator struct {
	writer
	defs *m.Defs

	globals     []m.Instruction
	globalWords int
	initialised []*declaration // the globals that do not start as all zeros

	locals            []*declaration // in scope, by offset
	loop              *loop
	dividend, divisor *declaration // the scratch words, if the function needs them

	copies    []libraryCopy
	copyNames map[libraryCopy]string
	firstUse  map[*declaration]int // the line
}

// launcher names the function that sets the globals' initial values, and then calls main. No name in a program can clash with it.
const launcher = "main.init"

func generate(d *dialect, p *program, report *source.Report, defs *m.Defs) []m.Instruction {
	g := &generator{writer: newWriter(d, report), defs: defs, copyNames: map[libraryCopy]string{}, firstUse: map[*declaration]int{}}
	for _, global := range p.declarations {
		if global.kind != functionKind && global.needsStorage() {
			g.global(global)
		}
	}
	// A function's const array is filled once, and not on each call, as long as the globals have room.
	for _, table := range p.tables {
		if table.needsStorage() && g.globalWords < m.TableSize {
			g.global(table)
		}
	}
	start := "main"
	var functions []m.Instruction
	for _, f := range p.declarations {
		if f.body != nil {
			functions = append(functions, g.function(f)...)
		}
		if f == p.main && len(g.initialised) > 0 {
			start = launcher
			functions = append(functions, g.launcher(f)...)
		}
	}
	for _, c := range g.copies {
		functions = append(functions, g.libraryFunction(c)...)
	}
	return slices.Concat([]m.Instruction{{Op: m.Start, Text: start}}, g.globals, functions, g.constants)
}

// needsStorage is false for a const whose every use has become a number.
func (d *declaration) needsStorage() bool { return !d.isConst || d.isRead }

func (g *generator) global(d *declaration) {
	g.where = d.name.position
	if g.globalWords >= m.TableSize {
		g.exceed("256 words of global variables")
	}
	d.area, d.offset = globalArea, g.globalWords
	g.globalWords += g.size(d)
	in := m.Instruction{Op: m.IntegerGlobal, Name: d.name.text, Line: d.name.line}
	if d.kind == arrayKind {
		in.Op, in.Operand = m.IntegerArrayGlobal, g.constant(d.shape.elements[0])
	}
	for _, v := range d.values {
		if v.value != 0 {
			in.Initial = append(in.Initial, m.InitialValue{Index: v.index, Value: v.value})
		}
	}
	g.globals = append(g.globals, in)
	if len(in.Initial) > 0 {
		g.initialised = append(g.initialised, d)
	}
}

func (g *generator) size(d *declaration) int {
	if d.kind == arrayKind {
		return g.defs.ArraySize
	}
	return g.defs.IntegerSize
}

func (g *generator) words(declarations []*declaration) int {
	words := 0
	for _, d := range declarations {
		words += g.size(d)
	}
	return words
}

// passed returns the parameters that a function has in M.
func (d *declaration) passed() []*declaration {
	var params []*declaration
	for _, param := range d.params {
		params = append(params, param)
		if param.rowStart != nil {
			params = append(params, param.rowStart)
		}
	}
	return params
}

// begin opens a function of M that has the parameters of f.
func (g *generator) begin(name string, f *declaration, role m.Role) {
	signature, offset := []m.Parameter{}, 0
	for _, param := range f.passed() {
		signature = append(signature, m.Parameter{Name: param.name.text, IsArray: param.kind == arrayKind})
		param.offset = offset
		offset += g.size(param)
	}
	if offset >= m.TableSize {
		g.exceed(fmt.Sprintf("255 words of parameters, and %s has %d", f.name, offset))
	}
	g.locals, g.scope = nil, nil
	g.reachable = true
	g.add(m.Instruction{Op: m.BeginFunction, Text: name, Signature: signature, Role: role})
}

func (g *generator) end(name token) []m.Instruction {
	g.reachable = true
	g.emit(m.End)
	return g.finish(name)
}

func (g *generator) launcher(main *declaration) []m.Instruction {
	g.where = g.initialised[0].name.position
	g.begin(launcher, main, m.Launcher)
	for _, d := range g.initialised {
		g.where = d.name.position
		if d.kind == arrayKind {
			g.fillArray(d)
		} else {
			g.push(d.values[0].value)
			g.store(d)
		}
	}
	g.where = main.name.position
	g.add(m.Instruction{Op: m.Call, Text: main.name.text})
	g.emit(returnOf(main.result))
	return g.end(main.name)
}

func returnOf(result kind) m.Opcode {
	if result == intKind {
		return m.ReturnInteger
	}
	return m.Return
}

func (g *generator) function(f *declaration) []m.Instruction {
	g.where = f.name.position
	g.begin(f.name.text, f, m.Ordinary)
	if f.needsScratch {
		g.dividend, g.divisor = g.temporary("dividend"), g.temporary("divisor")
	}
	g.block(f.body)
	if f.result == intKind {
		g.push(0)
	}
	g.emit(returnOf(f.result))
	return g.end(f.name)
}
