package runtime

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

// flushOnSignals makes SIGINT and SIGTERM write the pending output before they
// end the process, so that a grader's time-out loses nothing that was printed.
func flushOnSignals(c *Console) {
	received := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM} {
		if !signal.Ignored(s) {
			signal.Notify(received, s)
		}
	}
	go func() {
		s := <-received
		// Nobody may be reading the output, and that must not keep the process alive.
		const patience = 2 * time.Second
		time.AfterFunc(patience, func() { dieOf(s) })
		c.flushForGood()
		dieOf(s)
	}()
}

// flushForGood writes the pending output while the program is still running.
// The program only appends to the buffer until its next Flush, and that never
// gets the lock, so no byte is changed here or written twice.
func (c *Console) flushForGood() {
	c.flushing.Lock()
	_, _ = c.writer.Write(c.out[:c.pending]) // The process ends either way.
}

// dieOf ends the process by a signal, which is how a shell learns that it should stop too.
func dieOf(s os.Signal) {
	signal.Reset(s)
	self, err := os.FindProcess(os.Getpid())
	if err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second) // The signal may be delivered to another thread.
	}
	// A process cannot signal itself on Windows, so it gives the status that a shell would show.
	number, _ := s.(syscall.Signal)
	os.Exit(128 + int(number))
}
