package cminus

import (
	"slices"
	"strings"
	"sync"

	"github.com/m2go/m2go/translate/internal/source"
)

// hints says what a faulty program has borrowed from another language.
//
// A hint must never be false. So it goes by tokens, never by the text of a line, which may hold
// a comment; and a word that the program declares anywhere, such as a function repeat, gets none.
type hints struct {
	dialect  *dialect
	declared func() map[string]bool
}

func newHints(d *dialect, file *source.File) *hints {
	return &hints{d, sync.OnceValue(func() map[string]bool { return declaredWords(d, file) })}
}

// wordRole is where a word of another language stands.
type wordRole uint8

const (
	noRole wordRole = iota
	statementWord
	typeWord
	valueWord
)

type foreignWord struct {
	role   wordRole
	advice string
}

// useSysY ends the message about something that only SysY has.
const useSysY = "SysY does, and --machine sysy compiles that"

var foreignWords = func() map[string]foreignWord {
	all := map[string]foreignWord{}
	for words, meaning := range map[string]foreignWord{
		"for do repeat until goto":         {statementWord, "write a loop with while"},
		"switch case":                      {statementWord, "use if and else"},
		"elif elsif elseif":                {statementWord, "write else if"},
		"then":                             {statementWord, "the statement follows the condition at once"},
		"begin end endif endwhile endfor":  {statementWord, "group statements with { and }"},
		"continue":                         {statementWord, useSysY},
		"const":                            {typeWord, useSysY},
		"static extern":                    {typeWord, "leave it out"},
		"bool boolean":                     {typeWord, "use an int that is 1 or 0"},
		"float double":                     {typeWord, "its only numbers are ints"},
		"char string long short unsigned":  {typeWord, "its only types are int and void"},
		"signed struct union enum typedef": {typeWord, "its only types are int and void"},
		"true false":                       {valueWord, "write 1 or 0"},
	} {
		for word := range strings.FieldsSeq(words) {
			all[word] = meaning
		}
	}
	return all
}()

// lacks returns the message that the language does not have something.
func (d *dialect) lacks(what, advice string) string {
	return d.name + " has no " + what + "; " + advice
}

// lacksFloat is lacks for floating point, which a later edition of SysY has.
func (d *dialect) lacksFloat() string {
	if d.laterEdition != "" {
		return d.lacks("float here", d.laterEdition)
	}
	return d.lacks("float", foreignWords["float"].advice)
}

// word returns the role of a name that is a word of another language, and the message for it.
func (h *hints) word(t token) (wordRole, string) {
	meaning, isForeign := foreignWords[t.text]
	switch {
	case t.kind != nameToken || !isForeign || h.declared()[t.text]:
		return noRole, ""
	case t.text == "float":
		return typeWord, h.dialect.lacksFloat()
	}
	return meaning.role, h.dialect.lacks(t.text, meaning.advice)
}

// These are the functions of SysY's later edition and of C that programs call most.
var (
	floatLibrary = []string{"getfloat", "getfarray", "putfloat", "putfarray"}
	formattedIO  = []string{"putf", "printf", "scanf"}
)

// undeclared returns the end of the message about a name that is not declared, or "".
func (h *hints) undeclared(e *expression) string {
	name := e.token.text
	role, message := h.word(e.token)
	switch {
	case role == typeWord || role == valueWord:
		return "; " + message
	case e.kind != callExpression:
		return ""
	case slices.Contains(floatLibrary, name):
		return "; " + h.dialect.lacksFloat()
	case slices.Contains(formattedIO, name):
		return "; " + h.dialect.lacks(name, "its library has "+h.dialect.libraryNames())
	case sysY.hasBuiltIn(name):
		return "; " + h.dialect.lacks(name, useSysY)
	case cMinus.hasBuiltIn(name):
		return "; that is in the library of C-, and " + h.dialect.name + "'s has " + h.dialect.libraryNames()
	}
	return ""
}

func (d *dialect) hasBuiltIn(name string) bool {
	return slices.ContainsFunc(d.library, func(b builtIn) bool { return b.name == name })
}

func (d *dialect) libraryNames() string {
	names := make([]string, len(d.library))
	for i, b := range d.library {
		names[i] = b.name
	}
	return strings.Join(names, ", ")
}

// declaredWords returns the foreign words that a file declares. It looks at the tokens alone, since the file
// may not parse: a name is declared if it follows a type, or a comma outside all parentheses.
func declaredWords(d *dialect, file *source.File) map[string]bool {
	declared := map[string]bool{}
	s := newScanner(d, &source.Report{File: file})
	previous, depth := "", 0
	for t := s.next(); t.kind != endOfFile; t = s.next() {
		meaning, isForeign := foreignWords[t.text]
		// One word of a type may follow another, as in unsigned long.
		followsType := previous == "int" || previous == "void" || foreignWords[previous].role == typeWord && meaning.role != typeWord
		switch {
		case t.text == "(":
			depth++
		case t.text == ")":
			depth = max(depth-1, 0)
		case t.text == ";":
			depth = 0
		case isForeign && (followsType || previous == "," && depth == 0):
			declared[t.text] = true
		}
		previous = t.text
	}
	return declared
}

// syntaxHint returns the end of the message about a token that the parser did not expect, or "".
func (p *parser) syntaxHint() string {
	isStep := func(a, b token) bool { return a.touches(b) && a.text == b.text && (a.text == "+" || a.text == "-") }
	isUpdate := p.previous.touches(p.token) && p.token.text == "=" && strings.ContainsAny(p.previous.text, "+-*/%")
	role, message := p.hints.word(p.token)
	switch {
	case isStep(p.earlier, p.previous) || isStep(p.previous, p.token) || isStep(p.token, p.ahead) || isUpdate:
		return "; " + p.dialect.lacks("++, -- or +=", "write i = i + 1")
	case p.token.text == "+" && !p.dialect.unaryPlus && p.previous.isOperator():
		return "; " + p.dialect.lacks("unary +", useSysY)
	case p.token.text == "*" && (p.previous.text == "int" || p.previous.text == "void"):
		return "; " + p.dialect.name + " has no pointers"
	case p.previous.text == "[" && p.token.text == "]" && p.calls > 0:
		return "; give an index, or pass an array by its name alone"
	case role == statementWord && startsConstruct(p.ahead):
		return "; " + message
	}
	return ""
}

// startsConstruct reports whether a token can follow a keyword. After a variable's name there is mostly an operator.
func startsConstruct(next token) bool {
	return next.kind != symbolToken || isWordByte(next.text[0]) || strings.ContainsAny(next.text, "({};")
}
