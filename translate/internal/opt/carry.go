package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// carryStores keeps in a variable the element that each iteration of a fast copy stores and the next one
// loads, as in dynamic programming. Otherwise every iteration waits for the value's trip through memory:
//
//	for k = 1; k < n; k++ {              previous = s[0]
//		s[k] = s[k-1] + x          =>    for k = 1; k < n; k++ { previous += x; s[k] = previous }
//	}
//
// Every iteration must store that element, and nothing else in the loop may write to an array that can be the same.
// The load ahead of the loop is in range, as the guard has covered the whole subslice.
func carryStores(f *ir.Func) {
	for _, loop := range loopsOf(f).Loops {
		l := asFastCopy(loop)
		if l == nil {
			continue
		}
		for _, load := range slices.Collect(l.Values) {
			offset, ok := l.offsetOf(load)
			if !ok || load.Op != ir.OpLoad {
				continue
			}
			stores := l.onlyStoresTo(load.Args[0], offset+l.direction)
			if len(stores) > 0 && l.alwaysRunsOneOf(stores) {
				l.carry(load, offset, stores)
			}
		}
	}
	f.Promote()
}

// onlyStoresTo returns the stores to element k + offset of a subslice, or nil if anything else may write to its array.
func (l *fastCopy) onlyStoresTo(subslice *ir.Value, offset int64) []*ir.Value {
	var stores []*ir.Value
	for v := range l.Values {
		if !v.Effects().Writes.Overlaps(subslice.ElementMemory()) {
			continue
		}
		written, ok := l.offsetOf(v)
		if !ok || v.Args[0] != subslice || written != offset {
			return nil
		}
		stores = append(stores, v)
	}
	return stores
}

// alwaysRunsOneOf reports whether every path round the loop passes one of the stores.
func (l *fastCopy) alwaysRunsOneOf(stores []*ir.Value) bool {
	covered := map[*ir.Block]bool{} // Every path to the end of such a block has passed one.
	for _, store := range stores {
		covered[store.Block] = true
	}
	allCovered := func(blocks []*ir.Block) bool {
		return !slices.ContainsFunc(blocks, func(b *ir.Block) bool { return !covered[b] })
	}
	for _, b := range l.Own[1:] {
		covered[b] = covered[b] || allCovered(b.Preds)
	}
	return allCovered(l.Latches())
}

func (l *fastCopy) carry(load *ir.Value, offset int64, stores []*ir.Value) {
	f, b := l.Header.Func, ahead(l.Loop)
	previous := &ir.Var{Type: load.Type, Name: "previous"}
	first := b.Emit(ir.OpLoad, load.Type, load.Args[0], b.With(ir.OpAdd, l.Start(l.counter), offset))
	l.Preheader.Append(f.NewSet(previous, first))
	for _, store := range stores {
		store.Block.Append(f.NewSet(previous, store.Args[2]))
	}
	// It is read in the header, before this iteration's store can change it.
	load.Become(l.Header.Insert(len(l.Header.Phis()), f.NewGet(previous)))
}
