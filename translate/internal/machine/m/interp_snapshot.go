// This file copies the interpreter's state, for a debugger to come back to.

package m

import (
	"cmp"
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

// census keeps track of the live arrays of a debugged run, and numbers them from 1 in the order of their making.
type census struct {
	numbers map[*runtime.Array]int // nil unless the run is debugged
	ordered []numberedArray        // by rising number; up to half of them may have been deleted
	made    int
	bytes   int64
}

type numberedArray struct {
	number int
	array  *runtime.Array
}

// add notes a new array, and returns it.
func (c *census) add(a *runtime.Array) *runtime.Array {
	if c.numbers != nil {
		c.made++
		c.numbers[a] = c.made
		c.ordered = append(c.ordered, numberedArray{c.made, a})
		c.bytes += arrayBytes(a)
	}
	return a
}

// remove forgets an array that is about to be deleted.
func (c *census) remove(a *runtime.Array) {
	if c.numbers[a] == 0 {
		return
	}
	delete(c.numbers, a)
	c.bytes -= arrayBytes(a)
	if len(c.ordered) > 2*len(c.numbers) {
		c.live()
	}
}

// arrayBytes returns roughly the memory that an array takes, with its entries in a census.
func arrayBytes(a *runtime.Array) int64 {
	return 2*runtime.ArrayOverhead + 4*int64(len(a.Ints())) + 8*int64(len(a.Reals()))
}

// live drops the deleted arrays from the list, and returns the rest.
func (c *census) live() []numberedArray {
	if len(c.ordered) > len(c.numbers) {
		c.ordered = slices.DeleteFunc(c.ordered, func(entry numberedArray) bool { return c.numbers[entry.array] == 0 })
	}
	return c.ordered
}

// find returns the array with a number. If that is not live, the result has no elements.
func (c *census) find(number int) *runtime.Array {
	i, found := slices.BinarySearchFunc(c.ordered, number, func(entry numberedArray, number int) int {
		return cmp.Compare(entry.number, number)
	})
	if !found {
		return nil
	}
	return c.ordered[i].array
}

// Clone implements machine.Inspectable.
func (m *interpreter) Clone() machine.Inspectable {
	clone := *m
	clone.cells = slices.Clone(m.cells[:m.sp])
	clone.stack.reals = slices.Clone(m.stack.reals[:m.sp])
	clone.arrays = slices.Clone(m.arrays)
	clone.callers = slices.Clone(m.callers)

	clone.census.numbers, clone.census.ordered = map[*runtime.Array]int{}, nil
	copies := map[*runtime.Array]*runtime.Array{}
	for _, entry := range m.census.live() {
		copied := entry.array.Clone()
		copies[entry.array] = copied
		clone.census.numbers[copied] = entry.number
		clone.census.ordered = append(clone.census.ordered, numberedArray{entry.number, copied})
	}
	// A deleted array never changes again, so the two runs may share it.
	for handle, a := range clone.arrays {
		clone.arrays[handle] = cmp.Or(copies[a], a)
	}
	return &clone
}

// Size implements machine.Inspectable.
func (m *interpreter) Size() int64 {
	const wordBytes, callerBytes = 24, 24 // a word has its share of the table of handles
	return int64(m.sp+TableSize)*wordBytes + int64(len(m.callers))*callerBytes + m.census.bytes
}
