package m

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

func (l *bodyLowerer) call(in *Instruction, after *shape, known outcome) {
	key := loweringKey{function: in.callee}
	if l.variant != nil {
		key.variant = l.variant.callees[in].lowered()
	}
	variables, inVariables := l.frame.(*variableFrame)
	var args []*ir.Value
	if key.onStack() {
		l.enterCallee(in.Operand, known.args)
	} else {
		args = l.popArguments(known.args)
	}
	result := l.b.Call(l.lowerer.function(key), args...)
	usual := in.callee.usualResult()
	switch {
	case len(in.callee.results) == 0:
		l.b.End(ir.Stop, nil)
	case in.callee.isMixed() && inVariables:
		l.b.When(l.b.With(ir.OpNe, result, 0), func() { l.handOver(variables, after, in, result) })
		l.push(usual, l.b.Load(l.returned[usual]))
	case in.callee.isMixed():
		l.pushAnyResult(in, result)
	case usual != noValue:
		l.push(usual, result)
	}
}

// popArguments pops words of known kinds, and returns the values that start at them.
func (l *bodyLowerer) popArguments(words []word) []*ir.Value {
	var args []*ir.Value
	for _, w := range slices.Backward(words) {
		if t := w.kinds.valueType(); t != noValue {
			args = append(args, l.popFirstWord(t))
		} else {
			l.dealloc(1)
		}
	}
	slices.Reverse(args)
	return args
}

// pushAnyResult pushes whatever a mixed function returned.
func (l *bodyLowerer) pushAnyResult(call *Instruction, which *ir.Value) {
	b := l.b
	which = l.resumeHere(call, which)
	done := b.NewBlock()
	for i, t := range call.callee.results {
		if t != noValue {
			b.When(b.With(ir.OpEq, which, int64(i)), func() {
				l.push(t, b.Load(l.returned[t]))
				l.flush()
				b.Jump(done)
			})
		}
	}
	b.Jump(done)
	b.Block = done
}

func (l *bodyLowerer) giveResult(t valueType, operands []*ir.Value) {
	l.keepResult(t, operands)
	l.leave()
	f := l.loweringKey.function
	switch {
	case f.isMixed():
		if t != noValue {
			l.b.Store(l.returned[t], operands[0])
		}
		l.b.Return(l.b.Int(slices.Index(f.results, t)))
	case t != noValue:
		l.b.Return(operands[0])
	default:
		l.b.Return(nil)
	}
}
