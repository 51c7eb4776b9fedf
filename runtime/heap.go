package runtime

import (
	"runtime"
	"runtime/debug"
	"strconv"
)

// ArrayOverhead is what an array counts for besides its elements, so that empty arrays run out too.
const ArrayOverhead = 64

// Heap makes and deletes arrays within a limit.
type Heap struct {
	limit, live int64 // bytes
	arrays      int64 // how many are live
	garbage     int64 // bytes deleted since the last collection
	ownsProcess bool
}

// Open sets the limit on live bytes. A heap that owns its process collects
// early, to keep the memory in use close to the live arrays.
func (h *Heap) Open(limit int64, ownsProcess bool) { h.limit, h.ownsProcess = limit, ownsProcess }

// MakeInts returns a new array of zeros.
func (h *Heap) MakeInts(length int32, at int) *Array {
	h.makeRoom(length, 4, at)
	return &Array{ints: make([]int32, length)}
}

// MakeReals returns a new array of zeros.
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
	h.arrays++
	// Left alone, Go lets garbage grow as large as all that is live.
	const slack = 3 << 20
	if h.ownsProcess && h.garbage > slack+h.arrays*ArrayOverhead {
		if bytes := int64(length) * elementBytes; bytes > slack && bytes+ArrayOverhead != h.garbage {
			debug.FreeOSMemory() // the new array may not fit the hole
		} else {
			runtime.GC()
		}
		h.garbage = 0
	}
}

// Delete frees an array. Every alias of it traps from now on.
func (h *Heap) Delete(a *Array, at int) {
	if a == nil || a.deleted {
		panic(a.accessFault(false, 0, at))
	}
	if !a.borrowed {
		bytes := ArrayOverhead + 4*int64(len(a.ints)) + 8*int64(len(a.reals))
		h.live -= bytes
		h.garbage += bytes
		h.arrays--
	}
	a.ints, a.reals, a.deleted = nil, nil, true
}
