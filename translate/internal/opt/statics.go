package opt

import (
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

// foldStatics finds the globals, and the elements of global arrays, that get a constant when the program
// starts and never another. Their loads become that constant:
//
//	powers[4] = 16  ...  x % powers[4]    =>    powers[4] = 16  ...  x % 16
//
// Every store to such a place must be of the same constant, and one must be sure to run before any load. A place that is never stored to is 0.
// That is unknown in a package whose functions can be called without its start.
func (o *optimiser) foldStatics() {
	if len(o.Exports) > 0 {
		return
	}
	analysis.SummariseEffects(o.Program)
	s := &statics{graph: o.CallGraph(), stored: map[place]onlyConstant{}, varying: map[*ir.Global]bool{}, initialised: map[place]bool{}}
	for v := range o.Values {
		s.noteWrite(v)
	}
	s.read = o.Setup.Effects.Reads
	s.followStart(o.Main)
	for v := range o.Values {
		if constant := s.constantIn(v); constant != nil {
			v.Become(v.Block.Func.Adopt(constant))
		}
	}
	for _, f := range o.Funcs {
		f.Tidy()
	}
}

// place is a global, or an element of a fixed array.
type place struct {
	global *ir.Global
	index  int64
}

// placeOf returns the place that a load or a store names with constants. If it names none, the global is nil.
func placeOf(v *ir.Value) place {
	switch {
	case accessesGlobal(v):
		return place{global: v.Global}
	case (v.Op == ir.OpLoad || v.Op == ir.OpStore) && v.Args[0].Op == ir.OpFixed && v.Args[1].IsConst():
		return place{v.Args[0].Global, v.Args[1].Int}
	}
	return place{}
}

type statics struct {
	graph       *ir.CallGraph
	stored      map[place]onlyConstant
	varying     map[*ir.Global]bool // the fixed arrays that are written at an unknown index
	unnamed     ir.Memory           // what is written without its global being named
	initialised map[place]bool
	read        ir.Memory // what may have been read so far, in followStart
}

func (s *statics) noteWrite(v *ir.Value) {
	written, at := v.Effects().Writes, placeOf(v)
	switch {
	case written.IsEmpty() || v.Op == ir.OpCall: // The callee's own values are noted too.
	case at.global != nil:
		only := s.stored[at]
		only.add(v.Args[len(v.Args)-1])
		s.stored[at] = only
	case (v.Op == ir.OpStore || v.Op == ir.OpFill) && v.Args[0].Op == ir.OpFixed:
		s.varying[v.Args[0].Global] = true
	default:
		s.unnamed = s.unnamed.With(written)
	}
}

// followStart notes the stores that run before anything can have read their places.
//
// It goes through the blocks in reverse postorder. A block that dominates all those after it
// runs before any of them, and only the blocks ahead of it can have run before that.
func (s *statics) followStart(f *ir.Func) {
	d := f.Dominators()
	mayHaveReturned := false
	for i, b := range f.Blocks {
		certain := !mayHaveReturned && d.Descendants(b) == len(f.Blocks)-i
		for _, v := range b.Values {
			at := placeOf(v)
			switch {
			case !certain:
			case at.global != nil && !v.Effects().Writes.IsEmpty() && !s.read.Overlaps(at.global.Memory()):
				s.initialised[at] = true
			case v.Op == ir.OpCall && len(s.graph.Callers[v.Aux.Callee]) == 1 && !s.graph.Recursive[v.Aux.Callee]:
				s.followStart(v.Aux.Callee)
			}
			s.read = s.read.With(v.Effects().Reads)
		}
		mayHaveReturned = mayHaveReturned || b.Exit == ir.Return
	}
}

// constantIn returns the constant that a load is sure to give, or nil.
func (s *statics) constantIn(v *ir.Value) *ir.Value {
	at := placeOf(v)
	if at.global == nil || v.Type == ir.Void || s.varying[at.global] || s.unnamed.Overlaps(at.global.Memory()) {
		return nil
	}
	only := s.stored[at]
	if !only.seen {
		return v.Block.Func.Const(v.Type, 0)
	}
	if !s.initialised[at] {
		return nil
	}
	return only.value
}
