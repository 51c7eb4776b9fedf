package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

const largestVersioned = 100

// versionLoops gives a counted loop a copy without its checks of indexes, which runs
// if a guard finds them all in range for the whole count. Otherwise the original runs,
// and traps where it should. Without checks, loads can be hoisted and run early,
// branches can become selects, and a whole loop can become a fill or a copy.
func versionLoops(f *ir.Func) {
	n := findNest(f)
	var headers []*ir.Block
	for _, l := range n.loops.All {
		if n.plan(l) != nil {
			headers = append(headers, l.Header)
		}
	}
	// Each loop costs a few walks of the function.
	const mostEffort = 50_000
	for _, header := range headers[:min(len(headers), mostEffort/f.Size())] {
		p := n.plan(n.loopAt(header))
		if p == nil {
			continue
		}
		demote(f, [][]*ir.Block{p.loop.Own})
		p.split()
		f.Promote()
		n = findNest(f)
		if l := n.loopAt(header); l != nil && !n.replaceByMove(l, p.inRange) {
			n.hoist(l, p.inRange)
			convertIn(l.Own[1:], p.inRange)
		}
		f.Tidy()
		n = findNest(f)
	}
	f.Tidy()
}

// loopAt returns the loop that a block heads, or nil.
func (n *nest) loopAt(header *ir.Block) *ir.Loop {
	if l := n.loops.Of(header); l != nil && l.Header == header {
		return l
	}
	return nil
}

// plan is a loop to be versioned. The loop itself becomes the fast copy.
type plan struct {
	*nest
	*counter
	loop    *ir.Loop
	checks  []*ir.Value
	inRange map[*ir.Value]bool // the loads and stores that the guard covers
}

func (n *nest) plan(l *ir.Loop) *plan {
	if l == nil || len(l.Inner) > 0 || n.calls[l] || n.size[l] > largestVersioned || holds(l.Own, ir.OpLocalArray, ir.OpIntrinsic) {
		return nil
	}
	p := &plan{nest: n, counter: n.counterOf(l), loop: l, inRange: map[*ir.Value]bool{}}
	if p.counter == nil {
		return nil
	}
	var accesses []*ir.Value
	for _, b := range l.Own[1:] { // the header also runs for the count past the last
		for _, v := range b.Values {
			switch {
			case v.Op != ir.OpCheckIndex && v.Op != ir.OpLoad && v.Op != ir.OpStore:
			case !n.isInvariant(l, v.Args[0]) || !p.isLinear(v.Args[1], 4):
			case v.Op == ir.OpCheckIndex:
				p.checks = append(p.checks, v)
			default:
				p.inRange[v], accesses = true, append(accesses, v)
			}
		}
	}
	// An access whose check is gone or stands elsewhere needs the guard too, if it is to run early.
	p.checks = append(p.checks, accesses...)
	if len(p.checks) == 0 || !p.pays() {
		return nil
	}
	return p
}

// pays reports whether the fast copy allows more than dropping checks, which Go would put back.
func (p *plan) pays() bool {
	if store, _ := p.moveIn(p.loop, p.counter); store != nil {
		return true
	}
	for v := range p.inRange {
		if v.Op == ir.OpLoad && p.isInvariant(p.loop, v.Args[1]) && !v.Effects().Reads.Overlaps(p.writes[p.loop]) {
			return true
		}
	}
	return slices.ContainsFunc(p.loop.Own[1:], func(b *ir.Block) bool {
		d := diamondAt(b)
		if d == nil {
			return false
		}
		for i := range d.values {
			d.values[i] = slices.DeleteFunc(d.values[i], func(v *ir.Value) bool { return v.Op == ir.OpCheckIndex && slices.Contains(p.checks, v) })
		}
		return d.isCheap(p.inRange)
	})
}

// isLinear reports whether an index is a linear function of the counter, with at most one product so that 64 bits hold it.
func (p *plan) isLinear(v *ir.Value, levels int) bool {
	if v == p.phi || p.isInvariant(p.loop, v) {
		return true
	}
	if levels == 0 || v.Op != ir.OpAdd && v.Op != ir.OpSub && v.Op != ir.OpMul {
		return false
	}
	x, y := v.Args[0], v.Args[1]
	if p.isInvariant(p.loop, x) {
		x, y = y, x
	}
	if v.Op == ir.OpMul {
		return p.isInvariant(p.loop, y) && x == p.phi
	}
	return p.isInvariant(p.loop, y) && p.isLinear(x, levels-1)
}

// split copies the loop, puts the guard in front, and drops the checks.
func (p *plan) split() {
	header, preheader := p.loop.Header, p.preheader[p.loop]
	c := newCloner(header.Func)
	c.clone(p.loop.Own)
	slow := header.Func.NewBlock()
	slow.At = header.At
	slow.End(ir.Jump, nil, c.blocks[header])
	for _, phi := range header.Phis() {
		c.values[phi].Args = append(c.values[phi].Args, phi.Args[header.PredIndex(preheader)])
	}
	entry := preheader.SplitAt(len(preheader.Values))
	g := &guard{Builder: ir.NewBuilder(preheader), plan: p, slow: slow}
	g.build()
	g.Jump(entry)
	for _, check := range p.checks {
		if check.Op == ir.OpCheckIndex {
			check.Remove()
		}
	}
}
