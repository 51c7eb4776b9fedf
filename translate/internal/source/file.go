// Package source reads program files as people save them, and reports what is wrong with them.
package source

import (
	"bytes"
	"path/filepath"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// File is a program file, of text or of bytes.
type File struct {
	Name string // as the user gave it
	Data []byte
	// Alone says that the file may include no other.
	Alone bool

	neverGuess bool              // see WithoutGuess
	legacy     encoding.Encoding // see WithLegacyEncoding
	decoded    sync.Once
	lines      []string
}

// Base returns the name without its folders, fit to be shown on one line.
func (f *File) Base() string { return Plain(filepath.Base(f.Name)) }

// Extension returns the name's extension in lower case, with its dot.
func (f *File) Extension() string { return strings.ToLower(filepath.Ext(f.Name)) }

// endOfFileMark is what DOS puts after a text.
const endOfFileMark = '\x1a'

// Lines returns the file as lines of UTF-8, whatever its encoding and line ends.
// Unusual spaces become plain ones, and invisible characters are dropped.
func (f *File) Lines() []string {
	f.decoded.Do(func() {
		text := strings.TrimRight(f.decode(), string(endOfFileMark))
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
		f.lines = strings.Split(strings.TrimSuffix(strings.Map(normalise, text), "\n"), "\n")
	})
	return f.lines
}

// Line returns the line with a number, counted from 1, or "".
func (f *File) Line(number int) string {
	if lines := f.Lines(); number >= 1 && number <= len(lines) {
		return lines[number-1]
	}
	return ""
}

func normalise(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		return r
	case r == '\uFEFF' || r == '\u200B' || r == '\u2060':
		return -1
	case unicode.Is(unicode.Zs, r):
		return ' '
	}
	return r
}

func (f *File) decode() string {
	data := f.Data
	if wide := f.wideEncoding(); wide != nil {
		if decoded, err := wide.NewDecoder().Bytes(data); err == nil {
			return string(decoded)
		}
	}
	if utf8.Valid(data) {
		return string(data)
	}
	if text, ok := f.decodeLegacy(); ok {
		return text
	}
	// What is not UTF-8 is most likely Latin-1, as Windows extends it.
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

// WithLegacyEncoding returns the file as it reads if an encoding of Chinese or the like is tried ahead of Latin-1.
func (f *File) WithLegacyEncoding(legacy encoding.Encoding) *File {
	return &File{Name: f.Name, Data: f.Data, neverGuess: f.neverGuess, legacy: legacy}
}

// decodeLegacy decodes the file in its legacy encoding, if all of it is valid in that and it has
// two characters of two bytes in a row. Text in Latin-1 hardly ever has four such bytes together.
func (f *File) decodeLegacy() (text string, ok bool) {
	const lastSpace, twoCharacters = 0xA0, 4
	run := 0
	for _, b := range f.Data {
		run++
		if b <= lastSpace {
			run = 0
		}
		if run == twoCharacters && f.legacy != nil {
			decoded, err := f.legacy.NewDecoder().Bytes(f.Data)
			return string(decoded), err == nil && !bytes.ContainsRune(decoded, utf8.RuneError)
		}
	}
	return "", false
}

// sampleSize is how many bytes are looked at to tell a file's kind.
const sampleSize = 64 << 10

// Start returns the beginning of the file as text. It is enough to tell the file's kind.
func (f *File) Start() string {
	return strings.Join((&File{Data: f.Data[:min(len(f.Data), sampleSize)], neverGuess: f.neverGuess}).Lines(), "\n")
}

// IsText reports whether the file starts like text.
func (f *File) IsText() bool {
	return !strings.ContainsFunc(f.Start(), isControl)
}

// isControl reports whether a character has no place in text. An escape has, since it starts a terminal's colour code.
func isControl(r rune) bool { return r < ' ' && !unicode.IsSpace(r) && r != '\x1b' }

// IsProse reports whether a file that passes for text is also long enough, and ends in a line, as one that somebody typed.
func (f *File) IsProse() bool {
	const shortest = 8
	return len(f.Data) >= shortest && utf8.Valid(f.Data) && bytes.HasSuffix(f.Data, []byte("\n"))
}
