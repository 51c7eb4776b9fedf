package cminus

import (
	"regexp"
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

// touches reports whether the next token follows without a space.
func (t token) touches(next token) bool { return t.kind != endOfFile && t.after() == next.position }

// isOperator reports whether an operand must come after the token.
func (t token) isOperator() bool {
	return t.kind == symbolToken && (t.text == "return" || strings.ContainsAny(t.text, "+-*/%<>=!&|,(["))
}

var pairs = []string{"<=", ">=", "==", "!=", "&&", "||"}

const singles = "+-*/%<>=!;,()[]{}"

// maxTokens bounds the memory that the tree and the code take.
const maxTokens = 4_000_000

type scanner struct {
	dialect *dialect
	report  *source.Report
	lines   []string
	position
	tokens   int
	rest     string // of the line
	lastName string
	faulty   map[int]bool // the lines that have an error
}

func newScanner(d *dialect, report *source.Report) scanner {
	return scanner{dialect: d, report: report, lines: report.File.Lines(), faulty: map[int]bool{}}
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
		case isDigit(s.rest[0]) || len(s.rest) > 1 && s.rest[0] == '.' && isDigit(s.rest[1]):
			return s.number()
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

func (s *scanner) wordLength() int {
	end := 0
	for end < len(s.rest) && isWordByte(s.rest[end]) {
		end++
	}
	return end
}

func (s *scanner) word() token {
	end := s.wordLength()
	if slices.Contains(s.dialect.keywords, s.rest[:end]) {
		return s.take(symbolToken, end)
	}
	s.lastName = s.rest[:end]
	return s.take(nameToken, end)
}

var (
	hexadecimal   = regexp.MustCompile(`^0[xX][0-9a-fA-F]+$`)
	floatingPoint = regexp.MustCompile(`(?i)^(0x[\da-f]*\.?[\da-f]*p[-+]?\d+|(\d+\.\d*|\.\d+)(e[-+]?\d+)?|\d+e[-+]?\d+)f?`)
)

// number scans anything that starts like a number. If it is none of the dialect's, that is reported here.
func (s *scanner) number() token {
	end := s.wordLength()
	text := s.rest[:end]
	isDigits := strings.Trim(text, "0123456789") == "" && !strings.HasPrefix(s.rest[end:], ".")
	switch {
	case isDigits && s.dialect.radixes && text[0] == '0' && strings.ContainsAny(text, "89"):
		s.fail(s.position, source.Quote(text)+" starts with 0, so it is octal, and cannot have the digit 8 or 9")
	case isDigits:
	case len(floatingPoint.FindString(s.rest)) >= max(end, 1):
		end = len(floatingPoint.FindString(s.rest))
		s.fail(s.position, source.Quote(s.rest[:end])+" is not an integer; "+s.dialect.lacksFloat())
	case !hexadecimal.MatchString(text):
		s.fail(s.position, source.Quote(text)+" is neither a number nor a name")
	case !s.dialect.radixes:
		s.fail(s.position, s.dialect.lacks("hexadecimal numbers", useSysY))
	}
	return s.take(numberToken, end)
}

func (s *scanner) skipComment() {
	start := s.position
	s.skip(len("/*"))
	for !strings.Contains(s.rest, "*/") {
		s.skip(len(s.rest))
		if !s.nextLine() {
			s.fail(start, "this comment is never closed with */")
			return
		}
	}
	s.skip(strings.Index(s.rest, "*/") + len("*/"))
}

func (s *scanner) skipStranger() {
	r, size := utf8.DecodeRuneInString(s.rest)
	message := "unexpected character " + source.Quote(string(r)) + source.OddCharacter(string(r))
	switch r {
	case '#':
		message += "; " + s.dialect.name + " has no preprocessor"
		size = len(s.rest)
	case '"', '\'':
		message += "; " + s.dialect.name + " has no strings or characters"
		if slices.Contains(formattedIO, s.lastName) {
			message += ", and its library has no " + s.lastName
		}
		size = source.Quoted(s.rest)
	}
	s.fail(s.position, message)
	s.skip(size)
}
