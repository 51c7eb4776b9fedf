package machine

import (
	"io"
	"strings"
	"sync/atomic"
	"time"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/source"
)

// Environment is what an interpreter runs in.
type Environment struct {
	Console   runtime.Console
	Heap      runtime.Heap
	Interrupt runtime.Interrupt
	StepsLeft int64
	Steps     int64 // how many instructions an Interpreter has started
	// Debugged asks an interpreter to keep what only snapshots and views need, such as a list of the live arrays.
	Debugged bool
	Epoch    time.Time // when a debugged run starts, by its own clock

	Unbuffered bool        // CheckIn writes the pending output
	ExactSteps bool        // Steps must be right after a trap too, even where that takes time
	TimeIsUp   atomic.Bool // CheckIn traps

	TraceTo     io.Writer // nil for no trace
	TraceFilter TraceFilter
	WholeFrames bool
	Places      runtime.SourceMap
	File        *source.File

	tracedLine int
}

// Refuel returns how many instructions may run, from the one at an offset, before it must be called again.
// So one counter in an interpreter's loop serves the step limit, interrupts and traces.
func (e *Environment) Refuel(at int) int {
	e.CheckIn(at)
	if e.StepsLeft == 0 {
		panic(runtime.Fault(runtime.StepLimit, at))
	}
	fuel := min(e.StepsLeft, 1<<16)
	if e.Tracing() {
		fuel = 1
	}
	e.StepsLeft -= fuel
	return int(fuel)
}

// Nanoseconds returns the time since 1970. A debugged run must repeat exactly, so its clock goes by its steps.
func (e *Environment) Nanoseconds() float64 {
	const perStep = 10
	if e.Debugged {
		return float64(e.Epoch.UnixNano() + e.Steps*perStep)
	}
	return runtime.Nanoseconds()
}

// Uncounted is the value of Steps after a trap that has lost the count.
const Uncounted = -1

// Timeout is the one kind of trap that only an interpreter has.
const Timeout runtime.TrapKind = "timeout"

// CheckIn ends the run at an offset if it has been interrupted, or its time is up. Refuel calls it. So may an interpreter
// after a write, and it must after an instruction that may take long, since a whole slice of those could take hours.
func (e *Environment) CheckIn(at int) {
	if e.Unbuffered {
		e.Console.Flush()
	}
	e.Interrupt.Poll()
	if e.TimeIsUp.Load() {
		panic(runtime.Fault(Timeout, at))
	}
}

// Tracing reports whether Run shows a trace.
func (e *Environment) Tracing() bool { return e.TraceTo != nil }

// TracedWords returns how much of the top of the stack a trace shows.
func (e *Environment) TracedWords() int {
	if e.WholeFrames {
		return 1000
	}
	return 6
}

// Excerpt returns a line of source, short and fit to be shown.
func Excerpt(file *source.File, line int) string {
	const longest = 200
	text := file.Line(line)
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "..."
	}
	return source.Plain(strings.TrimSpace(text))
}

// ShowTop shows the last count items of a stack, with its top on the right.
func ShowTop[T comparable](stack []T, count int, show func(T) string) string {
	var shown []string
	if len(stack) > count {
		stack, shown = stack[len(stack)-count:], []string{"..."}
	}
	for _, item := range stack {
		shown = append(shown, show(item))
	}
	return "[" + strings.Join(shown, " ") + "]"
}

// Lines records the source line of each instruction as an assembler goes.
type Lines []runtime.LineStart

// Add notes that the code from an offset on comes from a line.
func (l *Lines) Add(offset, line int) {
	if n := len(*l); line > 0 && (n == 0 || (*l)[n-1].Line != line) {
		*l = append(*l, runtime.LineStart{Offset: offset, Line: line})
	}
}

// Places returns the source map of a program that has no functions.
func (l Lines) Places(file *source.File) runtime.SourceMap {
	return runtime.SourceMap{File: file.Base(), Lines: l}
}
