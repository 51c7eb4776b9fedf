package tagged

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

var escapes = map[byte]byte{'a': '\a', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t',
	'v': '\v', '\\': '\\', '\'': '\'', '"': '"', '?': '?'}

type reference struct {
	name          string
	address, line int
}

type assembler struct {
	source.Report
	edition    runtime.Edition
	image      []uint32
	labels     machine.Labels[uint32]
	references []reference
}

func assemble(e runtime.Edition, file *source.File) (machine.Program, error) {
	a := &assembler{Report: source.Report{File: file}, edition: e}
	var lines machine.Lines
	for i, line := range file.Lines() {
		for _, token := range source.Fields(line, source.Quoted, ";;", "#") {
			if a.Full() {
				return nil, a.Err()
			}
			if token[0] != ':' {
				lines.Add(len(a.image), i+1)
			}
			if problem := a.token(token, i+1); problem != "" {
				a.OnLine(i+1, problem)
			}
		}
	}
	for _, r := range a.references {
		a.image[r.address] = a.labels.Resolve(r.name, &a.Report, r.line)
	}
	return newProgram(e, a.image, &a.Report, lines.Places(file))
}

// named returns the word that a name stands for in an edition.
func named(e runtime.Edition, name string) (word uint32, known bool) {
	if op := slices.Index(mnemonics[:e.Runnable()], name); op >= 0 {
		return uint32(op), true
	}
	word, known = map[string]uint32{"PLUS": runtime.OpADD, "TRUE": runtime.TrueWord,
		"FALSE": runtime.FalseWord, "EOF": runtime.EndOfInput}[name]
	return word, known && (name != "EOF" || e == runtime.Edition2023)
}

func (a *assembler) token(token string, line int) (problem string) {
	if word, known := named(a.edition, token); known {
		a.image = append(a.image, word)
		return ""
	}
	switch token[0] {
	case ':':
		return a.label(token[1:], line)
	case '@':
		a.references = append(a.references, reference{token[1:], len(a.image), line})
		a.image = append(a.image, 0)
		return ""
	case '\'', '"':
		return a.characters(token)
	case 'n', 'l', 'v', 'p':
		if word, ok := a.literal(token[0], token[1:]); ok {
			a.image = append(a.image, word)
			return ""
		} else if strings.ContainsAny(token, "0123456789") {
			return a.badLiteral(token)
		}
	}
	if _, known := named(otherThan(a.edition), token); known {
		return token + " belongs to " + tryEdition(otherThan(a.edition))
	}
	if token[0] == ';' {
		return "a comment starts with ;; or #, not with one semicolon"
	}
	if _, err := strconv.Atoi(token); err == nil {
		return fmt.Sprintf("a number is written n%s", token)
	}
	return machine.UnknownInstruction(token, mnemonics[:a.edition.Runnable()])
}

func (a *assembler) badLiteral(token string) string {
	return source.Quote(token) + " is not " + map[byte]string{
		'n': "a number such as n-3 or n0x1f", 'l': "a language constant such as l7", 'v': "a raw word of 32 bits",
		'p': fmt.Sprintf("a pointer such as p12,3, with an address below %d and a size up to %d",
			a.edition.MemoryWords(), a.edition.MaxSize()),
	}[token[0]] + source.OddCharacter(token)
}

// parseInteger reads a decimal or 0x number within bounds.
func parseInteger(text string, low, high int64) (int64, bool) {
	base := 10
	if strings.HasPrefix(strings.ToLower(strings.TrimLeft(text, "+-")), "0x") {
		base = 0
	}
	n, err := strconv.ParseInt(text, base, 64)
	return n, err == nil && low <= n && n <= high
}

func (a *assembler) literal(kind byte, text string) (word uint32, ok bool) {
	e := a.edition
	if kind == 'p' {
		first, second, _ := strings.Cut(text, ",")
		address, addressOK := parseInteger(first, 0, int64(e.MemoryWords()-1))
		size, sizeOK := parseInteger(second, 0, int64(e.MaxSize()))
		return e.Pointer(int32(address), int32(size)), addressOK && sizeOK
	}
	if kind == 'v' && e == runtime.Edition2009 {
		text = "0x" + strings.TrimPrefix(text, "0x")
	}
	n, ok := parseInteger(text, math.MinInt32, math.MaxUint32)
	switch kind {
	case 'n':
		return runtime.NumberWord(int32(n)), ok
	case 'l':
		return uint32(n)&^runtime.TagMask | runtime.LanguageTag, ok
	}
	return uint32(n), ok
}

func (a *assembler) label(text string, line int) (problem string) {
	name, written, sized := strings.Cut(text, ",")
	size, ok := int64(defaultSize(a.edition)), true
	if sized {
		size, ok = parseInteger(written, 0, int64(a.edition.MaxSize()))
	}
	problem = a.labels.Define(name, a.edition.Pointer(int32(len(a.image)), int32(size)), line)
	if !ok {
		return machine.BadOperand("label "+source.Quote(name), fmt.Sprint("a size from 0 to ", a.edition.MaxSize()), written)
	}
	return problem
}

func (a *assembler) characters(token string) (problem string) {
	text, ok := unescape(token[1:max(1, len(token)-1)])
	switch {
	case len(token) < 2 || token[len(token)-1] != token[0]:
		return source.Quote(token) + " lacks its closing quote, or a space after it" + source.OddCharacter(token)
	case !ok:
		return source.Quote(token) + " holds an escape that C does not have"
	case token[0] == '\'' && len(text) != 1:
		return source.Quote(token) + " is not one character of one byte" + source.OddCharacter(token)
	}
	for _, code := range text {
		a.image = append(a.image, runtime.CharFlag|uint32(code))
	}
	return ""
}

func unescape(text string) (bytes []byte, ok bool) {
	for i := 0; i < len(text); i++ {
		if text[i] != '\\' {
			bytes = append(bytes, text[i])
			continue
		}
		i++
		if i == len(text) {
			return nil, false
		}
		if code, simple := escapes[text[i]]; simple {
			bytes = append(bytes, code)
			continue
		}
		digits, base, most := "01234567", 8, 3
		if text[i] == 'x' {
			digits, base, most, i = "0123456789abcdefABCDEF", 16, 2, i+1
		}
		number := text[i:min(len(text), i+most)]
		number = number[:len(number)-len(strings.TrimLeft(number, digits))]
		code, err := strconv.ParseUint(number, base, 8)
		if err != nil {
			return nil, false
		}
		bytes, i = append(bytes, byte(code)), i+len(number)-1
	}
	return bytes, true
}
