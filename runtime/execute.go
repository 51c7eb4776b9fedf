package runtime

import (
	"context"
	"errors"
	"sync/atomic"
)

// abort ends a run for a reason outside the program: failed I/O or a cancelled context.
type abort struct{ err error }

// Execute runs a program and flushes its output. It returns the trap or the
// I/O error that ended the program early.
func Execute(c *Console, places func() SourceMap, program func()) error {
	err := catch(program)
	// Output that was lost matters more than what the program did afterwards.
	if lost := catch(c.Flush); lost != nil {
		return lost
	}
	var t *Trap
	if errors.As(err, &t) {
		source := places()
		return source.locate(t)
	}
	return err
}

// catch turns the panics of this runtime into errors. Any other is a bug, and goes on.
func catch(body func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Trap:
			err = cause
		case abort:
			err = cause.err
		case interface{ asTrap() *Trap }:
			err = cause.asTrap()
		default:
			panic(cause)
		}
	}()
	body()
	return nil
}

// Interrupt lets a context stop a running program.
type Interrupt struct{ raised uint32 }

// Poll ends the run if its context is done. It is small enough for Go to inline anywhere.
func (i *Interrupt) Poll() {
	if atomic.LoadUint32(&i.raised) != 0 {
		panic(abort{errInterrupted{}})
	}
}

type errInterrupted struct{}

func (errInterrupted) Error() string { return "interrupted" }

// During calls run, and returns the context's error if Poll ended it.
func (i *Interrupt) During(ctx context.Context, run func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	done := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		atomic.StoreUint32(&i.raised, 1)
		close(done)
	})
	err := run()
	if !stop() {
		<-done // or a late signal would stop the next run
		atomic.StoreUint32(&i.raised, 0)
	}
	if errors.Is(err, errInterrupted{}) {
		return ctx.Err()
	}
	return err
}
