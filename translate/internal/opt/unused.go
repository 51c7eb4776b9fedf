package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// dropUnusedParams removes the parameters that other passes have made needless,
// and the stores into globals that nothing reads.
func dropUnusedParams(p *ir.Program) {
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
	read := map[*ir.Global]bool{}
	for _, f := range p.Funcs {
		f.Sweep()
		for v := range f.Values {
			if v.Op == ir.OpLoadGlobal {
				read[v.Global] = true
			}
		}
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
