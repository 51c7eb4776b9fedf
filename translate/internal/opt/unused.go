package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// dropUnused removes what other passes have made needless across functions: parameters that
// nothing reads, stores into globals that nothing loads, and the opening of a heap that nothing uses.
//
//	sort(a, n): ... numbers[i] ...    =>    sort(n): ... numbers[i] ...
//
// None of them can be observed. An argument that has an effect is still computed.
func (o *optimiser) dropUnused() {
	o.DropUnused()
	graph := o.CallGraph()
	// Callees go first, since an argument that one of them no longer takes may have been its caller's parameter.
	for _, group := range graph.BottomUp {
		for _, f := range group {
			f.Sweep()
			if !o.isRoot(f) {
				dropParams(f, graph.Callers[f])
			}
		}
	}
	for _, f := range o.Funcs {
		f.Sweep()
	}
	o.dropUnreadGlobals()
	o.dropIdleHeap()
	for _, f := range o.Funcs {
		f.Tidy()
	}
}

func dropParams(f *ir.Func, calls []*ir.Value) {
	uses := f.Uses()
	for i, param := range slices.Backward(slices.Clone(f.Params)) {
		for _, call := range calls {
			if call.Args[i] == param {
				uses[param.ID]-- // Passing it on to itself is no use.
			}
		}
		if uses[param.ID] > 0 {
			continue
		}
		f.Params = slices.Delete(f.Params, i, i+1)
		for _, call := range calls {
			call.Args = slices.Delete(call.Args, i, i+1)
		}
	}
}

func (o *optimiser) dropUnreadGlobals() {
	read := map[*ir.Global]bool{}
	for v := range o.Values {
		if v.Op == ir.OpLoadGlobal {
			read[v.Global] = true
		}
	}
	for v := range o.Values {
		// The runtime may read a global that a component owns.
		if v.Op == ir.OpStoreGlobal && v.Global.Owner == nil && !read[v.Global] {
			v.Remove()
		}
	}
}

// dropIdleHeap removes the call that opens the heap, if that is the heap's only use.
func (o *optimiser) dropIdleHeap() {
	var uses []*ir.Value
	for v := range o.Values {
		if v.Op == ir.OpMakeArray || v.Op == ir.OpDeleteArray || v.Op == ir.OpIntrinsic && v.Aux.Intrinsic.Owner == ir.Heap {
			uses = append(uses, v)
		}
	}
	if len(uses) == 1 && !uses[0].Effects().MayTrap {
		uses[0].Remove()
	}
}
