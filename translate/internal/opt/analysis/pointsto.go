package analysis

import "github.com/m2go/m2go/translate/internal/ir"

// PointsTo says which arrays each value may be, whatever the path that a run takes.
//
// An array is known by its site: the value that makes it, or borrows its elements. Arrays flow from
// sites into holders, through phis, arguments and globals. Two things are found from those flows:
//
//   - Following them forwards tells each holder whether all its arrays come from one site.
//   - Ignoring their direction splits the holders into classes, between which no array ever passes.
type PointsTo struct {
	Sites []*ir.Value

	values  map[*ir.Value]*holder
	globals map[*ir.Global]*holder
	runtime holder // the typed stack
}

// holder is something that holds arrays: a value, a global, or the typed stack.
type holder struct {
	flowsTo []*holder
	site    *ir.Value // the only one whose arrays it holds
	several bool      // it may hold those of several sites, or no array

	parent *holder // towards the root of its class, as in union-find
	class  Class   // valid at the root
}

// Class is a set of holders, and so of sites, that arrays can pass between.
type Class struct {
	Kept    bool // an array of the class may be stored where it outlives the function that made it
	Deleted bool // one may be deleted through an alias
}

func (h *holder) root() *holder {
	for h.parent != nil {
		if h.parent.parent != nil {
			h.parent = h.parent.parent
		}
		h = h.parent
	}
	return h
}

// OnlySite returns the site that every array in v comes from. It is nil if there are several, or if v may be no array.
func (a *PointsTo) OnlySite(v *ir.Value) *ir.Value { return a.holderOf(v).site }

// ClassOf returns the class of a value. Equal pointers are the same class.
func (a *PointsTo) ClassOf(v *ir.Value) *Class { return &a.holderOf(v).root().class }

// FindPointsTo analyses a program.
func FindPointsTo(p *ir.Program) *PointsTo {
	a := &PointsTo{values: map[*ir.Value]*holder{}, globals: map[*ir.Global]*holder{}}
	a.runtime.several = true
	sources := []*holder{&a.runtime}
	keepers := []*holder{&a.runtime}
	var deleters []*holder
	for _, f := range p.Funcs {
		noArray := a.holderOf(f.Const(ir.Array, 0))
		noArray.several = true
		sources = append(sources, noArray)
		for v := range f.Values {
			a.addFlows(v)
			switch {
			case v.Op == ir.OpMakeArray || v.Op == ir.OpBorrow:
				a.holderOf(v).site = v
				a.Sites = append(a.Sites, v)
				sources = append(sources, a.holderOf(v))
			case v.Op == ir.OpStoreGlobal && v.Args[0].Type == ir.Array && f != p.Setup:
				keepers = append(keepers, a.holderOf(v.Args[0]))
			case v.Op == ir.OpDeleteArray && v.Args[0].Op != ir.OpMakeArray:
				deleters = append(deleters, a.holderOf(v.Args[0]))
			}
		}
	}
	for _, h := range keepers {
		h.root().class.Kept = true
	}
	for _, h := range deleters {
		h.root().class.Deleted = true
	}
	spread(sources)
	return a
}

func holderIn[K comparable](holders map[K]*holder, key K) *holder {
	if holders[key] == nil {
		holders[key] = &holder{}
	}
	return holders[key]
}

func (a *PointsTo) holderOf(v *ir.Value) *holder { return holderIn(a.values, v) }

// addFlows adds the flows of one value. Setup gives every global its first array, so none starts without one.
func (a *PointsTo) addFlows(v *ir.Value) {
	for i, arg := range v.Args {
		if arg.Type != ir.Array {
			continue
		}
		switch v.Op {
		case ir.OpPhi:
			flow(a.holderOf(arg), a.holderOf(v))
		case ir.OpCall:
			flow(a.holderOf(arg), a.holderOf(v.Aux.Callee.Params[i]))
		case ir.OpStoreGlobal:
			flow(a.holderOf(arg), holderIn(a.globals, v.Global))
		case ir.OpIntrinsic:
			flow(a.holderOf(arg), &a.runtime)
		}
	}
	switch {
	case v.Type == ir.Array && v.Op == ir.OpLoadGlobal:
		flow(holderIn(a.globals, v.Global), a.holderOf(v))
	case v.Type == ir.Array && v.Op == ir.OpIntrinsic:
		flow(&a.runtime, a.holderOf(v))
	}
}

func flow(from, to *holder) {
	from.flowsTo = append(from.flowsTo, to)
	if from.root() != to.root() {
		from.root().parent = to.root()
	}
}

// spread follows the flows from the sources. A holder changes at most twice: to one site, and then to several.
func spread(work []*holder) {
	for ; len(work) > 0; work = work[1:] {
		from := work[0]
		for _, to := range from.flowsTo {
			switch {
			case to.several || !from.several && to.site == from.site:
				continue
			case to.site == nil && !from.several:
				to.site = from.site
			default:
				to.site, to.several = nil, true
			}
			work = append(work, to)
		}
	}
}
