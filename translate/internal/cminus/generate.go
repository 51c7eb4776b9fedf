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
	defs   *m.Defs
	locals []*declaration // in scope, by offset
	loop   *loop
}

type loop struct {
	exit   *label
	locals int // in scope around it
}

// initialiser names the function that sets the globals' initial values. No name of C- can clash with it.
const initialiser = "main.init"

func generate(program []*declaration, report *source.Report, defs *m.Defs) []m.Instruction {
	g := &generator{defs: defs, writer: writer{report: report, constantFor: map[int32]int{}, exceeded: map[string]bool{}}}
	var globals []m.Instruction
	var initialised []*declaration
	offset := 0
	for _, d := range program {
		if g.where = d.name.position; d.kind == functionKind {
			continue
		}
		if d.offset, offset = offset, offset+g.size(d); d.offset >= m.TableSize {
			g.exceed("256 words of global variables")
		}
		in := m.Instruction{Op: m.IntegerGlobal, Name: d.name.text, Line: d.name.line}
		if d.kind == arrayKind {
			in.Op, in.Operand = m.IntegerArrayGlobal, g.constant(d.value)
		} else if d.value != 0 {
			initialised = append(initialised, d)
		}
		globals = append(globals, in)
	}
	start := []m.Instruction{{Op: m.Start, Text: "main"}}
	sections := [][]m.Instruction{start, globals}
	for _, d := range program {
		if d.body != nil {
			sections = append(sections, g.function(d))
		}
		if d.body != nil && d.name.text == "main" && len(initialised) > 0 {
			start[0].Text, sections = initialiser, append(sections, g.initialise(initialised, d))
		}
	}
	return slices.Concat(append(sections, g.constants)...)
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

func (g *generator) begin(name string, signature []m.Parameter) {
	g.reachable = true
	g.add(m.Instruction{Op: m.BeginFunction, Text: name, Signature: signature})
}

func (g *generator) end(name token) []m.Instruction {
	g.reachable = true
	g.emit(m.End)
	return g.finish(name)
}

func (g *generator) initialise(globals []*declaration, main *declaration) []m.Instruction {
	g.where = globals[0].name.position
	g.begin(initialiser, []m.Parameter{})
	for _, d := range globals {
		g.where = d.name.position
		g.push(d.value)
		g.store(d)
	}
	g.where = main.name.position
	g.add(m.Instruction{Op: m.Call, Text: "main"})
	g.emit(m.Return)
	return g.end(main.name)
}

func (g *generator) function(f *declaration) []m.Instruction {
	g.where = f.name.position
	signature, offset := []m.Parameter{}, 0
	for _, param := range f.params {
		signature = append(signature, m.Parameter{Name: param.name.text, IsArray: param.kind == arrayKind})
		param.offset, offset = offset, offset+g.size(param)
	}
	if offset >= m.TableSize {
		g.exceed(fmt.Sprintf("255 words of parameters, and %s has %d", f.name, offset))
	}
	g.begin(f.name.text, signature)
	if g.block(f.body); f.result == intKind {
		g.push(0)
		g.emit(m.ReturnInteger)
	} else {
		g.emit(m.Return)
	}
	return g.end(f.name)
}

func (g *generator) block(s *statement) {
	outer := len(g.locals)
	for _, inner := range s.bodies {
		g.statement(inner)
	}
	g.where = s.end
	g.leaveScopes(outer, true)
	g.locals = g.locals[:outer]
}

// leaveScopes deletes the arrays among all but the first locals, and may drop their words.
func (g *generator) leaveScopes(kept int, dealloc bool) {
	for _, d := range slices.Backward(g.locals[kept:]) {
		if d.kind == arrayKind {
			g.fetch(d)
			g.emit(m.DeleteArray)
		}
	}
	for words := g.words(g.locals[kept:]); dealloc && words > 0; words -= 255 {
		g.emitWith(m.Dealloc, min(words, 255))
	}
}

func (g *generator) declare(d *declaration) {
	g.where = d.name.position
	if d.offset = g.words(g.locals); d.offset >= m.TableSize {
		g.exceed("256 words of local variables at a time")
		return
	}
	g.locals = append(g.locals, d)
	if last := len(g.code) - 1; g.reachable && g.code[last].Op == m.Alloc && g.code[last].Operand+g.size(d) <= 255 {
		g.code[last].Operand += g.size(d)
	} else {
		g.emitWith(m.Alloc, g.size(d))
	}
	switch {
	case d.kind == arrayKind:
		g.push(d.value)
		g.emit(m.MakeIntegerArray)
		g.store(d)
	case d.initial != nil:
		g.value(d.initial)
		g.store(d)
	}
}

func (g *generator) statement(s *statement) {
	g.where = s.start.position
	switch s.kind {
	case expressionStatement:
		g.effect(s.value)
	case declarationStatement:
		for _, d := range s.declarations {
			g.declare(d)
		}
	case blockStatement:
		g.block(s)
	case ifStatement:
		g.choice(s)
	case whileStatement:
		top, outer := g.newLabel(), g.loop
		g.loop = &loop{g.newLabel(), len(g.locals)}
		g.place(top)
		g.branch(s.conditions[0], false, g.loop.exit)
		g.statement(s.bodies[0])
		g.jump(m.Goto, top)
		g.place(g.loop.exit)
		g.loop = outer
	case breakStatement:
		g.leaveScopes(g.loop.locals, true)
		g.jump(m.Goto, g.loop.exit)
	case returnStatement:
		op := m.Return
		if s.value != nil {
			op = m.ReturnInteger
			g.value(s.value)
		}
		g.leaveScopes(0, false)
		g.emit(op)
	}
}

func (g *generator) choice(s *statement) {
	end := g.newLabel()
	for i, condition := range s.conditions {
		g.where = condition.start()
		next := g.newLabel()
		g.branch(condition, false, next)
		if g.statement(s.bodies[i]); i+1 < len(s.bodies) {
			g.jump(m.Goto, end)
		}
		g.place(next)
	}
	if len(s.bodies) > len(s.conditions) {
		g.statement(s.bodies[len(s.conditions)])
	}
	g.place(end)
}
