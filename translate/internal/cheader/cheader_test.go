package cheader

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/m2go/m2go/translate/internal/source"
)

// sample is a header and the value that it gives X.
type sample struct {
	header string
	want   int64
}

var validC = []sample{
	// Lines and comments.
	{"#define X 200 /* a\n b */ + 1", 201},
	{"#define X 200\n// old \\\n#define X 201", 200},
	{"#define GLOB \"tests/*.m\"\n  #  def\\\nine X 2\\\n0", 20},
	{"#if 0\ndon't /*\n#endif\n#define X 1", 1},
	// Conditions.
	{"#if 0\n#define X 1\n#elif 1\n#define X 2\n#else\n#define X 3\n#endif", 2},
	{"#ifdef _WIN32\n#if 1\n#define X 1\n#endif\n#elif defined(__linux__) && !defined __cplusplus\n#define X 2\n#endif", 2},
	{"#define X 1\n#ifndef X\n#define X 2\n#endif", 1},
	{"#define V 3\n#if V * 2 > 5 && !UNKNOWN && (1 || 1 / 0)\n#define X 1\n#endif", 1},
	{"#if -1 < 0u || 1 << 40 == 0 || 'a' != 97 || 0xFFFFFFFF + 1 == 0\n#define X 1\n#else\n#define X 2\n#endif", 2},
	{"#define X 1\n#undef X\nenum { X = 7 };", 7},
	{"#define X 1\n#pragma push_macro(\"X\")\n#undef X\n#define X 2\n#pragma pop_macro(\"X\")", 1},
	{"#if (2 && 3) == 1 && (0 || 5) == 1\n#define X 1\n#else\n#define X 2\n#endif", 1},
	// Macros.
	{"#define B 50+50\n#define X B*2", 150},
	{"#define X B\n#define B 1\n#undef B\n#define B 2", 2},
	{"#define B 1\nenum { X = B };\n#undef B\n#define B 2", 1},
	{"#define OP(g, n) ((g) << 4 | (n))\n#define X OP(OP(0, 2), (3))", 35},
	{"#define HEX(n) 0x##n\n#define CAT(a, b, c) a##b##c\n#define X HEX(1F) + CAT(,,1) + CAT(1,,0) + CAT(,,) 0", 42},
	{"#define OPS(F) F(A) F(B) F(X)\n#define E(n) n,\nenum { OPS(E) };", 2},
	{"#define L(...) enum { __VA_ARGS__ };\nL(A,\n#ifdef NO\nB,\n#endif\nX)", 1},
	{"#define N(a, b, c, ...) c\n#define C(...) N(0, ##__VA_ARGS__, 1, 0)\n#define X C(9) * 10 + C()", 10},
	{"#define F(a, rest...) a __VA_OPT__(+ 1)\n#define X F(10) + F(20, z)", 31},
	{"#define S(x) #x\n#define X sizeof S( a  \"b\" )", 6},
	{"enum { A = 5, F = 1 };\n#define A (A + 1)\n#define F(x) x\n#define G F\n#define X G(A) + F", 7},
	{"enum { g = 3 };\n#define f(a) a*g\n#define g(a) f(a)\n#define X f(2)(9)", 54},
	{"enum { A = __COUNTER__,\nX = __COUNTER__ + 10 * __LINE__ };", 21},
	{"enum { A, X };\n#define X X", 1},
	// Arithmetic and types.
	{`#define X '\12' + '\x10' + '\0' + '\'' + L'a'`, 162},
	{"#define X (~0 & 0xF0) + !5 + (2 > 1 ? 010 : 0) + 0b11 + (-1 < 0u)", 251},
	{"#define X (unsigned char)-1 + (short)65537 + (int)2.9 + (_Bool)5", 259},
	{"#define X (0xFFFFFFFF + 2) + -7 / 2 + -7 % 2 + (~0u >> 28)", 12},
	{"typedef unsigned char byte;\n#define X ((byte)456)", 200},
	{"#define X sizeof(long) + sizeof(void *) + sizeof(long double) + sizeof 'a' + _Alignof(double)", 44},
	{"typedef struct a a;\nstruct a { char c; union { double d; a *next; } u; int bits : 3; };\n#define X sizeof(a) / sizeof(int)", 6},
	{"#pragma pack(push, 1)\nstruct p { char c; int i; };\n#pragma pack(pop)\nstruct q { char c; int i; };\n#define X sizeof(struct p) * 10 + sizeof(struct q)", 58},
	{"struct __attribute__((packed)) p { char c; int i; };\ntypedef int (*f)(int);\n#define X sizeof(struct p) + sizeof(f)", 13},
	{"static const char *const names[] = { \"a\", \"b\", \"c\" };\n#define X sizeof names / sizeof names[0]", 3},
	{"enum op { A = 199, B, X };\nstatic const enum op ends[] = { X };", 201},
	{"typedef enum { A = 1 << 3, B __attribute__((unused)), C = (A | B) + 1, } op;\n#define X (op)C", 10},
	{"enum { X = 4 };\nstatic inline int f(void) { enum { X = 5 }; return X; }", 4},
	{"typedef enum { false, true } bool;\ntypedef unsigned long uint32_t;\n#define X sizeof(bool) + sizeof(uint32_t) + true", 13},
	{"enum { A = 5 };\n#define X (A > -1) + (A - 9) / 2 + 10", 9},
	// Includes.
	{"#include <stdio.h>\n__BEGIN_DECLS\ntypedef char c;\nstruct s { FILE *f; enum { A = 3, B } e; };\nvoid f(FILE *);\n__END_DECLS\n#define X (c)B", 4},
	{"#include <time.h>\nenum { A = sizeof(struct tm), B = 6, X };", 7},
	{"#include <stdint.h>\n#include <limits.h>\n#include <stdbool.h>\n#if INT_MAX > 32767\n#define X (uint8_t)UINT16_MAX - sizeof(bool)\n#endif", 254},
	{"#include <stddef.h>\nstruct s { char c; size_t n; };\n#define X offsetof(struct s, n)", 8},
	{"#include \"sub/once.h\"\n#define NAME \"sub/../sub/once.h\"\n#include NAME\n#define X INNER", 9},
	{"#define OP(n) n,\nenum {\n#include \"ops.def\"\n};", 1},
	{"#if __has_include(\"ops.def\") && !__has_include(\"none.h\")\n#define X 1\n#else\n#define X 2\n#endif", 1},
}

// tolerated are the headers that gcc refuses, or in which it finds no such byte.
var tolerated = []sample{
	{"#define X 1\n#define X 2", 2},
	{"#define X(200)", 200},
	{`enum { X = '\xC8' };`, 200},
	{"#define X (uint8_t)7", 7},
	{"#include \"missing.h\"\n#include <missing.h>\n#error no\n#nonsense\n#endif\n#ifndef G\n#define X 1", 1},
	{"#include \"h.h\"\n#include \"h.h\"\n#define X 1", 1},
	{"#if SYSTEM_MACRO(2, 3)\n#define X 1\n#else\n#define X 2\n#endif", 2},
	{"#ifdef COURSE\n#define X 1\n#endif\n#if 0\n#define X 2\n#endif", 1},
	{"Here's the café @ `work`\nenum { A, X }\nint f(", 1},
	{"extern \"C\" {\nnamespace m {\ntypedef int t;\nenum class Op : t { A = (t)4, X };\n}}", 5},
	{"class M { public: enum { A = 2, X }; M(); };", 3},
	{"enum { A = LATER, X };\n#define LATER LAST\nenum { LAST = 8 };", 9},
	{"enum { X = 1 };\nenum { A = 5, X };", 6},
}

// writeHeader returns the path of a header with some others beside it.
func writeHeader(t *testing.T, text string) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range map[string]string{
		"h.h":         text + "\n",
		"ops.def":     "OP(A)\nOP(X)\n",
		"sub/once.h":  "#pragma once\n#include \"inner.h\"\n",
		"sub/inner.h": "#ifdef INNER\n#undef INNER\n#else\n#define INNER 9\n#endif\n",
		"main.c":      "#include \"h.h\"\n_Static_assert((X) == WANT, \"gcc disagrees\");\n",
	} {
		path := filepath.Join(folder, name)
		_ = os.Mkdir(filepath.Dir(path), 0o777) // it may exist
		err := os.WriteFile(path, []byte(text), 0o666)
		if err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, "h.h")
}

func readX(t *testing.T, text string) (Constant, error) {
	t.Helper()
	header, err := Read(&source.File{Name: writeHeader(t, text), Data: []byte(text)}, []string{"X"})
	if err != nil {
		return Constant{}, err
	}
	c, defined := header.Constants["X"]
	if !defined {
		return c, fmt.Errorf("X is not defined; the warnings are %q", header.Warnings)
	}
	return c, c.Err
}

func TestValues(t *testing.T) {
	for _, s := range append(validC, tolerated...) {
		c, err := readX(t, s.header)
		if err != nil || c.Value != s.want {
			t.Errorf("%s\ngives %d, %v; want %d", s.header, c.Value, err, s.want)
		}
	}
}

func TestGCCAgrees(t *testing.T) {
	machine, err := exec.Command("gcc", "-dumpmachine").Output()
	if err != nil || !strings.HasPrefix(string(machine), "x86_64") || !strings.Contains(string(machine), "linux-gnu") {
		t.Skip("needs gcc for 64-bit Linux")
	}
	for _, s := range validC {
		program := filepath.Join(filepath.Dir(writeHeader(t, s.header)), "main.c")
		said, err := exec.Command("gcc", "-fsyntax-only", fmt.Sprint("-DWANT=", s.want), program).CombinedOutput()
		if err != nil {
			t.Errorf("%s\n%s", s.header, said)
		}
	}
}

func TestRefusals(t *testing.T) {
	nested := func(before, middle, after string, depth int) string {
		return strings.Repeat(before, depth) + middle + strings.Repeat(after, depth)
	}
	const unknown, unbounded = "is not an integer constant", "too much work"
	for _, s := range []struct{ header, want string }{
		{"#define X", "a number is missing"},
		{"#define X 2.5", unknown},
		{"#define X 1 2", unknown},
		{"#define X UNKNOWN + 1", unknown},
		{"#define X f(1)", unknown},
		{"#define F(a, b) a\n#define X F(1)", unknown},
		{"#define X 1 / 0", "division by zero"},
		{"enum { A = 1 / 0, X };", "division by zero"},
		{"enum { A = UNKNOWN, X };", unknown},
		{"enum { A B, X };", unknown},
		{"#define X sizeof(FILE)", unknown},
		{"#define X sizeof(struct tm)", unknown},
		{"enum { X = sizeof(struct tm) };", unknown},
		{"struct s { time_t t; };\n#define X sizeof(struct s)", unknown},
		{"struct s { struct tm t; int i; };\n#define X sizeof(struct s)", unknown},
		{"typedef time_t t;\n#define X sizeof(t)", unknown},
		{"#define X Y\n#define Y X", "depends on itself"},
		{"#define X " + nested("(", "1", ")", 5000), "nested too deeply"},
		{"#define X " + nested("- ", "1", "", 50_000), "too long"},
		{"#define D(x) x+x\n#define X " + nested("D(", "1", ")", 60), unbounded},
		{"#define C(a, b) a##b\n#define D(x) C(x, x)\n#define X " + nested("D(", "1", ")", 60), unbounded},
		{"#define S(x) #x\n#define D(x) S(x)\n#define X " + nested("D(", "1", ")", 60), unbounded},
		{"#define I(x) x\n#define X " + nested("I(", "1", ")", 50_000), unbounded},
	} {
		c, err := readX(t, s.header)
		if err == nil || !strings.Contains(err.Error(), s.want) {
			t.Errorf("%.200s\ngives %d, %v; want %q", s.header, c.Value, err, s.want)
		}
	}
}
