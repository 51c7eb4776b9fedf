// This file turns a program's names, which may be any text, into Go identifiers and comments.

package emit

import (
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Names that the emitted code uses for itself.
const (
	receiver     = "m"
	instanceName = "machine"
	depthName    = "depth"
	frameName    = "frame"
	nextName     = "next"
	placesName   = "places"
	callName     = "call"
)

// scope hands out names that differ.
type scope struct {
	taken    map[string]bool
	tried    map[string]int // the last suffix given to each wish
	reserved func(string) bool
}

func newScope(reserved func(string) bool, taken ...string) *scope {
	s := &scope{taken: map[string]bool{}, tried: map[string]int{}, reserved: reserved}
	for _, name := range taken {
		s.taken[name] = true
	}
	return s
}

// claim returns a free identifier that resembles the wish.
func (s *scope) claim(wish string) string {
	name := identifier(wish)
	if s.reserved(name) {
		name += "_"
	}
	if !s.taken[name] {
		s.taken[name] = true
		return name
	}
	s.tried[name] = max(s.tried[name], 1)
	return s.numbered(name)
}

// numbered returns the next free one of stem1, stem2 and so on.
func (s *scope) numbered(stem string) string {
	separator := ""
	last, _ := utf8.DecodeLastRuneInString(stem)
	if unicode.IsDigit(last) {
		separator = "_"
	}
	for {
		s.tried[stem]++
		name := stem + separator + strconv.Itoa(s.tried[stem])
		if !s.taken[name] && !s.reserved(name) {
			s.taken[name] = true
			return name
		}
	}
}

// isReserved reports whether a name is a keyword, or one of Go's own types and constants, which any function may need.
// A built-in function such as max is not reserved: a variable may hide it where it is not called.
func isReserved(name string) bool {
	object := types.Universe.Lookup(name)
	_, isFunction := object.(*types.Builtin)
	return token.IsKeyword(name) || object != nil && !isFunction
}

// identifier replaces what Go does not allow in a name.
func identifier(text string) string {
	const longest = 60
	runes := []rune(text)
	runes = runes[:min(len(runes), longest)]
	for i, r := range runes {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			runes[i] = '_'
		}
	}
	if len(runes) == 0 || !unicode.IsLetter(runes[0]) {
		return "x" + string(runes)
	}
	return string(runes)
}

// unexported returns a name that does not start with a capital.
func unexported(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	if lower := unicode.ToLower(first); !unicode.IsUpper(lower) {
		return string(lower) + name[size:]
	}
	return "x" + name
}

// exported returns a name that starts with a capital.
func exported(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	if upper := unicode.ToUpper(first); unicode.IsUpper(upper) {
		return string(upper) + name[size:]
	}
	return "X" + name
}

// isStandardMethod reports whether go vet demands a certain signature of a method with this name.
func isStandardMethod(name string) bool {
	switch name {
	case "GobDecode", "GobEncode", "MarshalJSON", "MarshalXML", "ReadByte", "ReadRune",
		"UnmarshalJSON", "UnmarshalXML", "UnreadByte", "UnreadRune", "WriteByte":
		return true
	}
	return false
}

// inComment returns text that cannot end a comment or pass for part of one.
func inComment(text string) string {
	if text == "" || text != printable(text) || strings.ContainsAny(text, " \"`'") {
		return strconv.Quote(text)
	}
	return text
}

// printable replaces what could break a line of Go.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r == utf8.RuneError || !unicode.IsPrint(r) {
			return '_'
		}
		return r
	}, text)
}
