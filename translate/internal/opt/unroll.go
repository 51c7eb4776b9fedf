package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

const (
	largestDoubled    = 18
	largestQuadrupled = 24
	mostUnrolled      = 50 // loops in a function
)

// unrollLoops repeats the bodies of the smallest loops. That spreads the cost of the loop itself, which is high in Go:
// it does not align loops, and one of a few instructions runs at half speed if it happens to straddle a line of the cache.
//
// A fast copy gets a loop ahead of it that does four iterations for one test, as long as four remain:
//
//	for k < n { A(k); k++ }    =>    for k+3 < n { A(k); A(k+1); A(k+2); A(k+3); k += 4 }
//	                                 for k < n { A(k); k++ }
//
// Any other loop is doubled, with all its tests:
//
//	for test { body }    =>    for test { body; if !test { break }; body }
//
// Either way all effects keep their order. Only minima and maxima of integers are regrouped.
func unrollLoops(f *ir.Func) {
	var unroll []func()
	var regions [][]*ir.Block
	for _, l := range loopsOf(f).Loops {
		if len(l.Inner) > 0 || len(l.Latches()) > 1 || l.Header.Version == ir.FallbackVersion ||
			slices.ContainsFunc(slices.Collect(l.Values), isSlow) || len(regions) == mostUnrolled {
			continue
		}
		fast := asFastCopy(l)
		switch {
		case fast != nil && l.Size <= largestQuadrupled && !slices.ContainsFunc(l.Header.Values, isPoll):
			unroll = append(unroll, fast.quadruple)
		case l.Size <= largestDoubled:
			unroll = append(unroll, func() { double(l) })
		default:
			continue
		}
		regions = append(regions, l.Own)
	}
	edit.Demote(f, regions...)
	for _, apply := range unroll {
		apply()
	}
	f.Promote()
}

// isSlow reports whether a value is one beside which the loop's own cost is nothing.
func isSlow(v *ir.Value) bool {
	switch v.Op {
	case ir.OpCall, ir.OpMakeArray, ir.OpDeleteArray, ir.OpLocalArray, ir.OpFill, ir.OpMove:
		return true
	case ir.OpIntrinsic:
		return !isPoll(v)
	}
	return v.Op.IsDivision() && !isShift(v) || v.Type.IsFloat()
}

// double makes a loop with one latch run a copy of itself in every other iteration.
// The copy starts as a loop of its own, and the two back edges are then crossed.
func double(l *analysis.Loop) {
	header, latch := l.Header, l.Latches()[0]
	back := header.PredIndex(latch)
	c := edit.NewCloner(header.Func)
	c.Clone(l.Own)
	secondHeader, secondLatch := c.Blocks[header], c.Blocks[latch]
	for _, phi := range header.Phis() {
		second := c.Values[phi]
		phi.Args[back], second.Args[0] = second.Args[0], phi.Args[back]
	}
	latch.Succs[slices.Index(latch.Succs, header)] = secondHeader
	secondHeader.Preds[0] = latch
	secondLatch.Succs[slices.Index(secondLatch.Succs, secondHeader)] = header
	header.Preds[back] = secondLatch
	for _, v := range secondHeader.Values {
		if isPoll(v) {
			v.Remove() // One will do for both halves.
		}
	}
}

// quadruple puts the loop of four iterations ahead of a fast copy.
//
// Go can prove only indexes that lie below a counter, so the new counter stands for the highest of the four values of k.
// Go also gives up on the range of a counter that rises by more than 1, so the loop tests both ends of it.
func (l *fastCopy) quadruple() {
	const factor = 4
	f, phis := l.Header.Func, l.Header.Phis()
	counterIndex := slices.Index(phis, l.counter)
	lead := max(l.direction, 0) * (factor - 1) // how far the new counter is above k at the top of the loop

	top, rest := f.NewBlock(), f.NewBlock()
	b := ahead(l.Loop)
	var starts []*ir.Value
	for _, phi := range phis {
		starts = append(starts, l.Start(phi))
		top.Append(f.NewValue(ir.OpPhi, phi.Type)).Name = phi.Name
	}
	starts[counterIndex] = b.With(ir.OpAdd, starts[counterIndex], lead)
	l.Preheader.Disconnect()
	edit.JumpWith(l.Preheader, top, starts)
	top.Version, top.At = ir.FastVersion, l.Header.At
	counter := top.Phis()[counterIndex]
	// valuesAt returns the loop's variables at the top of one of the four iterations, with others as given.
	valuesAt := func(b *ir.Builder, iteration int64, others []*ir.Value) []*ir.Value {
		values := slices.Clone(others)
		values[counterIndex] = b.With(ir.OpAdd, counter, iteration*l.direction-lead)
		return values
	}
	edit.JumpWith(rest, l.Header, valuesAt(ir.NewBuilder(rest), 0, top.Phis()))

	b = ir.NewBuilder(top)
	if l.direction > 0 {
		b.When(b.Binary(ir.OpLe, l.limitFor(b), counter), func() { b.Jump(rest) })
	}
	b.When(b.Binary(ir.OpLt, counter, b.Const(counter.Type, l.reach()+factor-1)), func() { b.Jump(rest) })
	values := top.Phis()
	var copies []*edit.Cloner
	for iteration := range int64(factor) {
		c := edit.NewCloner(f)
		values = l.copyIteration(b, c, valuesAt(b, iteration, values))
		copies = append(copies, c)
	}
	for i, phi := range phis {
		values[i] = l.regrouped(b, phi, top.Phis()[i], values[i], copies)
	}
	values[counterIndex] = b.With(ir.OpAdd, counter, factor*l.direction)
	edit.JumpWith(b.Block, top, values)
}

// limitFor returns the length that the counter stays below, as the block of a builder can use it.
func (l *fastCopy) limitFor(b *ir.Builder) *ir.Value {
	for _, arg := range l.Header.Control.Args {
		switch {
		case arg.Op == ir.OpGetVar: // Demote has done this, since the length comes from another loop.
			return b.Block.Append(b.CopyOf(arg))
		case arg != l.counter:
			return arg
		}
	}
	return nil
}

// copyIteration appends one iteration, without the header's test. It takes the loop's variables before that, and returns them after.
func (l *fastCopy) copyIteration(b *ir.Builder, c *edit.Cloner, before []*ir.Value) (after []*ir.Value) {
	latch := l.Header.Preds[slices.IndexFunc(l.Header.Preds, l.Contains)]
	for i, phi := range l.Header.Phis() {
		c.Values[phi] = before[i]
	}
	c.Clone(l.Own)
	for _, phi := range l.Header.Phis() {
		after = append(after, c.Value(phi.Args[l.Header.PredIndex(latch)]))
	}
	header := c.Blocks[l.Header]
	header.JumpOnlyTo(c.Blocks[l.body])
	b.Jump(header)
	b.Block = b.NewBlock()
	c.Blocks[latch].Redirect(header, b.Block)
	return after
}

// regrouped returns what a variable holds after the four iterations. For a least or greatest value so far, the four
// candidates are compared among themselves first, so that each round waits for only one comparison of the round before.
func (l *fastCopy) regrouped(b *ir.Builder, phi, before, after *ir.Value, copies []*edit.Cloner) *ir.Value {
	next := phi.Args[slices.IndexFunc(l.Header.Preds, l.Contains)]
	own := slices.Index(next.Args, phi)
	if next.Op != ir.OpMin && next.Op != ir.OpMax || own < 0 {
		return after
	}
	candidate := func(iteration int) *ir.Value { return copies[iteration].Value(next.Args[1-own]) }
	first, second := b.Binary(next.Op, candidate(0), candidate(1)), b.Binary(next.Op, candidate(2), candidate(3))
	return b.Binary(next.Op, before, b.Binary(next.Op, first, second))
}
