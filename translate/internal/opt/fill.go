package opt

import (
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// replaceFills turns a fast copy that only fills or copies its subslice into one operation, which uses the processor's widest moves:
//
//	for k = 0; k < n; k++ { s[k] = t[k] }    =>    copy(s, t)
//
// The loop writes every element of the subslice, and has no other effect. A copy is made only
// between arrays that cannot be the same, since the loop would otherwise read what it has written.
func replaceFills(f *ir.Func) {
	for _, loop := range loopsOf(f).Loops {
		if l := asFastCopy(loop); l != nil {
			replaceFill(l)
		}
	}
	f.Tidy()
}

func replaceFill(l *fastCopy) {
	start := l.Start(l.counter)
	coversAll := l.direction > 0 && start.Is(0) || l.direction < 0 && l.limit.Is(0)
	if !coversAll || len(l.Own) != 2 || l.body.Exit != ir.Jump || len(l.Header.Phis()) != 1 {
		return
	}
	store := onlyEffect(l.Loop)
	atCounter := func(v *ir.Value, op ir.Op) bool {
		offset, ok := l.offsetOf(v)
		return ok && v.Op == op && offset == 0
	}
	if store == nil || !atCounter(store, ir.OpStore) {
		return
	}
	b := ahead(l.Loop)
	b.At = store.At
	to, value := store.Args[0], store.Args[2]
	switch {
	case l.IsInvariant(value):
		b.Emit(ir.OpFill, ir.Void, to, value)
	case atCounter(value, ir.OpLoad) && !value.Effects().Reads.Overlaps(to.ElementMemory()):
		b.Emit(ir.OpMove, ir.Void, to, value.Args[0])
	default:
		return
	}
	// The loop now ends at once, with the counter as it would have left it.
	if l.direction > 0 {
		l.counter.Become(l.limit)
	} else {
		l.counter.Become(b.Int(-1))
	}
	l.Header.Control = b.Bool(false)
}

// onlyEffect returns the one value of a loop that can be observed. It is nil if there is none, or if there are several.
func onlyEffect(l *analysis.Loop) *ir.Value {
	var only *ir.Value
	for v := range l.Values {
		if !v.Effects().Observable() {
			continue
		}
		if only != nil {
			return nil
		}
		only = v
	}
	return only
}
