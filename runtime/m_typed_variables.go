package runtime

import "slices"

// The methods here reach M's locals and parameters of one word, and serve functions that keep only
// part of their frame on the typed stack.

// LocalInt returns the integer at an offset among the locals.
//
//go:noinline
func (s *TypedStack) LocalInt(offset, at int) int32 {
	return s.LoadInt(s.Local(offset, 1, at), at)
}

// ParamInt returns the integer at an offset among the parameters.
//
//go:noinline
func (s *TypedStack) ParamInt(offset, at int) int32 {
	return s.LoadInt(s.Param(offset, 1, at), at)
}

// LocalArray returns the array at an offset among the locals.
//
//go:noinline
func (s *TypedStack) LocalArray(offset, at int) *Array {
	return s.LoadArray(s.Local(offset, 1, at), at)
}

// ParamArray returns the array at an offset among the parameters.
//
//go:noinline
func (s *TypedStack) ParamArray(offset, at int) *Array {
	return s.LoadArray(s.Param(offset, 1, at), at)
}

// SetLocalInt stores an integer at an offset among the locals.
//
//go:noinline
func (s *TypedStack) SetLocalInt(offset int, n int32, at int) {
	s.StoreInt(s.Local(offset, 1, at), n)
}

// SetParamInt stores an integer at an offset among the parameters.
//
//go:noinline
func (s *TypedStack) SetParamInt(offset int, n int32, at int) {
	s.StoreInt(s.Param(offset, 1, at), n)
}

// Height returns the number of words on the stack.
func (s *TypedStack) Height() int32 { return int32(len(s.words)) }

// Truncate drops the words above a height.
func (s *TypedStack) Truncate(height int32) { s.words = s.words[:height] }

// Adopt moves the words that lie between a height and the current frame to the top of that frame.
func (s *TypedStack) Adopt(height int32) {
	first, end := int(height), s.base-1-s.params
	s.setArray(len(s.words), nil) // Now every word has its place among the arrays.
	rotate(s.words[first:], end-first)
	rotate(s.arrays[first:len(s.words)], end-first)
	s.base -= end - first
}

// rotate moves the first count elements of a slice to its end.
func rotate[T stackWord | *Array](elements []T, count int) {
	slices.Reverse(elements[:count])
	slices.Reverse(elements[count:])
	slices.Reverse(elements)
}
