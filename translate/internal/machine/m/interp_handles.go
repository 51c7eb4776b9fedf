package m

import "github.com/m2go/m2go/runtime"

// A word or a global refers to an array by a handle, which is an index into the stack's table of arrays.
// So the stack holds no pointers, and copying an array's word costs no more than copying an integer.

// noArray is the handle in an empty word, and in a global that nothing has been stored in.
const noArray = 0

// newHandle returns the handle for an array that has just been made.
func (m *interpreter) newHandle(a *runtime.Array) int32 {
	// Each word and global has at most one handle in use, so this drops half of the table or more, in constant time for each array made.
	if len(m.arrays) > 2*(m.sp+TableSize) {
		m.compactHandles()
	}
	m.arrays = append(m.arrays, m.census.add(a))
	return int32(len(m.arrays) - 1)
}

// compactHandles drops the arrays that nothing refers to from the table, and renumbers the rest.
// A deleted array stays while something refers to it, so that its use can trap.
func (m *interpreter) compactHandles() {
	old, renumbered := m.arrays, make([]int32, len(m.arrays))
	m.arrays = []*runtime.Array{noArray: nil}
	renumber := func(handle int32) int32 {
		if handle != noArray && renumbered[handle] == noArray {
			renumbered[handle] = int32(len(m.arrays))
			m.arrays = append(m.arrays, old[handle])
		}
		return renumbered[handle]
	}
	for i, c := range m.cells[:m.sp] {
		if c.isArray() {
			m.cells[i] = arrayWord(renumber(c.n()))
		}
	}
	for i, handle := range m.arrayGlobals {
		m.arrayGlobals[i] = renumber(handle)
	}
}
