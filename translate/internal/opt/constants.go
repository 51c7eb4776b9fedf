package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// propagateConstants carries constants across functions: through a parameter
// that always gets the same one, and through a global that is only ever set to one.
func propagateConstants(p *ir.Program) {
	graph := p.CallGraph()
	for _, group := range slices.Backward(graph.BottomUp) {
		for _, f := range group {
			if !isRoot(p, f) {
				propagateArguments(f, graph.Callers[f])
			}
		}
	}
	propagateDivisors(p)
}

func isRoot(p *ir.Program, f *ir.Func) bool {
	return f == p.Main || f == p.Setup || f.Exported
}

func propagateArguments(f *ir.Func, calls []*ir.Value) {
	constants := map[*ir.Value]*ir.Value{}
	for i, param := range f.Params {
		var only onlyConstant
		for _, call := range calls {
			if call.Args[i] != param {
				only.add(call.Args[i])
			}
		}
		if only.value != nil {
			constants[param] = f.Adopt(only.value)
		}
	}
	if len(constants) == 0 {
		return
	}
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			for i, arg := range v.Args {
				if constant := constants[arg]; constant != nil {
					v.Args[i] = constant
				}
			}
		}
		if constant := constants[b.Control]; constant != nil {
			b.Control = constant
		}
	}
}

// onlyConstant finds whether some values are all one constant.
type onlyConstant struct {
	value *ir.Value
	seen  bool
}

func (o *onlyConstant) add(v *ir.Value) {
	if !v.IsConst() || o.seen && (o.value == nil || o.value.Int != v.Int) {
		v = nil
	}
	o.value, o.seen = v, true
}

// propagateDivisors finds the globals that serve as named constants, which C- lacks.
// Such a global is its constant or still 0, and no division by 0 is reached.
func propagateDivisors(p *ir.Program) {
	stored := map[*ir.Global]onlyConstant{}
	for _, f := range p.Funcs {
		for v := range f.Values {
			if v.Op == ir.OpStoreGlobal && v.Global.Owner == nil && !v.Args[0].Is(0) {
				only := stored[v.Global]
				only.add(v.Args[0])
				stored[v.Global] = only
			}
		}
	}
	for _, f := range p.Funcs {
		for v := range f.Values {
			if !v.Op.IsDivision() || !v.Type.IsInteger() || v.Args[1].Op != ir.OpLoadGlobal {
				continue
			}
			if constant := stored[v.Args[1].Global].value; constant != nil {
				v.Args[1] = f.Adopt(constant)
			}
		}
	}
}
