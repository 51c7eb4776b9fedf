package debugger

import (
	"testing"
	"time"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/cminus"
	"github.com/m2go/m2go/translate/internal/source"
)

func goTo(d *Debugger, step int64) {
	d.SeekStep(step)
	for arrived := false; !arrived; {
		arrived = d.Run(time.Second)
	}
}

// TestSnapshotsThinOut gives a long run room for a few snapshots, and expects those to lie closest where the run stands.
func TestSnapshotsThinOut(t *testing.T) {
	const text = "int a[10000]; void main(void) { while (1) a[7] = a[7] + 1; }"
	program, err := cminus.Formats[0].Load(&source.File{Name: "count.cm", Data: []byte(text)}, nil)
	if err != nil {
		t.Fatal(err)
	}
	d := New(program, Options{MaxMemory: runtime.DefaultMaxMemory})
	d.budget = 500_000
	for _, step := range []int64{3_000_000, 1_000_000} {
		goTo(d, step)
		held := d.interpreter.Size() * int64(len(d.snapshots))
		if held > d.budget || held < d.budget/2 {
			t.Errorf("at step %d the snapshots hold %d bytes, with a budget of %d", step, held, d.budget)
		}
		for _, back := range []int64{1, 100_000, 500_000} {
			d.SeekStep(step - back)
			replayed := step - back - d.Step()
			if replayed > 2*back+2*minInterval {
				t.Errorf("going back %d steps from %d replays %d", back, step, replayed)
			}
			goTo(d, step)
		}
	}
}
