package translate

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

var (
	targetEnv = flag.String("target", "", "variables for building the translations, such as GOARCH=arm64")
	runner    = flag.String("runner", "", "the command that runs the translations, such as qemu-aarch64")
)

//go:embed testdata/driver.go.txt
var driverSource string

// job is a translation, as a main program or a package, and the runs to make of it.
type job struct {
	code     []byte
	vectors  []byte // its second file, if it has one
	requests []request
	// reused has all runs call the function random.Repeatable on one instance of the package.
	reused bool
}

// request is one run.
type request struct {
	Input  []byte
	Cancel bool // its context ends almost at once
}

// result is how a run ended. A Go panic is a status of its own.
type result struct {
	Output []byte
	Status int
	Trap   string
}

// runBatch builds many translations into one binary, as users would build each, and returns the results of each job.
// Those in one package share one copy of the runtime, which saves most of the time.
func runBatch(t testing.TB, jobs []job) ([][]result, frameSizes) {
	t.Helper()
	const perPackage = 25
	folder := t.TempDir()
	defer func() { _ = os.RemoveAll(folder) }() // A long run would otherwise keep every batch.
	var imports, tables []string
	var requests [][]request
	env := strings.Fields(*targetEnv)
	for group := range slices.Chunk(jobs, perPackage) {
		name := fmt.Sprint("p", len(tables))
		writeTestFile(t, filepath.Join(folder, name, "all.go"), merge(t, name, len(requests), group))
		if vectors := mergeVectors(name, len(requests), group); vectors != "" {
			writeTestFile(t, filepath.Join(folder, name, "vectors.go"), vectors)
			env = append(env, "GOEXPERIMENT=simd")
		}
		imports, tables = append(imports, fmt.Sprintf("%q", "batch/"+name)), append(tables, name+".Programs")
		for _, j := range group {
			requests = append(requests, j.requests)
		}
	}
	writeTestFile(t, filepath.Join(folder, "go.mod"), "module batch\n\ngo 1.22\n")
	writeTestFile(t, filepath.Join(folder, "main.go"),
		strings.NewReplacer("IMPORTS", strings.Join(imports, "\n"), "TABLES", strings.Join(tables, ", ")).Replace(driverSource))
	assembly := goTool(t, folder, env,
		"build", "-trimpath", "-gcflags=batch/...=-dwarf=false -S", "-ldflags=-w", "-o", "batch", ".")

	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	words := append(strings.Fields(*runner), filepath.Join(folder, "batch"))
	encoded, err := json.Marshal(requests)
	if err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	var stderr bytes.Buffer
	command.Stdin, command.Stderr = bytes.NewReader(encoded), &stderr
	response, err := command.Output()
	var results [][]result
	for decoder := json.NewDecoder(bytes.NewReader(response)); decoder.More(); {
		results = append(results, nil)
		if err := decoder.Decode(&results[len(results)-1]); err != nil {
			t.Fatal(err)
		}
	}
	if err != nil || len(results) != len(jobs) {
		t.Fatalf("the batch ended in job %d: %v\n%.1000s\n%.3000s", len(results), err,
			&stderr, jobs[min(len(results), len(jobs)-1)].code)
	}
	return results, readFrameSizes(assembly)
}

// merge joins translations into one file. Each one's own top-level names get its number as a suffix, counted from first.
func merge(t testing.TB, name string, first int, jobs []job) string {
	t.Helper()
	imports, support := map[string]bool{`"bytes"`: true, `"context"`: true, `"fmt"`: true, `"io"`: true}, map[string]bool{}
	var own, entries strings.Builder
	for i, j := range jobs {
		files := token.NewFileSet()
		file, err := parser.ParseFile(files, "", j.code, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		for _, spec := range file.Imports {
			imports[spec.Path.Value] = true
		}
		offset := func(pos token.Pos) int { return files.File(pos).Offset(pos) }
		boundary := bytes.Index(j.code, []byte("\n// The rest is the part of m2go's runtime"))
		copied := offset(file.Decls[0].End())
		for _, d := range file.Decls[1:] {
			if offset(d.Pos()) > boundary {
				start := d.Pos()
				if f, ok := d.(*ast.FuncDecl); ok && f.Doc != nil {
					start = f.Doc.Pos() // It may forbid inlining.
				}
				support[string(j.code[offset(start):offset(d.End())])] = true
				continue
			}
			for node := range ast.Preorder(d) {
				id, ok := node.(*ast.Ident)
				if ok && id.Obj != nil && id.Obj == file.Scope.Lookup(id.Name) &&
					(offset(id.Obj.Pos()) < boundary || id.Name == "runProcess") {
					fmt.Fprintf(&own, "%s_%d", j.code[copied:offset(id.End())], first+i)
					copied = offset(id.End())
				}
			}
		}
		own.Write(j.code[copied:boundary])
		entry := runEntry
		number := strings.NewReplacer("#", fmt.Sprint(first+i))
		if j.reused {
			entry = instanceEntry
		} else if file.Name.Name == "main" {
			entry = mainEntry
			own.WriteString(number.Replace(processStandIn))
		}
		entries.WriteString("func(w io.Writer) program {" + number.Replace(entry) + "},\n")
	}
	return fmt.Sprintf(mergedFile, name, sortedLines(imports), &entries, &own, sortedLines(support))
}

// The code that joins a job to the driver. # stands for the job's number.
const (
	mergedFile = `package %s
import (
%s
)
var (stdin io.Reader; stdout io.Writer; outcome error; _, _ = fmt.Sscan, bytes.NewReader)
type program = func(context.Context, []byte) error
var Programs = []func(io.Writer) program{
%s}
%s
%s
`
	processStandIn = `
func runProcess_#(c *console, p func() sourceMap, f func()) { c.Open(stdin, stdout); outcome = execute(c, p, f) }
`
	mainEntry = `return func(_ context.Context, input []byte) error {
	stdin, stdout = bytes.NewReader(input), w
	main_#()
	return outcome
}`
	runEntry      = `return func(ctx context.Context, input []byte) error { return Run_#(ctx, bytes.NewReader(input), w) }`
	instanceEntry = `instance, _ := New_#(nil, w)
return func(ctx context.Context, input []byte) error {
	var a, b, c int32
	fmt.Sscan(string(input), &a, &b, &c)
	return instance.Trial(ctx, a, b, c)
}`
)

var (
	ownVectorName = regexp.MustCompile(`\b(kernels|kernelsHash|vectorLoop\d+)\b`)
	vectorFunc    = regexp.MustCompile(`(?ms)^func .*?^}$`)
	buildLine     = regexp.MustCompile(`//go:build .*`)
)

// mergeVectors is merge for the second files. Without any, it returns "".
func mergeVectors(name string, first int, jobs []job) string {
	functions := map[string]bool{}
	tags := ""
	for i, j := range jobs {
		for _, function := range vectorFunc.FindAllString(string(j.vectors), -1) {
			functions[ownVectorName.ReplaceAllString(function, fmt.Sprint("${1}_", first+i))] = true
			tags = buildLine.FindString(string(j.vectors))
		}
	}
	if tags == "" {
		return ""
	}
	const imports = `import ("math"; "simd/archsimd"; "unsafe"); var _, _ = math.Pi, unsafe.Sizeof(0)`
	return fmt.Sprintf("%s\n\npackage %s\n%s\n%s\n", tags, name, imports, sortedLines(functions))
}

func sortedLines(set map[string]bool) string {
	return strings.Join(slices.Sorted(maps.Keys(set)), "\n")
}

func writeTestFile(t testing.TB, path, content string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

// goTool runs the go command, and returns all that it prints.
func goTool(t testing.TB, folder string, env []string, args ...string) []byte {
	t.Helper()
	command := exec.CommandContext(t.Context(), "go", args...)
	command.Dir = folder
	command.Env = append(append(command.Environ(), "GOWORK=off"), env...)
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("go %s: %v\n%.3000s", strings.Join(args, " "), err, assemblyLine.ReplaceAll(output, nil))
	}
	return output
}

var assemblyLine = regexp.MustCompile(`(?m)^(\t(0x|rel ).*|.* size=\d+.*)\n`)
