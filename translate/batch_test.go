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

// job is a translation, as a main program or a package, and its input.
type job struct {
	code  []byte
	input []byte
}

// result is how a run ended. A Go panic is a status of its own.
type result struct {
	Output []byte
	Status int
	Trap   string
}

// runBatch builds many translations into one binary, and runs each.
// Those in one package share one copy of the runtime, which saves most of the time.
func runBatch(t testing.TB, jobs []job, compilerFlags string) []result {
	t.Helper()
	const perPackage = 25
	folder := t.TempDir()
	var imports, tables []string
	var inputs [][]byte
	for group := range slices.Chunk(jobs, perPackage) {
		name := fmt.Sprint("p", len(tables))
		writeTestFile(t, filepath.Join(folder, name, "all.go"), merge(t, name, group))
		imports, tables = append(imports, fmt.Sprintf("%q", "batch/"+name)), append(tables, name+".Programs")
		for _, j := range group {
			inputs = append(inputs, j.input)
		}
	}
	writeTestFile(t, filepath.Join(folder, "go.mod"), "module batch\n\ngo 1.22\n")
	writeTestFile(t, filepath.Join(folder, "main.go"),
		strings.NewReplacer("IMPORTS", strings.Join(imports, "\n"), "TABLES", strings.Join(tables, ", ")).Replace(driverSource))
	goTool(t, folder, strings.Fields(*targetEnv), "build", "-gcflags=batch/...=-dwarf=false "+compilerFlags,
		"-ldflags=-w", "-o", "batch", ".")

	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	words := append(strings.Fields(*runner), filepath.Join(folder, "batch"))
	request, err := json.Marshal(inputs)
	if err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	var stderr bytes.Buffer
	command.Stdin, command.Stderr = bytes.NewReader(request), &stderr
	response, err := command.Output()
	var results []result
	for decoder := json.NewDecoder(bytes.NewReader(response)); decoder.More(); {
		results = append(results, result{})
		if err := decoder.Decode(&results[len(results)-1]); err != nil {
			t.Fatal(err)
		}
	}
	if err != nil || len(results) != len(jobs) {
		t.Fatalf("the batch ended in job %d: %v\n%.2000s\n%s", len(results), err,
			&stderr, jobs[min(len(results), len(jobs)-1)].code)
	}
	return results
}

// merge joins translations into one file. Each one's own top-level names get a suffix.
func merge(t testing.TB, name string, jobs []job) string {
	t.Helper()
	imports, support := map[string]bool{`"io"`: true, `"context"`: true}, map[string]bool{}
	var own, entries strings.Builder
	for i, j := range jobs {
		files := token.NewFileSet()
		file, err := parser.ParseFile(files, "", j.code, 0)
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
				support[string(j.code[offset(d.Pos()):offset(d.End())])] = true
				continue
			}
			for node := range ast.Preorder(d) {
				id, ok := node.(*ast.Ident)
				if ok && id.Obj != nil && id.Obj == file.Scope.Lookup(id.Name) &&
					(offset(id.Obj.Pos()) < boundary || id.Name == "runProcess") {
					fmt.Fprintf(&own, "%s_%d", j.code[copied:offset(id.End())], i)
					copied = offset(id.End())
				}
			}
		}
		own.Write(j.code[copied:boundary])
		if file.Name.Name == "main" {
			fmt.Fprintf(&own, "\nfunc runProcess_%d(c *console, p func() sourceMap, f func()) { c.Open(stdin, stdout); outcome = execute(c, p, f) }\n", i)
			fmt.Fprintf(&entries, "func(r io.Reader, w io.Writer) error { stdin, stdout = r, w; main_%d(); return outcome },\n", i)
		} else {
			fmt.Fprintf(&entries, "func(r io.Reader, w io.Writer) error { return Run_%d(context.Background(), r, w) },\n", i)
		}
	}
	return fmt.Sprintf("package %s\nimport (\n%s\n)\nvar (stdin io.Reader; stdout io.Writer; outcome error; _ context.Context)\n"+
		"var Programs = []func(io.Reader, io.Writer) error{\n%s}\n%s\n%s\n",
		name, sortedLines(imports), &entries, &own, sortedLines(support))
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

func goTool(t testing.TB, folder string, env []string, args ...string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "go", args...)
	command.Dir = folder
	command.Env = append(append(command.Environ(), "GOWORK=off"), env...)
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("go %s: %v\n%.3000s", strings.Join(args, " "), err, output)
	}
}
