package runtime

import (
	"math"
	"strconv"
)

// CellType is the type of a cell of rstack. Arithmetic promotes to the higher.
type CellType int32

// The types of cell, numbered as in the typed opcodes.
const (
	CharCell CellType = iota
	ShortCell
	IntCell
	FloatCell
)

// Name returns the type's name in messages.
func (t CellType) Name() string { return [...]string{"char", "short", "int", "float"}[t] }

// CellMismatch describes a cell that is not what an instruction wants.
func CellMismatch(want, found CellType) string {
	return "want " + want.Name() + ", found " + found.Name()
}

// CharMixed describes an operation that a char cannot take part in.
const CharMixed = "a char does not convert"

// Cell is a value of rstack.
type Cell struct {
	Type CellType
	Bits int32 // the integer, or the bits of the float
}

func wholeCell(t CellType, n int32) Cell {
	switch t {
	case CharCell:
		n = int32(uint8(n))
	case ShortCell:
		n = int32(int16(n))
	}
	return Cell{t, n}
}

func cellOfFloat(x float32) Cell { return Cell{FloatCell, int32(math.Float32bits(x))} }

func (c Cell) float() float32 {
	if c.Type == FloatCell {
		return math.Float32frombits(uint32(c.Bits))
	}
	return float32(c.Bits)
}

// Truncate converts a float as popv does. Go leaves the result undefined out of range.
func Truncate(x float32) int32 {
	if x >= -(1<<31) && x < 1<<31 {
		return int32(x)
	}
	return math.MinInt32
}

// Text returns the cell as the print instructions show it.
func (c Cell) Text() string {
	if c.Type == FloatCell {
		return FormatReal(float64(c.float()), 'g', 6)
	}
	return strconv.Itoa(int(c.Bits))
}

// PrintInt writes an integer of rstack and a newline.
func (c *Console) PrintInt(n int32) {
	c.WriteInt(n)
	c.WriteChar('\n')
}

// PrintFloat writes a float of rstack and a newline.
func (c *Console) PrintFloat(x float32) {
	c.WriteText(cellOfFloat(x).Text())
	c.WriteChar('\n')
}

func calculate[T int32 | float32](operator byte, x, y T) T {
	switch operator {
	case '+':
		return x + y
	case '-':
		return x - y
	case '*':
		return x * y
	}
	return x / y
}

func holds[T int32 | float32](relation byte, x, y T) bool {
	switch relation {
	case '<':
		return x < y
	case '>':
		return x > y
	}
	return x == y
}
