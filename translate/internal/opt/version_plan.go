package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
)

const (
	largestVersioned = 200
	fewestIterations = 8 // In fewer, the guard costs more than it saves.
	widestGroup      = 8 // This is how far apart two indexes may be, and still share a subslice.
)

// versionPlan is a loop that is to get a fast copy.
//
// The accesses whose index moves by one element in each iteration, all in one direction, form groups of
// neighbours. Each group gets a subslice, which starts at the first element that the group touches. All
// subslices have the same length, and k lies in the same place in each. The reach is the greatest distance between two indexes of one group:
//
//	b[i] = a[i-1] + a[i+1]        sa = a[i-1:][:n]; sb = b[i:][:n]
//	                        =>    for k = 2; k < n; k++ { sb[k-2] = sa[k-2] + sa[k] }
//
// Go can prove k-2 in range, but not k+2. So the counter starts at the reach, here 2, and the copy does n-2 iterations.
// A loop that goes downwards is the mirror image: its subslices end at the first elements, and k runs from n-1 down to the reach.
type versionPlan struct {
	*analysis.Loop
	direction int64 // 1 or -1
	bounds    []analysis.Bound
	followers []*ir.Value // the induction variables whose step is the direction
	groups    []*neighbours
	unmoving  []*ir.Value // the checks, loads and stores whose index is invariant
	reach     int64

	length *ir.Value   // n
	guard  []*ir.Value // the conditions under which the fast copy runs
}

// neighbours is the checks, loads and stores of one slice whose indexes differ by small constants.
type neighbours struct {
	slice    *ir.Value
	index    *ir.Value // of the first access; the others are counted from it
	accesses []access
	// The least and the greatest offset of an access.
	lowest, highest int64

	edge *ir.Value // the index in the first iteration that lies furthest back: the lowest, or going downwards the highest
}

type access struct {
	*ir.Value
	offset int64
}

// planVersion returns nil for a loop that cannot have a fast copy, or would not gain by one.
func planVersion(l *analysis.Loop) *versionPlan {
	if l == nil || len(l.Inner) > 0 || l.Calls || l.Size > largestVersioned || l.Header.Version != ir.OnlyVersion ||
		analysis.Holds(l.Own, ir.OpLocalArray, ir.OpIntrinsic) {
		return nil
	}
	p := &versionPlan{Loop: l, bounds: l.Bounds()}
	byStride := map[int64][]*ir.Value{}
	for v := range l.Values {
		if !v.Op.IsAccess() || !l.IsInvariant(v.Args[0]) {
			continue
		}
		length, known := v.Args[0].KnownLength()
		if l.IsInvariant(v.Args[1]) {
			p.unmoving = append(p.unmoving, v)
		} else if !known || length >= 2*fewestIterations { // A loop over a shorter array would seldom pass the guard.
			stride := l.ConstantStride(v.Args[1])
			byStride[stride] = append(byStride[stride], v)
		}
	}
	p.direction = 1
	if len(byStride[-1]) > len(byStride[1]) {
		p.direction = -1
	}
	for _, v := range byStride[p.direction] {
		p.addToGroup(v)
	}
	if len(p.groups) == 0 || len(p.bounds) == 0 || slices.ContainsFunc(p.bounds, p.endsSoon) {
		return nil
	}
	for _, phi := range l.Header.Phis() {
		if l.Step(phi) == p.direction {
			p.followers = append(p.followers, phi)
		}
	}
	return p
}

func (p *versionPlan) addToGroup(v *ir.Value) {
	slice, index := v.Args[0], v.Args[1]
	for _, g := range p.groups {
		offset, isConstant := analysis.Expand(index).Minus(analysis.Expand(g.index)).Constant()
		lowest, highest := min(g.lowest, offset), max(g.highest, offset)
		if g.slice == slice && isConstant && highest-lowest <= widestGroup {
			g.accesses = append(g.accesses, access{v, offset})
			g.lowest, g.highest = lowest, highest
			p.reach = max(p.reach, highest-lowest)
			return
		}
	}
	p.groups = append(p.groups, &neighbours{slice: slice, index: index, accesses: []access{{v, 0}}})
}

// endsSoon reports whether constants show that a bound ends the loop before a guard could pay.
func (p *versionPlan) endsSoon(bound analysis.Bound) bool {
	scratch := ir.NewBuilder(&ir.Block{Func: p.Header.Func})
	count := iterations(scratch, bound, p.First(scratch, bound.Low), p.First(scratch, bound.High))
	return count.IsConst() && count.Int < fewestIterations
}

// iterations returns how often a bound lets the loop go on, if its two sides start at low and high, and it goes on at least once.
// A count too large for an I32 comes out as zero or less, which no guard accepts.
func iterations(b *ir.Builder, bound analysis.Bound, low, high *ir.Value) *ir.Value {
	gap := b.Binary(ir.OpSub, high, low)
	if !bound.Inclusive {
		gap = b.With(ir.OpAdd, gap, -1)
	}
	return b.With(ir.OpAdd, b.With(ir.OpFloorDiv, gap, bound.Closing), 1)
}

// computeGuard computes, ahead of the loop, the length of the subslices and the conditions for the fast copy.
// If one condition fails, the values behind the later ones mean nothing, but computing them cannot trap.
func (p *versionPlan) computeGuard() {
	b := ahead(p.Loop)
	b.At = p.Header.At
	require := func(op ir.Op, x, y *ir.Value) { p.guard = append(p.guard, b.Binary(op, x, y)) }
	limit := func(length *ir.Value) {
		if p.length != nil {
			length = b.Binary(ir.OpMin, p.length, length)
		}
		p.length = length
	}
	lengthOf := func(slice *ir.Value) *ir.Value { return b.Compute(ir.OpLen, ir.I32, slice) }

	for _, bound := range p.bounds {
		low, high := p.First(b, bound.Low), p.First(b, bound.High)
		require(ir.OpLt, low, high)
		limit(b.With(ir.OpAdd, iterations(b, bound, low, high), p.reach))
	}
	for _, v := range p.unmoving {
		require(ir.OpLe, b.Int(0), v.Args[1])
		require(ir.OpLt, v.Args[1], lengthOf(v.Args[0]))
	}
	for _, g := range p.groups {
		if p.direction > 0 {
			g.edge = b.With(ir.OpAdd, p.First(b, g.index), g.lowest)
			require(ir.OpLe, b.Int(0), g.edge)
			limit(b.Binary(ir.OpSub, lengthOf(g.slice), g.edge))
		} else {
			g.edge = b.With(ir.OpAdd, p.First(b, g.index), g.highest)
			require(ir.OpLt, g.edge, lengthOf(g.slice))
			limit(b.With(ir.OpAdd, g.edge, 1))
		}
	}
	require(ir.OpLe, b.Int(int(fewestIterations+p.reach)), p.length)
}

// subsliceStart returns the index in its slice at which a group's subslice starts.
func (p *versionPlan) subsliceStart(b *ir.Builder, g *neighbours) *ir.Value {
	if p.direction > 0 {
		return g.edge
	}
	return b.Binary(ir.OpSub, b.With(ir.OpAdd, g.edge, 1), p.length)
}

// lag returns how far below k an access lies in its subslice. It is from 0 to the reach.
func (p *versionPlan) lag(g *neighbours, a access) int64 {
	if p.direction > 0 {
		return p.reach - (a.offset - g.lowest)
	}
	return g.highest - a.offset
}
