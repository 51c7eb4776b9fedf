package cminus

import (
	"fmt"
	"slices"

	"github.com/m2go/m2go/translate/internal/source"
)

// maxDimensions bounds the work for each brace of an initialiser.
const maxDimensions = 256

func (p *parser) topLevel() []*declaration {
	qualifier := p.qualifier()
	t := intKind
	if p.token.text != "main" || p.ahead.text != "(" { // main may leave out its type
		t = p.typeName()
	}
	if p.ahead.text == "(" {
		p.refuseConst(qualifier, "a function")
		return []*declaration{p.function(t)}
	}
	return p.variables(t, qualifier)
}

// qualifier passes a const and returns it, or else returns nil. What to say of it depends on what is declared.
func (p *parser) qualifier() *token {
	isBorrowed := p.token.text == "const" && p.atForeign(typeWord) && (p.ahead.text == "int" || p.ahead.text == "void")
	if !p.at("const") && !isBorrowed {
		return nil
	}
	qualifier := p.advance()
	return &qualifier
}

func (p *parser) refuseConst(qualifier *token, what string) {
	if qualifier != nil {
		p.complain(qualifier.position, what+" cannot be const in "+p.dialect.name+"; leave it out")
	}
}

// atDeclaration takes two names in a row for a declaration too, whose type is unknown.
func (p *parser) atDeclaration() bool {
	twoNames := p.token.kind == nameToken && p.ahead.kind == nameToken && p.ahead.line == p.token.line
	return p.at("int") || p.at("void") || p.at("const") || p.atForeign(typeWord) || twoNames
}

// local parses a declaration in a block.
func (p *parser) local() []*declaration {
	qualifier := p.qualifier()
	t := p.typeName()
	if p.lost || p.token.kind != nameToken || p.ahead.text != "(" {
		return p.variables(t, qualifier)
	}
	name := p.advance()
	startsParameters := p.ahead.kind == nameToken || slices.Contains([]string{"const", "int", "void", ")"}, p.ahead.text)
	if !startsParameters {
		p.expected(`";"`)
		return nil
	}
	p.complain(name.position, fmt.Sprintf(`%s is declared inside a function, and %s has no nested functions; `+
		`move it out, or is a "}" missing before it?`, name, p.dialect.name))
	defer p.unnest()
	if p.nest() {
		p.functionNamed(name, t)
	}
	return nil
}

// typeName parses a type. After an error it takes it for int.
func (p *parser) typeName() kind {
	isForeign := false
	for p.skipForeign(typeWord) {
		isForeign = true
	}
	switch {
	case p.accept("int"):
	case p.accept("void"):
		return voidKind
	case isForeign:
	case p.token.kind == nameToken && p.ahead.kind == nameToken:
		p.complain(p.token.position, p.unknownType())
		p.advance()
	default:
		p.expected(`"int" or "void"`)
	}
	return intKind
}

// unknownType returns the message for the first of two names in a row, which may be a statement gone wrong.
func (p *parser) unknownType() string {
	if p.dialect.hasBuiltIn(p.token.text) {
		return fmt.Sprintf("%s is a function; its arguments go in parentheses", p.token)
	}
	suggestion := source.Suggest(p.token.text, slices.Values([]string{"return"}))
	return fmt.Sprintf("unknown type %s; %s has int and void%s", p.token, p.dialect.name, suggestion)
}

func (p *parser) function(result kind) *declaration { return p.functionNamed(p.name(), result) }

func (p *parser) functionNamed(name token, result kind) *declaration {
	f := &declaration{name: name, kind: functionKind, result: result}
	p.expect("(")
	if p.at("void") && p.ahead.text == ")" {
		p.advance()
	}
	for more := !p.at(")"); more; more = p.accept(",") {
		f.params = append(f.params, p.parameter())
	}
	p.expect(")")
	if !p.accept(";") {
		f.body = p.block()
	}
	return f
}

func (p *parser) parameter() *declaration {
	d := &declaration{kind: intKind, area: paramArea}
	p.refuseConst(p.qualifier(), "a parameter")
	if !p.refuseUntyped() {
		d.kind = p.typeName()
	}
	d.name.position = p.token.position
	if !p.at(",") && !p.at(")") && !p.at("[") { // a prototype may leave out the names
		d.name = p.name()
	}
	if p.accept("[") {
		p.expect("]")
		d.sizes = []*expression{nil}
	}
	if d.sizes != nil {
		p.sizes(d)
	}
	return d
}

// refuseUntyped reports a parameter that is a bare name, as in int f(int n, v[]).
func (p *parser) refuseUntyped() bool {
	brackets, isBare := map[string]string{"[": "[]", ",": "", ")": ""}[p.ahead.text]
	if p.lost || p.token.kind != nameToken || !isBare {
		return false
	}
	role, message := p.hints.word(p.token)
	if role != typeWord {
		message = fmt.Sprintf("each parameter needs its own type; write int %.60s%s", p.token.text, brackets)
	}
	p.complain(p.token.position, message)
	return true
}

// sizes parses any sizes in brackets, which make d an array.
func (p *parser) sizes(d *declaration) {
	for p.at("[") {
		p.allowDimension(len(d.sizes))
		p.advance()
		d.sizes = append(d.sizes, p.expression())
		p.expect("]")
	}
	if d.sizes != nil && d.kind == intKind {
		d.kind = arrayKind
	}
}

// allowDimension reports the bracket at hand if no more may follow the count before it.
func (p *parser) allowDimension(count int) {
	switch {
	case count == 1 && !p.dialect.rows:
		p.complain(p.token.position, p.dialect.lacks("arrays of more than one dimension", useSysY))
	case count == maxDimensions:
		p.complain(p.token.position, fmt.Sprintf("an array can have at most %d dimensions", maxDimensions))
	}
}

func (p *parser) variables(t kind, qualifier *token) []*declaration {
	isConst := qualifier != nil
	if isConst && qualifier.kind == nameToken { // the dialect has no such keyword
		_, message := p.hints.word(*qualifier)
		p.complain(qualifier.position, message)
	}
	var declarations []*declaration
	for more := true; more; more = p.accept(",") {
		d := &declaration{name: p.name(), kind: t, isConst: isConst}
		p.sizes(d)
		if p.accept("=") {
			d.initial = p.initialiser()
		}
		declarations = append(declarations, d)
	}
	p.expect(";")
	return declarations
}

// initialiser parses an expression, or a list of initialisers in braces.
func (p *parser) initialiser() *expression {
	if !p.at("{") {
		return p.expression()
	}
	if !p.dialect.lists && p.previous.text == "=" {
		p.complain(p.token.position, p.dialect.lacks("lists of initial values", useSysY))
	}
	list := &expression{kind: listExpression, token: p.advance()}
	defer p.unnest()
	if !p.nest() {
		return list
	}
	for !p.at("}") { // as in C, a comma may follow the last value
		list.operands = append(list.operands, p.initialiser())
		if !p.accept(",") {
			break
		}
	}
	if !p.accept("}") {
		p.expected(`"," or "}"`)
		p.skipList()
	}
	return list
}

// skipList passes the rest of a faulty list, whose braces would otherwise be taken for those of blocks.
func (p *parser) skipList() {
	for p.hasMore() && p.token.text != ";" {
		p.advance()
	}
}
