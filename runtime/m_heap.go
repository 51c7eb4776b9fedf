package runtime

import (
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
)

// ArrayOverhead is what an array counts for besides its elements, so that empty arrays run out too.
const ArrayOverhead = 64

// Heap makes and deletes arrays within a limit.
type Heap struct {
	limit, live int64 // bytes
	made        int64 // the part of live that is in arrays from MakeInts and MakeReals
	arrays      int64 // how many are live
	garbage     int64 // bytes deleted since the last collection
	stack       int64 // bytes of Go's stack at the last collection
	ownsProcess bool
}

// Open sets the limit on live bytes. A heap that owns its process collects
// early, to keep the memory in use close to the live arrays.
func (h *Heap) Open(limit int64, ownsProcess bool) { h.limit, h.ownsProcess = limit, ownsProcess }

// MakeInts returns a new array of zeros. If Go inlined it, the elements
// could end up in a frame that the limit on depth does not account for.
//
//go:noinline
func (h *Heap) MakeInts(length int32, at int) *Array {
	h.makeRoom(length, 4, at)
	return &Array{ints: make([]int32, length)}
}

// MakeReals returns a new array of zeros. Like MakeInts, it must not be inlined.
//
//go:noinline
func (h *Heap) MakeReals(length int32, at int) *Array {
	h.makeRoom(length, 8, at)
	return &Array{reals: make([]float64, length), ofReals: true}
}

// Reserve counts an array against the limit, wherever its elements lie.
func (h *Heap) Reserve(length int32, elementBytes int64, at int) {
	if length < 0 {
		panic(FaultOf(NegativeArraySize, int64(length), at))
	}
	bytes := ArrayOverhead + int64(length)*elementBytes
	if bytes > h.limit-h.live || int64(int(bytes)) != bytes {
		panic(FaultWith(OutOfMemory, "an array of "+strconv.Itoa(int(length))+" elements", at))
	}
	h.live += bytes
}

// Release undoes Reserve.
func (h *Heap) Release(length int32, elementBytes int64) {
	h.live -= ArrayOverhead + int64(length)*elementBytes
}

func (h *Heap) makeRoom(length int32, elementBytes int64, at int) {
	h.Reserve(length, elementBytes, at)
	h.made += ArrayOverhead + int64(length)*elementBytes
	h.arrays++
	// Left alone, Go lets garbage grow as large as all that is live. But a collection
	// takes time for each array and for all of the stack, so those space the collections out.
	const slack = 3 << 20
	if !h.ownsProcess || h.garbage <= slack+h.arrays*ArrayOverhead+8*h.stack {
		return
	}
	if bytes := int64(length) * elementBytes; bytes > slack && bytes+ArrayOverhead != h.garbage {
		debug.FreeOSMemory() // The new array may not fit the hole.
	} else {
		runtime.GC()
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	const idleStack = 1 << 20
	h.garbage, h.stack = 0, max(int64(memory.StackInuse)-idleStack, 0)
}

// Delete frees an array. Every alias of it traps from now on.
func (h *Heap) Delete(a *Array, at int) {
	if a == nil || a.deleted {
		panic(a.accessFault(false, 0, at))
	}
	if !a.borrowed {
		bytes := a.bytes()
		h.live -= bytes
		h.made -= bytes
		h.garbage += bytes
		h.arrays--
	}
	a.ints, a.reals, a.deleted = nil, nil, true
}

// bytes returns what a live array counts for.
func (a *Array) bytes() int64 {
	return ArrayOverhead + 4*int64(len(a.ints)) + 8*int64(len(a.reals))
}

// Reserved returns the bytes that are counted for arrays whose elements lie outside the heap.
func (h *Heap) Reserved() int64 { return h.live - h.made }

// Reclaim gives back the arrays of a call that failed, and so never deleted them. What stays
// counted is the bytes that were reserved before that call, and the arrays that globals hold.
func (h *Heap) Reclaim(reserved int64, globals ...*Array) {
	h.made, h.arrays = 0, 0
	for i, a := range globals {
		if a != nil && !a.deleted && !a.borrowed && !slices.Contains(globals[:i], a) {
			h.made += a.bytes()
			h.arrays++
		}
	}
	h.live = reserved + h.made
}
