package translate

import (
	"fmt"
	"math"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/text/encoding/simplifiedchinese"

	"github.com/m2go/m2go/translate/internal/random"
)

func TestSysYAgreesWithGcc(t *testing.T) {
	t.Parallel()
	binary := gccOutput(t)
	for seed := *firstSeed; seed < *firstSeed+uint64(*randomPrograms); seed++ {
		text, ok := random.SysYAsC(seed)
		if !ok {
			continue
		}
		compileC(t, seed, text, binary)
		p := mustLoad(t, "random.sy", random.SysY.Program(seed), LoadOptions{})
		for _, input := range random.Inputs(seed, *randomInputs/8+1) {
			run := exec.CommandContext(t.Context(), binary)
			run.Stdin = strings.NewReader(input)
			want, err := run.Output()
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			got := interpret(t, p, []byte(input), Limits{})
			if got.Status != 0 || string(got.Output) != string(want) {
				t.Fatalf("seed %d on %q gives %v, and with gcc %q", seed, input, got, want)
			}
		}
	}
}

// TestSysYDividesAsC tries each form of the code for a division on the operands at which it could go wrong.
func TestSysYDividesAsC(t *testing.T) {
	t.Parallel()
	edges := []int32{math.MinInt32, math.MinInt32 + 1, -257, -8, -7, -2, -1, 0, 1, 2, 3, 7, 8, 256, math.MaxInt32 - 1, math.MaxInt32}
	var text, input, want strings.Builder
	text.WriteString("void show(int q, int r) { putint(q); putch(32); putint(r); putch(10); }\n")
	text.WriteString("int main() { while (getint()) { int x = getint(), y[1], z;\n")
	for _, y := range edges {
		if y != 0 {
			fmt.Fprintf(&text, "show(x / %d, x %% %[1]d); z = getint(); show(x / z, x %% z); y[0] = z; show((x + 0) / y[0], +x %% y[0]);\n", y)
		}
	}
	text.WriteString("} return 0; }")
	for _, x := range edges {
		fmt.Fprintln(&input, 1, x)
		for _, y := range edges {
			if y != 0 {
				fmt.Fprintln(&input, y)
				want.WriteString(strings.Repeat(fmt.Sprintln(x/y, x%y), 3))
			}
		}
	}
	only := trial{[]byte(input.String()), result{Output: []byte(want.String())}}
	p := mustLoad(t, "divide.sy", text.String(), LoadOptions{})
	if got := interpret(t, p, only.input, Limits{}); !only.want.agrees(got) {
		t.Errorf("got %v, want %v", got, only.want)
	}
	compareModes(t, []subject{{name: "divide.sy", program: p, trials: []trial{only}}}, readable, optimised)
}

func TestSysYSpendsLittleOfM(t *testing.T) {
	t.Parallel()
	const rows = "int a[2][3]; int first(int v[]) { return v[0]; } int second(int v[]) { return first(v); }"
	for _, test := range []struct{ text, has, lacks string }{
		{rows + "int main() { return second(a[0]); }", "M_CALL 1 first", "Start"},
		{rows + "int main() { return second(a[1]); }", "M_CALL 2 first", "M_CALL 1"},
		{rows + "int main() { return first(a[1]) + second(a[0]); }", "M_CALL 1 second", "M_CALL 1 first"},
		{"int main() { if (0) getch(); int a[1]; return getarray(a); }", "MS_FUNCTION getarray", "MS_FUNCTION getch"},
		{"const int n = 2, t[n] = {7, 9}; int main() { return t[1] * n; }", "M_PUSH_INTEGER 18", "GLOBAL"},
		{"int main() { const int t[2] = {7, 9}; return t[getint()]; }", "MS_INTEGER_ARRAY_GLOBAL", "M_MAKE"},
		{"int main() { return getint() / getint() % 7; }", "M_INTEGER_DIVIDE", "M_LABEL"},
	} {
		code := mustLoad(t, "a.sy", test.text, LoadOptions{}).Assembly()
		if !strings.Contains(code, test.has) || strings.Contains(code, test.lacks) {
			t.Errorf("%s should have %s and lack %s:\n%s", test.text, test.has, test.lacks, code)
		}
	}
}

func TestSysYNeverRunsOutOfConstants(t *testing.T) {
	t.Parallel()
	const count = 600
	var values, sum strings.Builder
	var want int32
	for i := range int32(count) {
		value := math.MinInt32 + i*7_158_271
		fmt.Fprintf(&values, "{%d},", value)
		fmt.Fprintf(&sum, "s = s * 3 + a[%d][0] + %d;", i, value^1)
		want = want*3 + value + (value ^ 1)
	}
	text := fmt.Sprintf("int a[%d][1000] = {%s}; int main() { int s; %s return s; }", count, &values, &sum)
	got, err := mustLoad(t, "a.sy", text, LoadOptions{}).Run(t.Context(), RunOptions{})
	if err != nil || got.Value != want {
		t.Errorf("got %d, %v; want %d", got.Value, err, want)
	}
}

func TestSysYMayHaveCommentsInGBK(t *testing.T) {
	t.Parallel()
	// The last character of each comment ends in the byte of a backslash.
	const text = "// 计算结果乗\nint main() { /* 返回乗*/ return 7; }\n"
	saved := encoded(simplifiedchinese.GBK)(text)
	want := mustLoad(t, "a.sy", text, LoadOptions{}).Assembly()
	if got := mustLoad(t, "a.sy", saved, LoadOptions{}).Assembly(); got != want || !strings.Contains(got, "返回") {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
