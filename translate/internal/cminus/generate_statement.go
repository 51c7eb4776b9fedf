package cminus

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/machine/m"
)

type loop struct {
	top, exit *label
	locals    int // in scope around it
}

func (g *generator) statement(s *statement) {
	g.where = s.start.position
	switch s.kind {
	case expressionStatement:
		g.effect(s.value)
	case declarationStatement:
		for _, d := range s.declarations {
			if d.area == localArea && d.needsStorage() {
				g.declare(d)
			}
		}
	case blockStatement:
		g.block(s)
	case ifStatement:
		g.choice(s)
	case whileStatement:
		g.while(s)
	case breakStatement:
		g.leaveScopes(g.loop.locals)
		g.jump(m.Goto, g.loop.exit)
	case continueStatement:
		g.leaveScopes(g.loop.locals)
		g.jump(m.Goto, g.loop.top)
	case returnStatement:
		op := m.Return
		if s.value != nil {
			op = m.ReturnInteger
			g.value(s.value)
		}
		g.deleteArrays(g.locals) // a return drops the words itself
		g.emit(op)
	}
}

func (g *generator) block(s *statement) {
	outer, outerScope := len(g.locals), g.scope
	for _, inner := range s.bodies {
		g.statement(inner)
	}
	g.where = s.end
	g.leaveScopes(outer)
	g.locals, g.scope = g.locals[:outer], outerScope
}

// leaveScopes drops all but the first locals.
func (g *generator) leaveScopes(kept int) {
	g.deleteArrays(g.locals[kept:])
	for words := g.words(g.locals[kept:]); words > 0; words -= maxOperand {
		g.emitWith(m.Dealloc, min(words, maxOperand))
	}
}

func (g *generator) deleteArrays(locals []*declaration) {
	for _, d := range slices.Backward(locals) {
		if d.kind == arrayKind {
			g.fetch(d)
			g.emit(m.DeleteArray)
		}
	}
}

// temporary declares an int that the source does not have.
func (g *generator) temporary(name string) *declaration {
	d := &declaration{name: token{position: g.where, text: name}, kind: intKind, area: localArea}
	g.declare(d)
	return d
}

func (g *generator) declare(d *declaration) {
	g.where = d.name.position
	d.offset = g.words(g.locals)
	if d.offset >= m.TableSize {
		g.exceed("256 words of local variables at a time")
		return
	}
	g.locals = append(g.locals, d)
	g.scope = &m.Local{Name: d.name.text, Word: d.offset, Outer: g.scope}
	g.alloc(g.size(d))
	switch {
	case d.kind == arrayKind:
		g.push(d.shape.elements[0])
		g.emit(m.MakeIntegerArray)
		g.store(d)
		g.fillArray(d)
	case len(d.values) > 0:
		g.value(d.values[0].expression)
		g.store(d)
	}
}

// fillArray stores the initial values of an array that is all zeros.
func (g *generator) fillArray(d *declaration) {
	untouched := true // no value so far can have assigned to an element
	for _, v := range d.values {
		untouched = untouched && v.known
		if untouched && v.value == 0 {
			continue
		}
		g.where = v.start()
		g.fetch(d)
		g.pushData(v.index)
		if v.known {
			g.pushData(v.value)
		} else {
			g.value(v.expression)
		}
		g.emit(m.StoreIntegerIndexed)
	}
}

func (g *generator) choice(s *statement) {
	end := g.newLabel()
	for i, condition := range s.conditions {
		g.where = condition.start()
		next := g.newLabel()
		g.branch(condition, false, next)
		g.statement(s.bodies[i])
		if i+1 < len(s.bodies) {
			g.jump(m.Goto, end)
		}
		g.place(next)
	}
	if len(s.bodies) > len(s.conditions) {
		g.statement(s.bodies[len(s.conditions)])
	}
	g.place(end)
}

func (g *generator) while(s *statement) {
	outer := g.loop
	g.loop = &loop{top: g.newLabel(), exit: g.newLabel(), locals: len(g.locals)}
	g.place(g.loop.top)
	g.branch(s.conditions[0], false, g.loop.exit)
	g.statement(s.bodies[0])
	g.jump(m.Goto, g.loop.top)
	g.place(g.loop.exit)
	g.loop = outer
}
