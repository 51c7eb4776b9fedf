package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// vectoriseLoops puts a kernel ahead of a fast copy, which does most of its iterations with vector instructions:
//
//	for k = 0; k < n; k++ {                k = kernel(0, n, s, t, x)
//		if s[k] > x { t[k] = s[k] }  =>    for ; k < n; k++ { the same body }
//	}
//
// A kernel runs each statement for eight iterations, or four of reals, before it runs the next. vector_body.go turns branches into
// masks for that, and vector_legal.go makes sure that no iteration can tell. The scalar loop does whatever is left:
// the last few iterations, those from the first vector in which one would leave the loop or trap, or all
// of them where there are no vector instructions. So every exit and every trap is still the scalar loop's.
func (o *optimiser) vectoriseLoops(f *ir.Func) {
	for _, loop := range loopsOf(f).Loops {
		l := asFastCopy(loop)
		if l == nil {
			continue
		}
		if v := buildKernel(l); v != nil {
			v.callKernel(o.Program)
		}
	}
	f.Tidy()
}

// callKernel adds the call, and starts the scalar loop where that leaves off.
func (v *vectoriser) callKernel(p *ir.Program) {
	header := v.loop.Header
	entry := v.loop.Preheader.SplitAt(len(v.loop.Preheader.Values))
	b := ahead(v.loop.Loop)
	b.At = header.At
	start := func(phi *ir.Value) **ir.Value { return &phi.Args[header.PredIndex(entry)] }

	first := *start(v.loop.counter)
	args := []*ir.Value{first, v.length}
	for _, compute := range v.arguments {
		args = append(args, compute(b))
	}
	// The results come back in an array of the instance's, since an operation has only one.
	var totals *ir.Value
	if len(v.reduced) > 0 {
		g := p.NewGlobal("totals", ir.Ints)
		g.Length = len(v.reduced)
		totals = b.Fixed(g)
		v.Totals = v.Body.NewParam("totals", ir.Ints)
		args = append(args, totals)
	}
	for i, phi := range v.reduced {
		b.Emit(ir.OpStore, ir.Void, totals, b.Int(i), *start(phi))
	}
	next := b.Emit(ir.OpKernel, ir.I32, args...)
	next.Aux = &ir.Aux{Kernel: v.Kernel}

	done := b.With(ir.OpMul, b.Binary(ir.OpSub, next, first), v.Direction)
	for _, phi := range header.Phis() {
		switch i := slices.Index(v.reduced, phi); {
		case i >= 0:
			*start(phi) = b.Emit(ir.OpLoad, ir.I32, totals, b.Int(i))
		case phi == v.loop.counter:
			*start(phi) = next
		default:
			*start(phi) = b.Binary(ir.OpAdd, *start(phi), b.With(ir.OpMul, done, v.steps[phi]))
		}
	}
	// This test cannot fail, but without it Go could not prove the scalar loop's indexes.
	impossible := b.Binary(ir.OpLt, next, b.Int(int(v.Reach)))
	if v.Direction < 0 {
		impossible = b.Binary(ir.OpLe, v.length, next)
	}
	b.When(impossible, func() { b.End(ir.Stop, nil) })
	b.Jump(entry)
}

// vectoriser builds the kernel for a fast copy. Until it is called, the function is unchanged.
type vectoriser struct {
	*ir.Kernel
	loop   *fastCopy
	length *ir.Value   // of the subslices
	b      *ir.Builder // of the kernel's body
	failed bool

	lanes     map[*ir.Value]*ir.Value       // what stands in the kernel for a value of the function
	original  map[*ir.Value]*ir.Value       // the function's subslice for a parameter of the kernel
	arguments []func(*ir.Builder) *ir.Value // one for each parameter, which computes its value ahead of the loop
	steps     map[*ir.Value]int64           // of the loop's induction variables
	reduced   []*ir.Value                   // its other phis

	masks   map[*ir.Block]*ir.Value // the lanes that run a block
	delayed []maskedStore
	stored  bool // a store has been emitted
}

// buildKernel returns nil for a loop that cannot be vectorised.
func buildKernel(l *fastCopy) *vectoriser {
	body := new(ir.Program).NewFunc(l.Header.Func.Name, ir.Void, l.Header.At)
	v := &vectoriser{
		Kernel: &ir.Kernel{Body: body, Direction: l.direction, Reach: l.reach(), Steps: map[*ir.Value]int64{}},
		loop:   l, b: ir.NewBuilder(body.Entry()),
		lanes: map[*ir.Value]*ir.Value{}, original: map[*ir.Value]*ir.Value{},
		steps: map[*ir.Value]int64{}, masks: map[*ir.Block]*ir.Value{},
	}
	if analysis.Holds(l.Own, ir.OpCheckIndex) {
		return nil
	}
	v.buildBody()
	if v.failed || v.length == nil || !v.findElement() || !v.findReductions() || !v.findHazards() {
		return nil
	}
	return v
}
