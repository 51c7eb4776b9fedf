package translate

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func encoded(e encoding.Encoding) func(string) string {
	return func(text string) string {
		saved, _ := e.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n")) // every sample fits every encoding
		return saved
	}
}

// savedForms are the ways in which editors and shells save a text.
var savedForms = map[string]func(string) string{
	"byte-order mark": func(text string) string { return "\uFEFF" + text },
	"UTF-16":          encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"UTF-16BE":        encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
	"unmarked UTF-16": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
	"UTF-32":          encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
	"Latin-1":         encoded(charmap.ISO8859_1),
	"lone CR":         strings.NewReplacer("\n", "\r").Replace,
	"tabs":            strings.NewReplacer("  ", "\t").Replace,
	"no-break spaces": strings.NewReplacer(" ", "\u00A0").Replace,
	"no last newline": func(text string) string { return strings.TrimSuffix(text, "\n") },
}

func TestSavedFormsGiveTheSameResult(t *testing.T) {
	t.Parallel()
	// Each sample traps on its third line.
	for name, text := range map[string]string{
		"a.i":   "; café\nMS_FUNCTION main\n  M_POP_INTEGER\nMS_END\nMS_START main\n",
		"a.cm":  "/* café */\nvoid main(void) {\n  output(1 / input());\n}\n",
		"a.ma":  "// café\npushc ' '\n  emitc 2\n",
		"a.msm": "-- café\nPUSH 1\n  ADD\n",
		"a.rsa": "; café\npushs 1\n  printi\n",
		"a.asm": ";; café\nPUSH ' '\n  PINT END\n",
	} {
		want := interpret(t, mustLoad(t, name, text, LoadOptions{}), nil, Limits{})
		if !strings.HasSuffix(want.Trap, "("+name+":3)") {
			t.Errorf("%s gives %v", name, want)
		}
		for form, save := range savedForms {
			if got := interpret(t, mustLoad(t, name, save(text), LoadOptions{}), nil, Limits{}); !want.agrees(got) {
				t.Errorf("%s with %s gives %v, want %v", name, form, got, want)
			}
		}
		for _, other := range []string{strings.ToUpper(name), "no extension"} {
			got := mustLoad(t, other, text, LoadOptions{})
			if got.Assembly() != mustLoad(t, name, text, LoadOptions{}).Assembly() {
				t.Errorf("%s, named %s, is another program", name, other)
			}
		}
	}
}

func TestSavedFormsOfAHeader(t *testing.T) {
	t.Parallel()
	header := "/* café */\n" + strings.Replace(DefsHeader(), "MS_START                       1", "MS_START 0xC8", 1)
	for form, save := range savedForms {
		options := LoadOptions{DefsFile: filepath.Join(t.TempDir(), "defs.h")}
		writeTestFile(t, options.DefsFile, save(header))
		if code, _ := mustLoad(t, "a.cm", "void main(void) {}", options).ByteCode(false); code[0] != 0xC8 {
			t.Errorf("with %s the code starts with %d", form, code[0])
		}
	}
}

func TestDamagedByteCodeIsNamed(t *testing.T) {
	t.Parallel()
	p, err := LoadFile(filepath.Join(testdata, "m", "gcd.i"), LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, raw := range []bool{false, true} {
		code, _ := p.ByteCode(raw)
		for form, damaged := range map[string][]byte{
			"CRLF":              bytes.ReplaceAll(code, []byte("\n"), []byte("\r\n")),
			"a last newline":    append(slices.Clone(code), '\n'),
			"a byte-order mark": append([]byte("\uFEFF"), code...),
			"UTF-16":            []byte(savedForms["UTF-16"](string(code))),
		} {
			_, err := Load("a.m", bytes.NewReader(damaged), LoadOptions{})
			if err == nil || !strings.Contains(err.Error(), "treated it as text") {
				t.Errorf("%s (raw %t) gives %v", form, raw, err)
			}
		}
	}
}
