package locate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/machine/m"
	"github.com/m2go/m2go/translate/internal/source"
)

const (
	// shownInstructions covers a typical statement.
	shownInstructions = 8
	// Of a function that is on the stack many times, these many of the innermost and the outermost calls are shown.
	innermostShown, outermostShown = 3, 2
)

// Backtrace tells how a run came to an instruction.
type Backtrace struct {
	Calls        []Call        `json:"calls"`        // the innermost first
	Instructions []Instruction `json:"instructions"` // the last few, which end with that one
}

// Call is a call that has not returned, or stands for some that are left out.
type Call struct {
	Text   string `json:"call"`             // with the arguments as they were passed; or the functions that are left out
	Folded int    `json:"folded,omitempty"` // how many calls are left out here
	Place         // of the instruction that it has reached
}

// Instruction is an instruction that has run, or trapped.
type Instruction struct {
	Place
	Text  string `json:"instruction"`
	State string `json:"state"` // that it found, as a trace shows it
}

// Place is where an instruction lies.
type Place struct {
	Function string `json:"function,omitempty"`
	Offset   int    `json:"offset"`
	File     string `json:"file,omitempty"`
	Line     int    `json:"line,omitempty"`
	Source   string `json:"source,omitempty"` // the text of that line
}

func (s *Script) place(offset int) Place {
	place := Place{Function: s.Places.FunctionAt(offset), Offset: offset, Line: s.Places.LineAt(offset)}
	if place.Line > 0 {
		place.File, place.Source = s.Places.File, machine.Excerpt(s.File, place.Line)
	}
	return place
}

// indentedLine returns the line of source with its position, or "" if there is none.
func (p *Place) indentedLine() string {
	if p == nil || p.Line == 0 {
		return ""
	}
	return fmt.Sprintf("    %s:%d: %s\n", p.File, p.Line, p.Source)
}

// activation is a call that has not returned.
type activation struct {
	firstStep int64
	entry     int // the offset of its first instruction
	offset    int // of the instruction that it has reached
}

// Backtrace tells how the run comes to a step. It returns nil if the run has no such step.
//
// A function may overwrite its parameters, so they must be read as it starts. One run finds the steps
// at which the calls of interest start, and a second stops at just those.
func (s *Script) Backtrace(ctx context.Context, step int64) (*Backtrace, error) {
	if step < 0 {
		return nil, nil
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stack := s.activations(ctx, step)
	if stack == nil {
		return nil, ctx.Err()
	}
	trace := &Backtrace{}
	r := s.start(ctx, nil)
	seek := func(goal int64) {
		r.seek(min(goal, step+1-shownInstructions))
		for !r.ended && r.env.Steps < goal {
			trace.Instructions = append(trace.Instructions, r.nextInstruction())
			r.seek(r.env.Steps + 1)
		}
	}
	for _, span := range fold(stack) {
		call := Call{Place: s.place(stack[span.from].offset)}
		if span.folded() {
			call.Text, call.Folded = s.functionsOf(stack[span.from:span.to]), span.to-span.from
		} else {
			seek(stack[span.from].firstStep)
			call.Text = machine.ShowCall(r, &s.Places)
		}
		trace.Calls = append(trace.Calls, call)
	}
	slices.Reverse(trace.Calls)
	seek(step)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	trace.Instructions = append(trace.Instructions, r.nextInstruction())
	return trace, nil
}

func (r *run) nextInstruction() Instruction {
	text, state := r.Describe()
	return Instruction{r.place(r.Offset()), text, state}
}

// activations returns the calls that have not returned before a step, the outermost first.
func (s *Script) activations(ctx context.Context, step int64) []activation {
	r, advance := s.startStoppingAtCalls(ctx)
	if r.ended {
		return nil
	}
	stack := []activation{{entry: r.Offset()}}
	r.drive(step, advance, func() bool {
		stack = stack[:min(len(stack), r.Depth()+1)]
		for len(stack) <= r.Depth() {
			stack = append(stack, activation{firstStep: r.env.Steps, entry: r.Offset()})
		}
		return false
	})
	if r.ended {
		return nil
	}
	for depth := range stack {
		stack[depth].offset = r.Frame(depth).Offset
	}
	return stack
}

// startStoppingAtCalls returns a run, and a way to advance it that never passes a call or a return unseen.
func (s *Script) startStoppingAtCalls(ctx context.Context) (*run, func(count int) (ended bool)) {
	code, isM := s.Code.(*m.Program)
	if isM {
		w := s.watch(ctx, code, m.Calls|m.Returns)
		return w.run, w.advance
	}
	r := s.start(ctx, nil)
	return r, func(int) bool { return r.Advance(1) }
}

// span is the calls from one depth up to another.
type span struct{ from, to int }

func (s span) folded() bool { return s.to-s.from > 1 }

// fold cuts a stack into single calls, and spans to leave out. It counts each function's calls
// on their own, so it folds mutual recursion too, and recursion from several places.
func fold(stack []activation) []span {
	total, seen := map[int]int{}, map[int]int{}
	for _, call := range stack {
		total[call.entry]++
	}
	var spans []span
	wasHidden := false
	for depth, call := range stack {
		seen[call.entry]++
		hidden := seen[call.entry] > outermostShown && seen[call.entry] <= total[call.entry]-innermostShown
		if hidden && wasHidden {
			spans[len(spans)-1].to++
		} else {
			spans = append(spans, span{depth, depth + 1})
		}
		wasHidden = hidden
	}
	return spans
}

// functionsOf lists the functions of some calls.
func (s *Script) functionsOf(calls []activation) string {
	var names []string
	listed := map[int]bool{}
	for _, call := range calls {
		if !listed[call.entry] {
			listed[call.entry] = true
			names = append(names, machine.FunctionName(&s.Places, call.entry))
		}
	}
	return strings.Join(names, ", ")
}

// String returns the backtrace as lines of text.
func (b *Backtrace) String() string {
	var text strings.Builder
	text.WriteString(b.calls())
	text.WriteString("last instructions, with the state that each found:\n")
	line := 0
	for _, in := range b.Instructions {
		if in.Line != line {
			text.WriteString(in.indentedLine())
		}
		line = in.Line
		text.WriteString("    " + machine.TraceLine(in.Function, in.Offset, in.Text, in.State))
	}
	return text.String()
}

func (b *Backtrace) calls() string {
	if len(b.Calls) == 1 && b.Calls[0].Function == "" {
		return "" // A machine without functions has nothing to show until it has made a call.
	}
	text := "calls, the innermost first:\n"
	for _, call := range b.Calls {
		text += "    " + call.String() + "\n"
	}
	return text
}

// String returns the call as a line of a backtrace.
func (c Call) String() string {
	switch {
	case c.Folded > 0:
		return fmt.Sprintf("... %s of %s", source.Count(c.Folded, "more call"), c.Text)
	case c.Line > 0:
		return fmt.Sprintf("%s at offset %d (%s:%d)", c.Text, c.Offset, c.File, c.Line)
	}
	return fmt.Sprintf("%s at offset %d", c.Text, c.Offset)
}
