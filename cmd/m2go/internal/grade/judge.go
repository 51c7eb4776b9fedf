package grade

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/m2go/m2go/translate"
)

// These kinds of trap have verdicts of their own.
const (
	timeoutTrap   = "timeout"
	stepLimitTrap = "step limit"
)

// limitTraps tell of a limit. They are no part of what a source means, so they make no right answer.
var limitTraps = []string{timeoutTrap, stepLimitTrap, "stack overflow", "out of memory"}

// trial is one test while it is judged.
type trial struct {
	*Grader
	recorded
	test Test

	source    *translate.Program // nil if there is none, or if it is the program under test
	sourceErr error              // why m2go cannot compile it
}

func failed(verdict Verdict, cause error) Result {
	return Result{Verdict: verdict, Message: firstLine(cause.Error()), Detail: cause.Error()}
}

// judge settles the right answer before it looks at the program, so that a bad test is never held against a compiler.
func (g *Grader) judge(ctx context.Context, test Test) Result {
	t, err := g.newTrial(test)
	if err != nil {
		return failed(BadTest, err)
	}
	want, err := t.rightAnswer(ctx)
	if err != nil {
		return failed(BadTest, err)
	}
	program, err := t.program(ctx)
	if errors.As(err, new(*translate.LoadError)) {
		return failed(Refused, err)
	}
	if err != nil {
		return failed(CompilerFailed, err)
	}
	result, failure := t.check(ctx, program, want)
	if result.Verdict != Pass && !want.anyOutput {
		result.Detail = strings.TrimSpace(result.Detail + "\n" + t.Explain(ctx, failure))
		result.Message = firstLine(result.Detail)
	}
	return result
}

func (g *Grader) newTrial(test Test) (*trial, error) {
	t := &trial{Grader: g, test: test}
	err := checkRegular(test.Path)
	if err != nil {
		return nil, err
	}
	if test.Source != "" && !t.runsTheSource() {
		options := g.Load
		options.Machine = "" // that is the machine of the program under test
		t.source, t.sourceErr = translate.LoadFile(test.Source, options)
	}
	t.recorded, err = readRecorded(test)
	return t, err
}

// runsTheSource reports whether the program under test is the code of m2go's own compiler.
func (t *trial) runsTheSource() bool { return t.Compiler == nil && t.test.Source == t.test.Path }

func (t *trial) rightAnswer(ctx context.Context) (answer, error) {
	switch {
	case t.output != nil || t.trap != nil:
		return t.exactAnswer()
	case t.runsTheSource():
		return answer{anyOutput: true}, nil
	case t.test.Source == "":
		return answer{}, fmt.Errorf("there is neither %s nor a source to give the right answer", t.test.beside(outputFile))
	case t.sourceErr != nil:
		return answer{}, t.noAnswer(t.sourceErr)
	}
	return t.answerOfSource(ctx)
}

func (t *trial) noAnswer(cause error) error {
	return fmt.Errorf("there is no %s, and the source gives no answer: %w", t.test.beside(outputFile), cause)
}

// answerOfSource runs the code of m2go's own compiler.
func (t *trial) answerOfSource(ctx context.Context) (answer, error) {
	const maxOutput = 64 << 20
	output := boundedBuffer{limit: maxOutput}
	_, err := t.run(ctx, t.source, &output)
	a := answer{outputs: [][]byte{output.data}}
	var trap *translate.Trap
	switch {
	case output.overflowed:
		return a, t.noAnswer(errors.New("it writes more than 64 MiB"))
	case errors.As(err, &trap) && !slices.Contains(limitTraps, trap.Kind):
		a.trap = firstLine(trap.Error())
	case err != nil:
		return a, t.noAnswer(err)
	}
	return a, nil
}

// program returns the program under test. The error is a [*translate.LoadError], or else the compiler's.
func (t *trial) program(ctx context.Context) (*translate.Program, error) {
	if t.Compiler == nil {
		return translate.LoadFile(t.test.Path, t.Load)
	}
	name := filepath.Base(t.test.beside(".m"))
	code, err := t.Compiler.compile(ctx, t.test.Path, name, t.Timeout)
	if err != nil {
		return nil, err
	}
	return translate.Load(name, bytes.NewReader(code), t.Load)
}

func (t *trial) run(ctx context.Context, program *translate.Program, stdout io.Writer) (translate.RunResult, error) {
	return program.Run(ctx, translate.RunOptions{
		Stdin: bytes.NewReader(t.input), Stdout: stdout, Unbuffered: true, Limits: t.Limits, Timeout: t.Timeout,
	})
}

// check runs a program against an answer. The failure is of use unless the verdict is Pass.
func (t *trial) check(ctx context.Context, program *translate.Program, want answer) (Result, Failure) {
	output := checker{possible: slices.Clone(want.outputs), anyOutput: want.anyOutput}
	start := time.Now()
	ran, err := t.run(ctx, program, &output)
	result := Result{Verdict: Pass, Steps: ran.Steps, Duration: time.Since(start)}

	wanted, isRight := output.closest()
	failure := Failure{
		Program: program, Source: t.source, Input: t.input,
		Got:  Outcome{Output: output.written},
		Want: Outcome{Output: wanted, Status: want.status, Trap: want.trap},
	}
	var trap *translate.Trap
	trapped := errors.As(err, &trap)
	if trapped {
		failure.Got.Trap = firstLine(trap.Error())
	}
	switch {
	case trapped && !want.allowsTrap(trap):
		result.Verdict, result.Message, result.Detail = verdictOf(trap), failure.Got.Trap, trap.Error()
	case !isRight || !trapped && want.trap != "":
		result.Verdict = WrongOutput
	}
	return result, failure
}

func verdictOf(trap *translate.Trap) Verdict {
	switch trap.Kind {
	case timeoutTrap:
		return Timeout
	case stepLimitTrap:
		return StepLimit
	}
	return Trap
}

// boundedBuffer keeps the start of what is written to it, and fails when that is full.
type boundedBuffer struct {
	data       []byte
	limit      int
	overflowed bool
}

func (b *boundedBuffer) Write(data []byte) (int, error) {
	kept := min(len(data), b.limit-len(b.data))
	b.data = append(b.data, data[:kept]...)
	if kept < len(data) {
		b.overflowed = true
		return kept, io.ErrShortWrite
	}
	return kept, nil
}
