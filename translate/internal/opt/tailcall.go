package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

const tailCounter = "calls"

// loopTailCalls turns a function's last calls of itself into jumps to its start.
// A counter stands in for the depth, so that endless recursion still traps.
func loopTailCalls(f *ir.Func) {
	if len(selfCalls(f)) == 0 {
		return
	}
	duplicateReturns(f, 1)
	tails := slices.DeleteFunc(selfCalls(f), func(call *ir.Value) bool { return !isTail(call) })
	pending, accumulates := pendingOperation(f)
	if accumulates {
		tails = selfCalls(f)
	}
	if len(tails) == 0 {
		return
	}
	header := f.Entry()
	entry := f.NewBlock()
	f.Blocks = slices.Insert(f.Blocks[:len(f.Blocks)-1], 0, entry)
	entry.End(ir.Jump, nil, header)

	// Each parameter becomes a phi, which keeps its uses, and a new one takes its place.
	phis := f.Params
	f.Params = nil
	for _, phi := range phis {
		phi.Reset(ir.OpPhi, f.NewParam(phi.Name, phi.Type))
	}
	calls := f.NewValue(ir.OpPhi, ir.I32, f.Int(0))
	calls.Name = tailCounter
	for _, phi := range slices.Backward(append(slices.Clip(phis), calls)) {
		header.Insert(0, phi)
	}
	if accumulates {
		accumulate(header, tails, pending)
	}
	for _, call := range tails {
		b := call.Block
		b.Values = slices.DeleteFunc(b.Values, func(v *ir.Value) bool { return v == call })
		for i, phi := range phis {
			phi.Args = append(phi.Args, call.Args[i])
		}
		builder := ir.NewBuilder(b)
		builder.At = call.At
		deeper := builder.With(ir.OpAdd, calls, 1)
		builder.Emit(ir.OpCheckDepth, ir.Void, deeper)
		calls.Args = append(calls.Args, deeper)
		builder.Jump(header)
	}
	f.Tidy()
}

func isTail(call *ir.Value) bool {
	b := call.Block
	return b.Exit == ir.Return && b.Values[len(b.Values)-1] == call && (b.Control == call || b.Control == nil)
}

func selfCalls(f *ir.Func) []*ir.Value { return callsOf(f, f) }

func callsOf(f, callee *ir.Func) []*ir.Value {
	var calls []*ir.Value
	for v := range f.Values {
		if v.Op == ir.OpCall && v.Aux.Callee == callee {
			calls = append(calls, v)
		}
	}
	return calls
}
