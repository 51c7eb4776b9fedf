package cminus

func (p *parser) block() *statement {
	s := &statement{kind: blockStatement, start: p.token}
	p.expect("{")
	if p.lost {
		return s
	}
	for !p.at("}") && p.hasMore() {
		start := p.token
		switch {
		case p.skipForeign(statementWord):
		case p.atDeclaration():
			s.bodies = append(s.bodies, &statement{kind: declarationStatement, start: start, declarations: p.local()})
		default:
			s.bodies = append(s.bodies, p.statement())
		}
		if p.lost {
			p.skipStatement(start)
		}
	}
	s.end = p.token.position
	if !p.accept("}") {
		p.giveUp(s.start.position, `this "{" is never closed`)
	}
	return s
}

func (p *parser) statement() *statement {
	p.skipForeign(statementWord)
	s := &statement{start: p.token}
	defer p.unnest()
	switch {
	case !p.nest(), p.accept(";"):
	case p.at("else"):
		p.complain(p.advance().position, `this "else" has no "if"; is there a ";" too many before it, or a "{" too few?`)
	case p.atForeign(typeWord):
		p.local() // which reports the type
	case p.atTwoSigns():
		p.expected("a statement")
	case p.at("{"):
		return p.block()
	case p.accept("if"):
		s.kind = ifStatement
		p.ladder(s)
	case p.accept("while"):
		s.kind = whileStatement
		p.guarded(s)
	case p.accept("break"):
		s.kind = breakStatement
		p.expect(";")
	case p.accept("continue"):
		s.kind = continueStatement
		p.expect(";")
	case p.accept("return"):
		s.kind = returnStatement
		if !p.at(";") {
			s.value = p.expression()
		}
		p.expect(";")
	default:
		s.kind, s.value = expressionStatement, p.expression()
		p.expect(";")
	}
	return s
}

// atTwoSigns reports whether a statement starts like --i, which would parse, and silently do nothing.
// A dialect that has all of C's signs reads them apart if a space stands between them.
func (p *parser) atTwoSigns() bool {
	twice := (p.at("-") || p.at("+")) && p.ahead.text == p.token.text
	return twice && (p.token.touches(p.ahead) || !p.dialect.unaryPlus)
}

// ladder parses what follows an if, with every "else if" and any last else.
func (p *parser) ladder(s *statement) {
	p.guarded(s)
	for p.accept("else") {
		if !p.accept("if") {
			s.bodies = append(s.bodies, p.statement())
			return
		}
		p.guarded(s)
	}
}

// guarded parses a condition and its statement.
func (p *parser) guarded(s *statement) {
	p.expect("(")
	s.conditions = append(s.conditions, p.expression())
	p.expect(")")
	s.bodies = append(s.bodies, p.statement())
}
