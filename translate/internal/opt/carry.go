package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// carryStores keeps in a variable the element that each turn of a fast copy stores and
// the next one loads, as in dynamic programming. Otherwise each turn waits for the trip through memory.
// The accesses already go through their windows.
func (p *plan) carryStores(first *ir.Value) {
	for _, load := range p.walks {
		if load.Op != ir.OpLoad {
			continue
		}
		stores := p.storesAhead(load)
		if len(stores) == 0 || !p.storesOnEveryTurn(stores) {
			continue
		}
		f, header := load.Block.Func, p.loop.Header
		variable := &ir.Var{Type: load.Type, Name: "previous"}
		p.Set(variable, p.Emit(ir.OpLoad, load.Type, load.Args[0], first))
		for _, store := range stores {
			store.Block.Append(f.NewSet(variable, store.Args[2]))
		}
		load.Become(header.Append(f.NewGet(variable)))
		p.useLast(load)
	}
}

// storesAhead returns the loop's stores that may touch a load's array, if all are to the element that it loads next.
func (p *plan) storesAhead(load *ir.Value) []*ir.Value {
	var stores []*ir.Value
	window := load.Args[0]
	base, offset := window.Args[1].Split()
	for _, b := range p.loop.Own {
		for _, v := range b.Values {
			if !v.Effects().Writes.Overlaps(window.ElementMemory()) {
				continue
			}
			if v.Op != ir.OpStore || !slices.Contains(p.walks, v) || v.Args[0].Args[0] != window.Args[0] {
				return nil
			}
			otherBase, otherOffset := v.Args[0].Args[1].Split()
			if otherOffset != offset+p.step || (base == nil) != (otherBase == nil) || !sameValue(base, otherBase, 4) {
				return nil
			}
			stores = append(stores, v)
		}
	}
	return stores
}

func (p *plan) storesOnEveryTurn(stores []*ir.Value) bool {
	stored := map[*ir.Block]bool{p.preheader[p.loop]: true}
	for _, store := range stores {
		stored[store.Block] = true
	}
	allStored := func(b *ir.Block) bool {
		return !slices.ContainsFunc(b.Preds, func(pred *ir.Block) bool { return !stored[pred] })
	}
	for _, b := range p.loop.Own[1:] {
		stored[b] = stored[b] || allStored(b)
	}
	return allStored(p.loop.Header)
}

// useLast regroups the least or the greatest of three values, so that the one which waits for the last turn comes in last.
func (p *plan) useLast(carried *ir.Value) {
	isCarried := func(v *ir.Value) bool {
		base, _ := v.Split()
		return base == carried
	}
	for _, b := range p.loop.Own {
		for _, v := range slices.Clone(b.Values) {
			i := slices.IndexFunc(v.Args, func(arg *ir.Value) bool {
				return arg.Op == v.Op && slices.ContainsFunc(arg.Args, isCarried)
			})
			if v.Op != ir.OpMin && v.Op != ir.OpMax || i < 0 {
				continue
			}
			inner := v.Args[i].Args
			late := slices.IndexFunc(inner, isCarried)
			before(v, func(b *ir.Builder) { v.Args = []*ir.Value{b.Binary(v.Op, v.Args[1-i], inner[1-late]), inner[late]} })
		}
	}
}
