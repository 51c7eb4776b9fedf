package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// versionLoops removes the bounds checks from a counted loop. A guard works out, once, for how many iterations
// the loop goes on and every index stays in range. A fast copy without checks runs those, and the original the rest:
//
//	for i < hi {                      n = min(hi - i, len(a) - i)
//		checkindex a, i               if i < hi && 0 <= i && n >= 8 {
//		sum += a[i]             =>        s = a[i:][:n]
//		i++                               for k = 0; k < n; k++ { sum += s[k] }
//	}                                     i += n
//	                                  }
//	                                  the original loop
//
// The fast copy does exactly what the first n iterations of the original would, since none of the checks and
// exits that it lacks could have fired in them. It then enters the original with the variables as they stand.
// That mostly ends at once, but if an index leaves its array, it traps there: in the same iteration, after the same output.
//
// Dropping our checks alone would gain nothing, since Go would put in its own. So the copy counts over subslices
// whose length is its bound, which is a form that Go can prove. version_plan.go says how accesses get their subslices.
func versionLoops(f *ir.Func) {
	nest := loopsOf(f)
	var headers []*ir.Block
	for _, l := range nest.Loops {
		if planVersion(l) != nil {
			headers = append(headers, l.Header)
		}
	}
	// Each loop costs a few traversals of the function, since the next one's plan must see the changes.
	const mostEffort = 60_000 // loops times the size of the function
	for _, header := range headers[:min(len(headers), mostEffort/f.Size())] {
		if p := planVersion(nest.HeadedBy(header)); p != nil {
			p.computeGuard()
			// Code after the loop gets its values from either copy. So they leave SSA form, and Promote makes the phis.
			edit.Demote(f, p.Own)
			p.makeCopies()
			f.Promote()
			nest = loopsOf(f)
		}
	}
	f.Tidy()
}

// makeCopies turns the loop itself into the fast copy, as the plan refers to its values. A clone becomes the original.
func (p *versionPlan) makeCopies() {
	header, f := p.Header, p.Header.Func
	c := edit.NewCloner(f)
	c.Clone(p.Own)
	original := c.Blocks[header]
	header.Version, original.Version = ir.FastVersion, ir.FallbackVersion

	phis := header.Phis()
	starts := make([]*ir.Value, len(phis))
	for i, phi := range phis {
		starts[i] = p.Start(phi)
	}
	failed := f.NewBlock()
	edit.JumpWith(failed, original, starts)
	guarded := p.branchOnGuard(failed)
	finished := f.NewBlock()
	edit.JumpWith(finished, original, p.finalValues(ir.NewBuilder(finished)))

	// The guard has shown that these exits are not taken, so in the fast copy their conditions are constant.
	for _, bound := range p.bounds {
		bound.Block.Control = f.Bool(bound.Block.Succs[0] == bound.Stay)
	}
	k := p.recount(guarded, finished)
	p.rewriteAccesses(guarded, k)
}

// finalValues returns what the phis of the header hold when the fast copy has run to its end.
func (p *versionPlan) finalValues(b *ir.Builder) []*ir.Value {
	values := slices.Clone(p.Header.Phis())
	done := b.With(ir.OpAdd, p.length, -p.reach)
	for i, phi := range values {
		switch {
		case !slices.Contains(p.followers, phi): // it remains a phi, and holds its own value
		case p.direction > 0:
			values[i] = b.Binary(ir.OpAdd, p.Start(phi), done)
		default:
			values[i] = b.Binary(ir.OpSub, p.Start(phi), done)
		}
	}
	return values
}

// branchOnGuard sends control to failed unless all the guard's conditions hold.
// It returns a builder for the block between the guard and the fast copy.
func (p *versionPlan) branchOnGuard(failed *ir.Block) *ir.Builder {
	guarded := p.Preheader.SplitAt(len(p.Preheader.Values))
	b := ahead(p.Loop)
	b.At = p.Header.At
	for _, condition := range p.guard {
		b.When(b.Not(condition), func() { b.Jump(failed) })
	}
	b.Jump(guarded)
	p.Preheader = guarded
	return ir.NewBuilder(guarded)
}

// recount gives the fast copy its counter k, and a header that tests nothing else. It returns k.
func (p *versionPlan) recount(guarded *ir.Builder, finished *ir.Block) *ir.Value {
	header, f := p.Header, p.Header.Func
	first := f.Int(int(p.reach))
	if p.direction < 0 {
		first = guarded.With(ir.OpAdd, p.length, -1)
	}
	body := header.SplitAt(len(header.Phis()))
	latch := edit.MergeEdges(header, p.Latches()) // Go knows an induction variable only if it has one back edge.
	k := f.NewValue(ir.OpPhi, ir.I32)
	k.Name, k.At = "k", header.At
	for _, pred := range header.Preds {
		if pred == latch {
			k.Args = append(k.Args, ir.NewBuilder(latch).With(ir.OpAdd, k, p.direction))
		} else {
			k.Args = append(k.Args, first)
		}
	}
	// An induction variable that keeps step with k needs no register of its own.
	for _, phi := range p.followers {
		phi.Reset(ir.OpAdd, k, guarded.Binary(ir.OpSub, p.Start(phi), first))
		body.Insert(0, phi)
	}
	header.Values = slices.DeleteFunc(header.Values, func(v *ir.Value) bool { return v.Block == body })
	header.Insert(0, k)

	b := ir.NewBuilder(header)
	goesOn := b.Binary(ir.OpLt, k, p.length)
	if p.direction < 0 {
		goesOn = b.Binary(ir.OpLe, f.Int(int(p.reach)), k)
	}
	b.End(ir.Branch, goesOn, body, finished)
	return k
}

// rewriteAccesses removes the checks that the guard has made. An element that moves is then
// reached through its subslice, and one that the loop never changes is loaded once, ahead of it.
func (p *versionPlan) rewriteAccesses(guarded *ir.Builder, k *ir.Value) {
	for _, g := range p.groups {
		subslice := guarded.Emit(ir.OpSubslice, g.slice.Type, g.slice, p.subsliceStart(guarded, g), p.length)
		for _, a := range g.accesses {
			if a.Op == ir.OpCheckIndex {
				a.Remove()
				continue
			}
			edit.Before(a.Value, func(b *ir.Builder) {
				a.Args[0], a.Args[1] = subslice, b.With(ir.OpAdd, k, -p.lag(g, a))
			})
		}
	}
	for _, v := range p.unmoving {
		if v.Op == ir.OpCheckIndex {
			v.Remove()
		} else if v.Op == ir.OpLoad && !v.Effects().Reads.Overlaps(p.Writes) {
			v.Become(guarded.Emit(ir.OpLoad, v.Type, slices.Clone(v.Args)...))
		}
	}
}
