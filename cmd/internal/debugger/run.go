package debugger

import (
	"fmt"
	"math"
	"time"

	"github.com/m2go/m2go/translate"
)

// timeSlice is how long one request runs the program, and so how long a pause may take to act.
const timeSlice = 50 * time.Millisecond

// run is a program's session, and what the page has been shown of it.
type run struct {
	session *translate.Session
	code    []instruction

	shown  sight // in the last reply
	before sight // in the last reply before the present goal was set
}

// goal says where to take a run.
type goal struct {
	Motion string `json:"motion"` // a key of motions, "end", or else "step" or "output"
	Index  int64  `json:"index"`  // of that step, or of that byte of the output
}

var motions = map[string]translate.Motion{
	"stepInto": translate.StepInto, "stepOver": translate.StepOver, "stepBack": translate.StepBack,
	"lineInto": translate.LineInto, "lineOver": translate.LineOver, "lineBack": translate.LineBack,
	"stepOut": translate.StepOut, "continue": translate.Continue, "continueBack": translate.ContinueBack,
}

type advanceRequest struct {
	Goal        *goal `json:"goal"`        // nil to keep to the last one
	Breakpoints []int `json:"breakpoints"` // offsets
	View        view  `json:"view"`
}

func (r *run) advance(request advanceRequest) (state, error) {
	r.session.SetBreakpoints(request.Breakpoints)
	if request.Goal != nil {
		err := r.aim(*request.Goal)
		if err != nil {
			return state{}, err
		}
		r.before = r.shown
	}
	arrived := r.session.Run(timeSlice)
	return r.describe(request.View, !arrived), nil
}

func (r *run) aim(g goal) error {
	motion, isMotion := motions[g.Motion]
	switch {
	case isMotion:
		r.session.Move(motion)
	case g.Motion == "end":
		r.session.SeekStep(math.MaxInt64)
	case g.Motion == "step":
		r.session.SeekStep(g.Index)
	case g.Motion == "output":
		r.session.SeekOutput(g.Index)
	default:
		return fmt.Errorf("there is no motion %q", g.Motion)
	}
	return nil
}

func (r *run) look(v view) (state, error) { return r.describe(v, false), nil }

// state is the reply to advance and look.
type state struct {
	Running bool   `json:"running"` // the goal has not been reached
	Step    int64  `json:"step"`
	Offset  int    `json:"offset"`
	Line    int    `json:"line"`
	Ended   bool   `json:"ended"`
	Trap    string `json:"trap"` // the trap line, or empty

	Read    int     `json:"read"`    // bytes of input
	Written int64   `json:"written"` // bytes of output
	Output  []byte  `json:"output"`  // the last of those
	Counts  []int64 `json:"counts"`  // how often each instruction of the listing has run

	memory
}

func (r *run) describe(v view, running bool) state {
	status := r.session.Status()
	s := state{
		Running: running, Step: status.Step, Offset: status.Offset, Line: status.Line, Ended: status.Ended,
		Read: status.Read, Written: status.Written, Output: r.session.Output(), Counts: make([]int64, len(r.code)),
	}
	if status.Trap != nil {
		s.Trap = status.Trap.Error()
	}
	if running {
		// Nobody can read more of a flood while it lasts.
		const glimpse = 4 << 10
		s.Output = s.Output[max(len(s.Output)-glimpse, 0):]
	}
	for i, in := range r.code {
		s.Counts[i] = r.session.Count(in.Offset)
	}
	s.memory, r.shown = survey(r.session, v, r.before)
	return s
}
