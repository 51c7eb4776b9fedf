package cminus

import (
	"fmt"

	"github.com/m2go/m2go/translate/internal/source"
)

// maxNesting bounds the depth of the tree, and so the recursion of every pass over it.
const maxNesting = 10_000

type parser struct {
	scanner
	previous, token, ahead token
	depth                  int

	// lost is set from a syntax error until the next statement. No token matches
	// meanwhile, so the parser returns to that level without further messages.
	lost   bool
	gaveUp bool
}

func parse(report *source.Report) []*declaration {
	p := &parser{scanner: scanner{report: report, lines: report.File.Lines(), faulty: map[int]bool{}}}
	p.advance()
	p.advance()
	var program []*declaration
	for p.token.kind != endOfFile && !p.gaveUp {
		program = append(program, p.topLevel()...)
		if p.lost {
			p.skipDeclaration()
		}
	}
	return program
}

func (p *parser) advance() token {
	if p.tokens > maxTokens && !p.gaveUp {
		p.fail(p.position, "the program has more than the limit of 4 million tokens")
		p.lost, p.gaveUp = true, true
	}
	p.previous, p.token, p.ahead = p.token, p.ahead, p.next()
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
		p.complain(p.token.position, fmt.Sprintf("expected %s, found %s%s", what,
			p.token, missingFeature(p.lines[max(p.token.line, 1)-1])))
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

// nest enters a level, and reports whether there is room for it. The caller must call unnest.
func (p *parser) nest() bool {
	if p.depth++; p.depth > maxNesting && !p.gaveUp {
		p.fail(p.token.position, "the program is nested more than 10,000 levels deep")
		p.lost, p.gaveUp = true, true
	}
	return !p.lost
}

func (p *parser) unnest() { p.depth-- }

// skipStatement goes on after the next semicolon, or at a brace or a keyword that starts a statement.
func (p *parser) skipStatement(start token) {
	for p.lost = p.gaveUp; p.token.kind != endOfFile && !p.gaveUp; p.advance() {
		moved := p.token.position != start.position
		if p.accept(";") || p.at("}") || moved && (p.at("{") || p.at("if") || p.at("while") || p.at("return")) {
			return
		}
	}
}

// skipDeclaration goes on at the next type outside all brackets. It parses a body that it meets, for its errors.
func (p *parser) skipDeclaration() {
	for p.lost = p.gaveUp; p.token.kind != endOfFile && !p.gaveUp; p.advance() {
		if p.at("{") {
			p.block()
			return
		}
		if p.accept(";") || p.accept("}") {
			return
		}
	}
}

func (p *parser) atType() bool { return p.at("int") || p.at("void") }

func (p *parser) typeName() kind {
	switch {
	case p.accept("int"):
		return intKind
	case p.accept("void"):
		return voidKind
	case p.token.kind == nameToken && p.ahead.kind == nameToken:
		p.complain(p.token.position, fmt.Sprintf("unknown type %s; C- has int and void", p.token))
		p.advance()
	default:
		p.expected(`"int" or "void"`)
	}
	return intKind
}

func (p *parser) topLevel() []*declaration {
	t := intKind
	if p.token.text != "main" || p.ahead.text != "(" {
		t = p.typeName()
	}
	if p.ahead.text != "(" {
		return p.variables(t)
	}
	f := &declaration{name: p.name(), kind: functionKind, result: t}
	if p.expect("("); p.at("void") && p.ahead.text == ")" {
		p.advance()
	}
	for more := !p.at(")"); more; more = p.accept(",") {
		f.params = append(f.params, p.parameter())
	}
	if p.expect(")"); !p.accept(";") {
		f.body = p.block()
	}
	return []*declaration{f}
}

func (p *parser) parameter() *declaration {
	d := &declaration{kind: p.typeName(), area: paramArea, name: token{position: p.token.position}}
	if !p.at(",") && !p.at(")") && !p.at("[") { // a prototype may leave out the names
		d.name = p.name()
	}
	if p.accept("[") {
		if p.expect("]"); d.kind == intKind {
			d.kind = arrayKind
		}
	}
	return d
}

func (p *parser) variables(t kind) []*declaration {
	var declarations []*declaration
	for more := true; more; more = p.accept(",") {
		d := &declaration{name: p.name(), kind: t}
		if p.accept("[") {
			d.length = p.expression()
			if p.expect("]"); t == intKind {
				d.kind = arrayKind
			}
		}
		if p.accept("=") {
			d.initial = p.expression()
		}
		declarations = append(declarations, d)
	}
	p.expect(";")
	return declarations
}

func (p *parser) block() *statement {
	s := &statement{kind: blockStatement, start: p.token}
	if p.expect("{"); p.lost {
		return s
	}
	for !p.at("}") && p.token.kind != endOfFile && !p.gaveUp {
		start := p.token
		if p.atType() || p.token.kind == nameToken && p.ahead.kind == nameToken && p.ahead.line == p.token.line {
			s.bodies = append(s.bodies, &statement{kind: declarationStatement,
				start: start, declarations: p.variables(p.typeName())})
		} else {
			s.bodies = append(s.bodies, p.statement())
		}
		if p.lost {
			p.skipStatement(start)
		}
	}
	if s.end = p.token.position; !p.accept("}") {
		if !p.gaveUp {
			p.fail(s.start.position, `this "{" is never closed`)
		}
		p.lost, p.gaveUp = true, true
	}
	return s
}

func (p *parser) statement() *statement {
	s := &statement{start: p.token}
	defer p.unnest()
	switch {
	case !p.nest(), p.accept(";"):
	case p.at("else"):
		p.complain(p.advance().position, `this "else" has no "if"; is there a ";" too many before it, or a "{" too few?`)
	case p.at("-") && p.ahead.text == "-":
		p.expected("a statement")
	case p.at("{"):
		return p.block()
	case p.accept("if"):
		s.kind = ifStatement
		for p.guarded(s); p.accept("else"); p.guarded(s) {
			if !p.accept("if") {
				s.bodies = append(s.bodies, p.statement())
				break
			}
		}
	case p.accept("while"):
		s.kind = whileStatement
		p.guarded(s)
	case p.accept("break"):
		s.kind = breakStatement
		p.expect(";")
	case p.accept("return"):
		if s.kind = returnStatement; !p.at(";") {
			s.value = p.expression()
		}
		p.expect(";")
	default:
		s.kind, s.value = expressionStatement, p.expression()
		p.expect(";")
	}
	return s
}

// guarded parses a condition and its statement.
func (p *parser) guarded(s *statement) {
	p.expect("(")
	s.conditions = append(s.conditions, p.expression())
	p.expect(")")
	s.bodies = append(s.bodies, p.statement())
}
