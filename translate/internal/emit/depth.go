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
	needs := map[*ir.Func]bool{}
	for _, group := range p.calls.BottomUp {
		for _, f := range group {
			needs[f] = p.calls.Recursive[f] ||
				slices.ContainsFunc(p.calls.Calls[f], func(call *ir.Value) bool { return needs[call.Aux.Callee] })
		}
	}
	for _, group := range slices.Backward(p.calls.BottomUp) {
		for _, f := range group {
			p.takesDepth[f] = p.calls.Recursive[f] || needs[f] &&
				slices.ContainsFunc(p.calls.Callers[f], func(call *ir.Value) bool { return p.takesDepth[call.Block.Func] })
		}
	}
}

// frameLevels estimates the function's Go frame, in levels of depth.
func (f *function) frameLevels() int {
	const linkAndSpills, arrayHeader = 80, 64
	bytes := linkAndSpills
	for _, v := range f.variables {
		bytes += v.bytes()
	}
	outgoing := 0 // the arguments of a call lie in the caller's frame
	for v := range f.Values {
		switch v.Op {
		case ir.OpBorrow:
			bytes += arrayHeader
		case ir.OpCall:
			outgoing = max(outgoing, 8*len(v.Args))
		}
	}
	return (bytes + outgoing + runtime.FrameBytes - 1) / runtime.FrameBytes
}

// depthOfCallee returns the depth to pass in a call.
func (f *function) depthOfCallee(call *ir.Value) jen.Code {
	if !f.takesDepth[f.Func] {
		return jen.Lit(1)
	}
	if call.Int < 0 {
		return jen.Id(depthName)
	}
	return jen.Id(depthName).Op("+").Lit(max(f.levels, int(call.Int)+1))
}

func (f *function) checkDepth(depth *jen.Statement, at int) jen.Code {
	return jen.If(depth.Op(">").Add(f.runtime("MaxDepth"))).Block(
		jen.Panic(f.runtime("Fault").Call(jen.Lit(string(runtime.StackOverflow)), f.site(at))),
	)
}
