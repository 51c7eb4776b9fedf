package runtime

import (
	"math"
	"strconv"
)

// WriteChar writes the low eight bits of code.
func (c *Console) WriteChar(code int32) {
	c.out[c.pending] = byte(code)
	c.pending++
	if c.pending == consoleBuffer || c.terminal && byte(code) == '\n' {
		c.Flush()
	}
}

// WriteText writes a string.
func (c *Console) WriteText(text string) {
	for i := range len(text) {
		c.WriteChar(int32(text[i]))
	}
}

// WriteInt writes n in decimal.
func (c *Console) WriteInt(n int32) {
	const longest = len("-2147483648")
	if c.pending >= consoleBuffer-longest {
		c.Flush()
	}
	magnitude := uint32(n)
	if n < 0 {
		magnitude = -magnitude
		c.out[c.pending] = '-'
		c.pending++
	}
	// Counting the digits first lets them go straight to their places.
	digits := 1
	for power := uint64(10); power <= uint64(magnitude); power *= 10 {
		digits++
	}
	text := c.out[c.pending : c.pending+digits]
	for i := len(text) - 1; i >= 0; i-- {
		text[i] = byte('0' + magnitude%10)
		magnitude /= 10
	}
	c.pending += digits // This comes last, since a signal may flush at any time.
}

// WriteLong writes n in decimal.
func (c *Console) WriteLong(n int64) {
	var digits [20]byte
	c.WriteText(string(strconv.AppendInt(digits[:0], n, 10)))
}

// WriteReal writes the shortest decimal that reads back as x, without an exponent.
func (c *Console) WriteReal(x float64) { c.WriteText(FormatReal(x, 'f', -1)) }

// FormatReal is strconv.FormatFloat with C's names for the values that are not finite.
func FormatReal(x float64, format byte, precision int) string {
	switch {
	case math.IsNaN(x):
		return "nan"
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	}
	return strconv.FormatFloat(x, format, precision, 64)
}
