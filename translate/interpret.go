package translate

import (
	"context"
	"errors"
	"io"
	"math"
	"time"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// RunOptions says how to interpret a program. The zero value gives it no input and discards its output.
type RunOptions struct {
	Stdin  io.Reader
	Stdout io.Writer
	Limits Limits

	// Timeout, if positive, ends the run with a trap of the kind "timeout". It cannot end a read or a write that blocks.
	Timeout time.Duration
	// Unbuffered passes output on early, so that Stdout can stop the run by failing:
	// at once, or on the tagged machine without ExactSteps within 65,536 instructions.
	Unbuffered bool
	// ExactSteps has the tagged machine run one instruction at a time, which is slower. Without it, [RunResult.Steps]
	// is 0 there after a trap other than the step limit or the timeout. The other machines always count exactly.
	ExactSteps bool

	// Trace, if not nil, gets a line for each instruction with the top of the stack.
	Trace io.Writer
	// TraceFrames makes those lines show whole frames.
	TraceFrames bool
	// TraceCalls makes the trace show calls and returns, in place of instructions.
	TraceCalls bool
	// TraceFunction, if not empty, limits the trace to the function with that name, which must exist.
	TraceFunction string
}

// Trap is the error of a program that did something its machine forbids.
type Trap struct {
	Kind     string // such as "division by zero"; the manual lists them
	Detail   string // the values at fault, such as "5, length 5"
	Function string // empty on a machine without functions
	Offset   int    // of the instruction, in the bare byte code
	File     string // the base name of the program's file
	Line     int    // the line in File, or 0 in byte code
	Hint     string // a likely cause that lies outside the program
}

// Error returns the trap line, just as a translation of the program prints it.
func (t *Trap) Error() string {
	return (&runtime.Trap{
		Kind: runtime.TrapKind(t.Kind), Detail: t.Detail, Function: t.Function,
		Offset: t.Offset, File: t.File, Line: t.Line, Hint: t.Hint,
	}).Error()
}

// RunResult tells how far a run came.
type RunResult struct {
	Steps int64 // the instructions that were started, one that trapped too
	// Value is the integer that the start function of an M program returned, and otherwise 0.
	// With --exit-status its low eight bits are the exit status.
	Value int32

	uncounted bool
}

// Interpret is [Program.Run] without its result.
func (p *Program) Interpret(ctx context.Context, options RunOptions) error {
	_, err := p.Run(ctx, options)
	return err
}

// Run runs the program in its machine's reference interpreter. The error is a [*Trap] if the program traps,
// the context's error if that is done first, or an error of I/O. The result is valid in each case.
func (p *Program) Run(ctx context.Context, options RunOptions) (RunResult, error) {
	filter, err := p.traceFilter(options)
	if err != nil {
		return RunResult{}, err
	}
	options.Stdout, options.Trace = keptApart(options.Stdout, options.Trace)
	env := &machine.Environment{
		StepsLeft: math.MaxInt64, Places: p.places, File: p.file,
		TraceTo: options.Trace, TraceFilter: filter, WholeFrames: options.TraceFrames,
	}
	if options.Limits.MaxSteps > 0 {
		env.StepsLeft = options.Limits.MaxSteps
	}
	if options.Timeout > 0 {
		timer := time.AfterFunc(options.Timeout, func() { env.TimeIsUp.Store(true) })
		defer timer.Stop()
	}
	env.Unbuffered, env.ExactSteps = options.Unbuffered, options.ExactSteps
	env.Console.Open(options.Stdin, options.Stdout)
	env.Heap.Open(options.Limits.memory(), false)
	var value int32
	err = env.Interrupt.During(ctx, func() error {
		return runtime.Execute(&env.Console, func() runtime.SourceMap { return p.places }, func() { value = p.evaluate(env) })
	})
	var t *runtime.Trap
	if errors.As(err, &t) {
		err = publicTrap(t)
	}
	return RunResult{Steps: max(env.Steps, 0), Value: value, uncounted: env.Steps == machine.Uncounted}, err
}

// evaluate interprets the program, and returns its result if its machine has results.
func (p *Program) evaluate(env *machine.Environment) int32 {
	if code, hasResult := p.code.(machine.Evaluator); hasResult {
		return code.Evaluate(env)
	}
	p.code.Interpret(env)
	return 0
}

func publicTrap(t *runtime.Trap) *Trap {
	return &Trap{string(t.Kind), t.Detail, t.Function, t.Offset, t.File, t.Line, t.Hint}
}
