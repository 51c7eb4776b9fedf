package grade

import (
	"context"
	"errors"
	"fmt"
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

// IsLimit reports whether a kind of trap tells of a resource that ran out, which is no part of what a program means.
func IsLimit(kind string) bool {
	return slices.Contains([]string{timeoutTrap, stepLimitTrap, "stack overflow", "out of memory"}, kind)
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
	if errors.As(err, new(*translate.LoadError)) || errors.Is(err, errNotCompiled) {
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
	if result.Verdict == WrongOutput && t.output != nil && failure.Source != nil && t.sourceVerdict(ctx, want) == WrongOutput {
		result.Detail += "\nthe code of m2go's own compiler fails too, so check " + test.beside(outputFile)
	}
	return result
}

// sourceVerdict judges the code of m2go's own compiler.
func (t *trial) sourceVerdict(ctx context.Context, want answer) Verdict {
	if t.source == nil {
		return Refused
	}
	result, _ := t.check(ctx, t.source, want)
	return result.Verdict
}

// rightAnswer takes each part of the answer from its file, and from the source where there is no NAME.out.
func (t *trial) rightAnswer(ctx context.Context) (answer, error) {
	if t.output != nil {
		return t.withEnding(t.recordedAnswer(ctx))
	}
	unknown := answer{anyOutput: true, anyStatus: true}
	if t.runsTheSource() {
		return t.withEnding(unknown)
	}
	a, err := t.answerOfSource(ctx)
	switch {
	case err == nil:
		return t.withEnding(a)
	case t.trap != nil || t.status != nil:
		return t.withEnding(unknown) // the test is about the ending alone
	}
	return a, err
}

// recordedAnswer reads NAME.out. An exact output that ends in a small number looks like the contest's form,
// and the source tells which it is.
func (t *trial) recordedAnswer(ctx context.Context) answer {
	exact := t.exactAnswer()
	contest, isContest := t.contestAnswer()
	if isContest && t.hasStatus && t.sourceVerdict(ctx, exact) != Pass {
		return contest
	}
	return exact
}

func (t *trial) noAnswer(cause error) error {
	return fmt.Errorf("there is no %s, and the source gives no answer: %w", t.test.beside(outputFile), cause)
}

// answerOfSource runs the code of m2go's own compiler.
func (t *trial) answerOfSource(ctx context.Context) (answer, error) {
	switch {
	case t.test.Source == "":
		return answer{}, fmt.Errorf("there is neither %s nor a source to give the right answer", t.test.beside(outputFile))
	case t.sourceErr != nil:
		return answer{}, t.noAnswer(t.sourceErr)
	}
	const maxOutput = 64 << 20
	output := boundedBuffer{limit: maxOutput}
	ran, err := t.run(ctx, t.source, &output)
	a := answer{outputs: [][]byte{output.data}, status: t.statusOf(ran)}
	var trap *translate.Trap
	switch {
	case output.overflowed:
		return a, t.noAnswer(errors.New("it writes more than 64 MiB"))
	case errors.As(err, &trap) && !IsLimit(trap.Kind):
		a.requireTrap(trap.Error())
	case err != nil:
		return a, t.noAnswer(err)
	}
	return a, nil
}

// check runs a program against an answer. The failure is of use unless the verdict is Pass.
func (t *trial) check(ctx context.Context, program *translate.Program, want answer) (Result, Failure) {
	output := checker{possible: slices.Clone(want.outputs), anyOutput: want.anyOutput}
	start := time.Now()
	ran, err := t.run(ctx, program, &output)
	result := Result{Verdict: Pass, Steps: ran.Steps, Duration: time.Since(start)}

	status := t.statusOf(ran)
	if want.anyStatus {
		want.status = status
	}
	wanted, isRight := output.closest()
	failure := Failure{
		Program: program, Input: t.input,
		Got:  Outcome{Output: output.written, Status: status},
		Want: Outcome{Output: wanted, Status: want.status, Trap: want.trapLine()},
	}
	if !t.runsTheSource() {
		failure.Source = t.source
	}
	var trap *translate.Trap
	trapped := errors.As(err, &trap)
	if trapped {
		failure.Got.Trap = firstLine(trap.Error())
	}
	switch {
	case trapped && !want.allowsTrap(trap):
		result.Verdict, result.Message, result.Detail = verdictOf(trap), failure.Got.Trap, trap.Error()
	case !isRight || !trapped && (want.traps || status != want.status):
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
