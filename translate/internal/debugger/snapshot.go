package debugger

import (
	"math"
	"slices"
	"sort"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

const (
	// snapshotBudget bounds the bytes of all snapshots. A state of more than half of that gets none, so going back replays from further off.
	snapshotBudget = 128 << 20
	// maxSnapshots bounds their number, and so the work of choosing one to drop.
	maxSnapshots = 64
	// Snapshots are at least minInterval steps apart, and one step for every bytesPerStep of their size, so copying takes a small share of the time.
	minInterval  = 1 << 14
	bytesPerStep = 8
)

// snapshot is all that is needed to go on from a step.
type snapshot struct {
	progress
	interpreter machine.Inspectable
	counts      []int64
	heap        runtime.Heap
	readFailed  bool
	bytes       int64
}

// history holds the snapshots. The start of the run needs none.
type history struct {
	snapshots     []*snapshot // by rising step
	bytes, budget int64
}

// countWhile returns the number of snapshots that are early enough. Once one is not, no later one may be.
func (h *history) countWhile(isEarly func(*progress) bool) int {
	return sort.Search(len(h.snapshots), func(i int) bool { return !isEarly(&h.snapshots[i].progress) })
}

// latest returns the last snapshot that is early enough, or nil for the start of the run.
func (h *history) latest(isEarly func(*progress) bool) *snapshot {
	count := h.countWhile(isEarly)
	if count == 0 {
		return nil
	}
	return h.snapshots[count-1]
}

// stepOf returns the step of the snapshot at an index. Index -1 stands for the start of the run.
func (h *history) stepOf(index int) int64 {
	if index < 0 {
		return 0
	}
	return h.snapshots[index].step
}

// dropOne drops the snapshot whose loss leaves the smallest gap, relative to its distance from the current step.
// So they thin out with distance, and going back n steps takes time roughly in proportion to n:
//
//	start               x           x     x   x x x now
func (h *history) dropOne(now int64) {
	victim, least := 0, math.Inf(1)
	for i, s := range h.snapshots {
		next := max(now, s.step)
		if i+1 < len(h.snapshots) {
			next = h.stepOf(i + 1)
		}
		loss := float64(next-h.stepOf(i-1)) / math.Abs(float64(now-s.step))
		if loss < least {
			victim, least = i, loss
		}
	}
	h.bytes -= h.snapshots[victim].bytes
	h.snapshots = slices.Delete(h.snapshots, victim, victim+1)
}

// snapshotIfDue takes a snapshot if the last one before this step is far enough behind.
func (d *Debugger) snapshotIfDue() {
	if d.ended {
		return
	}
	index := d.countWhile(func(p *progress) bool { return p.step <= d.step })
	bytes := d.interpreter.Size() + 8*int64(len(d.counts)) + int64(cap(d.output))
	if d.step-d.stepOf(index-1) < max(minInterval, bytes/bytesPerStep) || bytes > d.budget/2 {
		return
	}
	d.snapshots = slices.Insert(d.snapshots, index, &snapshot{
		progress: d.progress, interpreter: d.interpreter.Clone(), counts: slices.Clone(d.counts),
		heap: d.env.Heap, readFailed: d.env.Console.Failed(), bytes: bytes,
	})
	d.bytes += bytes
	for d.bytes > d.budget || len(d.snapshots) > maxSnapshots {
		d.dropOne(d.step)
	}
}

// restore takes the run to a snapshot, or to its start if that is nil.
func (d *Debugger) restore(s *snapshot) {
	if s == nil {
		d.restart()
		return
	}
	d.progress, d.interpreter, d.counts = s.progress, s.interpreter.Clone(), slices.Clone(s.counts)
	d.env.Steps, d.env.Heap = s.step, s.heap
	d.env.Console.SetInput(d.options.Input, s.read, s.readFailed)
}

// approach takes the run as near to a step as it can get without running, and not past it.
func (d *Debugger) approach(step int64) {
	d.approachWhile(func(p *progress) bool { return p.step <= step })
}

// approachWhile takes the run to the latest state at hand that is early enough: a snapshot, or the one that it has.
func (d *Debugger) approachWhile(isEarly func(*progress) bool) {
	best := d.latest(isEarly)
	if !isEarly(&d.progress) || best != nil && best.step > d.step {
		d.restore(best)
	}
}
