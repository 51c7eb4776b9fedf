package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// dropUnused removes the parameters that other passes have made needless,
// the stores into globals that nothing reads, and a heap that nothing uses.
func dropUnused(p *ir.Program) {
	p.DropUnused()
	graph := p.CallGraph()
	for _, group := range graph.BottomUp {
		for _, f := range group {
			f.Sweep() // of the arguments that its callees no longer take
			if !isRoot(p, f) {
				dropParamsOf(f, graph.Callers[f])
			}
		}
	}
	read, heapUses := map[*ir.Global]bool{}, []*ir.Value{}
	for _, f := range p.Funcs {
		f.Sweep()
		for v := range f.Values {
			if v.Op == ir.OpLoadGlobal {
				read[v.Global] = true
			}
			if v.Op == ir.OpMakeArray || v.Op == ir.OpDeleteArray || v.Op == ir.OpIntrinsic && v.Aux.Intrinsic.Owner == ir.Heap {
				heapUses = append(heapUses, v)
			}
		}
	}
	if len(heapUses) == 1 && heapUses[0].Op == ir.OpIntrinsic && !heapUses[0].Effects().MayTrap {
		heapUses[0].Remove() // it only opens the heap
	}
	for _, f := range p.Funcs {
		for v := range f.Values {
			if v.Op == ir.OpStoreGlobal && v.Global.Owner == nil && !read[v.Global] {
				v.Remove()
			}
		}
		f.Tidy()
	}
}

func dropParamsOf(f *ir.Func, calls []*ir.Value) {
	uses := f.Uses()
	for i, param := range slices.Backward(slices.Clone(f.Params)) {
		for _, call := range calls {
			if call.Args[i] == param {
				uses[param.ID]-- // it is only passed on to itself
			}
		}
		if uses[param.ID] == 0 {
			f.Params = slices.Delete(f.Params, i, i+1)
			for _, call := range calls {
				call.Args = slices.Delete(call.Args, i, i+1)
			}
		}
	}
}
