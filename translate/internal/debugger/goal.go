package debugger

import (
	"math"
	"slices"
	"time"

	"github.com/m2go/m2go/runtime"
)

// Condition says something of the step at which the run stands.
type Condition func() bool

// leg is a stretch that is run forwards. A goal is reached in one leg, or in a chain of them.
type leg struct {
	last int64     // the step at which it ends at the latest
	stop Condition // ends it sooner, if it holds after a step; may be nil
	then func()    // sets out on the next leg; may be nil
}

// Run works towards the goal for about the given time, and reports whether it is there.
func (d *Debugger) Run(limit time.Duration) (arrived bool) {
	// Reading the clock costs more than most instructions, yet one that makes an array or prints
	// the stack may take milliseconds. So the stride between readings grows only while it is quick.
	const longestStride, quick = 4096, time.Millisecond
	started, spent, stride := time.Now(), time.Duration(0), 1
	for d.leg != nil {
		d.travel(stride)
		before := spent
		spent = time.Since(started)
		switch {
		case spent >= limit:
			return d.leg == nil
		case spent-before < quick:
			stride = min(2*stride, longestStride)
		default:
			stride = max(stride/2, 1)
		}
	}
	return true
}

// travel takes up to count steps of the current leg.
func (d *Debugger) travel(count int) {
	current, stopped := d.leg, false
	d.guard(func() {
		for ; count > 0 && !stopped && !d.ended && d.step < current.last; count-- {
			d.advance()
			stopped = current.stop != nil && current.stop()
		}
	})
	if d.hasNewTrap() {
		// The instruction has taken its operands, which are what the user wants to see. So come to it once more.
		d.trapped = new(d.progress)
		d.approach(d.step - 1)
		d.leg = &leg{last: d.trapped.step, then: current.then}
		return
	}
	d.snapshotIfDue()
	if stopped || d.ended || d.step >= current.last {
		d.leg = nil
		if current.then != nil {
			current.then()
		}
	}
}

// hasNewTrap reports whether an instruction has just trapped for the first time.
func (d *Debugger) hasNewTrap() bool {
	return d.trap != nil && d.trapped == nil && d.step > 0 && d.trap.Kind != runtime.StepLimit
}

// SeekStep makes it the goal to stand at a step, or at the end if that comes first.
func (d *Debugger) SeekStep(step int64) {
	step = max(step, 0)
	d.approach(step)
	d.leg = &leg{last: step}
}

// SeekOutput makes it the goal to stand before the instruction that writes a byte of output, or at the end if none does.
func (d *Debugger) SeekOutput(index int64) {
	index = max(index, 0)
	d.approachWhile(func(p *progress) bool { return p.written <= index })
	isWritten := func() bool { return d.written > index }
	d.leg = &leg{last: math.MaxInt64, stop: isWritten, then: func() {
		if isWritten() {
			d.SeekStep(d.step - 1)
		}
	}}
}

// Forward makes it the goal to stand at the next step where a condition holds or a breakpoint is, or else at the end.
func (d *Debugger) Forward(condition Condition) {
	d.leg = &leg{last: math.MaxInt64, stop: func() bool { return d.AtBreakpoint() || condition() }}
}

// Backward makes it the goal to stand at the last earlier step where a condition holds or a breakpoint is, or else at the start.
// It searches the stretch since the latest snapshot, then the stretch before that one, and so on.
func (d *Debugger) Backward(condition Condition) { d.searchBefore(d.step, condition) }

func (d *Debugger) searchBefore(end int64, condition Condition) {
	if end == 0 {
		d.SeekStep(0)
		return
	}
	d.restore(d.latest(func(p *progress) bool { return p.step < end }))
	start, found := d.step, int64(-1)
	look := func() bool {
		if d.AtBreakpoint() || condition() {
			found = d.step
		}
		return false
	}
	look()
	d.leg = &leg{last: end - 1, stop: look, then: func() {
		if found >= 0 {
			d.SeekStep(found)
		} else {
			d.searchBefore(start, condition)
		}
	}}
}

// SetBreakpoints replaces the breakpoints.
func (d *Debugger) SetBreakpoints(offsets []int) {
	d.breakpoints = slices.Sorted(slices.Values(offsets))
}

// BackToBreakpoint makes it the goal to stand where a breakpoint was last passed, or else at the start.
func (d *Debugger) BackToBreakpoint() {
	if slices.ContainsFunc(d.breakpoints, func(offset int) bool { return d.Count(offset) > 0 }) {
		d.Backward(d.AtBreakpoint)
	} else {
		d.SeekStep(0)
	}
}

// AtBreakpoint is the Condition that the next instruction has a breakpoint.
func (d *Debugger) AtBreakpoint() bool {
	_, found := slices.BinarySearch(d.breakpoints, d.here.offset)
	return found
}

// StartsLine is the Condition that the run has just come to a source line: from another line,
// from another call, or by a jump back within the line. An instruction without a line is one of its own.
func (d *Debugger) StartsLine() bool {
	if d.step == 0 || d.here.depth != d.previous.depth || d.here.offset <= d.previous.offset {
		return true
	}
	line := d.places.LineAt(d.here.offset)
	return line == 0 || line != d.places.LineAt(d.previous.offset)
}

// AfterCall returns the Condition that the run is no deeper in calls than it is now.
func (d *Debugger) AfterCall() Condition {
	depth := d.here.depth
	return func() bool { return d.here.depth <= depth }
}

// AfterReturn returns the Condition that the current call has returned.
func (d *Debugger) AfterReturn() Condition {
	depth := d.here.depth
	return func() bool { return d.here.depth < depth }
}

// AfterLine returns the Condition that the current line is done, with all the calls that it makes.
func (d *Debugger) AfterLine() Condition {
	depth, line := d.here.depth, d.places.LineAt(d.here.offset)
	return func() bool {
		if d.here.depth != depth {
			return d.here.depth < depth
		}
		resumesLine := d.previous.depth > depth && line != 0 && d.places.LineAt(d.here.offset) == line
		return !resumesLine && d.StartsLine()
	}
}
