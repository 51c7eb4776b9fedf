// This file estimates the size of a function's Go frame, from above.
//
// Go cannot recover from an overflow of its own stack, so a call is charged one level of depth for
// every runtime.FrameBytes of its caller's frame. Go decides the size of that frame. The differential
// tests compare the estimate with the sizes that Go's compiler reports.

package emit

import (
	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
)

const (
	// linkageBytes covers the return address, the frame pointer, the receiver, the
	// depth, the arguments of the runtime's helpers, and a few registers that Go spills.
	linkageBytes = 96
	// arrayHeaderBytes is the size of a runtime.Array, which stays in the frame if it does not escape.
	arrayHeaderBytes = 56
	// accessorBytes covers the addresses of an array's fields, which Go spills where it inlines Get and Set.
	accessorBytes = 32
	argumentBytes = 8
)

// frameLevels returns the levels of depth that the function's Go frame counts for.
func (f *function) frameLevels(temporaryBytes int) int {
	bytes := linkageBytes + temporaryBytes
	for _, v := range f.variables {
		bytes += v.bytes()
		if f.Structured && v.t == ir.Array {
			bytes += accessorBytes
		}
		if v.shared && !v.isArray {
			bytes += v.bytes() // A part works on its own copy of the variable.
		}
	}
	if f.isCut() {
		bytes += linkageBytes // The trampoline has a frame too.
	}
	outgoing := 0 // The arguments of a call lie in the caller's frame.
	for v := range f.Values {
		switch v.Op {
		case ir.OpBorrow:
			bytes += arrayHeaderBytes
		case ir.OpCall:
			outgoing = max(outgoing, argumentBytes*len(v.Args))
		case ir.OpKernel:
			outgoing = max(outgoing, ir.Ints.Bytes()*len(v.Args))
		}
	}
	return (bytes + outgoing + runtime.FrameBytes - 1) / runtime.FrameBytes
}

// temporaryBytes returns the most that is held at once in values that have no variable.
// In g(a+1, b*2, h()), Go may compute a+1 and b*2 first, and must then spill them across the call of h.
func (f *function) temporaryBytes() int {
	most := 0
	for _, b := range f.Blocks {
		most = max(most, f.pendingBytes(f.exitOperands(b)), postponedBytes(b))
		for _, v := range b.Values {
			if f.isStatement(v) {
				most = max(most, f.pendingBytes(v.Args))
			}
		}
	}
	return most
}

// pendingBytes returns the size of the subexpressions among some operands, all of which may be alive at once.
func (f *function) pendingBytes(operands []*ir.Value) int {
	bytes := 0
	for _, v := range operands {
		if f.folded[v.ID] {
			bytes += max(v.Type.Bytes(), f.pendingBytes(v.Args))
		}
	}
	return bytes
}

// postponedBytes returns the most that a block holds, at any call, in operands that wait for pure arithmetic.
// Go puts that off until its result is needed. So in `s += g(); s += g(); s += g()` it
// makes all three calls before it adds, and spills each result.
func postponedBytes(b *ir.Block) int {
	most, held := 0, 0
	waiting := map[*ir.Value]int{} // the bytes that are freed once a value is needed
	for _, v := range b.Values {
		operands := 0
		for _, arg := range v.Args {
			operands += waiting[arg]
			delete(waiting, arg)
		}
		effects := v.Effects()
		isCall := v.Op == ir.OpCall || v.Op == ir.OpIntrinsic
		if !isCall && !effects.Observable() && effects.Reads.IsEmpty() {
			waiting[v] = operands
			continue
		}
		held -= operands
		if isCall {
			most = max(most, held)
		}
		if v.Type != ir.Void {
			waiting[v] = v.Type.Bytes()
			held += waiting[v]
		}
	}
	return most
}

// hasBulkyFrame reports whether the function keeps an array, or the header of one, in its frame.
// If Go inlined it, each call would add those bytes to a frame that is not charged for them.
func (f *function) hasBulkyFrame() bool {
	for v := range f.Values {
		if v.Op == ir.OpBorrow || v.Op == ir.OpLocalArray {
			return true
		}
	}
	return false
}
