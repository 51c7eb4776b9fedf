package opt

import (
	"cmp"
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
)

// The sizes, in bytes, up to which arrays leave the heap.
const (
	largestOnStack   = 1 << 10 // it counts towards the depth of recursion
	largestUncounted = 4 << 10 // against the default limit on memory
	idleBudget       = 4 << 20 // for all that stay in the instance after they are deleted
	fixedBudget      = 1 << 30 // the instance must fit a 32-bit system
)

var (
	reserve = &ir.Intrinsic{Owner: ir.Heap, Name: "Reserve", Effects: ir.ActsOrTrap}
	release = &ir.Intrinsic{Owner: ir.Heap, Name: "Release", Effects: ir.Acts}
)

type placer struct {
	*pointsTo
	program     *ir.Program
	graph       *ir.CallGraph
	idle, fixed int64
	effort      int
	elements    map[*ir.Value]*ir.Value // of the sites that have left the heap
	regions     map[*ir.Value]ir.Memory
}

// placeArrays takes arrays of constant size off the heap where no use can follow
// their deletion: into the instance, or in a recursive function onto Go's stack.
// It also notes on each access where its elements may lie.
func placeArrays(p *ir.Program) {
	pl := &placer{
		pointsTo: findArrays(p), program: p, graph: p.CallGraph(),
		elements: map[*ir.Value]*ir.Value{}, regions: map[*ir.Value]ir.Memory{},
	}
	if len(pl.sites) == 0 {
		return
	}
	// The globals go first, as they are there for good anyway.
	rank := func(site *ir.Value) int {
		if site.Block.Func == p.Setup {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(pl.sites, func(a, b *ir.Value) int { return rank(a) - rank(b) })
	for i, site := range pl.sites {
		// Regions count down from here and those of globals count up, so that few share a bit.
		pl.regions[site] = ir.Region(63 - (i+1)%64)
		if site.Op == ir.OpBorrow {
			pl.regions[site] = ir.Region(63) // a caller may lend one slice twice
		} else {
			pl.place(site)
		}
		class := pl.of(site).class()
		class.memory = class.memory.With(pl.regions[site])
	}
	for _, f := range p.Funcs {
		pl.resolveAccesses(f)
	}
	for _, f := range p.Funcs {
		f.Tidy()
	}
}

func (pl *placer) place(site *ir.Value) {
	f, class, length := site.Block.Func, pl.of(site).class(), site.Args[0]
	sliceType := site.Aux.Elements
	bytes := length.Int * int64(sliceType.Elem().Bytes())
	if !length.IsConst() || bytes <= 0 || class.deleted || pl.fixed+bytes > min(fixedBudget, pl.program.MaxMemory) {
		return
	}
	var deletes []*ir.Value
	// An array that is made once and lives to the end costs nothing by staying.
	lasting := f == pl.program.Setup
	if !lasting {
		// Each site costs a walk of its function.
		const mostEffort = 2_000_000
		if pl.effort += f.ValueIDs(); class.kept || pl.effort > mostEffort {
			return
		}
		once := f == pl.program.Main && len(pl.graph.Callers[f]) == 0 && site.Block == f.Entry()
		var scoped bool
		if deletes, scoped = deletions(site, once); !scoped {
			return
		}
		lasting = once && !slices.ContainsFunc(deletes, func(v *ir.Value) bool { return v.Block.Exit != ir.Return })
	}
	name := cmp.Or(site.Name, "array")
	switch {
	case pl.graph.Recursive[f] && bytes <= largestOnStack:
		local := f.NewValue(ir.OpLocalArray, sliceType)
		local.Int, local.Name, local.At, local.Aux = length.Int, name, site.At, &ir.Aux{Memory: pl.regions[site]}
		pl.elements[site] = local
	case pl.graph.Recursive[f] || !lasting && pl.idle+bytes > idleBudget:
		return
	default:
		g := pl.program.NewGlobal(name, sliceType)
		g.Length, pl.elements[site], pl.regions[site] = int(length.Int), f.Fixed(g), g.Memory()
		if pl.fixed += bytes; !lasting {
			pl.idle += bytes
		}
	}
	pl.rewrite(site, deletes, !lasting, bytes > largestUncounted || pl.program.MaxMemory < runtime.DefaultMaxMemory)
}

// rewrite makes a site borrow its new elements.
func (pl *placer) rewrite(site *ir.Value, deletes []*ir.Value, reused, counted bool) {
	f, elements, length := site.Block.Func, pl.elements[site], site.Args[0]
	size := []*ir.Value{length, f.Number(elements.Type.Elem().Bytes())}
	before(site, func(b *ir.Builder) {
		if counted {
			b.Do(reserve, size...)
		}
		if elements.Op == ir.OpLocalArray {
			b.Block.Append(elements)
		} else if reused {
			b.Emit(ir.OpFill, ir.Void, elements, b.Const(elements.Type.Elem(), 0))
		}
	})
	site.Reset(ir.OpBorrow, elements)
	for _, deletion := range deletes {
		if deletion.Remove(); counted {
			before(deletion, func(b *ir.Builder) { b.Do(release, slices.Clone(size)...) })
		}
	}
}

// before inserts what build emits ahead of a value.
func before(v *ir.Value, build func(*ir.Builder)) {
	block := v.Block
	i := slices.Index(block.Values, v)
	rest := block.Values[i:]
	block.Values = block.Values[:i:i]
	builder := ir.NewBuilder(block)
	builder.At = v.At
	build(builder)
	block.Values = append(block.Values, rest...)
}

// deletions returns where a site's array is deleted. It is scoped if on every path
// it is deleted before the next is made or the function returns, and not used after that.
func deletions(site *ir.Value, mayLeak bool) (deletes []*ir.Value, scoped bool) {
	type state struct {
		block *ir.Block
		live  bool
	}
	seen := map[state]bool{}
	work := []state{{site.Block, false}}
	for seen[work[0]] = true; len(work) > 0; work = work[1:] {
		b, live := work[0].block, work[0].live
		for _, v := range b.Values {
			switch {
			case v == site && live, v != site && slices.Contains(v.Args, site) && (!live || v.Op == ir.OpPhi):
				return nil, false
			case v == site:
				live = true
			case v.Op == ir.OpDeleteArray && v.Args[0] == site:
				live, deletes = false, append(deletes, v)
			}
		}
		if live && b.Exit == ir.Return && !mayLeak {
			return nil, false
		}
		for _, s := range b.Succs {
			if next := (state{s, live}); !seen[next] {
				seen[next], work = true, append(work, next)
			}
		}
	}
	return deletes, true
}

func (pl *placer) resolveAccesses(f *ir.Func) {
	for v := range f.Values {
		if v.Op != ir.OpElements {
			continue
		}
		h := pl.of(v.Args[0])
		switch elements := pl.elements[h.site]; {
		case elements != nil && elements.Type == v.Type && elements.Op == ir.OpFixed:
			v.Become(f.Adopt(elements))
		case elements != nil && elements.Type == v.Type && v.Args[0] == h.site:
			v.Become(elements)
		case h.site != nil:
			v.Aux = &ir.Aux{Memory: pl.regions[h.site]}
		default:
			v.Aux = &ir.Aux{Memory: h.class().memory}
		}
	}
	for v := range f.Values {
		if v.SkipCopies(); v.Op == ir.OpCheckIndex && v.Args[0].Op != ir.OpElements {
			v.Args = v.Args[:2] // only the index can be wrong now
		}
	}
}
