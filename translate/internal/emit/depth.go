// This file limits the depth of calls. A function in a recursion takes the depth as its last parameter,
// tests it on entry, and passes on more. frame.go says how much more.

package emit

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
)

// findDepthTakers decides which functions get the depth of calls as a parameter:
// the recursive ones, and those that pass it on from one of these to another.
func (p *program) findDepthTakers() {
	p.takesDepth = map[*ir.Func]bool{}
	p.underRecursion = map[*ir.Func]bool{}
	needs := map[*ir.Func]bool{}
	for _, group := range p.calls.BottomUp {
		for _, f := range group {
			needs[f] = p.calls.Recursive[f] ||
				slices.ContainsFunc(p.calls.Calls[f], func(call *ir.Value) bool { return needs[call.Aux.Callee] })
		}
	}
	for _, group := range slices.Backward(p.calls.BottomUp) {
		for _, f := range group {
			p.underRecursion[f] = p.calls.Recursive[f] ||
				slices.ContainsFunc(p.calls.Callers[f], func(call *ir.Value) bool { return p.underRecursion[call.Block.Func] })
			p.takesDepth[f] = needs[f] && p.underRecursion[f]
		}
	}
}

// depthOfCallee returns the depth to pass in a call.
func (f *function) depthOfCallee(call *ir.Value) jen.Code {
	if !f.takesDepth[f.Func] {
		return jen.Lit(1)
	}
	return jen.Id(depthName).Op("+").Lit(max(f.levels, call.Aux.Levels))
}

func (f *function) checkDepth(depth *jen.Statement, at int) jen.Code {
	if f.Structured {
		return f.runtime("CheckDepth").Call(depth, f.site(at))
	}
	return jen.If(depth.Op(">").Add(f.runtime("MaxDepth"))).Block(
		f.builtin("panic").Call(f.runtime("Fault").Call(jen.Lit(string(runtime.StackOverflow)), f.site(at))),
	)
}
