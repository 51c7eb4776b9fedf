package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// loopTailCalls turns the calls with which a function ends, if they are of itself, into jumps to its start.
// A sum or a product that still waits for such a call is gathered on the way down instead:
//
//	f(n):                           f(n): product = 1; calls = 0
//		if n == 0 { return 1 }      top:  if n == 0 { return product * 1 }
//		return n * f(n - 1)    =>         calls++; checkdepth calls
//		                                  n, product = n - 1, n * product; goto top
//
// Nothing but arithmetic follows the call, so no effect changes its place. Integers wrap, so their sums and
// products can be regrouped. The counter stands in for the depth, so that endless recursion still traps.
func loopTailCalls(f *ir.Func) {
	if len(analysis.SelfCalls(f)) == 0 {
		return
	}
	edit.DuplicateReturns(f, 1) // A call that jumps to a shared return is a tail call too.
	tails := analysis.SelfCalls(f)
	pending, accumulates := pendingOperation(f)
	if !accumulates {
		tails = slices.DeleteFunc(tails, func(call *ir.Value) bool { return !isTail(call) })
	}
	if len(tails) == 0 {
		return
	}
	header := f.Entry()
	entry := f.NewBlock()
	f.Blocks = slices.Insert(f.Blocks[:len(f.Blocks)-1], 0, entry)
	entry.End(ir.Jump, nil, header)

	// Each parameter becomes a phi, which keeps its uses, and a new parameter takes its place.
	phis := f.Params
	f.Params = nil
	for i, phi := range phis {
		phi.Reset(ir.OpPhi, f.NewParam(phi.Name, phi.Type))
		header.Insert(i, phi)
	}
	counter := header.Insert(len(phis), f.NewValue(ir.OpPhi, ir.I32, f.Int(0)))
	counter.Name = "calls"
	if accumulates {
		accumulate(header, tails, pending)
	}
	for _, call := range tails {
		block := call.Block
		block.Values = slices.DeleteFunc(block.Values, func(v *ir.Value) bool { return v == call })
		for i, phi := range phis {
			phi.Args = append(phi.Args, call.Args[i])
		}
		b := ir.NewBuilder(block)
		b.At = call.At
		deeper := b.With(ir.OpAdd, counter, int64(call.Aux.Levels))
		b.Emit(ir.OpCheckDepth, ir.Void, deeper)
		counter.Args = append(counter.Args, deeper)
		b.Jump(header)
	}
	f.Tidy()
}

func isTail(call *ir.Value) bool {
	b := call.Block
	return b.Exit == ir.Return && b.Values[len(b.Values)-1] == call && (b.Control == call || b.Control == nil)
}

// pendingOperation returns the sum or product that alone keeps a function's calls of itself from being
// tail calls. It takes only recursion in a line, since a tree of calls gains more from inlining.
func pendingOperation(f *ir.Func) (op ir.Op, found bool) {
	for _, call := range analysis.SelfCalls(f) {
		if isTail(call) {
			continue
		}
		b := call.Block
		if b.Exit != ir.Return || f.Result != ir.I32 || analysis.LastEffect(b.Values) != call {
			return op, false
		}
		result := b.Control
		if result.Op != ir.OpAdd && result.Op != ir.OpMul || found && result.Op != op {
			return op, false
		}
		isOneOperand := (result.Args[0] == call) != (result.Args[1] == call)
		hasOtherUse := slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return v != result && slices.Contains(v.Args, call) })
		if !isOneOperand || hasOtherUse {
			return op, false
		}
		op, found = result.Op, true
	}
	return op, found
}

// accumulate gathers the other operands of the pending operation in a phi, which gets an
// input for each call, in order. The returns that remain apply it to their results.
func accumulate(header *ir.Block, calls []*ir.Value, op ir.Op) {
	f := header.Func
	name, identity := "sum", 0
	if op == ir.OpMul {
		name, identity = "product", 1
	}
	total := header.Insert(0, f.NewValue(ir.OpPhi, ir.I32, f.Int(identity)))
	total.Name = name
	for _, call := range calls {
		next := total
		if result := call.Block.Control; result != call {
			result.Args[slices.Index(result.Args, call)] = total
			next = result
		}
		total.Args = append(total.Args, next)
	}
	for _, b := range f.Blocks {
		endsInCall := slices.ContainsFunc(calls, func(call *ir.Value) bool { return call.Block == b })
		if b.Exit == ir.Return && !endsInCall {
			b.Control = ir.NewBuilder(b).Binary(op, total, b.Control)
		}
	}
}
