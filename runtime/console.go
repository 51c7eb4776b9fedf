package runtime

import (
	"errors"
	"fmt"
	"io"
	"sync"
)

const consoleBuffer = 32 << 10

// Console is a program's buffered input and output.
type Console struct {
	reader   io.Reader
	writer   io.Writer
	unread   []byte // the part of in that the program has yet to see
	in       [consoleBuffer]byte
	out      [consoleBuffer]byte
	pending  int   // bytes waiting in out
	received int64 // bytes taken from reader
	drained  bool  // reader has no more
	failed   bool  // the last read found nothing of its kind
	terminal bool  // flush at every newline

	flushing sync.Mutex // keeps Flush apart from the last flush after a signal
}

// Open connects the console. A nil reader is empty, and a nil writer discards.
func (c *Console) Open(r io.Reader, w io.Writer) {
	if w == nil {
		w = io.Discard
	}
	c.reader, c.writer, c.drained, c.terminal = r, w, r == nil, isTerminal(w)
}

// Flush writes the pending output.
func (c *Console) Flush() {
	if c.pending == 0 {
		return
	}
	c.flushing.Lock()
	defer c.flushing.Unlock()
	text := c.out[:c.pending]
	c.pending = 0
	if _, err := c.writer.Write(text); err != nil {
		panic(abort{fmt.Errorf("cannot write the program's output: %w", err)})
	}
}

// peek returns the byte that lies ahead bytes on in the input, or -1 at the end.
func (c *Console) peek(ahead int) int {
	if ahead < len(c.unread) {
		return int(c.unread[ahead])
	}
	return c.refill(ahead)
}

func (c *Console) refill(ahead int) int {
	for ahead >= len(c.unread) {
		if c.drained {
			return -1
		}
		c.Flush() // a prompt must show before the read blocks
		kept := copy(c.in[:], c.unread)
		n, err := c.reader.Read(c.in[kept:])
		c.unread = c.in[:kept+n]
		c.received += int64(n)
		c.drained = errors.Is(err, io.EOF)
		if err != nil && !c.drained {
			panic(abort{fmt.Errorf("cannot read the program's input: %w", err)})
		}
	}
	return int(c.unread[ahead])
}
