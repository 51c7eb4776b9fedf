package opt

import (
	"cmp"
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/opt/analysis"
	"github.com/m2go/m2go/translate/internal/opt/edit"
)

// The sizes, in bytes, up to which arrays leave the heap.
const (
	largestOnStack   = 1 << 10 // It counts towards the depth of recursion.
	largestUncounted = 4 << 10 // Against the default limit on memory, counting it would only cost time.
	idleBudget       = 4 << 20 // This is for all that stay in the instance after they are deleted.
	fixedBudget      = 1 << 30 // The instance must fit a 32-bit system.
)

var (
	reserve = &ir.Intrinsic{Owner: ir.Heap, Name: "Reserve", Effects: ir.ActsOrTrap}
	release = &ir.Intrinsic{Owner: ir.Heap, Name: "Release", Effects: ir.Acts}
)

// placeArrays takes arrays of constant size off the heap: into the instance or, in a recursive
// function, onto Go's stack. Wherever a value can only be that array, its length and its address are then constants:
//
//	a = make 100                    fill a', 0; a = borrow a'
//	s = elements a            =>
//	checkindex s, i, a              checkindex a', i
//	delete a
//
// One place serves all the arrays of a site only if no two of them are alive at once, and nothing can see one
// after its deletion. So the function must delete the array on every path, and no alias may be kept or deleted.
//
// The pass also records on each remaining access where its elements may lie, which tells other passes what a store may change.
func (o *optimiser) placeArrays() {
	pl := &placer{
		PointsTo: analysis.FindPointsTo(o.Program), program: o.Program, graph: o.CallGraph(),
		elements: map[*ir.Value]*ir.Value{}, regions: map[*ir.Value]ir.Memory{}, classRegions: map[*analysis.Class]ir.Memory{},
		keepsParams: o.Level == Readable,
	}
	if len(pl.Sites) == 0 {
		return
	}
	// The budgets go to the globals first, as they are there for good anyway.
	isGlobal := func(site *ir.Value) bool { return site.Block.Func == o.Setup }
	globals := slices.DeleteFunc(slices.Clone(pl.Sites), func(site *ir.Value) bool { return !isGlobal(site) })
	locals := slices.DeleteFunc(slices.Clone(pl.Sites), isGlobal)
	for i, site := range append(globals, locals...) {
		// These regions count down and those of the instance's arrays count up, so that few share a bit.
		const lentRegion = 63
		if site.Op == ir.OpBorrow {
			pl.regions[site] = ir.Region(lentRegion) // A caller in Go may lend one slice twice.
		} else {
			pl.regions[site] = ir.Region(lentRegion - (i+1)%64)
			pl.place(site)
		}
		class := pl.ClassOf(site)
		pl.classRegions[class] = pl.classRegions[class].With(pl.regions[site])
	}
	for _, f := range o.Funcs {
		pl.resolveAccesses(f)
	}
	for _, f := range o.Funcs {
		f.Tidy()
	}
}

type placer struct {
	*analysis.PointsTo
	program *ir.Program
	graph   *ir.CallGraph
	// keepsParams leaves an access through a parameter as it is, since a reader expects a function to use its parameters.
	keepsParams bool

	elements     map[*ir.Value]*ir.Value // of the sites that have left the heap
	regions      map[*ir.Value]ir.Memory // by site
	classRegions map[*analysis.Class]ir.Memory

	idle, fixed int64 // the bytes spent of the two budgets
	effort      int
}

// lifetime is how long the array of a site is needed.
type lifetime struct {
	lasting bool // it is made once, and lives to the end
	deletes []*ir.Value
}

// place takes a site off the heap, if it can.
func (pl *placer) place(site *ir.Value) {
	f, length, sliceType := site.Block.Func, site.Args[0], site.Aux.Elements
	bytes := length.Int * int64(sliceType.Elem().Bytes())
	if !length.IsConst() || bytes <= 0 || pl.fixed+bytes > min(fixedBudget, pl.program.MaxMemory) {
		return
	}
	life, known := pl.lifetimeOf(site)
	if !known {
		return
	}
	name := cmp.Or(site.Name, "array")
	switch {
	case pl.graph.Recursive[f] && bytes <= largestOnStack:
		local := f.NewValue(ir.OpLocalArray, sliceType)
		local.Int, local.Name, local.At = length.Int, name, site.At
		local.Aux = &ir.Aux{Memory: pl.regions[site]}
		pl.elements[site] = local
	case pl.graph.Recursive[f] || !life.lasting && pl.idle+bytes > idleBudget:
		return
	default:
		g := pl.program.NewGlobal(name, sliceType)
		g.Length = int(length.Int)
		pl.elements[site], pl.regions[site] = f.Fixed(g), g.Memory()
		pl.fixed += bytes
		if !life.lasting {
			pl.idle += bytes
		}
	}
	counted := bytes > largestUncounted || pl.program.MaxMemory < runtime.DefaultMaxMemory
	pl.rewrite(site, life, counted)
}

// lifetimeOf returns the lifetime of a site's arrays, and whether it is such that one place serves them all.
func (pl *placer) lifetimeOf(site *ir.Value) (life lifetime, known bool) {
	f, class := site.Block.Func, pl.ClassOf(site)
	if class.Deleted {
		return life, false
	}
	if f == pl.program.Setup {
		return lifetime{lasting: true}, true
	}
	const mostEffort = 2_000_000 // Each site costs a traversal of its function.
	pl.effort += f.ValueIDs()
	if class.Kept || pl.effort > mostEffort {
		return life, false
	}
	runsOnce := f == pl.program.Main && len(pl.graph.Callers[f]) == 0 && site.Block == f.Entry()
	life.deletes, known = deletions(site, runsOnce)
	deletedEarly := slices.ContainsFunc(life.deletes, func(v *ir.Value) bool { return v.Block.Exit != ir.Return })
	life.lasting = runsOnce && !deletedEarly
	return life, known
}

// deletions returns where a site's array is deleted. It is scoped if on every path it is
// deleted before the next is made or the function returns, and is not used after that.
func deletions(site *ir.Value, mayLeak bool) (deletes []*ir.Value, scoped bool) {
	// The search follows the paths from the site. It enters a block at most twice: with the array alive, and without.
	type state struct {
		block *ir.Block
		alive bool
	}
	start := state{site.Block, false}
	seen := map[state]bool{start: true}
	for work := []state{start}; len(work) > 0; work = work[1:] {
		b, alive := work[0].block, work[0].alive
		for _, v := range b.Values {
			uses := slices.Contains(v.Args, site)
			switch {
			case v == site && alive, uses && !alive, uses && v.Op == ir.OpPhi:
				return nil, false
			case v == site:
				alive = true
			case uses && v.Op == ir.OpDeleteArray:
				alive = false
				deletes = append(deletes, v)
			}
		}
		if alive && b.Exit == ir.Return && !mayLeak {
			return nil, false
		}
		for _, succ := range b.Succs {
			next := state{succ, alive}
			if !seen[next] {
				seen[next] = true
				work = append(work, next)
			}
		}
	}
	return deletes, true
}

// rewrite makes a site borrow its new elements. If the array is counted, the limit on memory still sees it come and go.
func (pl *placer) rewrite(site *ir.Value, life lifetime, counted bool) {
	f, elements, length := site.Block.Func, pl.elements[site], site.Args[0]
	elementBytes := f.Number(elements.Type.Elem().Bytes())
	edit.Before(site, func(b *ir.Builder) {
		if counted {
			b.Do(reserve, length, elementBytes)
		}
		if elements.Op == ir.OpLocalArray {
			b.Block.Append(elements)
		} else if !life.lasting {
			b.Emit(ir.OpFill, ir.Void, elements, b.Const(elements.Type.Elem(), 0))
		}
	})
	site.Reset(ir.OpBorrow, elements)
	for _, deletion := range life.deletes {
		deletion.Remove()
		if counted {
			edit.Before(deletion, func(b *ir.Builder) { b.Do(release, length, elementBytes) })
		}
	}
}

// resolveAccesses replaces the elements of an array by their new place, or else records where they may lie.
func (pl *placer) resolveAccesses(f *ir.Func) {
	for v := range f.Values {
		if v.Op != ir.OpElements {
			continue
		}
		site := pl.OnlySite(v.Args[0])
		elements := pl.elements[site]
		placed := elements != nil && elements.Type == v.Type
		if pl.keepsParams && v.Args[0].Op == ir.OpParam {
			placed = false
		}
		switch {
		case placed && elements.Op == ir.OpFixed:
			v.Become(f.Adopt(elements))
		case placed && v.Args[0] == site:
			v.Become(elements) // An array on the stack can be named only in its own frame.
		case site != nil:
			v.Aux = &ir.Aux{Memory: pl.regions[site]}
		default:
			v.Aux = &ir.Aux{Memory: pl.classRegions[pl.ClassOf(v.Args[0])]}
		}
	}
	for v := range f.Values {
		v.SkipCopies()
		if v.Op == ir.OpCheckIndex && v.Args[0].Op != ir.OpElements {
			v.Args = v.Args[:2] // Only the index can be wrong now.
		}
	}
}
