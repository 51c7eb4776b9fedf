package cminus

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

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
	if !target.isPlace() {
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
	hasOperator := p.at("-") || p.at("!") || p.at("+") && p.dialect.unaryPlus
	if !hasOperator {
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

// number parses a number, to which the sign before it belongs, or -2147483648 would not fit.
func (p *parser) number(sign int64) *expression {
	t := p.advance()
	digits, base := t.text, 10
	switch {
	case !p.dialect.radixes || t.text[0] != '0':
	case strings.ContainsAny(t.text, "xX"):
		digits, base = t.text[2:], 16
	default:
		base = 8
	}
	// The scanner has reported bad digits, and too many give the largest number.
	magnitude, _ := strconv.ParseInt(digits, base, 64)
	n := sign * magnitude
	fits := math.MinInt32 <= n && n <= math.MaxInt32
	if base != 10 {
		fits = magnitude <= math.MaxUint32 // it stands for a pattern of bits
	}
	switch {
	case !fits:
		p.fail(t.position, "the number "+source.Quote(t.text)+" does not fit in 32 bits")
	case base == 10 && t.text[0] == '0' && magnitude > 7:
		p.report.Warn(t.line, t.column, fmt.Sprintf("%s is %d in %s, but C takes a number with a leading zero for octal",
			t, magnitude, p.dialect.name))
	}
	return &expression{kind: numberExpression, token: t, known: true, value: int32(n)}
}

func (p *parser) primary() *expression {
	switch {
	case p.accept("("):
		if p.skipCast() {
			return p.expression()
		}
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
	case p.at("["):
		e.kind = indexExpression
		for p.at("[") {
			p.allowDimension(len(e.operands))
			p.advance()
			e.operands = append(e.operands, p.expression())
			p.expect("]")
		}
	case p.accept("("):
		e.kind = callExpression
		p.calls++
		for more := !p.at(")"); more; more = p.accept(",") {
			e.operands = append(e.operands, p.expression())
		}
		p.calls--
		p.expect(")")
	}
	return e
}

// skipCast reports and passes a type with a closing parenthesis, if that is next.
func (p *parser) skipCast() bool {
	role, message := p.hints.word(p.token)
	switch {
	case p.ahead.text != ")":
		return false
	case p.at("int") || p.at("void"):
		message = p.dialect.lacks("casts", "leave it out")
	case role != typeWord:
		return false
	}
	p.complain(p.token.position, message)
	p.advance()
	p.advance()
	return true
}
