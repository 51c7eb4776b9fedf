package grade

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// checker is a run's standard output. It fails at the first byte that no right output has there, which stops the run.
type checker struct {
	possible  [][]byte // the right outputs that start with what was accepted
	anyOutput bool
	written   []byte
	strayed   bool
}

var errWrongByte = errors.New("wrong output")

func (c *checker) Write(data []byte) (int, error) {
	if c.anyOutput {
		return len(data), nil
	}
	start := len(c.written)
	c.written = append(c.written, data...)
	agrees := func(output []byte) bool { return bytes.HasPrefix(output[start:], data) }
	if c.strayed || !slices.ContainsFunc(c.possible, agrees) {
		c.strayed = true
		return 0, errWrongByte
	}
	c.possible = slices.DeleteFunc(c.possible, func(output []byte) bool { return !agrees(output) })
	return len(data), nil
}

// closest returns the right output that was written whole, or else one that the run followed longest.
func (c *checker) closest() (output []byte, whole bool) {
	if c.anyOutput || slices.ContainsFunc(c.possible, func(output []byte) bool { return bytes.Equal(output, c.written) }) {
		return c.written, true
	}
	return c.possible[0], false
}

// boundedBuffer keeps the start of what is written to it, and fails when that is full.
type boundedBuffer struct {
	data       []byte
	limit      int
	overflowed bool
}

func (b *boundedBuffer) Write(data []byte) (int, error) {
	kept := min(len(data), b.limit-len(b.data))
	b.data = append(b.data, data[:kept]...)
	if kept < len(data) {
		b.overflowed = true
		return kept, io.ErrShortWrite
	}
	return kept, nil
}
