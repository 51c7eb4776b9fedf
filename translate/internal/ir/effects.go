package ir

import "math"

// Memory is a set of places that hold state. Places may share a bit, which only costs precision.
type Memory struct {
	state    uint64 // the runtime's own, as below
	scalars  uint64
	elements uint64
}

// The places that are not the program's variables.
var (
	// World is the console and every other component that only intrinsics see.
	World = Memory{state: 1}
	// Liveness is which arrays exist.
	Liveness = Memory{state: 2}
	// AllElements is the elements of every array.
	AllElements = Memory{elements: math.MaxUint64}
	// Everything is every place.
	Everything = Memory{math.MaxUint64, math.MaxUint64, math.MaxUint64}
)

// Region returns the n-th of the places that analyses can give to the elements of arrays.
func Region(n int) Memory { return Memory{elements: 1 << (n % 64)} }

// With returns the union of two sets.
func (m Memory) With(o Memory) Memory {
	return Memory{m.state | o.state, m.scalars | o.scalars, m.elements | o.elements}
}

// Overlaps reports whether two sets may share a place.
func (m Memory) Overlaps(o Memory) bool {
	return m.state&o.state|m.scalars&o.scalars|m.elements&o.elements != 0
}

// IsEmpty reports whether the set has no place.
func (m Memory) IsEmpty() bool { return m == Memory{} }

// Memory returns the place of a global.
func (g *Global) Memory() Memory {
	if g.Type.IsSlice() {
		return Region(g.index)
	}
	return Memory{scalars: 1 << (g.index % 64)}
}

// Effects says what an operation may do besides giving its result.
type Effects struct {
	Reads, Writes Memory
	MayTrap       bool // or may never end
}

// The effects of most intrinsics.
var (
	Acts       = Effects{Reads: World, Writes: World}
	ActsOrTrap = Effects{Reads: World, Writes: World, MayTrap: true}
	Anything   = Effects{Reads: Everything, Writes: Everything, MayTrap: true}
)

// With returns the effects of doing both.
func (e Effects) With(o Effects) Effects {
	return Effects{e.Reads.With(o.Reads), e.Writes.With(o.Writes), e.MayTrap || o.MayTrap}
}

// Observable reports whether the operation must happen even if its result is not used.
func (e Effects) Observable() bool { return e.MayTrap || !e.Writes.IsEmpty() }

// ElementMemory returns where the elements of a slice may lie.
func (v *Value) ElementMemory() Memory {
	switch {
	case v.Op == OpSubslice:
		return v.Args[0].ElementMemory()
	case v.Op == OpFixed:
		return v.Global.Memory()
	case (v.Op == OpElements || v.Op == OpLocalArray) && v.Aux != nil:
		return v.Aux.Memory
	}
	return AllElements
}

// Effects returns what v may do.
func (v *Value) Effects() Effects {
	switch v.Op {
	case OpGetVar:
		return Effects{Reads: World}
	case OpSetVar:
		return Effects{Writes: World}
	case OpLoadGlobal:
		return Effects{Reads: v.Global.Memory()}
	case OpStoreGlobal:
		return Effects{Writes: v.Global.Memory()}
	case OpMakeArray:
		return Effects{Writes: World, MayTrap: true}
	case OpDeleteArray:
		return Effects{Writes: World.With(Liveness), MayTrap: true}
	case OpLocalArray:
		return Effects{Writes: v.ElementMemory()}
	case OpElements:
		return Effects{Reads: Liveness}
	case OpLoad:
		return Effects{Reads: v.Args[0].ElementMemory()}
	case OpStore, OpFill:
		return Effects{Writes: v.Args[0].ElementMemory()}
	case OpMove:
		return Effects{Reads: v.Args[1].ElementMemory(), Writes: v.Args[0].ElementMemory()}
	case OpCheck, OpCheckIndex, OpCheckDepth:
		return Effects{MayTrap: true}
	case OpCall:
		if e := v.Aux.Callee.Effects; e.MayTrap {
			return e
		}
		return Anything // not computed yet
	case OpIntrinsic:
		return v.Aux.Intrinsic.Effects
	case OpKernel:
		var touched Memory
		for _, arg := range v.Args {
			if arg.Type.IsSlice() {
				touched = touched.With(arg.ElementMemory())
			}
		}
		return Effects{Reads: touched, Writes: touched}
	}
	return Effects{}
}

// CanSpeculate reports whether v may be computed where the program would not have.
func (v *Value) CanSpeculate() bool {
	if v.Op.IsDivision() && v.Type.IsInteger() {
		return v.Args[1].IsConst() && v.Args[1].Int != 0
	}
	return v.Op.IsArithmetic()
}
