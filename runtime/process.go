package runtime

import (
	"errors"
	"io"
	"os"
	"runtime/debug"
)

// The exit statuses of a program that did not end well.
const (
	StatusFailed  = 1
	StatusTrapped = 3
)

// RunProcess runs a program as the whole process, on its standard streams.
// SIGINT and SIGTERM end the process after its output has been written.
func RunProcess(c *Console, places func() SourceMap, program func()) {
	debug.SetMaxStack(1_000_000_000) // the default of 64-bit systems; others start lower
	c.Open(os.Stdin, os.Stdout)
	flushOnSignals(c)
	err := Execute(c, places, program)
	if err == nil {
		return
	}
	_, _ = os.Stderr.WriteString(err.Error() + "\n") // there is nowhere left to report a failure
	if errors.As(err, new(*Trap)) {
		os.Exit(StatusTrapped)
	}
	os.Exit(StatusFailed)
}

// StartResult holds what a program's start function has returned.
type StartResult struct{ value int32 }

// Set records the result.
func (r *StartResult) Set(value int32) { r.value = value }

// Value returns the result.
func (r *StartResult) Value() int32 { return r.value }

// Exit ends the process with the low eight bits of the result as its status, unless those are 0.
func (r *StartResult) Exit() {
	if status := uint8(r.value); status != 0 {
		os.Exit(int(status))
	}
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}
