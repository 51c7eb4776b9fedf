package grade

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/m2go/m2go/translate"
)

// trial is one test while it is judged.
type trial struct {
	*Grader
	recorded
	test      Test
	ofCode    translate.LoadOptions
	hasStatus bool // the program's result is its exit status

	source    *translate.Program // nil if there is none
	sourceErr error              // why m2go cannot compile it
}

func (g *Grader) newTrial(test Test) (*trial, error) {
	t := &trial{Grader: g, test: test}
	err := checkRegular(test.Path)
	if err != nil {
		return nil, err
	}
	// The machine that the user names is that of the code, unless it is a language.
	ofSource := g.Load
	t.ofCode = g.Load
	switch {
	case !isLanguage(g.Load.Machine):
		ofSource.Machine = ""
	case g.Compiler != nil:
		t.test.Source, t.ofCode.Machine = test.Path, "m"
	case test.Source != "" && test.Source != test.Path:
		t.ofCode.Machine = "m"
	}
	if t.runsTheSource() {
		ofSource = t.ofCode
	}
	if t.test.Source != "" {
		t.source, t.sourceErr = translate.LoadFile(t.test.Source, ofSource)
	}
	if g.Compiler != nil && t.test.Source != "" {
		t.ofCode.Machine = cmp.Or(t.ofCode.Machine, "m")
	}
	t.recorded, err = readRecorded(test)
	// The name tells, since m2go may refuse a source that the student's compiler takes.
	isSysY := g.Load.Machine == "sysy" || strings.EqualFold(filepath.Ext(t.test.Source), ".sy")
	t.hasStatus = g.ExitStatus || isSysY || t.status != nil
	return t, err
}

func isLanguage(machine string) bool {
	return slices.ContainsFunc(formats, func(f translate.Format) bool { return f.Machine == machine && f.Kind == translate.Source })
}

// runsTheSource reports whether the program under test is the code of m2go's own compiler.
func (t *trial) runsTheSource() bool { return t.Compiler == nil && t.test.Source == t.test.Path }

// errNotCompiled keeps a compiler that only copies its input from getting the marks of m2go's own.
var errNotCompiled = errors.New("the compiler wrote source, and must write byte code or assembly")

// program returns the program under test. The error is a [*translate.LoadError], errNotCompiled, or else the compiler's.
func (t *trial) program(ctx context.Context) (*translate.Program, error) {
	if t.runsTheSource() {
		return t.source, t.sourceErr
	}
	if t.Compiler == nil {
		return translate.LoadFile(t.test.Path, t.ofCode)
	}
	name := filepath.Base(stem(t.test.Path)) + ".m"
	code, err := t.Compiler.compile(ctx, t.test.Path, name, t.Timeout)
	if err != nil {
		return nil, err
	}
	program, err := translate.Load(name, bytes.NewReader(code), t.ofCode)
	if err == nil && isLanguage(program.Machine()) {
		return nil, errNotCompiled
	}
	return program, err
}

func (t *trial) run(ctx context.Context, program *translate.Program, stdout io.Writer) (translate.RunResult, error) {
	return program.Run(ctx, translate.RunOptions{
		Stdin: bytes.NewReader(t.input), Stdout: stdout, Unbuffered: true, ExactSteps: true, Limits: t.Limits, Timeout: t.Timeout,
	})
}

func (t *trial) statusOf(result translate.RunResult) int {
	if !t.hasStatus {
		return 0
	}
	return int(uint8(result.Value))
}
