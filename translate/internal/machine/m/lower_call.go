package m

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// resumption is a place after a call of a mixed function, where code on the typed stack can take over.
type resumption struct {
	at      int
	block   *ir.Block
	outcome *ir.Var // which result the call gave
}

func (l *bodyLowerer) call(in *Instruction, after *shape, known outcome) {
	key := loweringKey{function: in.callee}
	if l.variant != nil {
		key.variant = l.variant.callees[in].lowered()
	}
	variables, inVariables := l.frame.(*variableFrame)
	var args []*ir.Value
	switch {
	case key.onStack() && inVariables:
		variables.spillTop(known.args)
		fallthrough
	case key.onStack():
		stackFrame{l.b, l.defs}.enter(in.Operand)
	default:
		args = l.popArguments(known.args)
	}
	result := l.b.Call(l.lowerer.function(key), args...)
	switch usual := in.callee.usualResult(); {
	case len(in.callee.results) == 0:
		l.b.End(ir.Stop, nil)
	case in.callee.isMixed() && inVariables:
		l.b.When(l.b.With(ir.OpNe, result, 0), func() {
			variables.spillFrame(after)
			resume := l.lowerer.function(loweringKey{l.loweringKey.function, l.variant.stacked(), true})
			l.b.Return(l.b.Call(resume, l.b.Int(in.offset), result).Result())
		})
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
	r := resumption{call.offset, b.NewBlock(), &ir.Var{Type: ir.I32}}
	l.resumed = append(l.resumed, r)
	b.Set(r.outcome, which)
	b.Jump(r.block)
	b.Block = r.block
	done := b.NewBlock()
	for i, t := range call.callee.results {
		if t != noValue {
			b.When(b.With(ir.OpEq, b.Get(r.outcome), int64(i)), func() {
				l.push(t, b.Load(l.returned[t]))
				b.Jump(done)
			})
		}
	}
	b.Jump(done)
	b.Block = done
}

// enterAtResumptions builds the entry of a function that takes over after the call that its first parameter names.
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

func (l *bodyLowerer) giveResult(t valueType, operands []*ir.Value) {
	l.leave()
	switch f := l.loweringKey.function; {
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
