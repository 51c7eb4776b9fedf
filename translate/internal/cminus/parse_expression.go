package cminus

import (
	"math"
	"slices"
	"strconv"

	"github.com/m2go/m2go/translate/internal/source"
)

func (p *parser) expression() *expression {
	defer p.unnest()
	if !p.nest() {
		return &expression{}
	}
	target := p.chain(0)
	if !p.at("=") {
		return target
	}
	if target.kind != nameExpression && target.kind != indexExpression {
		p.complain(p.token.position, `the left side of "=" must be a variable or an element of an array`)
	}
	return &expression{kind: assignExpression, token: p.advance(), operands: []*expression{target, p.expression()}}
}

func (p *parser) chain(level int) *expression {
	if level == len(precedences) {
		return p.unary()
	}
	first := p.chain(level + 1)
	if !slices.ContainsFunc(precedences[level], p.at) {
		return first
	}
	e := &expression{kind: chainExpression, token: p.token, operands: []*expression{first}}
	for slices.ContainsFunc(precedences[level], p.at) {
		e.operators = append(e.operators, p.advance())
		e.operands = append(e.operands, p.chain(level+1))
	}
	return e
}

func (p *parser) unary() *expression {
	if !p.at("-") && !p.at("!") {
		return p.primary()
	}
	operator := p.advance()
	defer p.unnest()
	switch {
	case !p.nest():
		return &expression{}
	case operator.text == "-" && p.token.kind == numberToken:
		e := p.number(-1)
		e.token.position = operator.position
		return e
	}
	return &expression{kind: unaryExpression, token: operator, operands: []*expression{p.unary()}}
}

func (p *parser) number(sign int64) *expression {
	t := p.advance()
	n, _ := strconv.ParseInt(t.text, 10, 64) // the scanner has reported bad digits, and too many give the largest number
	if n *= sign; n < math.MinInt32 || n > math.MaxInt32 {
		p.fail(t.position, "the number "+source.Quote(t.text)+" does not fit in 32 bits")
	}
	return &expression{kind: numberExpression, token: t, value: int32(n)}
}

func (p *parser) primary() *expression {
	switch {
	case p.accept("("):
		e := p.expression()
		p.expect(")")
		return e
	case p.lost || p.token.kind != nameToken && p.token.kind != numberToken:
		p.expected("an expression")
		return &expression{}
	case p.token.kind == numberToken:
		return p.number(1)
	}
	e := &expression{kind: nameExpression, token: p.advance()}
	switch {
	case p.accept("["):
		e.kind, e.operands = indexExpression, []*expression{p.expression()}
		p.expect("]")
	case p.accept("("):
		e.kind = callExpression
		for more := !p.at(")"); more; more = p.accept(",") {
			e.operands = append(e.operands, p.expression())
		}
		p.expect(")")
	}
	return e
}
