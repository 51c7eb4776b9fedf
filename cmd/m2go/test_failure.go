package main

import (
	"context"
	"strings"
	"time"

	"github.com/m2go/m2go/cmd/m2go/internal/grade"
)

// explainFailure says what diff would. The search for the fault has the time of one more run.
func (c *cli) explainFailure(ctx context.Context, failure grade.Failure, timeout time.Duration) string {
	var lines []string
	got, want := outcomeOf(failure.Got), outcomeOf(failure.Want)
	what, shown := firstDifference(&got, &want, true)
	if what != "" {
		lines = append(lines, what, "    got:  "+shown[0], "    want: "+shown[1])
	}
	warnings := failure.Program.Warnings()
	for _, warning := range warnings[:min(len(warnings), 3)] {
		lines = append(lines, warning.String())
	}
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	if failure.Source != nil {
		lines = append(lines, locateFault(ctx, failure.Program, failure.Source, failure.Input, c.limits()))
	}
	return strings.Join(lines, "\n")
}

func outcomeOf(run grade.Outcome) outcome {
	if run.Trap != "" {
		return outcome{output: run.Output, status: statusTrapped, message: run.Trap}
	}
	return outcome{output: run.Output, status: run.Status}
}
