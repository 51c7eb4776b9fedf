package translate

import (
	"bytes"
	"context"
	"encoding/json"

	"github.com/m2go/m2go/translate/internal/locate"
)

// Backtrace tells how a run came to its last instruction, as lines for people: the calls that had not returned, with
// their arguments as they were passed, and the last few instructions. It is empty if no instruction was started.
//
// It repeats the run twice, so it needs the input that the run read, its limits and its result. The only error is the context's.
func (p *Program) Backtrace(ctx context.Context, input []byte, limits Limits, result RunResult) (string, error) {
	if result.uncounted {
		// This run ends in the same trap, unless the context ends first.
		result, _ = p.Run(ctx, RunOptions{Stdin: bytes.NewReader(input), Limits: limits, ExactSteps: true})
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	trace, err := p.script(input, limits).Backtrace(ctx, result.Steps-1)
	if trace == nil || err != nil {
		return "", err
	}
	return trace.String(), nil
}

// Fault is the place at which a program parts from a right one.
type Fault struct{ found *locate.Fault }

// String explains the fault, as lines for people.
func (f *Fault) String() string { return f.found.String() }

// MarshalJSON returns the fault as m2go diff --json shows it.
func (f *Fault) MarshalJSON() ([]byte, error) { return json.Marshal(f.found) }

// Locate runs the program beside a right one, such as the source that it was compiled from, and finds the innermost
// first call that goes wrong. Where calls do not line up, it finds the instruction that writes the first wrong byte.
// It returns nil if it finds no fault. The only error is the context's.
//
// It is meant for programs whose results are known to differ, since two that are right may well differ in their calls.
// Its memory does not grow with the length of the runs.
func (p *Program) Locate(ctx context.Context, right *Program, input []byte, limits Limits) (*Fault, error) {
	found, err := locate.Compare(ctx, p.script(input, limits), right.script(input, limits))
	if found == nil || err != nil {
		return nil, err
	}
	return &Fault{found}, nil
}

func (p *Program) script(input []byte, limits Limits) *locate.Script {
	return &locate.Script{
		Code: p.code, File: p.file, Places: p.places, Input: input, MaxSteps: limits.MaxSteps, MaxMemory: limits.memory(),
	}
}
