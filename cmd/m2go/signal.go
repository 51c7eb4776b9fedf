package main

import (
	"context"
	"io"
	"os"
	"os/signal"
	"time"
)

// signalled is the error of work that a signal stopped. The process then dies of that signal,
// since a shell goes on with its loop or script after a command that merely exits.
type signalled struct{ signal os.Signal }

func (s signalled) Error() string { return s.signal.String() }

// untilSignal runs work with a context that a signal to stop cancels, and then returns [signalled].
// Work that has not ended within the grace period, as when it is blocked in a write, is abandoned.
func untilSignal(ctx context.Context, grace time.Duration, work func(context.Context) error) error {
	signals := make(chan os.Signal, 1)
	for _, s := range stopSignals {
		// Catching an ignored signal would undo nohup, for this process and for its children.
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	done := make(chan error, 1)
	go func() { done <- work(ctx) }()
	select {
	case s := <-signals:
		ignoreBrokenPipes() // Ctrl-C may have ended the reader of the last output
		cancel()
		select {
		case <-done: //nolint:errcheck // the signal is what ended the work, whatever that returns
		case <-time.After(grace):
		}
		return signalled{s}
	case err := <-done:
		// A signal to the whole process group may end a child first. Stop waits for any that is on its way.
		signal.Stop(signals)
		if len(signals) > 0 {
			return signalled{<-signals}
		}
		return err
	}
}

// interruptibleReader gives up a read when its context ends. That read may still fill the buffer later.
type interruptibleReader struct {
	ctx    context.Context
	reader io.Reader
}

func (r interruptibleReader) Read(buffer []byte) (int, error) {
	var n int
	done := make(chan error, 1)
	go func() {
		var err error
		n, err = r.reader.Read(buffer)
		done <- err
	}()
	select {
	case err := <-done:
		return n, err
	case <-r.ctx.Done():
		return 0, r.ctx.Err()
	}
}
