package cminus

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/m2go/m2go/translate/internal/source"
)

// program is what the checker hands to the generator.
type program struct {
	declarations []*declaration
	main         *declaration
	tables       []*declaration // the const arrays that functions declare
}

// checker resolves names, checks types and computes constants.
type checker struct {
	program
	scopes
	dialect *dialect
	hints   *hints
	report  *source.Report
	errors  int

	function *declaration // at hand
	loops    int          // around the statement at hand
	passings []passing
}

func (c *checker) fail(at position, message string) {
	c.errors++
	c.report.AtColumn(at.line, at.column, message)
}

func check(d *dialect, hints *hints, declarations []*declaration, report *source.Report) *program {
	c := &checker{dialect: d, hints: hints, report: report}
	c.declarations = declarations
	c.visible = map[string][]binding{}
	for i := range d.library {
		c.bind(d.library[i].declaration())
	}
	c.depth++
	// Functions come first, as one may be called before it is defined.
	for _, f := range declarations {
		if f.body != nil {
			c.declare(f)
		}
	}
	var prototypes []*declaration
	for _, f := range declarations {
		if f.kind == functionKind && f.body == nil {
			prototypes = append(prototypes, f)
			if c.find(f.name.text) == nil {
				c.bind(f)
			}
		}
	}
	promised := make([]*declaration, len(prototypes))
	for i, prototype := range prototypes {
		promised[i] = c.find(prototype.name.text)
	}
	for _, global := range declarations {
		if global.kind == functionKind {
			c.functionBody(global)
		} else {
			c.variable(global)
		}
	}
	// Only now are the shapes of all parameters known.
	for i, prototype := range prototypes {
		c.matchPrototype(prototype, promised[i])
	}
	c.checkPassings()
	c.checkMain()
	return &c.program
}

func (c *checker) checkMain() {
	c.main = c.find("main")
	switch {
	case c.main == nil || c.main.body == nil:
		// Errors are shown in the order of the file, and this one belongs after all others.
		lines := c.report.File.Lines()
		end := position{len(lines), utf8.RuneCountInString(lines[len(lines)-1]) + 1}
		c.fail(end, "the program has no function main"+c.suggest("main"))
	case len(c.main.params) > 0:
		result := map[kind]string{intKind: "int", voidKind: "void"}[c.main.result]
		c.fail(c.main.params[0].name.position, "main cannot have parameters; write "+result+" main(void)")
	}
}

func (c *checker) declare(d *declaration) {
	other := c.innermost(d.name.text)
	if other.declaration == nil || other.depth != c.depth || other.kind == invalidKind {
		c.bind(d)
		return
	}
	first, second := other.name, d.name
	if first.line > second.line {
		first, second = second, first
	}
	c.fail(second.position, fmt.Sprintf("%s is already declared, on line %d", d.name, first.line))
}

func (c *checker) matchPrototype(prototype, f *declaration) {
	sameType := func(a, b *declaration) bool { return a.kind == b.kind && a.shape.rowsMatch(0, b.shape) }
	switch {
	case f.result == prototype.result && slices.EqualFunc(f.params, prototype.params, sameType):
	case f.builtIn != nil:
		c.fail(prototype.name.position, fmt.Sprintf("this prototype does not match the built-in function %s", prototype.name))
	default:
		c.fail(prototype.name.position, fmt.Sprintf("this prototype of %s does not match line %d", prototype.name, f.name.line))
	}
}

func (c *checker) functionBody(f *declaration) {
	c.function = f
	// The outermost block shares the scope of the parameters.
	c.scoped(func() {
		for _, param := range f.params {
			c.checkType(param)
			if param.name.text != "" {
				c.declare(param)
			} else if f.body != nil {
				c.fail(param.name.position, "this parameter needs a name")
			}
		}
		if f.body != nil {
			c.statements(f.body.bodies)
		}
	})
	c.function = nil
}

func (c *checker) statements(list []*statement) {
	for _, s := range list {
		c.statement(s)
	}
}

func (c *checker) statement(s *statement) {
	for _, condition := range s.conditions {
		c.integer(condition)
	}
	switch s.kind {
	case expressionStatement:
		c.expression(s.value)
	case declarationStatement:
		for _, d := range s.declarations {
			c.variable(d)
		}
	case blockStatement:
		c.scoped(func() { c.statements(s.bodies) })
	case ifStatement:
		c.statements(s.bodies)
	case whileStatement:
		c.loops++
		c.statements(s.bodies)
		c.loops--
	case breakStatement, continueStatement:
		if c.loops == 0 {
			c.fail(s.start.position, s.start.text+" is outside any loop")
		}
	case returnStatement:
		c.returned(s)
	}
}

func (c *checker) returned(s *statement) {
	f := c.function
	switch {
	case f.result == voidKind && s.value != nil:
		c.fail(s.value.start(), fmt.Sprintf("%s is void, so it cannot return a value", f.name))
	case f.result == intKind && s.value == nil:
		c.fail(s.start.position, fmt.Sprintf("%s returns an int, so return needs a value", f.name))
	case s.value != nil:
		c.integer(s.value)
	}
}
