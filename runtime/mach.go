package runtime

import (
	"math"
	"time"
)

// MachStack is the stack of Mach. A cell is 64 raw bits, kept as the number with those bits.
type MachStack = Stack[float64]

// KeepNaN returns the result of arithmetic on x and y, or the first of the two that is NaN.
// A program can print a NaN's bits, and which of two NaNs a sum keeps
// would otherwise depend on the order in which Go hands them to the processor.
func KeepNaN(result, x, y float64) float64 {
	switch {
	case math.IsNaN(x):
		return x
	case math.IsNaN(y):
		return y
	}
	return result
}

// WriteLowByte writes a cell of Mach as a character.
func (c *Console) WriteLowByte(value float64) { c.WriteChar(int32(byte(math.Float64bits(value)))) }

// WriteFixed writes x as C's %f does.
func (c *Console) WriteFixed(x float64) { c.WriteText(FormatReal(x, 'f', 6)) }

// WriteCells writes count cells from the top down, as numbers or as characters, and may pop them.
func (c *Console) WriteCells(s *MachStack, count int, numbers, pop bool, at int) {
	for depth := range count {
		var value float64
		if pop {
			value = s.Pop(at)
		} else {
			value = s.Peek(depth, at)
		}
		if numbers {
			c.WriteFixed(value)
		} else {
			c.WriteLowByte(value)
		}
	}
}

// Nanoseconds returns the time since 1970.
func Nanoseconds() float64 { return float64(time.Now().UnixNano()) }
