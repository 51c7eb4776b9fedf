package translate

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"go/format"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

var update = flag.Bool("update", false, "record today's trap lines and messages in testdata")

const testdata = "../testdata"

// example is a program in testdata, with the files of the same name: .in, .out, .trap and .defs.
type example struct {
	trial
	name    string
	program *Program
	path    string // of its file, or of the archive that holds it
	file    string
	text    string
	options LoadOptions
}

// formatOf returns a machine's format of a kind, which has no extensions if there is none.
func formatOf(machine string, kind FormatKind) Format {
	for _, f := range Formats() {
		if f.Machine == machine && f.Kind == kind {
			return f
		}
	}
	return Format{}
}

// machineOf returns the machine whose byte code and assembly a program has.
func machineOf(p *Program) string { return cmp.Or(formatOf(p.Machine(), Source).Target, p.Machine()) }

func corpus(t testing.TB) []example {
	t.Helper()
	var examples []example
	for _, machine := range Machines() {
		if strings.Contains(machine, "-") {
			continue // an edition's programs are in its machine's folder
		}
		extensions := slices.Concat(formatOf(machine, Assembly).Extensions, formatOf(machine, Source).Extensions)
		files, homes := map[string][]byte{}, map[string]string{}
		paths, _ := filepath.Glob(filepath.Join(testdata, machine, "*"))
		if len(paths) == 0 {
			t.Fatalf("testdata has no programs for %s", machine)
		}
		for _, path := range paths {
			archive := &txtar.Archive{Files: []txtar.File{{Name: filepath.Base(path), Data: mustRead(t, path)}}}
			if filepath.Ext(path) == ".txtar" {
				archive = txtar.Parse(archive.Files[0].Data)
			}
			for _, f := range archive.Files {
				files[f.Name], homes[f.Name] = f.Data, path
			}
		}
		for _, name := range slices.Sorted(maps.Keys(files)) {
			if slices.Contains(extensions, filepath.Ext(name)) {
				examples = append(examples, newExample(t, machine, name, homes[name], files))
			}
		}
	}
	return examples
}

func newExample(t testing.TB, machine, file, path string, files map[string][]byte) example {
	t.Helper()
	stem := strings.TrimSuffix(file, filepath.Ext(file))
	e := example{path: path, file: file, text: string(files[file])}
	if _, edition, named := strings.Cut(stem, "."); named {
		e.options.Machine = machine + "-" + edition
	}
	if defs := files[stem+".defs"]; defs != nil {
		e.options.DefsFile = filepath.Join(t.TempDir(), "defs.h")
		writeTestFile(t, e.options.DefsFile, string(defs))
	}
	e.name, e.program, e.input = machine+"/"+file, mustLoad(t, file, e.text, e.options), files[stem+".in"]
	e.want = result{Output: files[stem+".out"], Trap: strings.TrimSpace(string(files[stem+".trap"]))}
	if e.want.Trap != "" {
		e.want.Status = 3
	}
	return e
}

func mustRead(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func (e example) recordTrap(t testing.TB, line string) {
	t.Helper()
	stem := strings.TrimSuffix(e.file, filepath.Ext(e.file))
	if filepath.Ext(e.path) != ".txtar" {
		writeTestFile(t, filepath.Join(filepath.Dir(e.path), stem+".trap"), line+"\n")
		return
	}
	archive := txtar.Parse(mustRead(t, e.path))
	archive.Files = slices.DeleteFunc(archive.Files, func(f txtar.File) bool { return f.Name == stem+".trap" })
	after := slices.IndexFunc(archive.Files, func(f txtar.File) bool { return f.Name == stem+".out" })
	archive.Files = slices.Insert(archive.Files, after+1, txtar.File{Name: stem + ".trap", Data: []byte(line + "\n")})
	writeTestFile(t, e.path, string(txtar.Format(archive)))
}

func TestCorpusInterpreted(t *testing.T) {
	t.Parallel()
	for _, e := range corpus(t) {
		got := interpret(t, e.program, e.input, Limits{MaxSteps: 200_000_000})
		if *update && got.Trap != "" && got.Trap != e.want.Trap {
			e.recordTrap(t, got.Trap)
		} else if got.String() != e.want.String() || !bytes.Equal(got.Output, e.want.Output) {
			t.Errorf("%s gives\n\t%v\nwant\n\t%v", e.name, got, e.want)
		}
	}
}

func TestCorpusTranslated(t *testing.T) {
	t.Parallel()
	var subjects []subject
	for _, e := range corpus(t) {
		subjects = append(subjects, subject{name: e.name, program: e.program, trials: []trial{e.trial}})
	}
	compareModes(t, subjects, unoptimised, readable, optimised, asPackage)
}

// TestOutputIsClean covers what a batch hides: each file must stand alone.
func TestOutputIsClean(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	writeTestFile(t, filepath.Join(folder, "go.mod"), "module clean\n\ngo 1.16\n")
	modes := []GoOptions{{}, {Unoptimised: true}, {Readable: true}, {Package: "p", Lines: true, Limits: Limits{MaxSteps: 9}}}
	for i, e := range corpus(t) {
		for j, options := range modes {
			code, err := e.program.Go(options)
			again, _ := e.program.Go(options)
			formatted, _ := format.Source(code)
			if err != nil || !bytes.Equal(code, again) || !bytes.Equal(code, formatted) {
				t.Errorf("%s with %+v fails (%v), differs from run to run, or is not formatted", e.name, options, err)
			}
			if err := typeCheck(code); err != nil {
				t.Errorf("%s with %+v: %v", e.name, options, err)
			}
			// Vet is slow, so it sees a sample, and all programs that are written to upset it.
			if i%15 == j || filepath.Base(e.path) == "emitter.txtar" && (j == 0 || e.file == "odd_names.i") {
				writeTestFile(t, filepath.Join(folder, fmt.Sprint("p", i, "_", j), "prog.go"), string(code))
			}
		}
	}
	goTool(t, folder, nil, "vet", "./...")
}

func TestRoundTrips(t *testing.T) {
	t.Parallel()
	for _, e := range corpus(t) {
		if err := roundTrip(e.program, e.options); err != nil {
			t.Errorf("%s: %v", e.name, err)
		}
	}
}

// roundTrip takes a program through its byte code, if it has any, and its assembly.
func roundTrip(p *Program, options LoadOptions) error {
	options.Machine = machineOf(p)
	want, _ := p.ByteCode(true)
	if len(want) > 0 {
		reloaded, err := Load("x"+formatOf(options.Machine, ByteCode).Extensions[0], bytes.NewReader(want), options)
		if err != nil {
			return fmt.Errorf("its byte code is refused: %w", err)
		}
		p = reloaded
	}
	again, err := Load("x"+formatOf(options.Machine, Assembly).Extensions[0], strings.NewReader(p.Assembly()), options)
	if err != nil {
		return fmt.Errorf("its assembly is refused: %w", err)
	}
	if got, _ := again.ByteCode(true); !bytes.Equal(got, want) || again.Assembly() != p.Assembly() {
		return fmt.Errorf("it changes on the way through\n%s", p.Assembly())
	}
	return nil
}

func TestEveryInstructionRuns(t *testing.T) {
	t.Parallel()
	wanted := map[string][]string{
		"m":    regexp.MustCompile(`\bM_\w+|MS_END`).FindAllString(regexp.MustCompile(`M_SIZE\w+`).ReplaceAllString(DefsHeader(), ""), -1),
		"mach": strings.Fields("pushc emitc printc pushn emitn printn addn subn multn divn pop grow popt pullt jump jumplt jumpgt jumpe jumpne jumplte jumpgte ptime halt"),
		"msm":  strings.Fields("PUSH POP DUP SWAP NEWREG LOAD STORE NEG ADD MULT SUB JMP CJMP HALT FORK READ WRITE"),
		"rstack": strings.Fields("halt jmp jmpc call ret pushc pushs pushi pushf pushvc pushvs pushvi pushvf popm popa popv peekc peeks peeki peekf " +
			"pokec pokes pokei pokef swp add sub mul div cmpe cmplt cmpgt printc prints printi printf"),
		"rstack-0.12": strings.Fields("pushv popv peek pokec call ret popm jmpc printi"),
		"tagged": strings.Fields("PUSH POP SWAP DUP ROT CALL RET JMP JTRUE END ADD MUL SUB DIV MOD SHL SHR BOR BAND EQ LT STOR LOAD ALOC " +
			"GETC DUMP PINT PCHR RDRR WTRR ISNUM ISLCONST ISPTR ISBOOL ISCHR ISINS"),
		"tagged-2023": strings.Fields("PBIN PBLCONSTI PBVCONSTI PBPTRI STOR LT GETC"),
	}
	if len(wanted["m"]) != 69 {
		t.Fatalf("M has %d instructions besides its 8 sections, want 69", len(wanted["m"]))
	}
	traced := regexp.MustCompile(`(?m)^ .*?\d  (\w+)`)
	for _, e := range corpus(t) {
		var trace strings.Builder
		_ = e.program.Interpret(t.Context(), RunOptions{
			Stdin: bytes.NewReader(e.input), Trace: &trace, TraceFrames: true, Limits: Limits{MaxSteps: 2500},
		})
		for _, match := range traced.FindAllStringSubmatch(trace.String(), -1) {
			wanted[e.program.Machine()] = slices.DeleteFunc(wanted[e.program.Machine()],
				func(name string) bool { return name == match[1] })
		}
	}
	for machine, missing := range wanted {
		if len(missing) > 0 {
			t.Errorf("no program of %s runs %v", machine, missing)
		}
	}
}

func TestCompiledCodeIsTypedAndQuiet(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob(filepath.Join(testdata, "*", "*.cm"))
	if len(paths) < 20 {
		t.Fatalf("found only %v", paths)
	}
	programs := map[string]*Program{}
	for _, path := range paths {
		programs[path] = mustLoad(t, path, string(mustRead(t, path)), LoadOptions{})
	}
	for _, e := range corpus(t) {
		if e.program.Machine() == "sysy" && e.want.Trap == "" {
			programs[e.name] = e.program
		}
	}
	for name, p := range programs {
		code, err := p.Go(GoOptions{})
		if err != nil || bytes.Contains(code, []byte("typedStack")) {
			t.Errorf("%s is not lowered in typed variables (%v)", name, err)
		}
		if findings := p.Check(); len(findings) > 0 {
			t.Errorf("%s: %v", name, findings)
		}
	}
}
