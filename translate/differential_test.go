package translate

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/m2go/m2go/translate/internal/emit"
	"github.com/m2go/m2go/translate/internal/ir"
)

// subject is a program to run in every mode.
type subject struct {
	name    string
	program *Program
	limits  Limits
	trials  []trial
	// long holds inputs on which the program runs for long. A package is started on them and cancelled, between its trials.
	long [][]byte
}

// trial is an input, and what the program must make of it.
type trial struct {
	input []byte
	want  result
}

type mode struct {
	name     string
	options  GoOptions
	partSize int
}

var (
	unoptimised = mode{name: "-O0", options: GoOptions{Unoptimised: true}}
	optimised   = mode{name: "optimised"}
	readable    = mode{name: "-Og", options: GoOptions{Readable: true}}
	vectorised  = mode{name: "-O2", options: GoOptions{Vectors: true}}
	asPackage   = mode{name: "package", options: GoOptions{Package: "p", Vectors: true}}
	inParts     = mode{name: "cut into parts", partSize: 24}
)

// interpreted returns a subject that must do on one input what the interpreter does.
func interpreted(t testing.TB, name string, p *Program, input string, limits Limits) subject {
	t.Helper()
	only := trial{[]byte(input), interpret(t, p, []byte(input), limits)}
	return subject{name: name, program: p, limits: limits, trials: []trial{only}}
}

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
func checkedGo(p *Program, m mode) (emit.Files, error) {
	output, err := p.output(m.options)
	if err != nil {
		return emit.Files{}, err
	}
	lowered, err := p.optimise(m.options, func(step string, lowered *ir.Program) error {
		if err := lowered.Sanity(); err != nil {
			return fmt.Errorf("after %s: %w", step, err)
		}
		return nil
	})
	if err != nil {
		return emit.Files{}, err
	}
	output.PartSize = m.partSize
	return emit.Go(lowered, output)
}

func (r result) ranOut() bool {
	return strings.HasPrefix(r.Trap, "trap: stack overflow") || strings.HasPrefix(r.Trap, "trap: out of memory") ||
		r.ranOutOfSteps()
}

func (r result) ranOutOfSteps() bool { return strings.HasPrefix(r.Trap, "trap: step limit") }

// agrees allows only for the point at which a resource runs out. A translation counts
// steps in batches, so it may meet another trap just past the limit.
func (r result) agrees(got result) bool {
	if r.ranOut() && (got.ranOut() || got.Status == 3 && r.ranOutOfSteps()) {
		return bytes.HasPrefix(r.Output, got.Output) || bytes.HasPrefix(got.Output, r.Output)
	}
	return bytes.Equal(r.Output, got.Output) && r.Status == got.Status && r.Trap == got.Trap
}

func (r result) String() string {
	return fmt.Sprintf("status %d, %q, output %.300q", r.Status, r.Trap, r.Output)
}

// newJob returns a subject's job for its translation in a mode.
func newJob(s subject, m mode, files emit.Files) job {
	// An instance has one budget of steps for all its calls.
	j := job{code: files.Main, vectors: files.Vectors, reused: s.limits.MaxSteps == 0 && bytes.Contains(files.Main, []byte("*Instance) Trial("))}
	for i, trial := range s.trials {
		if m.options.Package != "" && i < len(s.long) {
			j.requests = append(j.requests, request{Input: s.long[i], Cancel: true})
		}
		j.requests = append(j.requests, request{Input: trial.input})
	}
	return j
}

// firstFault says where the results of a job first differ from those that a subject wants, or returns nil.
func firstFault(s subject, j job, results []result) error {
	trials := s.trials
	for i, got := range results {
		if j.requests[i].Cancel {
			if got.Status == statusPanicked {
				return fmt.Errorf("cancelled on %q, it gives %v", j.requests[i].Input, got)
			}
			continue
		}
		if !trials[0].want.agrees(got) {
			return fmt.Errorf("on %.100q it gives\n\t%v\nwant\n\t%v", trials[0].input, got, trials[0].want)
		}
		trials = trials[1:]
	}
	return nil
}

const statusPanicked = 2

// disagreements translates and runs each subject in each mode. It returns, by subject, what went wrong, or "".
func disagreements(t testing.TB, subjects []subject, modes ...mode) []string {
	t.Helper()
	type owner struct{ subject, mode int }
	faults := make([]string, len(subjects))
	var jobs []job
	var owners []owner
	for i, s := range subjects {
		for j, m := range modes {
			m.options.Limits = s.limits
			files, err := checkedGo(s.program, m)
			if err != nil {
				faults[i] = fmt.Sprintf("%s: %.3000v", m.name, err)
				continue
			}
			jobs, owners = append(jobs, newJob(s, m, files)), append(owners, owner{i, j})
		}
	}
	if len(jobs) == 0 {
		return faults
	}
	results, frames := runBatch(t, jobs)
	for k, o := range owners {
		err := errors.Join(firstFault(subjects[o.subject], jobs[k], results[k]), undercharged(jobs[k].code, frames[k]))
		if err != nil {
			faults[o.subject] = fmt.Sprintf("%s: %v", modes[o.mode].name, err)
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
