package runtime

import "math/bits"

// FloorDiv divides and rounds down. b is not 0.
func FloorDiv(a, b int32) int32 {
	if a|b >= 0 { // the usual case, and the faster instruction
		return int32(uint32(a) / uint32(b))
	}
	if a^b < 0 && a%b != 0 {
		return a/b - 1
	}
	return a / b
}

// FloorMod returns the remainder of FloorDiv, which has the sign of b.
func FloorMod(a, b int32) int32 {
	if a|b >= 0 {
		return int32(uint32(a) % uint32(b))
	}
	r := a % b
	if r != 0 && r^b < 0 {
		return r + b
	}
	return r
}

// FloorDivBy is FloorDiv as one multiplication, for a positive constant. Go works out the multiplier when it inlines the call.
//
// The quotient is also that of a + 1/2, which lies at least 1/2 from a multiple of the divisor.
// The multiplier is the divisor's reciprocal to 32 bits, and its error moves the product by less than that.
func FloorDivBy(a int32, divisor uint32) int32 {
	shift := 31 + bits.Len32(divisor-1)
	multiplier := int64((1<<shift + uint64(divisor/2)) / uint64(divisor))
	return int32((int64(a)*multiplier + multiplier/2) >> shift)
}

// FloorModBy returns the remainder of FloorDivBy.
func FloorModBy(a int32, divisor uint32) int32 {
	return a - FloorDivBy(a, divisor)*int32(divisor)
}

// Compare returns -1, 0 or 1 as a is below, equal to or above b, and 1 if either is NaN.
func Compare[T int32 | float64](a, b T) int32 {
	switch {
	case a < b:
		return -1
	case a == b:
		return 0
	}
	return 1
}

// Pick chooses between two values. Go compiles it to a conditional move.
func Pick[T bool | int | int32 | uint32 | int64 | float32 | float64](first bool, a, b T) T {
	if first {
		b = a
	}
	return b
}

// FreeRegisters does nothing. Go keeps no value in a register across a call, so the loop that follows has them all.
//
//go:noinline
func FreeRegisters() {}
