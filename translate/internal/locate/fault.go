package locate

import (
	"context"
	"fmt"
	"strings"

	"github.com/m2go/m2go/translate/internal/machine/m"
)

// Fault is where a program parts from the right one. Each part may be missing.
type Fault struct {
	Call        *Finding `json:"call,omitempty"`        // the innermost first call that goes wrong
	Instruction *Finding `json:"instruction,omitempty"` // the first in that call to handle a wrong value
	Output      *Finding `json:"output,omitempty"`      // what wrote the first wrong byte, where calls do not line up
}

// Finding is something that a program does, and should not.
type Finding struct {
	Message string `json:"message"`
	Place          // in the program
	Right   *Place `json:"right,omitempty"` // where the right program is at that time
	// Jumps are the last few that the program has met since its last right store, and RightJumps those of the right one.
	Jumps      []Jump `json:"jumps,omitempty"`
	RightJumps []Jump `json:"rightJumps,omitempty"`

	Backtrace *Backtrace `json:"backtrace,omitempty"`

	step int64
}

// Jump is a jump that control has met.
type Jump struct {
	Place
	Text  string `json:"instruction"`
	Taken bool   `json:"taken"`
}

// Compare locates the first fault of a program, given a right one. It returns nil if it finds none.
//
// It narrows the fault down in two rounds. The first compares what every correct compiler must agree on:
// calls, results, output, and what arrays and globals hold at those times. The second goes through the one call that
// is to blame, value by value. Programs that share no functions can only be compared by their output.
func Compare(ctx context.Context, program, right *Script) (*Fault, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	fault := &Fault{}
	parting := compareCalls(ctx, program, right)
	if parting != nil {
		fault.Call = &parting.Finding
		fault.Instruction = compareValues(ctx, program, right, parting)
	}
	if fault.Instruction == nil || !parting.linedUp {
		fault.Output = compareOutput(ctx, program, right)
	}
	if *fault == (Fault{}) || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	for _, finding := range []*Finding{fault.Instruction, fault.Output} {
		if finding == nil {
			continue
		}
		var err error
		finding.Backtrace, err = program.Backtrace(ctx, finding.step)
		if err != nil {
			return nil, err
		}
	}
	return fault, nil
}

// String returns the fault as lines of text.
func (f *Fault) String() string {
	var text strings.Builder
	if f.Call != nil {
		text.WriteString(f.Call.String())
	}
	if f.Instruction != nil {
		text.WriteString(f.Instruction.String() + f.Instruction.Backtrace.String())
	}
	switch {
	case f.Output == nil:
	case f.Instruction != nil:
		text.WriteString(f.Output.String() + f.Output.Backtrace.calls()) // More instructions would bury those that matter.
	default:
		text.WriteString(f.Output.String() + f.Output.Backtrace.String())
	}
	return text.String()
}

// String returns the finding as lines of text, without its backtrace.
func (f *Finding) String() string {
	text := f.Message + "\n" + f.Right.indentedLine()
	if len(f.Jumps)+len(f.RightJumps) > 0 {
		text += "    its last jumps:   " + showJumps(f.Jumps) + "\n    the right code's: " + showJumps(f.RightJumps) + "\n"
	}
	return text
}

func showJumps(jumps []Jump) string {
	if len(jumps) == 0 {
		return "none"
	}
	var shown []string
	for _, jump := range jumps {
		text := fmt.Sprintf("%s at offset %d", jump.Text, jump.Offset)
		if jump.Line > 0 {
			text = fmt.Sprintf("%s on line %d", jump.Text, jump.Line)
		}
		if !jump.Taken {
			text += " (not taken)"
		}
		shown = append(shown, text)
	}
	return strings.Join(shown, ", ")
}

// asM returns both programs if they are programs of M.
func asM(program, right *Script) (programCode, rightCode *m.Program, ok bool) {
	programCode, programIsM := program.Code.(*m.Program)
	rightCode, rightIsM := right.Code.(*m.Program)
	return programCode, rightCode, programIsM && rightIsM
}
