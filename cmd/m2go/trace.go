package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/m2go/m2go/translate"
)

// tracing holds the flags that show what the interpreter does.
type tracing struct {
	instructions, frames, calls bool
	function                    string
	backtrace                   bool
}

func (t *tracing) addFlags(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVarP(&t.instructions, "trace", "t", false, "interpret, and trace to standard error")
	flags.BoolVarP(&t.frames, "trace-frames", "T", false, "like -t, with whole frames")
	flags.BoolVar(&t.calls, "trace-calls", false, "like -t, with only calls and returns")
	flags.StringVar(&t.function, "trace-function", "", "like -t, in the function `NAME` alone")
	flags.BoolVar(&t.backtrace, "backtrace", false,
		"interpret, and follow a trap with the calls that led to it (default on a terminal)")
}

func (t *tracing) traces() bool { return t.instructions || t.frames || t.calls || t.function != "" }

// needsInterpreter reports whether a flag implies --interp.
func (t *tracing) needsInterpreter() bool { return t.traces() || t.backtrace }

// apply sets the options of a run, and settles whether a trap gets a backtrace.
func (t *tracing) apply(command *cobra.Command, options *translate.RunOptions) {
	if t.traces() {
		options.Trace, options.TraceFrames, options.TraceCalls, options.TraceFunction = os.Stderr, t.frames, t.calls, t.function
	}
	if !command.Flags().Changed("backtrace") {
		t.backtrace = isTerminal(os.Stderr)
	}
}

// runner is [translate.Program.Run], or something like it.
type runner func(context.Context, *translate.Program, translate.RunOptions) (translate.RunResult, error)

// run interprets a program, and follows a trap with any backtrace.
func (t *tracing) run(ctx context.Context, program *translate.Program, options translate.RunOptions, run runner) error {
	var input recording
	if t.backtrace {
		options.Stdin = io.TeeReader(options.Stdin, &input)
	}
	result, err := run(ctx, program, options)
	if !t.backtrace || !errors.As(err, new(*translate.Trap)) {
		return err
	}
	fmt.Fprintln(os.Stderr, err) // The backtrace may take longer than the run did.
	if input.overflowed {
		say("there is no backtrace, since the program read more than 256 MiB")
		return exitStatus(statusTrapped)
	}
	backtrace, err := program.Backtrace(ctx, input.data, options.Limits, result)
	if err != nil {
		return err
	}
	fmt.Fprint(os.Stderr, backtrace)
	return exitStatus(statusTrapped)
}

// maxRecorded bounds the input that is kept for a backtrace, so that a filter may run for ever.
const maxRecorded = 256 << 20

// recording keeps what is written to it, unless that is too much.
type recording struct {
	data       []byte
	overflowed bool
}

func (r *recording) Write(data []byte) (int, error) {
	if r.overflowed || len(r.data)+len(data) > maxRecorded {
		r.data, r.overflowed = nil, true
	} else {
		r.data = append(r.data, data...)
	}
	return len(data), nil
}
