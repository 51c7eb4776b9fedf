// Package grade runs folders of programs on the interpreter, perhaps after a student's
// compiler has compiled them, gives each a verdict, and writes reports of the verdicts.
//
// [Find] collects the tests, [Grader.Run] judges them, and [ReportFor] chooses a report's format.
package grade

import (
	"context"
	"sync"
	"time"

	"github.com/m2go/m2go/translate"
)

// Verdict is the judgement on one test.
type Verdict string

// The verdicts.
const (
	Pass           Verdict = "pass"
	WrongOutput    Verdict = "wrong output"
	Trap           Verdict = "trap"
	Refused        Verdict = "refused"
	CompilerFailed Verdict = "compiler failed"
	Timeout        Verdict = "timeout"
	StepLimit      Verdict = "step limit"
	BadTest        Verdict = "bad test"
)

// verdicts has the order in which a summary counts them.
var verdicts = []Verdict{Pass, WrongOutput, Trap, Refused, CompilerFailed, Timeout, StepLimit, BadTest}

// Result is how one test went. Its texts hold no control characters, except for the tabs and newlines of Detail.
type Result struct {
	Name     string
	Verdict  Verdict
	Steps    int64         // the instructions that the program ran
	Duration time.Duration // of that run
	Message  string        // the cause of a failure, in one line
	Detail   string        // all that is known of a failure
}

// Grader says how tests are run.
type Grader struct {
	Load     translate.LoadOptions
	Limits   translate.Limits
	Timeout  time.Duration // for each compilation and each run; 0 is no limit
	Jobs     int           // how many tests run at once
	Compiler *Compiler     // nil if the programs run as they are
	// ExitStatus makes the result of every program its exit status, as that of SysY always is.
	ExitStatus bool

	// Explain describes a failed run. It is called from several goroutines at once.
	Explain func(context.Context, Failure) string
}

// Failure is a run that did not give the right answer.
type Failure struct {
	Program   *translate.Program
	Source    *translate.Program // what Program was compiled from, or nil
	Input     []byte
	Got, Want Outcome
}

// Outcome is what a run wrote, and how it ended.
type Outcome struct {
	Output []byte
	Status int
	Trap   string // the trap line, or ""
}

// Run judges the tests, and returns their results in the same order. It calls finished, never
// twice at once, with the index and the result of each test that ends. If the context ends, so does the work.
func (g *Grader) Run(ctx context.Context, tests []Test, finished func(int, Result)) []Result {
	waiting := make(chan int, len(tests))
	for i := range tests {
		waiting <- i
	}
	close(waiting)

	results := make([]Result, len(tests))
	var finishing sync.Mutex
	var workers sync.WaitGroup
	for range min(g.Jobs, len(tests)) {
		workers.Go(func() {
			for i := range waiting {
				result := g.judge(ctx, tests[i])
				if ctx.Err() != nil {
					return // the result tells of the interruption, and not of the program
				}
				results[i] = result.fitToShow(tests[i].Path)
				finishing.Lock()
				finished(i, results[i])
				finishing.Unlock()
			}
		})
	}
	workers.Wait()
	return results
}
