package edit

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// Inline replaces a call by a copy of a body, which must do what the callee does. The caller then needs Func.Tidy.
//
// The calls in the copy take on the levels of the call that is gone, so the depth at which a recursion traps stays the same.
func Inline(call *ir.Value, body *ir.Func) {
	block, f := call.Block, call.Block.Func
	rest := block.SplitAt(slices.Index(block.Values, call))
	c := NewCloner(f)
	for i, param := range body.Params {
		c.Values[param] = call.Args[i]
	}
	c.Clone(body.Blocks)
	block.End(ir.Jump, nil, c.Blocks[body.Entry()])
	var results []*ir.Value
	for _, original := range body.Blocks {
		copied := c.Blocks[original]
		copied.Label = ""
		for _, v := range copied.Values {
			if v.Op == ir.OpCall {
				v.Aux = &ir.Aux{Callee: v.Aux.Callee, Levels: v.Aux.Levels + call.Aux.Levels}
			}
		}
		if copied.Exit == ir.Return {
			results = append(results, copied.Control)
			copied.End(ir.Jump, nil, rest)
		}
	}
	// The call stands first in rest, where it can become the phi of the results and keep its uses.
	if call.Type == ir.Void {
		call.Remove()
	} else {
		call.Reset(ir.OpPhi, results...)
	}
	for _, name := range append([]string{body.Name}, body.Inlined...) {
		if !slices.Contains(f.Inlined, name) {
			f.Inlined = append(f.Inlined, name)
		}
	}
}

// HandOver ends a block by returning what callee gives for the function's own parameters.
// The callee stands in for the function, so the call is no further level of the program's recursion.
func HandOver(block *ir.Block, callee *ir.Func) {
	b := ir.NewBuilder(block)
	call := b.Call(callee, slices.Clone(block.Func.Params)...)
	call.Aux = &ir.Aux{Callee: callee, Levels: 0}
	b.Return(call.Result())
}

// Retarget makes a call go to another function that does the same.
func Retarget(call *ir.Value, callee *ir.Func) {
	call.Aux = &ir.Aux{Callee: callee, Levels: call.Aux.Levels}
}

// AddCopy puts a copy of a function in the program, just after the original.
func AddCopy(p *ir.Program, original, copied *ir.Func) {
	p.Funcs = slices.Insert(p.Funcs, slices.Index(p.Funcs, original)+1, copied)
}

// ReplaceUses replaces every use of some values, such as parameters, which cannot become copies as other values do.
func ReplaceUses(f *ir.Func, replacements map[*ir.Value]*ir.Value) {
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			for i, arg := range v.Args {
				if replacement := replacements[arg]; replacement != nil {
					v.Args[i] = replacement
				}
			}
		}
		if replacement := replacements[b.Control]; replacement != nil {
			b.Control = replacement
		}
	}
}
