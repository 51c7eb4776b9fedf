package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// stripBuilder builds the code that interchangeLoops puts ahead of the inner loop:
//
//	if position == filled {
//		filled = -1                  this stays if the strip is too short, or an index is out of range
//		... the swapped loops ...
//		position, filled = 0, count
//	}
//	if position < filled { start with the counters' final values and strips[position]; position++ }
type stripBuilder struct {
	*interchange
	*ir.Builder
	position, filled *ir.Var
	counterOf        map[*ir.Value]*ir.Var   // it counts in the swapped loops, and keeps its final value
	stripOf          map[*ir.Value]*ir.Value // the array that holds a result for each iteration in the strip
}

func (x *interchange) apply(p *ir.Program) {
	f := x.inner.Header.Func
	s := &stripBuilder{
		interchange: x, position: &ir.Var{Type: ir.I32, Name: "position"}, filled: &ir.Var{Type: ir.I32, Name: "filled"},
		counterOf: map[*ir.Value]*ir.Var{}, stripOf: map[*ir.Value]*ir.Value{},
	}
	for _, phi := range x.counters {
		s.counterOf[phi] = &ir.Var{Type: phi.Type, Name: phi.Name}
	}
	for _, phi := range x.results {
		g := p.NewGlobal("strip", map[ir.Type]ir.Type{ir.I32: ir.Ints, ir.F64: ir.Reals}[phi.Type])
		g.Length = stripLength
		s.stripOf[phi] = f.Fixed(g)
	}
	for _, variable := range []*ir.Var{s.position, s.filled} {
		x.outer.Preheader.Append(f.NewSet(variable, f.Int(0)))
	}
	header := x.inner.Header
	starts := map[*ir.Value]*ir.Value{}
	for _, phi := range header.Phis() {
		starts[phi] = x.inner.Start(phi)
	}
	x.inner.Preheader.Disconnect()
	s.Builder = ahead(x.inner)
	ready := f.NewBlock()
	s.When(s.Binary(ir.OpEq, s.Get(s.position), s.Get(s.filled)), func() { s.fillStrip(starts, ready) })
	s.Jump(ready)

	s.Block = ready
	position := s.Get(s.position)
	known, unknown := s.If(s.Binary(ir.OpLt, position, s.Get(s.filled)))
	s.Block = known
	var finals, originals []*ir.Value
	for _, phi := range header.Phis() {
		finals, originals = append(finals, s.finalValue(phi, starts[phi], position)), append(originals, starts[phi])
	}
	known.Append(f.NewSet(s.position, s.With(ir.OpAdd, position, 1)))
	edit.JumpWith(known, header, finals)
	edit.JumpWith(unknown, header, originals)
	header.Version = ir.FallbackVersion
}

func (s *stripBuilder) finalValue(phi, start, position *ir.Value) *ir.Value {
	if s.counterOf[phi] != nil {
		return s.Get(s.counterOf[phi])
	}
	result := s.Emit(ir.OpLoad, phi.Type, s.stripOf[phi], position)
	if s.outer.IsInvariant(start) {
		return result
	}
	return s.Binary(ir.OpAdd, start, result)
}

// fillStrip builds the swapped loops. Every way out of them leads to ready.
func (s *stripBuilder) fillStrip(starts map[*ir.Value]*ir.Value, ready *ir.Block) {
	require := func(op ir.Op, x, y *ir.Value) { s.When(s.Not(s.Binary(op, x, y)), func() { s.Jump(ready) }) }
	s.Set(s.filled, s.Int(-1))
	count := s.With(ir.OpMin, iterations(s.Builder, s.bound, s.bound.Low, s.bound.High), stripLength)
	require(ir.OpLe, s.Int(fewestIterations), count)
	for _, phi := range s.results {
		start := starts[phi]
		if !s.outer.IsInvariant(start) {
			start = s.Int(0)
		}
		strip := s.stripOf[phi]
		s.Emit(ir.OpFill, ir.Void, s.Emit(ir.OpSubslice, strip.Type, strip, s.Int(0), count), start)
	}
	for _, phi := range s.counters {
		s.Set(s.counterOf[phi], starts[phi])
	}
	nextRow := s.NewBlock()
	s.Jump(nextRow)

	s.Block = nextRow
	header := s.inner.Header
	ends := s.valuesAt(s.Int(0))(header.Control)
	if s.inner.Contains(header.Succs[0]) {
		ends = s.Not(ends)
	}
	s.When(ends, func() {
		s.Set(s.position, s.Int(0))
		s.Set(s.filled, count)
		s.Jump(ready)
	})
	for i, access := range s.accesses {
		first, span := s.valuesAt(s.Int(0))(access.Args[1]), s.Int(1)
		if s.strides[i] != 0 {
			span = count
		}
		require(ir.OpLe, s.Int(0), first)
		require(ir.OpLe, first, s.Binary(ir.OpSub, s.Compute(ir.OpLen, ir.I32, access.Args[0]), span))
	}
	s.runRow(count)
	for _, phi := range s.counters {
		s.Set(s.counterOf[phi], s.With(ir.OpAdd, s.Get(s.counterOf[phi]), s.steps[phi]))
	}
	s.Jump(nextRow)
}

// runRow builds the new inner loop, which does one iteration of the old one for each place in the strip.
func (s *stripBuilder) runRow(count *ir.Value) {
	place := &ir.Var{Type: ir.I32, Name: "place"}
	s.Set(place, s.Int(0))
	top := s.NewBlock()
	s.Jump(top)
	s.Block = top
	t := s.Get(place)
	s.When(s.Binary(ir.OpLt, t, count), func() {
		valueOf := s.valuesAt(t)
		var next []*ir.Value
		for _, phi := range s.results {
			next = append(next, valueOf(s.next(phi)))
		}
		for i, phi := range s.results {
			s.Emit(ir.OpStore, ir.Void, s.stripOf[phi], t, next[i])
		}
		s.Set(place, s.With(ir.OpAdd, t, 1))
		s.Jump(top)
	})
}

// valuesAt returns a function that computes what a value of the nest will be, some iterations of the outer loop from now.
func (s *stripBuilder) valuesAt(ahead *ir.Value) func(*ir.Value) *ir.Value {
	copies := map[*ir.Value]*ir.Value{}
	var valueOf func(v *ir.Value) *ir.Value
	valueOf = func(v *ir.Value) *ir.Value {
		switch {
		case s.outer.IsInvariant(v):
			return v
		case copies[v] != nil:
		case s.counterOf[v] != nil:
			copies[v] = s.Get(s.counterOf[v])
		case s.stripOf[v] != nil:
			copies[v] = s.Emit(ir.OpLoad, v.Type, s.stripOf[v], ahead)
		case v.Op == ir.OpPhi:
			copies[v] = s.Binary(ir.OpAdd, v, s.With(ir.OpMul, ahead, s.steps[v]))
		default:
			args := slices.Clone(v.Args)
			for i, arg := range args {
				args[i] = valueOf(arg)
			}
			copies[v] = s.Emit(v.Op, v.Type, args...)
		}
		return copies[v]
	}
	return valueOf
}
