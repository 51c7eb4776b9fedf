package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// knownMemory is the part of numberValues that forwards stores to loads, and
// merges equal loads and equal calls of functions that change nothing.
// It lists the loads, stores and calls whose results still hold.
type knownMemory []*ir.Value

const maxKnown = 32 // keeps the pass linear

// dependsOn returns the memory whose change would end what a load, a store or a call tells.
func dependsOn(v *ir.Value) ir.Memory {
	effects := v.Effects()
	return effects.Reads.With(effects.Writes)
}

func (k knownMemory) without(written ir.Memory) knownMemory {
	return slices.DeleteFunc(k, func(v *ir.Value) bool { return dependsOn(v).Overlaps(written) })
}

// visit returns a value equal to v, or nil after noting what v changes.
func (k *knownMemory) visit(v *ir.Value) *ir.Value {
	written := v.Effects().Writes
	switch v.Op {
	case ir.OpStore:
		*k = slices.DeleteFunc(*k, func(old *ir.Value) bool { return dependsOn(old).Overlaps(written) && !differentElements(old, v) })
	case ir.OpStoreGlobal:
		*k = k.without(written)
	case ir.OpLoad, ir.OpLoadGlobal, ir.OpElements, ir.OpCall:
		if !written.IsEmpty() {
			*k = k.without(written)
			return nil
		}
		for _, old := range *k {
			if result := resultFor(v, old); result != nil {
				return result
			}
		}
	default:
		if !written.IsEmpty() {
			*k = k.without(written)
		}
		return nil
	}
	if *k = append(*k, v); len(*k) > maxKnown {
		*k = (*k)[1:]
	}
	return nil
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

// differentElements reports whether two accesses are to one slice, at indexes that differ by a constant.
func differentElements(a, b *ir.Value) bool {
	if a.Op != ir.OpLoad && a.Op != ir.OpStore || a.Args[0] != b.Args[0] {
		return false
	}
	aBase, aOffset := a.Args[1].Split()
	bBase, bOffset := b.Args[1].Split()
	return aBase == bBase && aOffset != bOffset
}
