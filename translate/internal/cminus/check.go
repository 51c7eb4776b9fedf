package cminus

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/m2go/m2go/translate/internal/source"
)

// checker resolves names and checks types.
type checker struct {
	report   *source.Report
	visible  map[string][]binding // the innermost is last
	declared []string             // the names of all open scopes, in order
	depth    int                  // of scopes; the built-in functions are at 0
	function *declaration
	loops    int
}

type binding struct {
	*declaration
	depth int
}

func (c *checker) fail(at position, message string) { c.report.AtColumn(at.line, at.column, message) }

func check(program []*declaration, report *source.Report) {
	c := &checker{report: report, visible: map[string][]binding{}}
	c.bind(&declaration{name: token{text: "input"}, kind: functionKind, result: intKind, builtIn: true})
	for _, name := range []string{"output", "print", "println"} {
		c.bind(&declaration{name: token{text: name}, kind: functionKind, result: voidKind,
			builtIn: true, params: []*declaration{{kind: intKind}}})
	}
	c.depth++
	// Functions come first, as one may be called before it is defined.
	for _, d := range program {
		if d.body != nil {
			c.declare(d)
		}
	}
	for _, d := range program {
		if d.kind == functionKind && d.body == nil {
			c.prototype(d)
		}
	}
	for _, d := range program {
		if d.kind == functionKind {
			c.functionBody(d)
		} else {
			c.variable(d)
		}
	}
	switch main := c.find("main"); {
	case main == nil || main.body == nil:
		last := len(report.File.Lines())
		c.fail(position{last, 1}, "the program has no function main"+c.suggest("main"))
	case len(main.params) > 0:
		c.fail(main.params[0].name.position, "main cannot have parameters; write void main(void)")
	}
}

func (c *checker) suggest(name string) string {
	return source.Suggest(name, slices.Values(slices.Sorted(maps.Keys(c.visible))))
}

func (c *checker) find(name string) *declaration {
	if bindings := c.visible[name]; len(bindings) > 0 {
		return bindings[len(bindings)-1].declaration
	}
	return nil
}

func (c *checker) bind(d *declaration) {
	c.visible[d.name.text] = append(c.visible[d.name.text], binding{d, c.depth})
	c.declared = append(c.declared, d.name.text)
}

func (c *checker) declare(d *declaration) {
	bindings := c.visible[d.name.text]
	if n := len(bindings); n > 0 && bindings[n-1].depth == c.depth && bindings[n-1].kind != invalidKind {
		first, second := bindings[n-1].name, d.name
		if first.line > second.line {
			first, second = second, first
		}
		c.fail(second.position, fmt.Sprintf("%s is already declared, on line %d", d.name, first.line))
		return
	}
	c.bind(d)
}

// scoped runs body in a new scope.
func (c *checker) scoped(body func()) {
	mark := len(c.declared)
	c.depth++
	body()
	c.depth--
	for _, name := range c.declared[mark:] {
		if c.visible[name] = c.visible[name][:len(c.visible[name])-1]; len(c.visible[name]) == 0 {
			delete(c.visible, name)
		}
	}
	c.declared = c.declared[:mark]
}

func (c *checker) prototype(d *declaration) {
	sameKind := func(a, b *declaration) bool { return a.kind == b.kind }
	switch known := c.find(d.name.text); {
	case known == nil:
		c.bind(d)
	case known.result == d.result && slices.EqualFunc(known.params, d.params, sameKind):
	case known.builtIn:
		c.fail(d.name.position, fmt.Sprintf("this prototype does not match the built-in function %s", d.name))
	default:
		c.fail(d.name.position, fmt.Sprintf("this prototype of %s does not match line %d", d.name, known.name.line))
	}
}

func (c *checker) functionBody(f *declaration) {
	c.function = f
	// The outermost block shares the scope of the parameters.
	c.scoped(func() {
		for _, param := range f.params {
			if c.refuseVoid(param); param.name.text != "" {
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

func (c *checker) refuseVoid(d *declaration) {
	if d.kind == voidKind {
		c.fail(d.name.position, fmt.Sprintf("%s cannot be void; only a function can", d.name))
		d.kind = intKind
	}
}

func (c *checker) variable(d *declaration) {
	c.refuseVoid(d)
	var isConstant bool
	switch {
	case d.length != nil && d.initial != nil:
		c.fail(d.initial.start(), "an array cannot have an initial value")
	case d.length != nil:
		if d.value, isConstant = constantOf(d.length); !isConstant || d.value < 0 {
			c.fail(d.length.start(), "the size of an array must be a constant that is not negative")
		}
	case d.initial != nil && c.function == nil:
		if d.value, isConstant = constantOf(d.initial); !isConstant {
			c.fail(d.initial.start(), "the initial value of a global must be a constant")
		}
	}
	if c.declare(d); c.function != nil {
		if d.area = localArea; d.initial != nil {
			c.integer(d.initial)
		}
	}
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
	case breakStatement:
		if c.loops == 0 {
			c.fail(s.start.position, "break is outside any loop")
		}
	case returnStatement:
		c.returned(s)
	}
}

func (c *checker) returned(s *statement) {
	switch f := c.function; {
	case f.result == voidKind && s.value != nil:
		c.fail(s.value.start(), fmt.Sprintf("%s is void, so it cannot return a value", f.name))
	case f.result == intKind && s.value == nil:
		c.fail(s.start.position, fmt.Sprintf("%s returns an int, so return needs a value", f.name))
	case s.value != nil:
		c.integer(s.value)
	}
}

// integer checks an expression whose value is needed as an int.
func (c *checker) integer(e *expression) {
	switch c.expression(e) {
	case arrayKind:
		c.fail(e.start(), fmt.Sprintf("%s is an array, but an int is needed here; give it an index", e.token))
	case voidKind:
		c.fail(e.start(), fmt.Sprintf("%s is void, so its call has no value to use", e.token))
	}
}

func (c *checker) expression(e *expression) kind {
	switch e.kind {
	case nameExpression:
		if c.resolve(e); e.refers.kind == functionKind {
			c.fail(e.start(), fmt.Sprintf("%s is a function, not a variable; a call needs parentheses", e.token))
			return invalidKind
		}
		return e.refers.kind
	case callExpression:
		return c.call(e)
	case indexExpression:
		if c.resolve(e); e.refers.kind != arrayKind && e.refers.kind != invalidKind {
			c.fail(e.start(), fmt.Sprintf("%s is not an array, so it cannot have an index", e.token))
		}
	}
	for _, operand := range e.operands {
		c.integer(operand)
	}
	return intKind
}

func (c *checker) resolve(e *expression) {
	if e.refers = c.find(e.token.text); e.refers != nil {
		return
	}
	if !c.report.Full() {
		c.fail(e.start(), fmt.Sprintf("%s is not declared%s", e.token,
			cmp.Or(missingFeature(e.token.text), c.suggest(e.token.text))))
	}
	e.refers = &declaration{name: e.token}
	c.bind(e.refers) // once is enough
}

func (c *checker) call(e *expression) kind {
	c.resolve(e)
	f := e.refers
	switch {
	case f.kind == invalidKind:
	case f.kind != functionKind:
		c.fail(e.start(), fmt.Sprintf("%s is a variable, not a function", e.token))
	case f.body == nil && !f.builtIn:
		c.fail(e.start(), fmt.Sprintf("%s has a prototype, but is never defined", e.token))
	case len(e.operands) != len(f.params):
		c.fail(e.start(), fmt.Sprintf("%s takes %s, but this call has %d", e.token,
			source.Count(len(f.params), "argument"), len(e.operands)))
	}
	for i, arg := range e.operands {
		switch {
		case len(e.operands) != len(f.params):
			c.expression(arg)
		case f.params[i].kind != arrayKind:
			c.integer(arg)
		default:
			if k := c.expression(arg); k != arrayKind && k != invalidKind {
				c.fail(arg.start(), fmt.Sprintf("argument %d of %s must be the name of an array", i+1, e.token))
			}
		}
	}
	return f.result
}
