package cheader

import (
	"slices"
	"strconv"
	"strings"
)

// declaration is the tokens of one declaration at file scope, or of whatever stands in the place of one.
type declaration struct {
	tokens  []token
	refused bool // by the compiler
}

// split cuts code into declarations, and puts the standard types before them. It drops the definitions
// of functions, and opens the blocks of extern "C" and of namespaces.
func split(code []token) []*declaration {
	var declarations []*declaration
	start, depth := 0, 0
	cut := func(end int) {
		if end > start {
			declarations = append(declarations, &declaration{tokens: code[start:end]})
		}
		start = end
	}
	for i := 0; i < len(code); i++ {
		t := code[i]
		switch {
		case depth > 0:
			depth += t.nesting()
		case t.text == ";":
			cut(i + 1)
		case t.text == "typedef":
			cut(i) // what came before may be a system's macro, which has no semicolon
		case t.text == "{" && opensFunction(code[start:i]):
			i = closing(code, i)
			start = i + 1
		case t.text == "{" && opensScope(code[start:i]), t.nesting() < 0:
			cut(i)
			start = i + 1
		default:
			depth += t.nesting()
		}
	}
	cut(len(code))
	return append(missingStandardTypes(declarations), declarations...)
}

// opensFunction reports whether a brace after some tokens starts a function's body.
func opensFunction(before []token) bool {
	// The other brace that follows a parenthesis is that of struct __attribute__((packed)) { ... }.
	endsAttribute := textAt(before, len(before)-2) == ")" && slices.ContainsFunc(before, isTagKeyword)
	return textAt(before, len(before)-1) == ")" && !endsAttribute
}

func opensScope(before []token) bool {
	last, second := textAt(before, len(before)-1), textAt(before, len(before)-2)
	return second == "extern" || second == "namespace" || last == "namespace"
}

func isTagKeyword(t token) bool { return t.text == "enum" || t.text == "struct" || t.text == "union" }

func missingStandardTypes(declarations []*declaration) []*declaration {
	own := map[string]bool{}
	for _, d := range declarations {
		if d.tokens[0].text == "typedef" {
			own[textAt(d.tokens, len(d.tokens)-2)] = true
		}
	}
	var missing []*declaration
	for _, standard := range standardTypes {
		for name := range strings.FieldsSeq(standard.names) {
			if !own[name] {
				missing = append(missing, &declaration{tokens: tokenize("typedef "+standard.meaning+" "+name+";", Place{})})
			}
		}
	}
	return missing
}

// declared returns the names that a declaration may declare, other than as functions and parameters.
// A name too many only has the declaration compiled without need.
func (d *declaration) declared() []string {
	var names []string
	parentheses := 0
	for i, t := range d.tokens {
		if t.text == "(" || t.text == ")" {
			parentheses += t.nesting()
		}
		inDeclarator := parentheses == 0 || textAt(d.tokens, i-1) == "*" && textAt(d.tokens, i-2) == "("
		switch textAt(d.tokens, i+1) {
		case ";", ",", "=", ":", "[", "{", "}", ")", "__attribute__", "":
			if t.isIdentifier() && inDeclarator && !isTagKeyword(t) {
				names = append(names, t.text)
			}
		}
	}
	return names
}

// enumerator is a member of an enum. Its value is that of the nearest initialiser so far, plus the distance from there.
type enumerator struct {
	name        token
	initialiser []token
	distance    int
}

// enumerators finds the members of the enums in a declaration, which need not be valid C.
func (d *declaration) enumerators() []enumerator {
	var found []enumerator
	announced := false
	for i := 0; i < len(d.tokens); i++ {
		switch d.tokens[i].text {
		case "enum":
			announced = true
		case ";", "=":
			announced = false
		case "{":
			if announced {
				end := closing(d.tokens, i)
				found = append(found, members(d.tokens[i+1:end])...)
				i, announced = end, false
			}
		}
	}
	return found
}

func members(list []token) []enumerator {
	var found []enumerator
	next := enumerator{initialiser: []token{{text: "0"}}}
	for len(list) > 0 {
		end := 0
		for end < len(list) && list[end].text != "," {
			end = closing(list, end) + 1
		}
		member := list[:min(end, len(list))]
		list = list[min(end+1, len(list)):]
		if len(member) == 0 {
			continue
		}
		next.name, member = member[0], member[1:]
		if textAt(member, 0) == "__attribute__" {
			member = member[min(closing(member, 1)+1, len(member)):]
		}
		if textAt(member, 0) == "=" {
			next.initialiser, next.distance = member[1:], 0
		} else if len(member) > 0 {
			// A comma is missing. The stray tokens keep this member and the next from having a wrong value.
			next.initialiser = slices.Concat([]token{{text: "0"}}, member)
		}
		found = append(found, next)
		next.distance++
	}
	return found
}

// asMacro returns a macro with the enumerator's value.
func (e enumerator) asMacro() *macro {
	at := e.name.at
	body := slices.Concat(tokenize("((int)(", at), e.initialiser, tokenize(")+"+strconv.Itoa(e.distance)+")", at))
	return &macro{at: at, body: body, fromEnumerator: true}
}
