// Package locate leads from a symptom to its cause: from a trap to the calls behind it, and from
// a wrong output to the first call and instruction at which a program parts from a right one.
//
// A run depends on its input alone. So nothing is recorded while a program runs, and each question
// is answered by running it again. That costs time in proportion to the run, and no memory.
package locate

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// Script is all that is needed to repeat a run.
type Script struct {
	Code      machine.Program
	File      *source.File
	Places    runtime.SourceMap
	Input     []byte
	MaxSteps  int64 // 0 for no limit
	MaxMemory int64
}

// never is a step that no run reaches.
const never = math.MaxInt64

// run is a run of a script that can be paused. Its steps are numbered from 0.
type run struct {
	*Script
	env *machine.Environment
	machine.Inspectable

	fuel  int
	ended bool
	trap  *runtime.Trap // a timeout if the context is done
}

// open returns a run that has no interpreter yet. The caller must cancel the context in the end, which releases the run.
func (s *Script) open(ctx context.Context, output io.Writer) *run {
	env := &machine.Environment{StepsLeft: never, Places: s.Places, File: s.File}
	if s.MaxSteps > 0 {
		env.StepsLeft = s.MaxSteps
	}
	env.Console.Open(bytes.NewReader(s.Input), output)
	env.Heap.Open(s.MaxMemory, false)
	context.AfterFunc(ctx, func() { env.TimeIsUp.Store(true) })
	return &run{Script: s, env: env}
}

// start returns a run that stands before its first step. If it has trapped even so, it has no interpreter.
func (s *Script) start(ctx context.Context, output io.Writer) *run {
	r := s.open(ctx, output)
	r.try(func() { r.Inspectable = s.Code.Start(r.env) })
	return r
}

// try does some of the run's work, flushes its output, and ends the run if that traps.
func (r *run) try(work func()) {
	err := runtime.Execute(&r.env.Console, func() runtime.SourceMap { return r.Places }, work)
	if err != nil {
		r.ended = true
		errors.As(err, &r.trap) // No other error is possible, since input and output are in memory.
	}
}

// drive calls advance, which works like [machine.Interpreter.Advance], until the run ends,
// stands before a step, or is paused. Without a pause function it is never paused.
func (r *run) drive(step int64, advance func(count int) (ended bool), pause func() bool) {
	r.try(func() {
		for !r.ended && r.env.Steps < step {
			if r.fuel == 0 {
				r.fuel = r.env.Refuel(r.Offset())
			}
			before := r.env.Steps
			r.ended = advance(int(min(int64(r.fuel), step-before)))
			r.fuel -= int(r.env.Steps - before)
			if pause != nil && pause() {
				return
			}
		}
	})
}

// seek runs on until it stands before a step.
func (r *run) seek(step int64) {
	if !r.ended {
		r.drive(step, r.Advance, nil)
	}
}

// lastStep returns the step that ran last, or that trapped.
func (r *run) lastStep() int64 { return r.env.Steps - 1 }

// metLimit reports whether a resource ended the run, so that it has not shown all that it would do.
func (r *run) metLimit() bool {
	limits := []runtime.TrapKind{runtime.StepLimit, runtime.StackOverflow, runtime.OutOfMemory, machine.Timeout}
	return r.trap != nil && slices.Contains(limits, r.trap.Kind)
}

// patience returns the step by which a program must have done what the right one did in a number of steps.
// No compiler's code is that much slower than another's, so a program that takes longer is taken to be stuck.
func patience(steps int64) int64 { return 100*steps + 1_000_000 }
