package m

import (
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
)

// This file lowers what is peculiar to the start and the end of a program.

// keepResult records what a return gives, if that may be the program's result.
// The start function may call itself, but its outermost return is the last to run.
func (l *bodyLowerer) keepResult(t valueType, operands []*ir.Value) {
	if !l.KeepsResult || l.loweringKey.function != l.start {
		return
	}
	result := l.b.Int(0)
	if t == integerType {
		result = operands[0]
	}
	l.b.Do(machine.SetResult, result)
}

// storeInitialValues gives a global the values that its source declares. A Launcher does
// so when the program starts, but the caller of a package may enter any function without that.
func (l *lowerer) storeInitialValues(b *ir.Builder, g *global) {
	if len(g.Initial) == 0 {
		return
	}
	if g.t == integerType {
		b.Store(l.variables[g], b.Int(int(g.Initial[0].Value)))
		return
	}
	elements := b.Emit(ir.OpElements, ir.Ints, b.Load(l.variables[g]))
	for _, e := range g.Initial {
		b.Emit(ir.OpStore, ir.Void, elements, b.Int(int(e.Index)), b.Int(int(e.Value)))
	}
}
