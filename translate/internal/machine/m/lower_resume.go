package m

import "github.com/m2go/m2go/translate/internal/ir"

// A function in typed variables takes two things for granted: that a mixed function gives its usual result, and
// that a pop finds its words in the gap. Where one fails, it builds its frame on the typed stack, and calls
// a copy of itself that works there and resumes at that instruction. This is what a JIT calls deoptimisation.

// resumption is a place where code on the typed stack can take over: after a call of
// a mixed function, or before any other instruction.
type resumption struct {
	at      int
	block   *ir.Block
	outcome *ir.Var // which result the call gave
}

// handOver leaves the rest of the function, from an instruction, to the copy on the typed stack.
func (l *bodyLowerer) handOver(variables *variableFrame, s *shape, in *Instruction, outcome *ir.Value) {
	variables.spillFrame(s)
	resume := l.lowerer.function(loweringKey{l.loweringKey.function, l.variant.stacked(), l.variant})
	l.b.Return(l.b.Call(resume, l.b.Int(in.offset), outcome).Result())
}

// beforeGapPop prepares either side of a hand-over, if an instruction takes words from a gap. s is the shape before it.
func (l *bodyLowerer) beforeGapPop(in *Instruction, s *shape) {
	switch {
	case l.variant.gapPops[in]:
		variables := l.frame.(*variableFrame) // Only such a frame has a gap.
		l.b.At = in.offset
		l.steps.Charge(l.b)
		tooFew := variables.gapIsUnder(variables.inGap(l.wordsPopped(in)))
		l.b.When(tooFew, func() { l.handOver(variables, s, in, l.b.Int(0)) })
	case l.resumes != nil && l.resumes.gapPops[in]:
		l.steps.Charge(l.b)
		l.resumeHere(in, l.b.Int(0))
	}
}

// resumeHere starts a block that the function's entry may jump to. It returns the outcome on either path.
func (l *bodyLowerer) resumeHere(in *Instruction, outcome *ir.Value) *ir.Value {
	b := l.b
	r := resumption{in.offset, b.NewBlock(), &ir.Var{Type: ir.I32}}
	l.resumed = append(l.resumed, r)
	l.flush()
	b.Set(r.outcome, outcome)
	b.Jump(r.block)
	b.Block = r.block
	return b.Get(r.outcome)
}

// enterAtResumptions builds the entry of a function that takes over at the offset in its first parameter.
func (l *bodyLowerer) enterAtResumptions() {
	b := l.b
	b.Block = b.Entry()
	for _, r := range l.resumed {
		b.When(b.With(ir.OpEq, b.Params[0], int64(r.at)), func() {
			b.Set(r.outcome, b.Params[1])
			b.Jump(r.block)
		})
	}
	b.End(ir.Stop, nil)
}
