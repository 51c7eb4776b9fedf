package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/m2go/m2go/cmd/m2go/internal/grade"
	"github.com/m2go/m2go/translate"
)

// meter holds the flags that bound and measure a run of the interpreter.
type meter struct {
	timeout duration
	count   bool
}

func (m *meter) addFlags(command *cobra.Command) {
	command.Flags().Var(&m.timeout, "timeout", "with --interp, trap after this `TIME`, such as 5s (default no limit)")
	command.Flags().BoolVar(&m.count, "count", false, "with --interp, say how many instructions ran")
}

// run interprets a program. The interpreter keeps its own time, except while it is blocked.
func (m *meter) run(ctx context.Context, program *translate.Program, options translate.RunOptions) (translate.RunResult, error) {
	options.Timeout, options.ExactSteps = time.Duration(m.timeout), m.count
	var blocked <-chan time.Time
	if options.Timeout > 0 {
		blocked = time.After(options.Timeout + 2*time.Second)
	}
	var result translate.RunResult
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = program.Run(ctx, options)
		done <- err
	}()
	select {
	case err := <-done:
		if m.count {
			return result, withCount(err, result.Steps)
		}
		return result, err
	case <-blocked:
		fmt.Fprintln(os.Stderr, "trap: timeout (in a read or a write that blocks)")
		return translate.RunResult{}, exitStatus(statusTrapped)
	}
}

// withCount tells how many instructions ran. That comes after any trap, whose line stays the first on standard error.
func withCount(ending error, steps int64) error {
	if errors.As(ending, new(*translate.Trap)) {
		return fmt.Errorf("%w\nm2go: %s", ending, grade.Instructions(steps))
	}
	say(grade.Instructions(steps))
	return ending
}
