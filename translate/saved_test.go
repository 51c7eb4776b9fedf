package translate

import (
	"bytes"
	"path/filepath"
	"slices"
	"strconv"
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

// inJapanese makes the first comment a long one, with a character whose low byte is zero and one beyond 16 bits.
func inJapanese(save func(string) string) func(string) string {
	return func(text string) string {
		return save(strings.Replace(text, "café", strings.Repeat("答えは一つ𠮷", 100), 1))
	}
}

// savedForms are the ways in which editors and shells save a text.
var savedForms = map[string]func(string) string{
	"byte-order mark":             func(text string) string { return "\uFEFF" + text },
	"UTF-16":                      encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"UTF-16BE":                    encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
	"unmarked UTF-16":             encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
	"UTF-32":                      encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
	"unmarked UTF-32":             encoded(utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)),
	"unmarked UTF-32BE":           encoded(utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)),
	"unmarked UTF-16, Japanese":   inJapanese(encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM))),
	"unmarked UTF-16BE, Japanese": inJapanese(encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM))),
	"Latin-1":                     encoded(charmap.ISO8859_1),
	"lone CR":                     strings.NewReplacer("\n", "\r").Replace,
	"tabs":                        strings.NewReplacer("  ", "\t").Replace,
	"no-break spaces":             strings.NewReplacer(" ", "\u00A0").Replace,
	"no last newline":             func(text string) string { return strings.TrimSuffix(text, "\n") },
}

func TestSavedFormsGiveTheSameResult(t *testing.T) {
	t.Parallel()
	// Each sample traps on its third line.
	for name, text := range map[string]string{
		"a.i":   "; café\nMS_FUNCTION main\n  M_POP_INTEGER\nMS_END\nMS_START main\n",
		"a.cm":  "/* café */\nvoid main(void) {\n  output(1 / input());\n}\n",
		"a.sy":  "// café\nint main() { const int n = 01;\n  return n / getint();\n}\n",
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
		others := []string{strings.ToUpper(name), "no extension"}
		if name == "a.sy" {
			others = others[:1] // by its content alone it is taken for C-
		}
		for _, other := range others {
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

func TestByteCodeThatPassesForUTF16StaysByteCode(t *testing.T) {
	t.Parallel()
	// The opcodes of labels and jumps are capital letters, so with operands of 0 they spell a word.
	text := "MS_START main\nMS_FUNCTION main\nM_LABEL 0\nM_GOTO_IF_EOF 0\nM_GOTO_IF_FAILED 0\nM_GOTO 0\nM_RETURN\nMS_END"
	code, _ := mustLoad(t, "a.i", text, LoadOptions{}).ByteCode(true)
	if !IsText(code) {
		t.Fatalf("%q does not pass for text, so it tests nothing", code)
	}
	again, _ := mustLoad(t, "a.m", string(code), LoadOptions{}).ByteCode(true)
	if !bytes.Equal(again, code) {
		t.Errorf("%q loads as %q", code, again)
	}
}

func TestRealConstantsAreReadAsByAtof(t *testing.T) {
	t.Parallel()
	const refused = ""
	for text, want := range map[string]string{
		"  2.500000": "2.5", "\t\n2.5 ": "2.5", "2.5f": "2.5", "1.5.3": "1.5", "25e-1L": "2.5", "2.5e+": "2.5", "+.5,": "0.5", "2.5_0": "2.5",
		"-nan": "nan", "NaN(1)": "nan", "-Infinity": "-inf", "1e999": "inf",
		"": refused, " ": refused, "-": refused, ".": refused, "e5": refused, "- 1": refused, "pi": refused, "0x1p3": refused,
	} {
		program := "MS_START m\nMS_REAL_CONSTANT " + strconv.Quote(text) + "\nMS_FUNCTION m\nM_PUSH_REAL_CONSTANT 0\nM_WRITE_REAL\nMS_END"
		got := refused
		p, err := Load("a.i", strings.NewReader(program), LoadOptions{})
		if err == nil {
			got = string(interpret(t, p, nil, Limits{}).Output)
		}
		if got != want {
			t.Errorf("%q gives %q, want %q (%v)", text, got, want, err)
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
