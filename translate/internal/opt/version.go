package opt

import (
	"math"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

const (
	largestVersioned = 100
	mostWindows      = 6 // each takes a register
	fewestTurns      = 8 // in fewer the guard costs more than it saves
)

// versionLoops gives a counted loop a fast copy, which runs if a guard finds its
// indexes in range for the whole count. Otherwise the original runs, and traps where it should.
//
// Dropping our checks alone would gain nothing, since Go would put in its own.
// So the copy counts from 0 over a window of each array, a form that Go can prove.
func versionLoops(f *ir.Func) {
	n := findNest(f)
	var headers []*ir.Block
	for _, l := range n.loops.All {
		if n.plan(l) != nil {
			headers = append(headers, l.Header)
		}
	}
	// Each loop costs a few walks of the function.
	const mostEffort = 20_000
	for _, header := range headers[:min(len(headers), mostEffort/f.Size())] {
		if p := n.plan(n.loopAt(header)); p != nil {
			p.carryOut()
			n = findNest(f)
		}
	}
	f.Tidy()
}

// plan is a loop to be versioned. The loop itself becomes the fast copy.
type plan struct {
	*nest
	*counter
	*ir.Builder // of the guard
	loop        *ir.Loop

	walks []*ir.Value // the checks, loads and stores whose index moves with the counter
	stays []*ir.Value // those whose index is invariant
	slow  *ir.Block
	turns *ir.Value
}

func (n *nest) plan(l *ir.Loop) *plan {
	if l == nil || len(l.Inner) > 0 || n.calls[l] || n.size[l] > largestVersioned ||
		holds(l.Own, ir.OpLocalArray, ir.OpIntrinsic) {
		return nil
	}
	p := &plan{nest: n, counter: n.counterOf(l), loop: l}
	if p.counter == nil {
		return nil
	}
	windows := map[[2]*ir.Value]bool{}
	for _, b := range l.Own[1:] { // the header also runs for the count past the last
		for _, v := range b.Values {
			switch {
			case !v.Op.IsAccess() || !n.isInvariant(l, v.Args[0]):
			case n.isInvariant(l, v.Args[1]):
				p.stays = append(p.stays, v)
			case n.stepOfIndex(l, v.Args[1]) == p.step:
				if length, known := v.Args[0].KnownLength(); known && length < fewestTurns {
					return nil
				}
				p.walks, windows[[2]*ir.Value(v.Args)] = append(p.walks, v), true
			}
		}
	}
	start := n.startOf(l, p.phi)
	if len(windows) == 0 || len(windows) > mostWindows ||
		start.IsConst() && p.bound.IsConst() && (p.bound.Int-start.Int)*p.step < fewestTurns {
		return nil
	}
	return p
}

func (p *plan) carryOut() {
	header, preheader := p.loop.Header, p.preheader[p.loop]
	f := header.Func
	demote(f, [][]*ir.Block{p.loop.Own})
	c := newCloner(f)
	c.clone(p.loop.Own)
	header.Version, c.blocks[header].Version = ir.FastVersion, ir.FallbackVersion
	p.slow = f.NewBlock()
	p.slow.At = header.At
	p.slow.End(ir.Jump, nil, c.blocks[header])
	for _, phi := range header.Phis() {
		c.values[phi].Args = append(c.values[phi].Args, p.startOf(p.loop, phi))
	}

	entry := preheader.SplitAt(len(preheader.Values))
	p.preheader[p.loop], p.Builder = entry, ir.NewBuilder(preheader)
	p.At = header.At
	p.countTurns()
	windows := p.guardAccesses()
	p.hoistLoads()
	p.recount(windows)
	p.Jump(entry)
	f.Promote()

	numberValues(f)
	if n := findNest(f); n.loopAt(header) != nil {
		n.hoist(n.loopAt(header))
		n.replaceByMove(n.loopAt(header))
	}
	f.Tidy()
}

func (p *plan) require(condition *ir.Value) {
	if !condition.Is(1) {
		p.When(p.Not(condition), func() { p.Jump(p.slow) })
	}
}

// countTurns requires that the loop runs often enough, and that its counter does not wrap.
func (p *plan) countTurns() {
	low, high, end := p.startOf(p.loop, p.phi), p.bound, int64(math.MaxInt32)
	if p.step < 0 {
		low, high, end = high, low, math.MinInt32
	}
	if p.turns = p.Binary(ir.OpSub, high, low); p.inclusive {
		p.turns = p.With(ir.OpAdd, p.turns, 1)
	}
	p.require(p.Binary(ir.OpLe, p.Int(fewestTurns), p.turns))
	if !low.Is(0) { // from 0, a count that is positive says it all
		p.require(p.Binary(ir.OpLt, low, high))
	}
	if p.inclusive && !low.Is(0) {
		p.require(p.With(ir.OpNe, p.bound, end))
	}
}

// lowest returns the least value that an index, or a phi that moves with the counter, has in the loop.
func (p *plan) lowest(v *ir.Value) *ir.Value {
	switch {
	case p.isInvariant(p.loop, v):
		return v
	case v.Op != ir.OpPhi:
		return p.Binary(v.Op, p.lowest(v.Args[0]), p.lowest(v.Args[1]))
	case p.step > 0:
		return p.startOf(p.loop, v)
	case v == p.phi && p.inclusive:
		return p.bound
	}
	return p.With(ir.OpAdd, p.Binary(ir.OpSub, p.startOf(p.loop, v), p.turns), 1)
}

// guardAccesses requires every index to be in range, and returns a window for each access that walks.
func (p *plan) guardAccesses() map[*ir.Value]*ir.Value {
	inRange := func(slice, from, count *ir.Value) {
		p.require(p.Binary(ir.OpLe, p.Int(0), from))
		if from.IsConst() {
			from, count = count, from // the constant then folds with a constant length
		}
		p.require(p.Binary(ir.OpLe, from, p.Binary(ir.OpSub, p.Compute(ir.OpLen, ir.I32, slice), count)))
	}
	for _, v := range p.stays {
		inRange(v.Args[0], v.Args[1], p.Int(1))
	}
	starts := make([]*ir.Value, len(p.walks))
	for i, v := range p.walks {
		starts[i] = p.lowest(v.Args[1])
		inRange(v.Args[0], starts[i], p.turns)
	}
	windows := map[*ir.Value]*ir.Value{}
	for i, v := range p.walks {
		windows[v] = p.Emit(ir.OpSubslice, v.Args[0].Type, v.Args[0], starts[i], p.turns)
	}
	return windows
}

// hoistLoads moves the loads that the guard has made safe, and that the loop does not change, behind the guard.
func (p *plan) hoistLoads() {
	for _, v := range p.stays {
		if v.Op == ir.OpCheckIndex {
			v.Remove()
		} else if v.Op == ir.OpLoad && !v.Effects().Reads.Overlaps(p.writes[p.loop]) {
			v.Become(p.Emit(ir.OpLoad, v.Type, slices.Clone(v.Args)...))
		}
	}
}

// recount gives the loop one counter that runs over the windows, and derives the others from it.
func (p *plan) recount(windows map[*ir.Value]*ir.Value) {
	header := p.loop.Header
	var followers, bases []*ir.Value
	for _, phi := range header.Phis() {
		if p.stepOf(p.loop, phi) == p.step {
			followers, bases = append(followers, phi), append(bases, p.lowest(phi))
		}
	}
	k := p.NewValue(ir.OpPhi, ir.I32)
	k.Name, k.At = p.phi.Name, p.phi.At
	for _, pred := range header.Preds {
		switch {
		case pred != p.preheader[p.loop]:
			k.Args = append(k.Args, ir.NewBuilder(pred).With(ir.OpAdd, k, p.step))
		case p.step > 0:
			k.Args = append(k.Args, p.Int(0))
		default:
			k.Args = append(k.Args, p.With(ir.OpAdd, p.turns, -1))
		}
	}
	for i, phi := range followers {
		phi.Reset(ir.OpAdd, k, bases[i])
	}
	header.Insert(0, k)
	slices.SortStableFunc(header.Values, func(a, b *ir.Value) int { return afterPhis(a) - afterPhis(b) })

	test := ir.NewBuilder(header)
	if header.Control = test.Binary(ir.OpLt, k, p.turns); p.step < 0 {
		header.Control = test.Binary(ir.OpLe, p.Int(0), k)
	}
	if header.Succs[0] != p.body {
		slices.Reverse(header.Succs)
	}
	for _, v := range p.walks {
		if v.Op == ir.OpCheckIndex {
			v.Remove()
		} else {
			v.Args[0], v.Args[1] = windows[v], k
		}
	}
	p.carryStores(p.startOf(p.loop, k))
}

func afterPhis(v *ir.Value) int {
	if v.Op == ir.OpPhi {
		return 0
	}
	return 1
}
