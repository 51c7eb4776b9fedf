package translate

import (
	"slices"
	"time"

	"github.com/m2go/m2go/translate/internal/debugger"
)

// SessionOptions says how to run a program in a [Session]. The zero value gives it no input.
type SessionOptions struct {
	Input  []byte // all that the program may read
	Limits Limits
}

// Session is a run of a program that can be stopped, looked at, and taken back to any earlier step, as a debugger needs.
// One goroutine at a time may use it.
//
// [Session.Move], [Session.SeekStep] and [Session.SeekOutput] only set a goal, in place of any earlier one.
// [Session.Run] then works towards it for a bounded time, so no program can keep its caller waiting:
//
//	session.Move(translate.StepOver)
//	for !session.Run(20 * time.Millisecond) {
//		// Attend to the user. To pause, just stop calling Run.
//	}
//
// The state may be looked at between any two calls. While the session is on its way back, that is the state of some earlier step.
type Session struct {
	program *Program
	run     *debugger.Debugger
}

// NewSession returns a session that stands before the program's first instruction.
func (p *Program) NewSession(options SessionOptions) *Session {
	return &Session{p, debugger.New(p.code, debugger.Options{
		Input: slices.Clone(options.Input), MaxSteps: options.Limits.MaxSteps, MaxMemory: options.Limits.memory(),
	})}
}

// Motion is a way to move through a run. Every motion stops at a breakpoint, and at either end of the run.
type Motion int

// The motions. In a program without source lines, each instruction counts as a line.
const (
	StepInto     Motion = iota // run one instruction
	StepOver                   // run one instruction, and all of any call that it makes
	StepOut                    // run until the current call has returned
	StepBack                   // undo one instruction
	LineInto                   // run until a source line starts
	LineOver                   // run until a source line starts, outside the calls that this one makes
	LineBack                   // go back to where a source line last started
	Continue                   // run to the next breakpoint
	ContinueBack               // go back to the last breakpoint
)

// Move makes it the goal to move from the current step.
func (s *Session) Move(motion Motion) {
	switch motion {
	case StepInto:
		s.run.SeekStep(s.run.Step() + 1)
	case StepOver:
		s.run.Forward(s.run.AfterCall())
	case StepOut:
		s.run.Forward(s.run.AfterReturn())
	case StepBack:
		s.run.SeekStep(s.run.Step() - 1)
	case LineInto:
		s.run.Forward(s.run.StartsLine)
	case LineOver:
		s.run.Forward(s.run.AfterLine())
	case LineBack:
		s.run.Backward(s.run.StartsLine)
	case Continue:
		s.run.Forward(s.run.AtBreakpoint)
	case ContinueBack:
		s.run.BackToBreakpoint()
	}
}

// SeekStep makes it the goal to stand where a number of instructions have run, or at the end if that comes first.
// It passes breakpoints. So 0 restarts the program, and [math.MaxInt64] runs it to its end or its trap.
func (s *Session) SeekStep(step int64) { s.run.SeekStep(step) }

// SeekOutput makes it the goal to stand before the instruction that writes a byte of the output, counted from 0,
// or at the end if none does. It passes breakpoints.
func (s *Session) SeekOutput(index int64) { s.run.SeekOutput(index) }

// Run works towards the goal for about the given time, and reports whether it is there. It always makes some progress.
func (s *Session) Run(limit time.Duration) (arrived bool) { return s.run.Run(limit) }

// SetBreakpoints replaces the breakpoints. A motion stops before an instruction at one of these offsets.
func (s *Session) SetBreakpoints(offsets []int) { s.run.SetBreakpoints(offsets) }

// Status says where a [Session] stands.
type Status struct {
	Step    int64 // how many instructions have run
	Offset  int   // of the instruction that runs next; at the end, of the one that ended the run or trapped
	Line    int   // the source line of that instruction, or 0
	Frames  int   // how many there are; a machine without calls has one
	Read    int   // bytes of input consumed
	Written int64 // bytes of output
	Ended   bool
	// Trap is why the run ended, or nil. Frames and groups then show what the instruction found, before it took its operands.
	Trap *Trap
}

// Status returns where the session stands.
func (s *Session) Status() Status {
	status := Status{
		Step: s.run.Step(), Offset: s.run.Offset(), Line: s.program.places.LineAt(s.run.Offset()),
		Frames: s.run.Frames(), Read: s.run.Read(), Written: s.run.Written(), Ended: s.run.Ended(),
	}
	trap := s.run.Trap()
	if trap != nil {
		status.Trap = publicTrap(trap)
	}
	return status
}

// Output returns the output up to the current step, or its last 256 KiB. It ends at byte [Status.Written].
func (s *Session) Output() []byte { return slices.Clone(s.run.Output()) }

// Count returns how often the instruction at an offset has run, up to the current step.
func (s *Session) Count(offset int) int64 { return s.run.Count(offset) }

// Group is a row of words in the machine's state, such as a frame, the globals or an array. [Session.Words] reads it.
type Group struct {
	// Name is such as "globals", "frame 2" or "array 7". It means the same thing at every step at which that exists,
	// so comparing a group's words at two steps shows what has changed.
	Name   string
	Length int
}

// Word is a word of the machine's state. Its texts are for people, and may change from release to release.
type Word struct {
	Name   string // of the variable or the register, if it is known
	Type   string // such as "int", "real", "array" or "empty"
	Value  string
	Target Group // what it refers to, such as an array's elements; otherwise the zero Group
}

// Frame is the part of the stack that belongs to one call.
type Frame struct {
	Function   string // empty on a machine without functions
	Offset     int    // of the next instruction, or of the call that the frame waits for
	Line       int    // the source line of that instruction, or 0
	Words      Group  // bottom first
	Parameters int    // how many of the first words were passed by the caller
}

// Frames returns up to count frames, innermost first, after skipping the innermost skip.
func (s *Session) Frames(skip, count int) []Frame {
	var frames []Frame
	places := &s.program.places
	for depth := s.run.Frames() - 1 - max(skip, 0); depth >= 0 && len(frames) < count; depth-- {
		frame, words := s.run.Frame(depth)
		frames = append(frames, Frame{
			Function: places.FunctionAt(frame.Offset), Offset: frame.Offset, Line: places.LineAt(frame.Offset),
			Words: Group(words), Parameters: frame.Parameters,
		})
	}
	return frames
}

// Groups returns the machine's state besides its frames. There are only a few: M has "globals" and "arrays",
// Mach "table", MSM "registers" and "threads", rstack "frame pointers", and the tagged machine "registers", "image" and "heap".
// Each array, thread or block is the Target of a word in one of them.
func (s *Session) Groups() []Group {
	var groups []Group
	for _, group := range s.run.Groups() {
		groups = append(groups, Group(group))
	}
	return groups
}

// Words returns up to count words of the group with a name, from index first on. It returns none if there is no such group now.
func (s *Session) Words(group string, first, count int) []Word {
	var words []Word
	row := s.run.Row(group)
	for i := max(first, 0); i < row.Length && len(words) < count; i++ {
		word := row.Word(i)
		words = append(words, Word{word.Name, word.Type, word.Value, Group(word.Target)})
	}
	return words
}
