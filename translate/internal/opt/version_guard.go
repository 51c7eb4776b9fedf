package opt

import (
	"math"

	"github.com/m2go/m2go/translate/internal/ir"
)

// guard builds the tests ahead of a fast copy.
type guard struct {
	*ir.Builder
	*plan
	slow *ir.Block
}

func (g *guard) require(condition *ir.Value) {
	if !condition.Is(1) {
		g.When(g.Not(condition), func() { g.Jump(g.slow) })
	}
}

func (g *guard) wide(v *ir.Value) *ir.Value { return g.Convert(ir.I64, v) }

func (g *guard) build() {
	// The counter runs from first to last, if the loop runs at all.
	back := int64(1)
	if g.down {
		back = -1
	}
	if g.inclusive {
		back = 0
	}
	first, last := g.wide(g.start), g.With(ir.OpSub, g.wide(g.bound), back)
	// It must not wrap on its way past the last.
	switch after := func() *ir.Value { return g.Binary(ir.OpAdd, last, g.wide(g.step)) }; {
	case g.step.Is(back):
	case g.down:
		g.require(g.Binary(ir.OpLe, g.Const(ir.I64, math.MinInt32), after()))
	default:
		g.require(g.Binary(ir.OpLt, g.Int(0), g.step))
		g.require(g.With(ir.OpLe, after(), math.MaxInt32))
	}
	if g.down {
		first, last = last, first
	}
	for _, access := range g.checks {
		length := g.Compute(ir.OpLen, ir.I32, access.Args[0])
		if base, offset := access.Args[1].Split(); base == g.phi {
			g.requireAround(length, offset, back)
			continue
		}
		for _, count := range []*ir.Value{first, last} {
			index := g.indexAt(access.Args[1], count)
			g.require(g.Binary(ir.OpLe, g.Const(index.Type, 0), index))
			g.require(g.Binary(ir.OpLt, index, g.Convert(index.Type, length)))
		}
	}
}

// requireAround covers the counter plus a constant. It tests the start and the bound
// themselves, since from that Go can prove its own checks away.
func (g *guard) requireAround(length *ir.Value, offset, back int64) {
	low, lowest, high, room := g.start, -offset, g.bound, back-1-offset
	if g.down {
		low, lowest, high, room = g.bound, back-offset, g.start, -1-offset
	}
	limit := g.With(ir.OpAdd, g.wide(length), room)
	g.require(g.atMost(g.Const(ir.I64, lowest), g.wide(low)))
	g.require(g.atMost(g.wide(high), limit))
}

// atMost compares in 32 bits where both sides fit them.
func (g *guard) atMost(x, y *ir.Value) *ir.Value {
	fits := func(v *ir.Value) bool { return v.Op == ir.OpConvert || v.IsConst() && v.Int == int64(int32(v.Int)) }
	if fits(x) && fits(y) {
		x, y = g.Convert(ir.I32, x), g.Convert(ir.I32, y)
	}
	return g.Binary(ir.OpLe, x, y)
}

// indexAt returns the exact value of a linear index for a count.
func (g *guard) indexAt(index, count *ir.Value) *ir.Value {
	switch {
	case index == g.phi:
		return count
	case g.isInvariant(g.loop, index):
		return g.wide(index)
	}
	return g.Binary(index.Op, g.indexAt(index.Args[0], count), g.indexAt(index.Args[1], count))
}
