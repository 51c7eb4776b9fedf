package translate

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/txtar"

	"github.com/m2go/m2go/translate/internal/random"
)

// readableInParts is what becomes of a huge function at -Og.
var readableInParts = mode{name: "-Og cut into parts", options: readable.options, partSize: 12}

// functionsOf returns the Go for a program's own functions.
func functionsOf(t *testing.T, p *Program, options GoOptions) string {
	t.Helper()
	code, err := checkedGo(p, mode{options: options})
	if err != nil {
		t.Fatal(err)
	}
	own, _, _ := strings.Cut(string(code.Main), "// machine is the state")
	return strings.Join(writtenMethod.FindAllString(own, -1), "\n") + "\n"
}

func TestReadableGo(t *testing.T) {
	t.Parallel()
	const path = "testdata/readable/programs.txtar"
	archive := txtar.Parse(mustRead(t, path))
	today := &txtar.Archive{Comment: archive.Comment}
	var subjects []subject
	for _, f := range archive.Files {
		if filepath.Ext(f.Name) == ".go" {
			continue
		}
		p := mustLoad(t, f.Name, string(f.Data), LoadOptions{})
		today.Files = append(today.Files, f, txtar.File{Name: f.Name + ".go", Data: []byte(functionsOf(t, p, readable.options))})
		inputs := append(random.Inputs(0, 20), "1 1", "2 1", "4 0", "1 2", "0 1", "1 0", "3 -1 2 0")
		subjects = append(subjects, newSubject(t, f.Name, p, inputs, Limits{}))
	}
	if *update {
		writeTestFile(t, path, string(txtar.Format(today)))
	} else if diff := cmp.Diff(string(txtar.Format(archive)), string(txtar.Format(today))); diff != "" {
		t.Errorf("the Go has changed (-recorded +today):\n%s", diff)
	}
	compareModes(t, subjects, readable, readableInParts)
}

func TestLoopsOfCMinusStayLoops(t *testing.T) {
	t.Parallel()
	whileLoop, forLoop := regexp.MustCompile(`\bwhile \(`), regexp.MustCompile(`(?m)^\t+for .*;.*;|^\t+for [^{]`)
	for _, name := range []string{"sort.cm", "sudoku.cm", "queens.cm", "sieve.cm"} {
		source := string(mustRead(t, filepath.Join(testdata, "cminus", name)))
		p := mustLoad(t, name, source, LoadOptions{})
		for _, options := range []GoOptions{{Readable: true}, {Readable: true, Package: "p"}} {
			code := functionsOf(t, p, options)
			want, got := len(whileLoop.FindAllString(source, -1)), len(forLoop.FindAllString(code, -1))
			// A package may hold a further variant of a function, for the arrays that Go passes.
			if got < want || got > want && options.Package == "" || strings.Contains(code, "goto ") {
				t.Errorf("%s with %+v has %d loops with a condition, want %d and no goto:\n%s", name, options, got, want, code)
			}
		}
	}
}

func TestTheDefaultLevelHasNoDebris(t *testing.T) {
	t.Parallel()
	debris := map[string]*regexp.Regexp{
		"a doubled label":         regexp.MustCompile(`(?m)^\t*(L|loop|next|at|pc)\d+:\n\t*\w+\d:$`),
		"a jump to a jump":        regexp.MustCompile(`(?m)^\t*(L|loop|next|at|pc)\d+:\n\t*goto \w+\n\t*\w+:`),
		"a chain of conversions":  regexp.MustCompile(`\bu?int(32)?\(u?int(32)?\(\w+\)\)`),
		"a condition made twice":  regexp.MustCompile(`pick\([^()]*, int32\(1\), 0\) [!=]= 0`),
		"a needless name mangled": regexp.MustCompile(`\bcell_\b`),
	}
	for _, e := range corpus(t) {
		code := functionsOf(t, e.program, GoOptions{})
		for name, pattern := range debris {
			if found := pattern.FindString(code); found != "" {
				t.Errorf("%s has %s: %s", e.name, name, found)
			}
		}
	}
}

func TestAFastCopySaysSo(t *testing.T) {
	t.Parallel()
	const source = "int a[99]; void main(void) { int n = input(); int i = input(); while (i < n) { a[i] = a[i] * 3 + i; i = i + 1; } output(a[5]); }"
	code := functionsOf(t, mustLoad(t, "a.cm", source, LoadOptions{}), GoOptions{})
	if strings.Count(code, "// The fast copy of a loop") == 0 || strings.Count(code, "with all its checks") != 1 {
		t.Errorf("the two copies of the loop are not told apart:\n%s", code)
	}
}

// tangle returns a function of M whose blocks jump at random. Some of them print or assign, and the rest only branch.
func tangle(seed uint64) string {
	const locals = 3
	r := rand.New(rand.NewPCG(seed, 3))
	blocks := 3 + r.IntN(12)
	var text strings.Builder
	add := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	add("MS_START main\nMS_FUNCTION main\nM_ALLOC %d", locals)
	for i := range locals {
		add("M_READ_INTEGER\nM_STORE_LOCAL_INTEGER %d", i)
	}
	for b := range blocks {
		add("M_LABEL %d", b)
		switch r.IntN(6) {
		case 0:
			add("M_FETCH_LOCAL_INTEGER %d\nM_WRITE_INTEGER", r.IntN(locals))
		case 1:
			add("M_FETCH_LOCAL_INTEGER %d\nM_PUSH_INTEGER 1\nM_INTEGER_SUBTRACT\nM_STORE_LOCAL_INTEGER %[1]d", r.IntN(locals))
		case 2:
			add("M_FETCH_LOCAL_INTEGER %d\nM_STORE_LOCAL_INTEGER %d", r.IntN(locals), r.IntN(locals))
		case 3:
			add("M_PUSH_INTEGER %d\nM_DUP_INTEGER\nM_WRITE_INTEGER\nM_STORE_LOCAL_INTEGER %d", b, r.IntN(locals))
		}
		// Two jumps in three lead forwards, so that many runs end.
		target := b + 1 + r.IntN(blocks-b)
		if r.IntN(3) == 0 {
			target = r.IntN(b + 1)
		}
		switch r.IntN(8) {
		case 0:
			add("M_GOTO %d", max(target, b+1))
		case 1, 2, 3:
			add("M_FETCH_LOCAL_INTEGER %d\nM_GOTO_IF_POSITIVE %d", r.IntN(locals), target)
		default:
			add("M_READ_INTEGER\nM_GOTO_IF_POSITIVE %d", target)
		}
	}
	add("M_LABEL %d\nM_FETCH_LOCAL_INTEGER 0\nM_WRITE_INTEGER\nM_RETURN\nMS_END", blocks)
	return text.String()
}

// TestTangledJumps covers shapes of flow graph that no compiler makes, where labels and declarations are hardest to place.
func TestTangledJumps(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(*firstSeed, 4))
	inputs := make([]string, 12)
	for i := range inputs {
		for range 40 {
			inputs[i] += fmt.Sprint(r.IntN(6)-2, " ")
		}
	}
	folder := t.TempDir()
	writeTestFile(t, filepath.Join(folder, "go.mod"), "module tangles\n\ngo 1.22\n")
	var subjects []subject
	var methods strings.Builder
	for i := range *randomPrograms {
		seed := *firstSeed + uint64(i)
		p := mustLoad(t, "tangle.i", tangle(seed), LoadOptions{})
		subjects = append(subjects, newSubject(t, fmt.Sprint("seed ", seed), p, inputs, Limits{}))
		methods.WriteString(strings.Replace(functionsOf(t, p, readable.options), " main(", fmt.Sprintf(" seed%d(", seed), 1))
	}
	compareModes(t, subjects, readable, optimised, readableInParts)

	const surroundings = "package tangles\ntype machine struct{ io interface{ ReadInt() int32; WriteInt(int32) } }\n"
	writeTestFile(t, filepath.Join(folder, "all.go"), surroundings+methods.String())
	goTool(t, folder, nil, "vet", ".")
}
