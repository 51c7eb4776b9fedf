package translate

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/m2go/m2go/translate/internal/ir"
)

// subject is a program to run in every mode.
type subject struct {
	name       string
	program    *Program
	input      []byte
	limits     Limits
	want       result
	noInlining bool // by Go's compiler, which then takes a quarter of the time
}

type mode struct {
	name    string
	options GoOptions
}

var (
	unoptimised = mode{"-O0", GoOptions{Unoptimised: true}}
	optimised   = mode{"optimised", GoOptions{}}
	asPackage   = mode{"package", GoOptions{Package: "p"}}
)

func interpret(t testing.TB, p *Program, input []byte, limits Limits) result {
	t.Helper()
	var output bytes.Buffer
	err := p.Interpret(t.Context(), RunOptions{Stdin: bytes.NewReader(input), Stdout: &output, Limits: limits})
	switch {
	case errors.As(err, new(*Trap)):
		return result{output.Bytes(), 3, err.Error()}
	case err != nil:
		t.Fatal(err)
	}
	return result{Output: output.Bytes()}
}

// checkedGo translates, and checks the IR after every step.
func checkedGo(p *Program, options GoOptions) ([]byte, error) {
	return p.translate(options, func(step string, lowered *ir.Program) error {
		if err := lowered.Sanity(); err != nil {
			return fmt.Errorf("after %s: %w", step, err)
		}
		return nil
	})
}

func (r result) ranOut() bool {
	return strings.HasPrefix(r.Trap, "trap: stack overflow") || strings.HasPrefix(r.Trap, "trap: out of memory") ||
		strings.HasPrefix(r.Trap, "trap: step limit")
}

// agrees allows only for the point at which a resource runs out. A translation counts
// steps in batches, so it may meet another trap just past the limit.
func (r result) agrees(got result) bool {
	if r.ranOut() && (got.ranOut() || got.Status == 3 && strings.HasPrefix(r.Trap, "trap: step limit")) {
		return bytes.HasPrefix(r.Output, got.Output) || bytes.HasPrefix(got.Output, r.Output)
	}
	return bytes.Equal(r.Output, got.Output) && r.Status == got.Status && r.Trap == got.Trap
}

func (r result) String() string {
	return fmt.Sprintf("status %d, %q, output %.300q", r.Status, r.Trap, r.Output)
}

// disagreements translates and runs each subject in each mode. It returns, by subject, what went wrong, or "".
func disagreements(t testing.TB, subjects []subject, modes ...mode) []string {
	t.Helper()
	faults := make([]string, len(subjects))
	var jobs []job
	var owners [][2]int
	for i, s := range subjects {
		for j, m := range modes {
			m.options.Limits = s.limits
			if code, err := checkedGo(s.program, m.options); err != nil {
				faults[i] = fmt.Sprintf("%s: %.3000v", m.name, err)
			} else {
				jobs, owners = append(jobs, job{code, s.input}), append(owners, [2]int{i, j})
			}
		}
	}
	if len(jobs) == 0 {
		return faults
	}
	compilerFlags := ""
	if !slices.ContainsFunc(subjects, func(s subject) bool { return !s.noInlining }) {
		compilerFlags = "-l"
	}
	for k, got := range runBatch(t, jobs, compilerFlags) {
		if i, j := owners[k][0], owners[k][1]; !subjects[i].want.agrees(got) {
			faults[i] = fmt.Sprintf("%s gives\n\t%v\nwant\n\t%v", modes[j].name, got, subjects[i].want)
		}
	}
	return faults
}

func compareModes(t testing.TB, subjects []subject, modes ...mode) {
	t.Helper()
	for i, fault := range disagreements(t, subjects, modes...) {
		if fault != "" {
			t.Errorf("%s: %s", subjects[i].name, fault)
		}
	}
}

func mustLoad(t testing.TB, name, text string, options LoadOptions) *Program {
	t.Helper()
	p, err := Load(name, strings.NewReader(text), options)
	if err != nil {
		t.Fatalf("%v\nin\n%.2000s", err, text)
	}
	return p
}
