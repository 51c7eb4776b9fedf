package translate

import (
	"fmt"
	"strings"
	"testing"

	"github.com/m2go/m2go/translate/internal/random"
)

func numbered(count int, format string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(strings.ReplaceAll(format, "#", fmt.Sprint(i)))
	}
	return text.String()
}

func TestLimitsHoldInEveryMode(t *testing.T) {
	t.Parallel()
	const steps, overflow, memory = "trap: step limit", "trap: stack overflow", "trap: out of memory"
	few, little := Limits{MaxSteps: 100_000}, Limits{MaxMemory: 1000}
	down := "int down(int n) { if (n == 0) return 0; return down(n - 1) + 1; } void main(void) { output(down(input())); }"
	var subjects []subject
	for _, test := range []struct {
		name, text, input string
		limits            Limits
		trap              string
	}{
		{"loop.cm", "void main(void) { while (1) ; }", "", few, steps},
		{"tree.cm", "void f(int n) { if (n) { f(n - 1); f(n - 1); } } void main(void) { f(99); }", "", few, steps},
		{"loop.ma", ":a\njump :a", "", few, steps},
		{"loop.msm", "[FORK, PUSH 1, JMP]", "", few, steps},
		{"loop.rsa", "a: pushi a\njmp", "", few, steps},
		{"loop.asm", ":a PUSH n9 ALOC POP PUSH @a JMP", "", few, steps},
		{"just_enough.msm", "[PUSH 1, PUSH 2, ADD, HALT]", "", Limits{MaxSteps: 4}, ""},
		{"one_too_few.msm", "[PUSH 1, POP, HALT]", "", Limits{MaxSteps: 2}, steps},
		{"deep_enough.cm", down, "999990", Limits{}, ""},
		{"too_deep.cm", down, "1000010", Limits{}, overflow},
		{"large_frames.cm", "int f(int n) { int a[250];" + numbered(200, "int v# = input();") +
			"a[n % 250] = f(n + 1); return a[n % 7]" +
			numbered(200, "+ v#") + "; } void main(void) { f(0); }", "", Limits{MaxMemory: 2 << 30}, overflow},
		{"many_arguments.cm", "void g(" + numbered(250, "int p#, ") + "int q) { output(0" + numbered(250, "+ p#") + "); }" +
			"void f(int n) { if (n == -1) g(" + numbered(250, "n, ") +
			"n); f(n + 1); output(n); } void main(void) { f(input()); }", "", Limits{}, overflow},
		{"heap_array.cm", "int f(int n) { int x[3000]; if (n == 0) return 0; x[n % 200] = n; return f(n - 1) + x[1]; } void main(void) { output(f(input())); }", "30000", Limits{}, ""},
		{"heap_reals.i", "MS_START f\nMS_INTEGER_CONSTANT 200\nMS_FUNCTION f\nM_PUSH_INTEGER_CONSTANT 0\nM_MAKE_REAL_ARRAY\nM_DELETE_ARRAY\nM_CALL 0 f\nM_PUSH_INTEGER 1\nM_WRITE_INTEGER\nMS_END", "", Limits{}, overflow},
		{"temporaries.cm", "int g; int f(int n" + numbered(60, ", int p#") + ") { if (n == 0) return g" + numbered(60, " + p#") + "; g = g + 1; return f(n - 1" +
			numbered(59, ", p# * n") + ", f(n - 1" + numbered(60, ", p# + 1") + ")); } void main(void) { f(input()" + numbered(60, ", input()") + "); }", "-1", Limits{}, overflow},
		{"postponed.cm", "int f(int n) { int s = n;" + strings.Repeat("s = s + input();", 200) + "return f(s) / 2; } void main(void) { f(0); }", "", Limits{}, overflow},
		{"countdown.cm", "void f(int n, int wide) { if (n == 0) return; if (wide) f(3, 0); f(n - 1, wide); } void main(void) { f(input(), 1); }", "-1", Limits{}, overflow},
		{"long_countdown.cm", "int s; void f(int n) { if (n == 0) return; s = s + n; if (n % 2000 == 9) f(3); f(n - 1); } void main(void) { f(input()); output(s); }", "900000", Limits{}, ""},
		{"pushing.i", "MS_START f\nMS_FUNCTION f\nM_LABEL 0\nM_PUSH_INTEGER 1\nM_GOTO 0\nMS_END", "", Limits{}, overflow},
		{"global.cm", "int a[300]; void main(void) { output(a[0]); }", "", little, memory},
		{"local.cm", "void f(void) { int a[150]; } void main(void) { int a[150]; f(); }", "", little, memory},
		{"reused.cm", "void f(void) { int a[150]; } void main(void) { f(); f(); f(); }", "", little, ""},
		{"leak.i", "MS_START f\nMS_FUNCTION f\nM_LABEL 0\nM_PUSH_INTEGER 0\nM_MAKE_REAL_ARRAY\nM_POP_ARRAY\nM_GOTO 0\nMS_END", "", little, memory},
	} {
		s := interpreted(t, test.name, mustLoad(t, test.name, test.text, LoadOptions{}), test.input, test.limits)
		got := s.trials[0].want
		if !strings.HasPrefix(got.Trap, test.trap) || test.trap == "" && got.Status != 0 {
			t.Errorf("%s gives %v, want %q", test.name, got, test.trap)
		}
		subjects = append(subjects, s)
	}
	compareModes(t, subjects, unoptimised, readable, optimised)
}

func TestTheCompilerNamesItsLimits(t *testing.T) {
	t.Parallel()
	inMain := func(body string) string { return "void main(void) { int x; " + body + " }" }
	for text, want := range map[string]string{
		inMain("x = " + strings.Repeat("(", 200_000)):                                      "10,000 levels",
		inMain(strings.Repeat("{", 200_000)):                                               "10,000 levels",
		inMain("x = " + strings.Repeat("- ", 200_000)):                                     "10,000 levels",
		inMain(numbered(257, "x = 1000#;")):                                                "256 different constants",
		inMain(numbered(256, "int v#;")):                                                   "256 words of local",
		inMain(numbered(20_000, "if (x == 1) x = 2; else ") + ";"):                         "256 labels",
		numbered(257, "int g#;") + inMain(""):                                              "256 words of global",
		"void f(" + numbered(255, "int p#, ") + "int q) {}" + inMain(""):                   "255 words of parameters",
		inMain("x = " + strings.Repeat("(", 9000) + "1" + strings.Repeat(")", 9000) + ";"): "",
		inMain("x = 1" + strings.Repeat(" + x", 50_000) + ";"):                             "",
		inMain(numbered(255, "if (x == 1) x = 2; else ") + "x = 3;"):                       "",
		inMain(numbered(1000, "{ int a; int b; x = (a < 1000) + (b == -5); }")):            "",
	} {
		_, err := Load("limit.cm", strings.NewReader(text), LoadOptions{})
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s gives %.200v, want %q", text, err, want)
		}
	}
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

func TestAnEndlessFileIsRefused(t *testing.T) {
	t.Parallel()
	if _, err := Load("endless.m", zeros{}, LoadOptions{}); err == nil || !strings.Contains(err.Error(), "64 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestLargeFunctionsAreCut(t *testing.T) {
	t.Parallel()
	var subjects []subject
	for name, text := range map[string]string{
		"a.cm": "int f(int n, int fFrame) { int a[9]; int x; int y = fFrame; while (x < 3) { x = x + 1;" +
			numbered(120, "if (y > #) y = y - a[x]; else output(y);"+strings.Repeat("a[y % 9] = y = y * 3 + n;", 10)) +
			"} if (n) return f(n - 1, y) + a[1]; return y / n; } void main(void) { output(f(2, 0)); }",
		"a.msm": "READ\nPUSH 3\nMULT\nJMP\n" + numbered(1000, "PUSH #\nWRITE\nPUSH 1\n") + "PUSH 100\nREAD\nMULT\nNEG\nJMP",
		"a.asm": "PUSH n0 " + numbered(500, "PUSH @f# PUSH @cell PUSH n0 STOR PUSH @cell PUSH n0 LOAD CALL ") +
			"PINT END :cell,1 n0 " +
			numbered(500, ":f# SWAP PUSH n# ADD PUSH n90 ALOC POP RET "),
	} {
		p := mustLoad(t, name, text, LoadOptions{})
		if code, _ := p.Go(GoOptions{}); !strings.Contains(string(code), "Part2(") {
			t.Errorf("%s is not cut", name)
		}
		subjects = append(subjects, newSubject(t, name, p, random.Inputs(0, 5), Limits{}))
	}
	compareModes(t, subjects, optimised)
}
