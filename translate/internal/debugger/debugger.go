// Package debugger runs a program forwards and backwards, on any machine.
//
// Given its input, a run repeats exactly. So nothing is ever undone: to go back, the debugger
// restores an earlier snapshot, and runs forwards from there.
//
//	debugger.go   takes single steps, and tells where the run stands
//	goal.go       finds the step that the user asks for, in slices of bounded time
//	snapshot.go   keeps the snapshots, in bounded memory
package debugger

import (
	"errors"
	"slices"
	"time"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// keptOutput is how many of the latest bytes of output can be seen.
const keptOutput = 256 << 10

// frameGroup is the kind of group that a frame is.
const frameGroup = "frame"

// Options says how to run a program.
type Options struct {
	Input     []byte
	MaxSteps  int64 // 0 for no limit
	MaxMemory int64
}

// Debugger is a run that can be taken to any step.
type Debugger struct {
	program machine.Program
	places  runtime.SourceMap
	options Options
	env     machine.Environment

	interpreter machine.Inspectable // nil if the program trapped before its first instruction
	counts      []int64             // how often each instruction has run, by offset
	progress

	// trapped is the progress just after the instruction that traps, once the run has got that far.
	trapped *progress

	breakpoints []int // sorted
	leg         *leg  // nil when the run stands at its goal
	history
}

// progress is how far a run has come.
type progress struct {
	step           int64
	here, previous place // of the next instruction, and of the one before it
	read           int64
	written        int64
	// output is the end of what was written. Snapshots may share its array, since every replay appends the same bytes.
	output []byte
	ended  bool
	trap   *runtime.Trap
}

// place is an instruction, in a call at some depth.
type place struct{ offset, depth int }

// New returns a debugger that stands before the program's first instruction.
func New(program machine.Program, options Options) *Debugger {
	d := &Debugger{program: program, places: program.Places(), options: options, history: history{budget: snapshotBudget}}
	d.env.Debugged, d.env.Epoch = true, time.Now()
	d.env.Console.Open(nil, &d.progress)
	d.restart()
	return d
}

// Write implements io.Writer, for the console.
func (p *progress) Write(text []byte) (int, error) {
	if len(p.output) > 2*keptOutput {
		p.output = slices.Clone(p.output[len(p.output)-keptOutput:])
	}
	p.output = append(p.output, text...)
	p.written += int64(len(text))
	return len(text), nil
}

func (d *Debugger) restart() {
	d.interpreter, d.counts, d.progress = nil, nil, progress{}
	d.env.Steps, d.env.Heap = 0, runtime.Heap{}
	d.env.Heap.Open(d.options.MaxMemory, false)
	d.env.Console.SetInput(d.options.Input, 0, false)
	d.guard(func() {
		d.interpreter = d.program.Start(&d.env)
		d.here.offset = d.interpreter.Offset()
	})
}

// guard calls run, and ends the program if that traps.
func (d *Debugger) guard(run func()) {
	// The console is in memory, so a trap is the only error.
	err := runtime.Execute(&d.env.Console, func() runtime.SourceMap { return d.places }, run)
	if errors.As(err, &d.trap) {
		d.ended, d.here.offset = true, d.trap.Offset
	}
	// A known trap is not run again, so the console has not seen what that instruction read.
	d.read = max(d.read, d.env.Console.Consumed())
}

// advance runs one instruction. It panics as package runtime does.
func (d *Debugger) advance() {
	if d.here.offset >= len(d.counts) {
		d.counts = append(d.counts, make([]int64, d.here.offset+1-len(d.counts))...)
	}
	d.counts[d.here.offset]++
	d.step++
	if d.trapped != nil && d.step == d.trapped.step {
		// The outcome is known. Without running the instruction, its operands stay in view.
		d.progress = *d.trapped
		return
	}
	d.previous = d.here
	d.ended = d.interpreter.Advance(1)
	d.env.Console.Flush()
	if d.ended {
		return
	}
	d.here = place{d.interpreter.Offset(), d.interpreter.Depth()}
	if d.step == d.options.MaxSteps {
		panic(runtime.Fault(runtime.StepLimit, d.here.offset))
	}
}

// Step returns how many instructions have run. One that trapped counts.
func (d *Debugger) Step() int64 { return d.step }

// Offset returns that of the next instruction. At the end, it is that of the one that ended the run or trapped.
func (d *Debugger) Offset() int { return d.here.offset }

// Ended reports whether the run is over.
func (d *Debugger) Ended() bool { return d.ended }

// Trap returns the trap that ended the run, or nil.
func (d *Debugger) Trap() *runtime.Trap { return d.trap }

// Read returns how many bytes of input have been consumed.
func (d *Debugger) Read() int { return int(d.read) }

// Written returns how many bytes of output have been written.
func (d *Debugger) Written() int64 { return d.written }

// Output returns the latest of those bytes, which the caller must not change.
func (d *Debugger) Output() []byte { return d.output[max(0, len(d.output)-keptOutput):] }

// Count returns how often the instruction at an offset has run.
func (d *Debugger) Count(offset int) int64 {
	if offset < 0 || offset >= len(d.counts) {
		return 0
	}
	return d.counts[offset]
}

// Frames returns the number of frames.
func (d *Debugger) Frames() int {
	if d.interpreter == nil {
		return 0
	}
	return d.interpreter.Depth() + 1
}

// Frame returns the frame at a depth below Frames, and the group of its words.
func (d *Debugger) Frame(depth int) (machine.Frame, machine.Group) {
	frame := d.interpreter.Frame(depth)
	return frame, machine.Group{Name: machine.Numbered(frameGroup, depth), Length: frame.Length}
}

// Groups returns the machine's state besides its frames.
func (d *Debugger) Groups() []machine.Group {
	if d.interpreter == nil {
		return nil
	}
	return d.interpreter.Groups()
}

// Row returns the words of the group with a name. It is empty if there is none.
func (d *Debugger) Row(name string) machine.Row {
	depth, isFrame := machine.NumberOf(frameGroup, name)
	switch {
	case d.interpreter == nil:
		return machine.Row{}
	case isFrame && depth < d.Frames():
		return d.interpreter.Frame(depth).Row
	}
	return d.interpreter.Row(name)
}
