package runtime

import (
	"math"
	"strconv"
)

// Failed reports whether the last read failed.
func (c *Console) Failed() bool { return c.failed }

// AtEnd reports whether no byte of input is left.
func (c *Console) AtEnd() bool { return c.peek(0) < 0 }

// ReadChar reads a byte. At the end of the input it fails and returns 0.
func (c *Console) ReadChar() int32 {
	b := c.peek(0)
	c.failed = b < 0
	if c.failed {
		return 0
	}
	c.unread = c.unread[1:]
	return int32(b)
}

// ReadInt reads a decimal integer of 32 bits. If there is none it fails and returns 0.
func (c *Console) ReadInt() int32 {
	n := c.ReadLong()
	if n < math.MinInt32 || n > math.MaxInt32 {
		c.failed = true
		return 0
	}
	return int32(n)
}

// ReadLong reads a decimal integer of 64 bits. If there is none it fails and returns 0.
func (c *Console) ReadLong() int64 {
	const lowest = 1 << 63 // the magnitude of the lowest integer
	negative := c.startNumber()
	c.failed = !isDigit(c.peek(0))
	var n uint64
	for isDigit(c.peek(0)) {
		// The digits already in the buffer need no call to peek.
		rest, i := c.unread, 0
		for ; i < len(rest) && rest[i]-'0' <= 9; i++ {
			if n > lowest/10 {
				c.failed = true
			}
			n = n*10 + uint64(rest[i]-'0')
		}
		c.unread = rest[i:]
	}
	c.failed = c.failed || n > lowest || n == lowest && !negative
	if c.failed {
		return 0
	}
	if negative {
		return -int64(n)
	}
	return int64(n)
}

// ReadReal reads a decimal number with an optional exponent. If there is none it fails and returns 0.
func (c *Console) ReadReal() float64 {
	negative := c.startNumber()
	c.failed = !isDigit(c.peek(0)) && (c.peek(0) != '.' || !isDigit(c.peek(1)))
	if c.failed {
		return 0
	}
	text := c.takeDigits(make([]byte, 0, 32), 0)
	if c.peek(0) == '.' {
		text = c.takeDigits(text, 1)
	}
	if c.peek(0) == 'e' || c.peek(0) == 'E' {
		prefix := 1
		if c.peek(1) == '+' || c.peek(1) == '-' {
			prefix = 2
		}
		if isDigit(c.peek(prefix)) {
			text = c.takeDigits(text, prefix)
		}
	}
	x, _ := strconv.ParseFloat(string(text), 64) // the only error is range, and x is then infinite
	if negative {
		return -x
	}
	return x
}

// takeDigits moves prefix bytes, and the digits after them, from the input to text.
func (c *Console) takeDigits(text []byte, prefix int) []byte {
	for ; prefix > 0 || isDigit(c.peek(0)); prefix-- {
		text, c.unread = append(text, c.unread[0]), c.unread[1:]
	}
	return text
}

// startNumber consumes what may precede a number's digits, and reports a minus sign.
func (c *Console) startNumber() bool {
	if c.received == int64(len(c.unread)) && c.peek(0) == 0xEF && c.peek(1) == 0xBB && c.peek(2) == 0xBF {
		c.unread = c.unread[3:] // a byte-order mark
	}
	b := c.peek(0)
	for ; b == ' ' || '\t' <= b && b <= '\r'; b = c.peek(0) {
		c.unread = c.unread[1:]
	}
	if b == '+' || b == '-' {
		c.unread = c.unread[1:]
	}
	return b == '-'
}

func isDigit(b int) bool { return '0' <= b && b <= '9' }
