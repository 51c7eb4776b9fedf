package opt

import (
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// shortCountdown is how many tail calls need not count towards the depth, if an argument bounds them.
const shortCountdown = 1000

// boundCountdowns removes the counters of tail calls from a recursion that counts an argument down.
// Once a function is inlined into itself, it has such a counter for each level, and they crowd the registers.
//
//	f(n): calls = 0                         f(n): if n < 0 || n > 1000 { return fDeep(n) }
//	top:  if n == 0 { return }        =>    top:  if n == 0 { return }
//	      f(n - 1)                                f(n - 1)
//	      calls++; checkdepth calls               n--; goto top
//	      n--; goto top
//
// The counter is there to end an endless recursion with a trap. A loop whose countdown is proved to stay
// from 0 to 1,000 ends by itself. The test at the entry gives that proof, and fDeep is the function as it was.
func (o *optimiser) boundCountdowns(f *ir.Func) {
	if !analysis.Holds(f.Blocks, ir.OpCheckDepth) {
		return
	}
	o.divertLongCountdowns(f)
	r := analysis.FindRanges(f)
	r.Visit(analysis.RangeVisitor{Value: func(v *ir.Value) {
		countdown := countdownBeside(v)
		if countdown != nil && r.Of(countdown).Within(analysis.Interval{Low: 0, High: shortCountdown}) {
			v.Remove()
		}
	}})
	f.Tidy()
}

// countdownBeside returns a phi that is lowered by one with each tail call that a check of depth counts. It may be nil.
func countdownBeside(check *ir.Value) *ir.Value {
	if check.Op != ir.OpCheckDepth {
		return nil
	}
	counter, _ := check.Args[0].Split()
	if counter == nil || counter.Op != ir.OpPhi {
		return nil
	}
	for _, phi := range counter.Block.Phis() {
		countsDown := phi.Type == ir.I32
		for i, next := range phi.Args {
			base, offset := next.Split()
			entersLoop := counter.Args[i].Is(0)
			countsDown = countsDown && (entersLoop || base == phi && offset == -1)
		}
		if countsDown {
			return phi
		}
	}
	return nil
}

// divertLongCountdowns adds the test at the entry, to a recursive function that starts with such a loop.
func (o *optimiser) divertLongCountdowns(f *ir.Func) {
	entry := f.Entry()
	if entry.Exit != ir.Jump || len(entry.Values) > 0 || len(analysis.SelfCalls(f)) == 0 || f.Size() > 2*largestRecursion {
		return
	}
	header := entry.Succs[0]
	var countdown *ir.Value
	for v := range f.Values {
		if phi := countdownBeside(v); phi != nil && phi.Block == header {
			countdown = phi
		}
	}
	if countdown == nil {
		return
	}
	// A recursion that ends at exactly 1 would go on for ever from 0.
	lowest := f.Int(0)
	test := header.Control
	if test != nil && (test.Op == ir.OpEq || test.Op == ir.OpNe) && test.Args[0] == countdown && test.Args[1].Is(1) {
		lowest = test.Args[1]
	}
	deep := edit.CopyFunc(f)
	deep.Name += "Deep"
	deep.Doc = "is " + f.Name + " for arguments from which it may recurse very deeply."
	for _, call := range analysis.CallsOf(deep, f) {
		edit.Retarget(call, deep) // If it came back through f, each level would cost two frames.
	}
	edit.AddCopy(o.Program, f, deep)

	start := countdown.Args[header.PredIndex(entry)]
	rest, long := entry.SplitAt(0), f.NewBlock()
	b := ir.NewBuilder(entry)
	b.When(b.Binary(ir.OpLt, start, lowest), func() { b.Jump(long) })
	b.When(b.Binary(ir.OpLt, f.Int(shortCountdown), start), func() { b.Jump(long) })
	b.Jump(rest)
	edit.HandOver(long, deep)
	f.Tidy()
}
