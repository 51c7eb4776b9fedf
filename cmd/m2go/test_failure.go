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
	d := firstDifference(&got, &want, false)
	if d.what != "" && !d.uncertain {
		lines = append(lines, d.what, "    got:  "+d.shown[0], "    want: "+d.shown[1])
	}
	warnings := failure.Program.Warnings()
	for _, warning := range warnings[:min(len(warnings), 3)] {
		lines = append(lines, warning.String())
	}
	if failure.Source != nil {
		lines = append(lines, c.locateFault(ctx, failure, timeout))
	}
	return strings.Join(lines, "\n")
}

// locateFault returns what diff says of the cause, without a final newline, or "" if it finds none.
// A program that never ends needs no limit on steps, so long as the right one ends.
func (c *cli) locateFault(ctx context.Context, failure grade.Failure, timeout time.Duration) string {
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	fault, err := failure.Program.Locate(ctx, failure.Source, failure.Input, c.limits())
	switch {
	case err != nil:
		return "the search for the fault ran out of time; m2go diff takes as long as it needs"
	case fault == nil:
		return ""
	}
	return strings.TrimSuffix(fault.String(), "\n")
}

func outcomeOf(run grade.Outcome) outcome {
	if run.Trap != "" {
		return outcome{output: run.Output, status: statusTrapped, message: run.Trap}
	}
	return outcome{output: run.Output, status: run.Status}
}
