package translate_test

import (
	"context"
	"errors"
	"regexp"
	goruntime "runtime"
	"strings"
	"testing"
	"time"

	"github.com/m2go/m2go/translate"
)

const sorter = `int swaps; int spare; int seen[4];
void swap(int a[], int i, int j) { int t; t = a[i]; a[i] = a[j]; a[j] = t; swaps = swaps + 1; }
int gap(int x, int y) { return x - y / 2 * 3; }
void main(void) {
  int v[4]; int i;
  while (i < 4) { v[i] = input(); i = i + 1; }
  swap(v, 0, 3);
  seen[1] = gap(v[0], v[1]);
  output(seen[1] + swaps);
}`

func loadText(t *testing.T, name, text string) *translate.Program {
	t.Helper()
	program, err := translate.Load(name, strings.NewReader(text), translate.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// explain returns the explanation of a fault, or "" if none is found.
func explain(t *testing.T, program, right *translate.Program, limits translate.Limits) string {
	t.Helper()
	fault, err := program.Locate(t.Context(), right, []byte("5 6 7 8"), limits)
	if err != nil {
		t.Fatal(err)
	}
	if fault == nil {
		return ""
	}
	return fault.String()
}

func TestLocateNamesTheCallAndTheInstruction(t *testing.T) {
	for _, c := range []struct{ name, old, new, want string }{
		{"result", "x - y", "x + y", `^gap\(8, 6\) returned 17, and should return -1\n.*right.cm:3: .*\nM_INTEGER_ADD in gap .* 8 \+ 9 = 17, .* 8 - 9 = -1`},
		{"precedence", "y / 2 * 3", "y / (2 * 3)", `\nM_INTEGER_MULTIPLY .* 2 \* 3 = 6, where the program should compute 6 / 2 = 3`},
		{"arguments", "gap(v[0], v[1])", "gap(v[1], v[0])", `^main\(\) called gap\(6, 8\), and should call gap\(8, 6\): the arguments are in reverse`},
		{"other array", "swap(v,", "swap(seen,", `^main\(\) called swap\(int\[4\], 0, 3\), .* with another array`},
		{"array", "a[j] = t", "a[i] = t", `^swap\(int\[4\], 0, 3\) left a\[0\] as 5, and should leave it as 8\n.*\n.*fetches 0, .* fetch j, which is 3`},
		{"global", "swaps + 1", "2", `^swap\(.*\) left swaps as 2, and should leave it as 1`},
		{"other global", "swaps = swaps + 1", "spare = swaps + 1; if (0) swaps = 0", `^swap\(.*\) left \w+ as .*\n.*\nM_STORE_GLOBAL_INTEGER .* stores 1 in another global`},
		{"effect before a write", "seen[1] = gap", "seen[2] = seen[1] = gap", `^main\(\) wrote 0 while seen\[2\] was -1, and that should be 0`},
		{"wrong variable", "a[j] = t;", "a[j] = i;", `fetches 0, .* fetch t, which is 5 \(stored by M_STORE_LOCAL_INTEGER 0 at`},
		{"jump", "i < 4", "i < 3", `\n +its last jumps: +M_GOTO 0 on line 6, M_GOTO_IF_NOT_NEGATIVE 1 on line 6\n.*\(not taken\)`},
		{"trap", "seen[4]", "seen[1]", `^main\(\) trapped with index out of range \(1, length 1\), and should write 0\n.*\n.*that array has length 4`},
		{"endless loop", "i = i + 1;", "while (1) ;", `^main\(\) was still running after \d+ instructions, and should call swap`},
		{"missing call", "swap(v, 0, 3);", "", `(?s)^main\(\) called gap\(5, 6\), and should call swap.*\nM_WRITE_INTEGER in main .* writes byte 0 .*\ncalls`},
	} {
		t.Run(c.name, func(t *testing.T) {
			wrong := loadText(t, "wrong.cm", strings.Replace(sorter, c.old, c.new, 1))
			got := explain(t, wrong, loadText(t, "right.cm", sorter), translate.Limits{})
			if !regexp.MustCompile(c.want).MatchString(got) {
				t.Errorf("got\n%s\nwant %s", got, c.want)
			}
		})
	}
}

func TestLocateBlamesTheFetchOfAnotherGlobal(t *testing.T) {
	const right = "int g; int h; int f(void) { return g; } void main(void) { g = 2; h = 300; output(f()); }"
	wrong := loadText(t, "wrong.cm", strings.Replace(right, "return g", "return h", 1))
	got := explain(t, wrong, loadText(t, "right.cm", right), translate.Limits{})
	if !strings.HasPrefix(got, "f() returned 300, and should return 2") {
		t.Errorf("got\n%s", got)
	}
}

func TestLocateSeesPastSwappedOperands(t *testing.T) {
	const right = "void main(void) { int s; int t; t = 9; s = s + t; output(s - 1); }"
	wrong := strings.NewReplacer("s + t", "t + s", "s - 1", "1 - s").Replace(right)
	got := explain(t, loadText(t, "wrong.cm", wrong), loadText(t, "right.cm", right), translate.Limits{})
	if !strings.Contains(got, "computes 1 - 9 = -8, where the program should compute 9 - 1 = 8") {
		t.Errorf("got\n%s", got)
	}
}

func TestLocateSaysWhatBecameOfAVariableOrAnArray(t *testing.T) {
	for _, c := range []struct{ right, old, new, want string }{
		{"void main(void) { int x; int y; x = y = 3; output(5 + y); }", "M_DUP_INTEGER", "", "has been popped since the store at offset"},
		{"void main(void) { int t[1]; output(t[0]); }", "M_PUSH_INTEGER 0", "M_DUP_ARRAY\nM_DELETE_ARRAY\nM_PUSH_INTEGER 0",
			"traps with deleted array after the M_DELETE_ARRAY at offset"},
	} {
		right := loadText(t, "right.cm", c.right)
		wrong := loadText(t, "wrong.i", strings.Replace(right.Assembly(), c.old, c.new, 1))
		got := explain(t, wrong, right, translate.Limits{})
		if !strings.Contains(got, c.want) {
			t.Errorf("got\n%s\nwant %s", got, c.want)
		}
	}
}

// Each of these changes stands for a habit of some correct compiler. None is a fault, and none hides one that comes later.
func TestLocateLetsCompilersDiffer(t *testing.T) {
	right := strings.Replace(sorter, "int swaps;", "int swaps = 2; int other = 3;", 1)
	for name, changes := range map[string][]string{
		"cleared locals":   {"int v[4]; int i;", "int v[4]; int i = 0;"},
		"order of globals": {"int swaps = 2; int other = 3;", "int other = 3; int swaps = 2;"},
		"initial values":   {" = 2;", ";", " = 3;", ";", "int i;\n", "int i; swaps = 2; other = 3;\n"},
		"temporaries":      {"v[i] = input();", "int t = input(); v[i] = t;"},
		"library":          {"output(", "put(", "int gap", "void put(int n) { output(n); } int gap"},
		"void result":      {"void swap", "int swap"},
		"longer arrays":    {"seen[4]", "seen[5]"},
	} {
		t.Run(name, func(t *testing.T) {
			habitual := strings.NewReplacer(changes...).Replace(right)
			got := explain(t, loadText(t, "p.cm", habitual), loadText(t, "right.cm", right), translate.Limits{})
			if got != "" {
				t.Errorf("found a fault in a right program:\n%s", got)
			}
			wrong := strings.Replace(habitual, "] + swaps", "] * swaps", 1)
			got = explain(t, loadText(t, "p.cm", wrong), loadText(t, "right.cm", right), translate.Limits{})
			if !strings.Contains(got, "\nM_INTEGER_MULTIPLY in main") {
				t.Errorf("missed the multiplication:\n%s", got)
			}
		})
	}
}

func TestLocateShowsAMissingJump(t *testing.T) {
	const text = "void main(void) { if (input()) output(1); else output(2); output(3); }"
	wrong := loadText(t, "p.cm", strings.Replace(text, "else", "", 1))
	got := explain(t, wrong, loadText(t, "right.cm", text), translate.Limits{})
	if !regexp.MustCompile(`its last jumps: .*\(not taken\)\n.*the right code's: .*, M_GOTO 1 on line 1\n`).MatchString(got) {
		t.Errorf("got\n%s", got)
	}
}

func TestLocateFallsBackOnTheOutput(t *testing.T) {
	right := loadText(t, "right.cm", "void main(void) { int i; while (i < 3000) { output(i); i = i + 1; } }")
	const counter = "void count(int n) { int i; while (i < n) { output(i + i / 2500); i = i + 1; } } void main(void) { count(LAST); }"
	for last, want := range map[string]string{
		"3000": `^M_WRITE_INTEGER in count .* writes byte 11393 .*\ncalls.*\n +count\(3000\) .*\n +start\(\) `,
		"20":   `^M_RETURN in start .* ends the program too soon`,
		"1/0":  `^M_INTEGER_DIVIDE in start .* traps: division by zero`,
	} {
		assembly := loadText(t, "p.cm", strings.Replace(counter, "LAST", last, 1)).Assembly()
		got := explain(t, loadText(t, "p.i", strings.ReplaceAll(assembly, "main", "start")), right, translate.Limits{})
		if !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("counting to %s, got\n%s\nwant %s", last, got, want)
		}
	}
}

func TestLocateBlamesNothingPastTheRightProgramsLimit(t *testing.T) {
	slow := loadText(t, "slow.cm", "void main(void) { int i; while (i < 1000) i = i + 1; output(1); }")
	got := explain(t, loadText(t, "p.cm", "void main(void) { output(2); }"), slow, translate.Limits{MaxSteps: 100})
	if got != "" {
		t.Errorf("found a fault without knowing the answer:\n%s", got)
	}
}

// heapGrowth returns how far the live heap rises while work runs, as far as samples show.
func heapGrowth(work func()) uint64 {
	live := func() uint64 {
		var memory goruntime.MemStats
		goruntime.GC()
		goruntime.ReadMemStats(&memory)
		return memory.HeapAlloc
	}
	start := live()
	most := start
	done := make(chan struct{})
	go func() {
		defer close(done)
		work()
	}()
	for {
		select {
		case <-done:
			return most - start
		case <-time.After(200 * time.Millisecond):
			most = max(most, live())
		}
	}
}

func TestLocateKeepsNothingOfALongRun(t *testing.T) {
	const text = `int g; void f(int n, int a[]) { g = a[0] = n; }
		void main(void) { int i; while (i < 100000) { int a[2]; f(i, a); i = i + 1; } output(1); }`
	wrong, right := loadText(t, "p.cm", strings.Replace(text, "output(1)", "output(2)", 1)), loadText(t, "right.cm", text)
	var fault *translate.Fault
	var err error
	growth := heapGrowth(func() { fault, err = wrong.Locate(t.Context(), right, nil, translate.Limits{}) })
	if err != nil || !strings.HasPrefix(fault.String(), "main() wrote 2") {
		t.Fatal(fault, err)
	}
	// A record of the calls alone would take 10 MB. The margin is for what is made while a collection runs.
	if growth > 8<<20 {
		t.Errorf("the live heap grows by %d bytes", growth)
	}
}

func TestLocateEndsWithItsContext(t *testing.T) {
	endless := loadText(t, "p.cm", "void main(void) { while (1) { int a[1000000]; } }")
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	fault, err := endless.Locate(ctx, endless, nil, translate.Limits{})
	if fault != nil || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v and the error %v", fault, err)
	}
}
