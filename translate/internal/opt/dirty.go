package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// smallestTracked is the size, in bytes, from which clearing an array may cost more than watching its stores.
const smallestTracked = 2 << 10

// reuse is a local array in the instance, which each new array from its site clears.
type reuse struct {
	array    *ir.Global
	clearing *ir.Value
	deletes  []*ir.Value
}

// clearOnlyWhatWasWritten keeps the highest index that is stored to. Programs
// declare a local array for their largest case, and then mostly use the start of it.
func (r reuse) clearOnlyWhatWasWritten(p *ir.Program, writers []*ir.Value) {
	var stores []*ir.Value
	for _, v := range writers {
		switch {
		case v.Op == ir.OpStore && v.Args[0].Global == r.array:
			stores = append(stores, v)
		case v.Args[0].Op != ir.OpFixed && v.Effects().Writes.Overlaps(r.array.Memory()):
			return // it may be written through an alias
		}
	}
	// If a trap comes between, the whole array counts as written.
	written, highest := p.NewGlobal(r.array.Name+"Written", ir.I32), p.NewGlobal(r.array.Name+"End", ir.I32)
	before(r.clearing, func(b *ir.Builder) {
		r.clearing.Args[0] = b.Emit(ir.OpWindow, r.array.Type, b.Fixed(r.array), b.Int(0), b.Load(written))
		b.Store(written, b.Int(r.array.Length))
		b.Store(highest, b.Int(0))
	})
	for _, store := range stores {
		before(store, func(b *ir.Builder) {
			b.Store(highest, b.Binary(ir.OpMax, b.Load(highest), b.With(ir.OpAdd, store.Args[1], 1)))
		})
	}
	for _, deletion := range r.deletes {
		before(deletion, func(b *ir.Builder) { b.Store(written, b.Load(highest)) })
	}
}

func trackLargeArrays(p *ir.Program, reuses []reuse) {
	const most = 16 // each costs a look at every store
	var writers []*ir.Value
	for _, f := range p.Funcs {
		for v := range f.Values {
			if v.Op == ir.OpStore {
				writers = append(writers, v)
			}
		}
	}
	reuses = slices.DeleteFunc(reuses, func(r reuse) bool { return r.array.Length*r.array.Type.Elem().Bytes() < smallestTracked })
	for _, r := range reuses[:min(len(reuses), most)] {
		r.clearOnlyWhatWasWritten(p, writers)
	}
}
