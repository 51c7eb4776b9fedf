package source

import (
	"bytes"
	"encoding/binary"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// wideForm is UTF-16 or UTF-32 in one byte order.
type wideForm struct {
	mark     string
	order    binary.ByteOrder
	encoding encoding.Encoding
}

// wideForms has UTF-32 first, since one of its marks starts with one of UTF-16's.
var wideForms = []wideForm{
	{"\xFF\xFE\x00\x00", binary.LittleEndian, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xFE\xFF", binary.BigEndian, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xFF\xFE", binary.LittleEndian, utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)},
	{"\xFE\xFF", binary.BigEndian, utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)},
}

// wideEncoding returns the file's encoding if that is UTF-16 or UTF-32, and otherwise nil.
func (f *File) wideEncoding() encoding.Encoding {
	evident := evidentEncoding(f.Data)
	if evident != nil || f.neverGuess {
		return evident
	}
	return guessEncoding(f.Data)
}

// WithoutGuess returns the file as it reads if no encoding is guessed, or nil if none is.
// Byte code can pass for UTF-16 by chance, so it has to be tried in this form too.
func (f *File) WithoutGuess() *File {
	if f.wideEncoding() == nil || evidentEncoding(f.Data) != nil {
		return nil
	}
	return &File{Name: f.Name, Data: f.Data, neverGuess: true}
}

func evidentEncoding(data []byte) encoding.Encoding {
	for _, form := range wideForms {
		if bytes.HasPrefix(data, []byte(form.mark)) {
			return form.encoding
		}
	}
	for _, form := range wideForms {
		if form.startsWithLatin(data) {
			return form.encoding
		}
	}
	return nil
}

func guessEncoding(data []byte) encoding.Encoding {
	var best encoding.Encoding
	most := 0
	for _, form := range wideForms {
		count := form.evidence(data[:min(len(data), sampleSize)])
		if count > most {
			best, most = form.encoding, count
		}
	}
	return best
}

// startsWithLatin recognises UTF-16 by the zeros in its first lines. It allows control characters,
// and so also knows byte code that a shell has recoded.
func (f wideForm) startsWithLatin(data []byte) bool {
	if len(f.mark) != 2 || len(data)%2 != 0 {
		return false
	}
	start := data[:min(len(data), 256)]
	latin := 0
	for i := 0; i < len(start); i += 2 {
		unit := f.order.Uint16(start[i:])
		if unit&0xFF == 0 {
			return false
		}
		if unit <= unicode.MaxLatin1 {
			latin++
		}
	}
	return latin > len(start)*3/8
}

// evidence counts the ASCII letters in data that reads as text in this form, and is 0 for other data.
//
// Nearly any two bytes are some character of UTF-16, so that alone proves nothing. But a program has
// words of ASCII, whatever the language of its comments, and those put zeros at a fixed stride.
func (f wideForm) evidence(data []byte) int {
	const word = 3 // letters
	width := len(f.mark)
	if len(data)%width != 0 {
		return 0
	}
	letters, run, longestRun := 0, 0, 0
	for i := 0; i < len(data); i += width {
		unit := uint32(f.order.Uint16(data[i:]))
		if width == 4 {
			unit = f.order.Uint32(data[i:])
		}
		switch {
		case unit > unicode.MaxRune || isControl(rune(unit)) && unit != endOfFileMark:
			return 0
		case unit < utf8.RuneSelf && unicode.IsLetter(rune(unit)):
			letters++
			run++
			longestRun = max(longestRun, run)
		default:
			run = 0
		}
	}
	if longestRun < word {
		return 0
	}
	return letters
}
