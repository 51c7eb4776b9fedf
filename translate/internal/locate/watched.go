package locate

import (
	"context"

	"github.com/m2go/m2go/translate/internal/machine/m"
)

// watched is a run of a program of M that goes from event to event.
type watched struct {
	*run
	watcher *m.Watcher // nil if the run trapped before its first step
	event   m.Event    // the latest
}

func (s *Script) watch(ctx context.Context, code *m.Program, interest m.Action) *watched {
	w := &watched{run: s.open(ctx, nil)}
	w.try(func() {
		w.watcher = code.Watch(w.env)
		w.watcher.StopAt(interest)
		w.Inspectable = w.watcher
	})
	return w
}

func (w *watched) advance(count int) (ended bool) { return w.watcher.Next(count, &w.event) }

// find runs until it has had an event that is wanted, and reports false if it ends or comes to a step first.
func (w *watched) find(step int64, wanted func(*m.Event) bool) (found bool) {
	w.drive(step, w.advance, func() bool {
		found = w.event.Action != 0 && wanted(&w.event)
		return found
	})
	return found
}
