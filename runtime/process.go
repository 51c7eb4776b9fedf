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
