package runtime

// Array is an array of integers or of reals. A nil *Array is "no array".
//
// The slice of the other type, and both slices of a deleted array, are empty.
// So one bounds check guards an access, and Fault sorts out why it failed.
type Array struct {
	ints     []int32
	reals    []float64
	ofReals  bool
	deleted  bool
	borrowed bool // the elements are not the heap's
}

// BorrowInts returns an array whose elements are the given slice.
func BorrowInts(elements []int32) *Array { return &Array{ints: elements, borrowed: true} }

// BorrowReals returns an array whose elements are the given slice.
func BorrowReals(elements []float64) *Array {
	return &Array{reals: elements, ofReals: true, borrowed: true}
}

// Ints returns the elements of a live array of integers, and otherwise nil.
func (a *Array) Ints() []int32 {
	if a == nil {
		return nil
	}
	return a.ints
}

// Reals returns the elements of a live array of reals, and otherwise nil.
func (a *Array) Reals() []float64 {
	if a == nil {
		return nil
	}
	return a.reals
}

// HoldsReals reports whether a is an array of reals.
func (a *Array) HoldsReals() bool { return a != nil && a.ofReals }

// IntFault returns the trap for a failed access to an integer element.
//
//go:noinline
func (a *Array) IntFault(index int32, at int) *Trap { return a.accessFault(false, index, at) }

// RealFault returns the trap for a failed access to a real element.
//
//go:noinline
func (a *Array) RealFault(index int32, at int) *Trap { return a.accessFault(true, index, at) }

func (a *Array) accessFault(wantReals bool, index int32, at int) *Trap {
	switch {
	case a == nil:
		return Fault(NoArray, at)
	case a.deleted:
		return Fault(DeletedArray, at)
	case a.ofReals != wantReals:
		return FaultWith(TypeMismatch, ElementMismatch(a.ofReals), at)
	}
	return RangeFault(index, int32(len(a.ints)+len(a.reals)), at)
}

// ElementMismatch describes a store of the wrong type into an array.
func ElementMismatch(arrayOfReals bool) string {
	if arrayOfReals {
		return "an integer stored in an array of reals"
	}
	return "a real stored in an array of integers"
}

// Fill sets every element to value.
func Fill[T int32 | float64](elements []T, value T) {
	// Doubling copies use the processor's widest moves.
	filled := min(len(elements), 16)
	for i := range filled {
		elements[i] = value
	}
	for filled < len(elements) {
		filled += copy(elements[filled:], elements[:min(filled, 2048)])
	}
}
