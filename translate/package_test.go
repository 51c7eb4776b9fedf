package translate

import (
	"context"
	"errors"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// endless holds a program for each machine that never ends, and prints nothing.
var endless = map[string]string{
	"loop.cm":  "void main(void) { int x; while (1) x = x + 1; }",
	"calls.cm": "int g; void f(int n) { g = n; if (n) { f(n - 1); f(n - 1); g = 0; } } void main(void) { f(99); }",
	"mach.ma":  ":a\njump :a",
	"msm.msm":  "[FORK, PUSH 1, JMP]",
	"rs.rsa":   "a: pushi a\njmp",
	"tag.asm":  ":a PUSH @cell PUSH n0 LOAD JMP :cell,1 @a",
	// Its recursion is a line, and each level traverses an array only on the way back.
	"unwind.cm": "int a[9000000]; int f(int n) { int i; int s; if (n) s = f(n - 1); while (i < 9000000) { s = s * 3 + a[i]; i = i + 1; } return s; }" +
		"void main(void) { output(f(900000)); }",
	"heap.asm": "PUSH n3 ALOC WTRR RDRR RDRR PUSH n1 STOR PUSH JMP RDRR PUSH n2 STOR RDRR JMP",
}

func TestCancellingStopsTheInterpreter(t *testing.T) {
	t.Parallel()
	for name, text := range endless {
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Millisecond)
		if err := mustLoad(t, name, text, LoadOptions{}).Interpret(ctx, RunOptions{}); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s gives %v", name, err)
		}
		cancel()
	}
}

// TestPackages runs testdata/packages_test.go.txt on translations, under the race detector where that is to be had.
func TestPackages(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	programs := map[string]string{
		"sort.cm": string(mustRead(t, filepath.Join(testdata, "cminus", "sort.cm"))),
		"failing.cm": `int kept[1000000];
			int placed(int d) { int a[1000000]; int old = a[d + 5] + a[5]; a[5] = 7; return old / d; }
			int made(int d) { int a[1000000]; a[5] = 7; if (d > 1) made(d); return a[d] / d; }
			int both(void) { int a[1000000]; kept[1] = a[kept[2]]; return made(1); }
			void main(void) { }`,
		"typed.i": "MS_START main\nMS_INTEGER_GLOBAL\nMS_FUNCTION main\nMS_END\n" +
			"MS_FUNCTION scale\nM_FETCH_PARAM_ARRAY 0\nM_PUSH_INTEGER 0\nM_FETCH_PARAM_REAL 1\nM_STORE_LEAVE_REAL_INDEXED\nM_RETURN_REAL\nMS_END\n" +
			"MS_FUNCTION count\nM_FETCH_GLOBAL_INTEGER 0\nM_PUSH_INTEGER 1\nM_INTEGER_ADD\nM_DUP_INTEGER\nM_STORE_GLOBAL_INTEGER 0\nM_RETURN_INTEGER\nMS_END",
	}
	for _, set := range []map[string]string{programs, endless} {
		for name, text := range set {
			stem, _, _ := strings.Cut(name, ".")
			options := GoOptions{Package: stem, Unoptimised: name == "typed.i"}
			if name == "failing.cm" {
				options.Limits.MaxMemory = 9_000_000
			}
			code, err := mustLoad(t, name, text, LoadOptions{}).Go(options)
			if err != nil {
				t.Fatal(err)
			}
			writeTestFile(t, filepath.Join(folder, stem, "prog.go"), string(code))
		}
	}
	writeTestFile(t, filepath.Join(folder, "go.mod"), "module host\n\ngo 1.22\n")
	writeTestFile(t, filepath.Join(folder, "host_test.go"), string(mustRead(t, "testdata/packages_test.go.txt")))
	args := []string{"test", "-timeout=2m"}
	if cgo, _ := exec.Command("go", "env", "CGO_ENABLED").Output(); strings.TrimSpace(string(cgo)) == "1" {
		args = append(args, "-race")
	}
	goTool(t, folder, nil, args...)
}
