package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// shortCountdown is how many tail calls need not count towards the depth, if an argument bounds them.
const shortCountdown = 1000

// countdownBeside returns a phi that every tail call lowers by one, given the counter of those calls. It may be nil.
func countdownBeside(calls *ir.Value) *ir.Value {
	if calls == nil || calls.Op != ir.OpPhi {
		return nil
	}
	for _, phi := range calls.Block.Phis() {
		countsDown := phi.Type == ir.I32
		for i, next := range phi.Args {
			base, offset := next.Split()
			countsDown = countsDown && (calls.Args[i].Is(0) || base == phi && offset == -1)
		}
		if countsDown {
			return phi
		}
	}
	return nil
}

// divertLongCountdowns sends calls with a large countdown to a plain copy of the function. useRanges
// can then drop the counters of tail calls from the rest, where one for each level would crowd the registers.
func divertLongCountdowns(p *ir.Program, f *ir.Func) {
	entry := f.Entry()
	if entry.Exit != ir.Jump || len(entry.Values) > 0 {
		return
	}
	header := entry.Succs[0]
	i := slices.IndexFunc(header.Phis(), func(phi *ir.Value) bool { return phi.Name == tailCounter })
	if i < 0 {
		return
	}
	countdown := countdownBeside(header.Values[i])
	if countdown == nil {
		return
	}
	start, lowest := countdown.Args[header.PredIndex(entry)], f.Int(0)
	test := header.Control
	if test != nil && (test.Op == ir.OpEq || test.Op == ir.OpNe) && test.Args[0] == countdown && test.Args[1].Is(1) {
		lowest = test.Args[1]
	}
	// The copy calls itself. If it came back through f, each level would cost two frames.
	plain := copyOf(f)
	plain.Name += "Deep"
	for _, call := range callsOf(plain, f) {
		call.Aux = &ir.Aux{Callee: plain, Levels: call.Aux.Levels}
	}
	rest, long, b := entry.SplitAt(0), f.NewBlock(), ir.NewBuilder(entry)
	for _, bounds := range [][2]*ir.Value{{lowest, start}, {start, f.Int(shortCountdown)}} {
		b.When(b.Binary(ir.OpLt, bounds[1], bounds[0]), func() { b.Jump(long) })
	}
	b.Jump(rest)
	handOver(long, plain)
	f.Tidy()
	plain.Doc = "is " + f.Name + " for arguments from which it may recurse very deeply."
	p.Funcs = slices.Insert(p.Funcs, slices.Index(p.Funcs, f)+1, plain)
}
