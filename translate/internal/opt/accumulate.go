package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// pendingOperation returns the sum or product that alone keeps a function's calls of itself from being tail
// calls, as in return n * f(n-1). It takes only linear recursion: a tree of calls gains more from inlining.
func pendingOperation(f *ir.Func) (op ir.Op, found bool) {
	for _, call := range selfCalls(f) {
		if isTail(call) {
			continue
		}
		b := call.Block
		if b.Exit != ir.Return || f.Result != ir.I32 || lastEffect(b.Values) != call {
			return op, false
		}
		result := b.Control
		otherUse := slices.ContainsFunc(b.Values, func(v *ir.Value) bool { return v != result && slices.Contains(v.Args, call) })
		if result.Op != ir.OpAdd && result.Op != ir.OpMul || found && result.Op != op ||
			otherUse || (result.Args[0] == call) == (result.Args[1] == call) {
			return op, false
		}
		op, found = result.Op, true
	}
	return op, found
}

// accumulate gathers the other operands of the pending operation in a phi, which has an input for each
// call, in order. Integers wrap, so the order of the operands does not matter.
func accumulate(header *ir.Block, calls []*ir.Value, op ir.Op) {
	f := header.Func
	total := f.NewValue(ir.OpPhi, ir.I32, f.Int(0))
	if total.Name = "sum"; op == ir.OpMul {
		total.Name, total.Args[0] = "product", f.Int(1)
	}
	header.Insert(0, total)
	for _, call := range calls {
		next := total
		if result := call.Block.Control; result != call {
			result.Args[slices.Index(result.Args, call)], next = total, result
		}
		total.Args = append(total.Args, next)
	}
	for _, b := range f.Blocks {
		if b.Exit == ir.Return && !slices.ContainsFunc(calls, func(call *ir.Value) bool { return call.Block == b }) {
			b.Control = ir.NewBuilder(b).Binary(op, total, b.Control)
		}
	}
}
