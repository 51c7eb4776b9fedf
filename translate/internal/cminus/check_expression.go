package cminus

import (
	"cmp"
	"fmt"

	"github.com/m2go/m2go/translate/internal/source"
)

// integer checks an expression whose value is needed as an int.
func (c *checker) integer(e *expression) { c.needInteger(e, c.expression(e)) }

func (c *checker) needInteger(e *expression, found kind) {
	switch {
	case found == arrayKind && len(e.refers.sizes) > 1:
		c.fail(e.start(), fmt.Sprintf("%s has %d dimensions, but an int is needed here; give it an index for each",
			e.token, len(e.refers.sizes)))
	case found == arrayKind:
		c.fail(e.start(), fmt.Sprintf("%s is an array, but an int is needed here; give it an index", e.token))
	case found == voidKind:
		c.fail(e.start(), fmt.Sprintf("%s is void, so its call has no value to use", e.token))
	}
}

// expression checks an expression, works out its value if that is constant, and returns what it gives.
func (c *checker) expression(e *expression) kind {
	result := intKind
	switch e.kind {
	case nameExpression, indexExpression:
		result = c.place(e)
		if result == intKind {
			e.value, e.known = constantElement(e)
		}
		if !e.known {
			e.refers.isRead = true
		}
	case callExpression:
		result = c.call(e)
	case assignExpression:
		c.assignment(e)
	case unaryExpression:
		operand := e.operands[0]
		c.integer(operand)
		e.value, e.known = evaluateUnary(e.token.text, operand.value), operand.known
	case chainExpression:
		c.chain(e)
	}
	if e.known && c.dialect.folds {
		*e = expression{kind: numberExpression, token: token{position: e.start()}, known: true, value: e.value}
	}
	return result
}

// place checks a name with any indexes.
func (c *checker) place(e *expression) kind {
	d := c.resolve(e)
	for _, index := range e.operands {
		c.integer(index)
	}
	switch {
	case d.kind == invalidKind:
	case d.kind != arrayKind && e.kind == indexExpression:
		c.fail(e.start(), fmt.Sprintf("%s is not an array, so it cannot have an index", e.token))
	case d.kind == functionKind:
		c.fail(e.start(), fmt.Sprintf("%s is a function, not a variable; a call needs parentheses", e.token))
	case len(e.operands) > len(d.sizes):
		c.fail(e.start(), fmt.Sprintf("%s has %s, so it cannot have %d indexes",
			e.token, source.Count(len(d.sizes), "dimension"), len(e.operands)))
	case e.isArray():
		return arrayKind
	default:
		return intKind
	}
	return invalidKind
}

func (c *checker) assignment(e *expression) {
	target := e.operands[0]
	c.needInteger(target, c.place(target))
	if target.refers.isConst {
		c.fail(target.start(), fmt.Sprintf("%s is const, so it cannot be assigned", target.token))
	}
	target.refers.isWritten = true
	c.integer(e.operands[1])
}

func (c *checker) chain(e *expression) {
	c.integer(e.operands[0])
	e.value, e.known = e.operands[0].value, e.operands[0].known
	for i, operator := range e.operators {
		right := e.operands[i+1]
		c.integer(right)
		// Here e has the value of all that stands to the left of the operator.
		if isDivision(operator) && !c.dialect.truncates && roundingMatters(e, right) {
			c.report.Warn(operator.line, operator.column, fmt.Sprintf(
				"this division has a constant below zero; %s floors, so that -7 / 2 is -4 and -7 %% 2 is 1, where C gives -3 and -1", c.dialect.name))
		}
		if isDivision(operator) && c.dialect.truncates && c.function != nil && needsScratch(e, i) {
			c.function.needsScratch = true
		}
		// The right side of 0 && or 1 || is never computed, so it need not be constant.
		isSettled := operator.text == "&&" && e.value == 0 || operator.text == "||" && e.value != 0
		e.known = e.known && (right.known || isSettled && c.dialect.folds)
		if e.known {
			e.value, e.known = c.dialect.evaluate(operator.text, e.value, right.value)
		}
	}
}

// resolve finds what the name of an expression refers to.
func (c *checker) resolve(e *expression) *declaration {
	name := e.token.text
	if e.kind == callExpression && c.dialect.callsSkipVariables {
		e.refers = c.findFunction(name)
	} else {
		e.refers = c.find(name)
	}
	switch {
	case e.refers == nil:
		if !c.report.Full() { // a suggestion takes time
			c.fail(e.start(), fmt.Sprintf("%s is not declared%s", e.token, cmp.Or(c.hints.undeclared(e), c.suggest(name))))
		}
		e.refers = &declaration{name: e.token}
		c.bind(e.refers) // once is enough
	case e.refers.kind == invalidKind:
		c.errors++ // it has been reported, and what follows from it should not be
	}
	return e.refers
}

func (c *checker) call(e *expression) kind {
	f := c.resolve(e)
	switch {
	case f.kind == invalidKind:
	case f.kind != functionKind:
		c.fail(e.start(), fmt.Sprintf("%s is a variable, not a function", e.token))
	case f.body == nil && f.builtIn == nil:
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
			c.arrayArgument(passing{e, i})
		}
	}
	return f.result
}
