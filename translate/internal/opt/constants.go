package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// propagateConstants carries constants from one function to another, in two ways.
//
// A parameter for which every call passes the same constant is that constant.
//
// A global that is only ever set to one constant serves as a named constant, which C- lacks. At any
// time it is that constant or still 0. No division by 0 is reached, so as a divisor it is the constant:
//
//	modulus = 1009  ...  check modulus != 0; x % modulus    =>    check modulus != 0; x % 1009
//
// Go turns a division by a constant into a multiplication, which is several times as fast.
func (o *optimiser) propagateConstants() {
	graph := o.CallGraph()
	// Callers go first, so that a constant passes down a whole chain of calls.
	for _, group := range slices.Backward(graph.BottomUp) {
		for _, f := range group {
			if !o.isRoot(f) {
				propagateArguments(f, graph.Callers[f])
			}
		}
	}
	o.propagateDivisors()
}

func propagateArguments(f *ir.Func, calls []*ir.Value) {
	constants := map[*ir.Value]*ir.Value{}
	for i, param := range f.Params {
		var only onlyConstant
		for _, call := range calls {
			if call.Args[i] != param { // A recursion that passes it on changes nothing.
				only.add(call.Args[i])
			}
		}
		if only.value != nil {
			constants[param] = f.Adopt(only.value)
		}
	}
	edit.ReplaceUses(f, constants)
}

// onlyConstant finds whether some values are all one constant.
type onlyConstant struct {
	value *ir.Value // nil if they are not
	seen  bool
}

func (o *onlyConstant) add(v *ir.Value) {
	agrees := !o.seen || o.value != nil && o.value.Int == v.Int
	o.value, o.seen = nil, true
	if v.IsConst() && agrees {
		o.value = v
	}
}

func (o *optimiser) propagateDivisors() {
	stored := map[*ir.Global]onlyConstant{}
	for v := range o.Values {
		if v.Op == ir.OpStoreGlobal && v.Global.Owner == nil && !v.Args[0].Is(0) {
			only := stored[v.Global]
			only.add(v.Args[0])
			stored[v.Global] = only
		}
	}
	for v := range o.Values {
		if !v.Op.IsDivision() || !v.Type.IsInteger() || v.Args[1].Op != ir.OpLoadGlobal {
			continue
		}
		if constant := stored[v.Args[1].Global].value; constant != nil {
			v.Args[1] = v.Block.Func.Adopt(constant)
		}
	}
}
