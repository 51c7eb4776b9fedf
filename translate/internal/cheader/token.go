package cheader

import (
	"iter"
	"regexp"
	"strings"

	"github.com/m2go/m2go/translate/internal/source"
)

// token is a preprocessing token.
type token struct {
	text    string
	at      Place
	spaced  bool // white space comes before it
	painted bool // it names a macro within that macro's own expansion, and is never expanded
}

const (
	identifierPattern = `[A-Za-z_$][\w$]*`
	literalPattern    = `(?:u8|[uUL])?(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')`
	numberPattern     = `\.?\d(?:[eEpP][-+]|[\w.])*`
	punctuatorPattern = `\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||[-+*/%&|^<>=!]=?|[][(){}.,;:?~]`
	validPattern      = literalPattern + `|` + identifierPattern + `|` + numberPattern + `|` + punctuatorPattern
)

var (
	// As in gcc, a quote that is not closed takes the rest of its line.
	nextToken  = regexp.MustCompile(`^(?:` + validPattern + `|##|['"].*|(?s:.))`)
	validToken = regexp.MustCompile(`^(?:` + validPattern + `)$`)
)

func (t token) isIdentifier() bool {
	first, last := t.text[0], t.text[len(t.text)-1]
	isLetter := 'a' <= first && first <= 'z' || 'A' <= first && first <= 'Z' || first == '_' || first == '$'
	return isLetter && last != '"' && last != '\''
}

// nesting returns 1 for an opening bracket of any kind, -1 for a closing one, and otherwise 0.
func (t token) nesting() int {
	switch t.text {
	case "(", "[", "{":
		return 1
	case ")", "]", "}":
		return -1
	}
	return 0
}

// textAt returns the text of a token, or "" if the index is out of range.
func textAt(tokens []token, i int) string {
	if i < 0 || i >= len(tokens) {
		return ""
	}
	return tokens[i].text
}

// spell returns tokens as they were written.
func spell(tokens []token) string {
	var text strings.Builder
	for i, t := range tokens {
		if t.spaced && i > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
	}
	return text.String()
}

// separate returns tokens as text in which no two can run together.
func separate(tokens []token) string {
	var text strings.Builder
	for _, t := range tokens {
		text.WriteString(t.text + " ")
	}
	return text.String()
}

// splicedLines yields each line joined with those that a backslash continues it on, by its first number.
func splicedLines(file *source.File) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		var joined strings.Builder
		first, lines := 1, file.Lines()
		for i, line := range lines {
			line, continues := strings.CutSuffix(strings.TrimRight(line, " \t"), `\`)
			joined.WriteString(line)
			if continues && i+1 < len(lines) {
				continue
			}
			if !yield(first, joined.String()) {
				return
			}
			joined.Reset()
			first = i + 2
		}
	}
}

// logicalLines yields the tokens of each line that has any. A line goes on after a comment that spans several.
func logicalLines(file *source.File) iter.Seq[[]token] {
	return func(yield func([]token) bool) {
		var s scanner
		for number, line := range splicedLines(file) {
			s.scan(line, Place{file.Name, number})
			if s.inComment || len(s.tokens) == 0 {
				continue
			}
			if !yield(s.tokens) {
				return
			}
			s.tokens = nil
		}
		if len(s.tokens) > 0 {
			yield(s.tokens)
		}
	}
}

type scanner struct {
	tokens    []token
	inComment bool
}

func (s *scanner) scan(line string, at Place) {
	spaced := true
	for line != "" {
		switch {
		case s.inComment:
			var closed bool
			_, line, closed = strings.Cut(line, "*/")
			s.inComment = !closed
		case strings.HasPrefix(line, "//"):
			return
		case strings.HasPrefix(line, "/*"):
			line, s.inComment, spaced = line[2:], true, true
		case line[0] <= ' ':
			line, spaced = line[1:], true
		default:
			text := nextToken.FindString(line)
			s.tokens = append(s.tokens, token{text: text, at: at, spaced: spaced})
			line, spaced = line[len(text):], false
		}
	}
}

// tokenize returns the tokens of one line.
func tokenize(line string, at Place) []token {
	var s scanner
	s.scan(line, at)
	return s.tokens
}
