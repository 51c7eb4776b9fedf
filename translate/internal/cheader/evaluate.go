package cheader

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/m2go/m2go/translate/internal/source"
)

const maxNesting = 1000

// operators lists C's binary operators, from the loosest to the tightest.
var operators = [][]string{{"|"}, {"^"}, {"&"}, {"<<", ">>"}, {"+", "-"}, {"*", "/", "%"}}

func (h *Header) evaluate(c *constant, depth int) (int64, error) {
	switch {
	case c.evaluated:
		return c.value, c.err
	case c.active:
		return 0, errors.New("the value depends on itself")
	case depth > maxNesting:
		return 0, errors.New("the value is nested too deeply")
	}
	c.active = true
	switch {
	case !c.counts:
		e := &evaluator{header: h, tokens: c.tokens, depth: depth}
		if c.value = e.binary(0); len(e.tokens) > 0 {
			e.unexpected(e.tokens[0])
		}
		c.err = e.err
	case c.previous != nil:
		c.value, c.err = h.evaluate(c.previous, depth+1)
		c.value++
	}
	c.evaluated = true
	return c.value, c.err
}

type evaluator struct {
	header *Header
	tokens []string
	depth  int
	err    error
}

func (e *evaluator) fail(err error) int64 {
	if e.err == nil {
		e.err = err
	}
	e.tokens = nil
	return 0
}

func (e *evaluator) unexpected(text string) int64 {
	if text == "" {
		return e.fail(errors.New("a number is missing"))
	}
	return e.fail(errors.New(source.Quote(text) + " is not part of an integer constant" + source.OddCharacter(text)))
}

func (e *evaluator) next() string {
	if len(e.tokens) == 0 {
		return ""
	}
	text := e.tokens[0]
	e.tokens = e.tokens[1:]
	return text
}

func (e *evaluator) binary(level int) int64 {
	if level == len(operators) {
		return e.unary()
	}
	x := e.binary(level + 1)
	for len(e.tokens) > 0 && slices.Contains(operators[level], e.tokens[0]) {
		operator := e.next()
		x = e.apply(operator, x, e.binary(level+1))
	}
	return x
}

func (e *evaluator) apply(operator string, x, y int64) int64 {
	if y == 0 && (operator == "/" || operator == "%") {
		return e.fail(errors.New("division by zero"))
	}
	switch operator {
	case "|":
		return x | y
	case "^":
		return x ^ y
	case "&":
		return x & y
	case "<<":
		return x << (y & 63)
	case ">>":
		return x >> (y & 63)
	case "+":
		return x + y
	case "-":
		return x - y
	case "*":
		return x * y
	case "/":
		return x / y
	}
	return x % y
}

func (e *evaluator) unary() int64 {
	e.depth++
	defer func() { e.depth-- }()
	if e.depth > maxNesting {
		return e.fail(errors.New("the value is nested too deeply"))
	}
	text := e.next()
	switch text {
	case "+":
		return e.unary()
	case "-":
		return -e.unary()
	case "(":
		if e.skipCast() {
			return e.unary()
		}
		value := e.binary(0)
		if e.next() != ")" {
			return e.fail(errors.New("a closing parenthesis is missing"))
		}
		return value
	}
	return e.atom(text)
}

func (e *evaluator) skipCast() bool {
	words := 0
	typeWords := []string{"unsigned", "signed", "char", "int", "short", "long", "uint8_t"}
	for words < len(e.tokens) && slices.Contains(typeWords, e.tokens[words]) {
		words++
	}
	if words == 0 || words == len(e.tokens) || e.tokens[words] != ")" {
		return false
	}
	e.tokens = e.tokens[words+1:]
	return true
}

func (e *evaluator) atom(text string) int64 {
	if c := e.header.named[text]; c != nil {
		value, err := e.header.evaluate(c, e.depth)
		if err != nil {
			return e.fail(err)
		}
		return value
	}
	if strings.HasPrefix(text, "'") {
		if r, _, rest, err := strconv.UnquoteChar(text[1:], '\''); err == nil && rest == "'" {
			return int64(r)
		}
	}
	if n, err := strconv.ParseInt(strings.TrimRight(text, "uUlL"), 0, 64); err == nil {
		return n
	}
	return e.unexpected(text)
}
