package cminus

import (
	"fmt"

	"github.com/m2go/m2go/translate/internal/source"
)

// maxNesting bounds the depth of the tree, and so the recursion of every pass over it.
const maxNesting = 10_000

// parser is a recursive-descent parser. This file has its handling of tokens and its recovery from errors.
type parser struct {
	scanner
	hints *hints

	earlier, previous, token, ahead token // in the order of the text
	depth                           int   // of the tree
	calls                           int   // whose arguments are open

	// lost is set from a syntax error until the next statement. No token matches
	// meanwhile, so the parser returns to that level without further messages.
	lost   bool
	gaveUp bool
}

func parse(d *dialect, hints *hints, report *source.Report) []*declaration {
	p := &parser{scanner: newScanner(d, report), hints: hints}
	p.advance()
	p.advance()
	var program []*declaration
	for p.hasMore() {
		program = append(program, p.topLevel()...)
		if p.lost {
			p.skipDeclaration()
		}
	}
	return program
}

func (p *parser) hasMore() bool { return p.token.kind != endOfFile && !p.gaveUp }

// giveUp reports an error after which nothing more can be said.
func (p *parser) giveUp(at position, message string) {
	if !p.gaveUp {
		p.fail(at, message)
	}
	p.lost, p.gaveUp = true, true
}

// advance moves on by one token, and returns the one that it has passed.
func (p *parser) advance() token {
	if p.tokens > maxTokens {
		p.giveUp(p.position, "the program has more than the limit of 4 million tokens")
	}
	p.earlier, p.previous, p.token, p.ahead = p.previous, p.token, p.ahead, p.next()
	return p.previous
}

func (p *parser) at(symbol string) bool {
	return !p.lost && p.token.kind == symbolToken && p.token.text == symbol
}

func (p *parser) accept(symbol string) bool {
	found := p.at(symbol)
	if found {
		p.advance()
	}
	return found
}

// complain reports a syntax error, unless it is likely to be an echo of the last.
func (p *parser) complain(at position, message string) {
	if !p.lost && !p.faulty[at.line] {
		p.fail(at, message)
	}
}

func (p *parser) expected(what string) {
	if !p.lost {
		p.complain(p.token.position, fmt.Sprintf("expected %s, found %s%s", what, p.token, p.syntaxHint()))
	}
	p.lost = true
}

func (p *parser) expect(symbol string) {
	switch {
	case p.accept(symbol):
	case p.token.line > p.previous.line || p.token.kind == endOfFile:
		// It is missing at the end of a line, and the next is likely to be sound.
		p.complain(p.previous.after(), fmt.Sprintf("expected %q after %s", symbol, p.previous))
		p.lost = p.lost || symbol != ";"
	default:
		p.expected(source.Quote(symbol))
	}
}

func (p *parser) name() token {
	if p.token.kind != nameToken || p.lost {
		p.expected("a name")
		return p.token
	}
	return p.advance()
}

// atForeign reports whether the token is a keyword of another language, in a role.
func (p *parser) atForeign(wanted wordRole) bool {
	role, _ := p.hints.word(p.token)
	return !p.lost && role == wanted && startsConstruct(p.ahead)
}

// skipForeign reports and passes such a keyword, if one is next.
func (p *parser) skipForeign(role wordRole) bool {
	if !p.atForeign(role) {
		return false
	}
	_, message := p.hints.word(p.token)
	p.complain(p.token.position, message)
	p.advance()
	return true
}

// nest enters a level, and reports whether there is room for it. The caller must call unnest.
func (p *parser) nest() bool {
	p.depth++
	if p.depth > maxNesting {
		p.giveUp(p.token.position, "the program is nested more than 10,000 levels deep")
	}
	return !p.lost
}

func (p *parser) unnest() { p.depth-- }

// skipStatement goes on after the next semicolon, or at a brace or a keyword that starts a statement.
func (p *parser) skipStatement(start token) {
	p.lost = p.gaveUp
	for p.hasMore() {
		moved := p.token.position != start.position
		if p.accept(";") || p.at("}") || moved && (p.at("{") || p.at("if") || p.at("while") || p.at("return")) {
			return
		}
		p.advance()
	}
}

// skipDeclaration goes on after the declaration at hand. It parses a body that it meets, for its errors.
func (p *parser) skipDeclaration() {
	p.lost = p.gaveUp
	for p.hasMore() {
		if p.at("{") {
			p.block()
			return
		}
		if p.accept(";") || p.accept("}") {
			return
		}
		p.advance()
	}
}
