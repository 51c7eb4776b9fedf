package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// knownMemory is the part of numberValues that forwards stores to loads, and merges
// equal loads, and equal calls of functions that change nothing:
//
//	a[i] = x               a[i] = x
//	a[i+1] = y       =>    a[i+1] = y
//	use a[i]               use x
//
// It lists the loads, stores and calls whose results still hold. An entry goes as soon as anything may
// write what it depends on. If the first of two equal calls traps or never ends, the second is not reached.
type knownMemory []*ir.Value

// mostKnown bounds the list, which keeps the pass linear.
const mostKnown = 32

// dependsOn returns the memory whose change would end what a load, a store or a call tells.
func dependsOn(v *ir.Value) ir.Memory {
	effects := v.Effects()
	return effects.Reads.With(effects.Writes)
}

func (k knownMemory) without(written ir.Memory) knownMemory {
	return slices.DeleteFunc(k, func(v *ir.Value) bool { return dependsOn(v).Overlaps(written) })
}

// lookUp returns a value equal to v. If there is none, it records what v changes or tells, and returns nil.
func (k *knownMemory) lookUp(v *ir.Value) *ir.Value {
	written := v.Effects().Writes
	switch {
	case v.Op == ir.OpStore:
		*k = slices.DeleteFunc(*k, func(old *ir.Value) bool {
			return dependsOn(old).Overlaps(written) && !analysis.DifferentElements(old, v)
		})
		k.add(v)
	case v.Op == ir.OpStoreGlobal:
		*k = k.without(written)
		k.add(v)
	case !written.IsEmpty():
		*k = k.without(written)
	case v.Op == ir.OpLoad || v.Op == ir.OpLoadGlobal || v.Op == ir.OpElements || v.Op == ir.OpCall:
		for _, old := range *k {
			if result := resultFor(v, old); result != nil {
				return result
			}
		}
		k.add(v)
	}
	return nil
}

func (k *knownMemory) add(v *ir.Value) {
	*k = append(*k, v)
	if len(*k) > mostKnown {
		*k = (*k)[1:]
	}
}

// resultFor returns the result of v, if an earlier operation tells it.
func resultFor(v, old *ir.Value) *ir.Value {
	switch {
	case v.Op == ir.OpLoad && old.Op == ir.OpStore && slices.Equal(v.Args, old.Args[:2]):
		return old.Args[2]
	case v.Op == ir.OpLoadGlobal && old.Op == ir.OpStoreGlobal && v.Global == old.Global:
		return old.Args[0]
	case v.Op == old.Op && v.Type == old.Type && v.Global == old.Global && slices.Equal(v.Args, old.Args):
		if v.Op != ir.OpCall || v.Aux.Callee == old.Aux.Callee {
			return old
		}
	}
	return nil
}

func (n *numbering) summariseWrites() {
	n.writes = make([]ir.Memory, n.f.BlockIDs())
	for _, b := range n.f.Blocks {
		n.writes[b.ID] = analysis.EffectsOf(b).Writes
	}
}

// writesOnTheWayTo returns what may be written on any path from a join's immediate dominator to the join.
func (n *numbering) writesOnTheWayTo(join *ir.Block) ir.Memory {
	const farthest = 64 // It gives up after so many blocks, to stay linear.
	var written ir.Memory
	seen := []*ir.Block{n.dominators.Parent(join)}
	for work := []*ir.Block{join}; len(work) > 0; work = work[1:] {
		for _, pred := range work[0].Preds {
			if len(seen) > farthest {
				return ir.Everything
			}
			if !slices.Contains(seen, pred) {
				seen = append(seen, pred)
				work = append(work, pred)
				written = written.With(n.writes[pred.ID])
			}
		}
	}
	return written
}
