package cminus

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/m2go/m2go/translate/internal/source"
)

type position struct{ line, column int }

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	nameToken
	numberToken
	symbolToken // a keyword or punctuation
)

type token struct {
	position
	kind tokenKind
	text string
}

func (t token) String() string {
	if t.kind == endOfFile {
		return "the end of the file"
	}
	return source.Quote(t.text)
}

// after returns the position just past the token.
func (t token) after() position { return position{t.line, t.column + len(t.text)} }

var (
	keywords = []string{"break", "else", "if", "int", "return", "void", "while"}
	pairs    = []string{"<=", ">=", "==", "!=", "&&", "||"}
)

// maxTokens bounds the memory that the tree and the code take.
const maxTokens = 4_000_000

const singles = "+-*/%<>=!;,()[]{}"

type scanner struct {
	report *source.Report
	lines  []string
	position
	tokens int
	rest   string       // of the line
	faulty map[int]bool // the lines that have an error
}

func (s *scanner) fail(at position, message string) {
	s.faulty[at.line] = true
	s.report.AtColumn(at.line, at.column, message)
}

func (s *scanner) skip(bytes int) {
	s.column += utf8.RuneCountInString(s.rest[:bytes])
	s.rest = s.rest[bytes:]
}

func (s *scanner) nextLine() bool {
	if s.line == len(s.lines) {
		return false
	}
	s.rest, s.position = s.lines[s.line], position{s.line + 1, 1}
	return true
}

func isWordByte(b byte) bool { return b == '_' || isDigit(b) || 'a' <= b|0x20 && b|0x20 <= 'z' }
func isDigit(b byte) bool    { return '0' <= b && b <= '9' }

func (s *scanner) next() token {
	for !s.report.Full() && s.tokens <= maxTokens {
		switch {
		case s.rest == "":
			if !s.nextLine() {
				return token{position: s.position}
			}
		case strings.ContainsRune(" \t\f\v", rune(s.rest[0])):
			s.skip(1)
		case strings.HasPrefix(s.rest, "//"):
			s.skip(len(s.rest))
		case strings.HasPrefix(s.rest, "/*"):
			s.skipComment()
		case isWordByte(s.rest[0]):
			return s.word()
		case slices.Contains(pairs, s.rest[:min(2, len(s.rest))]):
			return s.take(symbolToken, 2)
		case strings.Contains(singles, s.rest[:1]):
			return s.take(symbolToken, 1)
		default:
			s.skipStranger()
		}
	}
	return token{position: s.position}
}

func (s *scanner) take(kind tokenKind, bytes int) token {
	t := token{s.position, kind, s.rest[:bytes]}
	s.skip(bytes)
	s.tokens++
	return t
}

func (s *scanner) word() token {
	end := 1
	for end < len(s.rest) && isWordByte(s.rest[end]) {
		end++
	}
	switch text := s.rest[:end]; {
	case slices.Contains(keywords, text):
		return s.take(symbolToken, end)
	case !isDigit(text[0]):
		return s.take(nameToken, end)
	case strings.Trim(text, "0123456789") != "":
		s.fail(s.position, source.Quote(text)+" is neither a decimal number nor a name")
	}
	return s.take(numberToken, end)
}

func (s *scanner) skipComment() {
	start := s.position
	for s.skip(2); !strings.Contains(s.rest, "*/"); {
		if s.skip(len(s.rest)); !s.nextLine() {
			s.fail(start, "this comment is never closed with */")
			return
		}
	}
	s.skip(strings.Index(s.rest, "*/") + 2)
}

func (s *scanner) skipStranger() {
	r, size := utf8.DecodeRuneInString(s.rest)
	message := "unexpected character " + source.Quote(string(r)) + source.OddCharacter(string(r))
	switch r {
	case '#':
		message, size = message+"; C- has no preprocessor", len(s.rest)
	case '"', '\'':
		message, size = message+"; C- has no strings or characters", source.Quoted(s.rest)
	case '.':
		message += "; C- has only integers"
	}
	s.fail(s.position, message)
	s.skip(size)
}
