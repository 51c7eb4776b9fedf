package translate

import (
	"bytes"
	"errors"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/m2go/m2go/translate/internal/random"
)

var (
	standardLibrary = importer.Default()
	importing       sync.Mutex
)

func typeCheck(code []byte) error {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "prog.go", code, parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	importing.Lock()
	defer importing.Unlock()
	_, err = (&types.Config{Importer: standardLibrary, GoVersion: "go1.22"}).Check("p", files, []*ast.File{file}, nil)
	return err
}

// exercise requires a file to be refused with a reason, or to work in every tool.
func exercise(t *testing.T, name string, data []byte, options LoadOptions) {
	listing(t, name, data, options)
	p, err := Load(name, bytes.NewReader(data), options)
	if err != nil {
		if refused := new(LoadError); !errors.As(err, &refused) || len(refused.Findings) == 0 {
			t.Fatalf("the error is no refusal: %v", err)
		}
		return
	}
	limits := Limits{MaxSteps: 2000, MaxMemory: 1 << 20}
	interpret(t, p, []byte(random.Inputs(0, 1)[0]), limits)
	if !strings.HasPrefix(p.Graph(), "digraph") {
		t.Error("the graph is not DOT")
	}
	// Byte code that looks like text, or like a damaged file, is refused on purpose.
	if err := roundTrip(p, options); err != nil && !strings.Contains(err.Error(), "its byte code is refused") {
		t.Error(err)
	}
	for _, options := range []GoOptions{{}, {Readable: true}, {Unoptimised: true, Limits: limits}, {Package: "p", Lines: true, Vectors: true}} {
		files, err := checkedGo(p, mode{options: options})
		if err == nil {
			err = typeCheck(files.Main)
		}
		if err != nil {
			t.Fatalf("%+v: %v", options, err)
		}
	}
}

// fuzzFormat seeds a format with a few programs of the corpus. The flag selects a machine's other edition.
func fuzzFormat(f *testing.F, extension string, binary bool, machines ...string) {
	const seeds = 6
	added := 0
	for _, e := range corpus(f) {
		if e.program.Machine() != machines[0] || len(e.text) > 1500 || added == seeds {
			continue
		}
		data := []byte(e.text)
		if added++; binary {
			data, _ = e.program.ByteCode(true)
		}
		f.Add(data, false)
	}
	f.Fuzz(func(t *testing.T, data []byte, otherEdition bool) {
		options := LoadOptions{Machine: machines[0]}
		if otherEdition {
			options.Machine = machines[len(machines)-1]
		}
		exercise(t, "fuzz"+extension, data, options)
	})
}

func FuzzMByteCode(f *testing.F)      { fuzzFormat(f, ".m", true, "m") }
func FuzzMAssembly(f *testing.F)      { fuzzFormat(f, ".i", false, "m") }
func FuzzCMinus(f *testing.F)         { fuzzFormat(f, ".cm", false, "cminus") }
func FuzzSysY(f *testing.F)           { fuzzFormat(f, ".sy", false, "sysy") }
func FuzzMachByteCode(f *testing.F)   { fuzzFormat(f, ".m", true, "mach") }
func FuzzMachAssembly(f *testing.F)   { fuzzFormat(f, ".ma", false, "mach") }
func FuzzMSM(f *testing.F)            { fuzzFormat(f, ".msm", false, "msm") }
func FuzzRStackByteCode(f *testing.F) { fuzzFormat(f, ".bin", true, "rstack", "rstack-0.12") }
func FuzzRStackAssembly(f *testing.F) { fuzzFormat(f, ".rsa", false, "rstack", "rstack-0.12") }
func FuzzTaggedByteCode(f *testing.F) { fuzzFormat(f, ".bytecode", true, "tagged", "tagged-2023") }
func FuzzTaggedAssembly(f *testing.F) { fuzzFormat(f, ".asm", false, "tagged", "tagged-2023") }

func FuzzHeader(f *testing.F) {
	f.Add([]byte(DefsHeader()))
	f.Add([]byte("#define M_SIZE_INTEGER (1<<1) // two\nenum op { MS_START = 'a', MS_FUNCTION, MS_END = MS_START + 0x10, M_RETURN };"))
	f.Fuzz(func(t *testing.T, header []byte) {
		options := LoadOptions{DefsFile: filepath.Join(t.TempDir(), "defs.h")}
		writeTestFile(t, options.DefsFile, string(header))
		exercise(t, "fuzz.cm", []byte("void main(void) { }"), options)
	})
}

// FuzzMutants compares interpreter and binary on damaged byte code. A build is slow, so each input makes several mutants.
func FuzzMutants(f *testing.F) {
	f.Add(uint64(1), []byte("\x00\x90\x01\x01\x10\xff\x00\x70\x03\x00\x50\x02\x00\x30\x01\x00\x41\xfe"))
	f.Fuzz(func(t *testing.T, seed uint64, edits []byte) {
		var subjects []subject
		for i, g := range random.Generators {
			p := mustLoad(t, "random"+g.Extension, g.Program(seed), LoadOptions{Machine: g.Machine})
			if mutant := mutate(p, edits[min(len(edits), i%3*3):]); mutant != nil {
				subjects = append(subjects, newSubject(t, g.Machine, mutant, random.Inputs(seed, 5), Limits{}))
			}
		}
		compareModes(t, subjects, unoptimised, optimised)
	})
}
