// Package cheader reads the integer constants of a C header: #define lines and enums.
// It passes over all else, and evaluates a name only when it is asked for.
package cheader

import (
	"regexp"
	"strings"

	"github.com/m2go/m2go/translate/internal/source"
)

// Header is the constants of a header.
type Header struct{ named map[string]*constant }

type constant struct {
	line     int
	tokens   []string
	previous *constant // of an enumerator without a value of its own
	counts   bool      // it is such an enumerator

	value     int64
	err       error
	evaluated bool
	active    bool // it is being evaluated
}

type token struct {
	text string
	line int
}

var tokenPattern = regexp.MustCompile(`\w+|'(\\.[^']*|[^'])'|"(\\.|[^"])*"|<<|>>|\S`)

// Read finds the definitions in a file. Of two with one name, the later holds.
func Read(file *source.File) *Header {
	h := &Header{named: map[string]*constant{}}
	var code []token
	skipped := 0 // the depth inside #if 0
	for number, line := range logicalLines(file) {
		words := tokenPattern.FindAllString(line, -1)
		directive := ""
		if len(words) > 1 && words[0] == "#" {
			directive = words[1]
		}
		switch {
		case skipped > 0:
			if strings.HasPrefix(directive, "if") {
				skipped++
			} else if directive == "endif" || directive == "else" && skipped == 1 {
				skipped--
			}
		case directive == "if" && len(words) == 3 && words[2] == "0":
			skipped = 1
		case directive == "define" && len(words) > 2:
			if len(words) != 4 || words[2] != words[3] { // #define X X only announces an enumerator
				h.named[words[2]] = &constant{line: number, tokens: words[3:]}
			}
		case directive == "":
			for _, word := range words {
				code = append(code, token{word, number})
			}
		}
	}
	h.readEnums(code)
	return h
}

// logicalLines yields the lines without comments, each joined with its continuations, by their first number.
func logicalLines(file *source.File) func(yield func(int, string) bool) {
	return func(yield func(int, string) bool) {
		var joined strings.Builder
		first, inComment := 1, false
		for i, line := range file.Lines() {
			line, continues := strings.CutSuffix(strings.TrimRight(line, " \t"), `\`)
			for line != "" {
				if inComment {
					var closed bool
					_, line, closed = strings.Cut(line, "*/")
					inComment = !closed
					continue
				}
				var before string
				before, line, inComment = strings.Cut(line, "/*")
				if code, _, rest := strings.Cut(before, "//"); rest {
					before, line, inComment = code, "", false
				}
				joined.WriteString(before + " ")
			}
			if !continues {
				if !yield(first, joined.String()) {
					return
				}
				joined.Reset()
				first = i + 2
			}
		}
	}
}

func (h *Header) readEnums(code []token) {
	var current, previous *constant
	announced, inside := false, false
	for _, t := range code {
		switch {
		case !inside:
			inside = announced && t.text == "{"
			announced = t.text == "enum" || announced && t.text != ";" && !inside
			current, previous = nil, nil
		case t.text == "}":
			inside = false
		case t.text == ",":
			current, previous = nil, current
		case current == nil:
			current = &constant{line: t.line, previous: previous, counts: true}
			h.named[t.text] = current
		case current.counts && t.text == "=":
			current.counts = false
		default:
			current.tokens, current.counts = append(current.tokens, t.text), false
		}
	}
}

// Value returns a name's value and the line that defines it, which is 0 if none does.
func (h *Header) Value(name string) (value int64, line int, err error) {
	c := h.named[name]
	if c == nil {
		return 0, 0, nil
	}
	value, err = h.evaluate(c, 0)
	return value, c.line, err
}
