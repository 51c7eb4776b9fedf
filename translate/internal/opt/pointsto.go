package opt

import "github.com/m2go/m2go/translate/internal/ir"

// holder is something that holds arrays: a value, a global, or the typed stack.
// A site is a value that makes arrays.
type holder struct {
	flowsTo []*holder
	site    *ir.Value // the only one whose arrays it holds
	several bool      // it may hold those of several sites, or no array

	// Holders that an array can flow between form a class, whose root knows the rest.
	parent  *holder
	kept    bool      // an array of the class may outlive the function that made it
	deleted bool      // one may be deleted through an alias
	memory  ir.Memory // where their elements lie
}

func (h *holder) class() *holder {
	for h.parent != nil {
		if h.parent.parent != nil {
			h.parent = h.parent.parent
		}
		h = h.parent
	}
	return h
}

// pointsTo says which arrays each value may be, whatever the path.
type pointsTo struct {
	values  map[*ir.Value]*holder
	globals map[*ir.Global]*holder
	runtime holder
	sites   []*ir.Value
}

func holderIn[K comparable](holders map[K]*holder, key K) *holder {
	if holders[key] == nil {
		holders[key] = &holder{}
	}
	return holders[key]
}

func (a *pointsTo) of(v *ir.Value) *holder { return holderIn(a.values, v) }

func (a *pointsTo) flow(from, to *holder) {
	from.flowsTo = append(from.flowsTo, to)
	if x, y := from.class(), to.class(); x != y {
		x.parent = y
	}
}

func findArrays(p *ir.Program) *pointsTo {
	a := &pointsTo{values: map[*ir.Value]*holder{}, globals: map[*ir.Global]*holder{}}
	a.runtime.several = true
	sources, keepers, deleters := []*holder{&a.runtime}, []*holder{&a.runtime}, []*holder{}
	for _, f := range p.Funcs {
		none := a.of(f.Const(ir.Array, 0))
		none.several, sources = true, append(sources, none)
		for v := range f.Values {
			switch a.connect(v); {
			case v.Op == ir.OpMakeArray || v.Op == ir.OpBorrow:
				a.of(v).site = v
				a.sites, sources = append(a.sites, v), append(sources, a.of(v))
			case v.Op == ir.OpStoreGlobal && v.Args[0].Type == ir.Array && f != p.Setup:
				keepers = append(keepers, a.of(v.Args[0]))
			case v.Op == ir.OpDeleteArray && v.Args[0].Op != ir.OpMakeArray:
				deleters = append(deleters, a.of(v.Args[0]))
			}
		}
	}
	for _, h := range keepers {
		h.class().kept = true
	}
	for _, h := range deleters {
		h.class().deleted = true
	}
	spread(sources)
	return a
}

// connect adds the flows of one value. Setup gives every global its first array, so none starts without one.
func (a *pointsTo) connect(v *ir.Value) {
	for i, arg := range v.Args {
		if arg.Type != ir.Array {
			continue
		}
		switch v.Op {
		case ir.OpPhi:
			a.flow(a.of(arg), a.of(v))
		case ir.OpCall:
			a.flow(a.of(arg), a.of(v.Aux.Callee.Params[i]))
		case ir.OpStoreGlobal:
			a.flow(a.of(arg), holderIn(a.globals, v.Global))
		case ir.OpIntrinsic:
			a.flow(a.of(arg), &a.runtime)
		}
	}
	switch {
	case v.Type == ir.Array && v.Op == ir.OpLoadGlobal:
		a.flow(holderIn(a.globals, v.Global), a.of(v))
	case v.Type == ir.Array && v.Op == ir.OpIntrinsic:
		a.flow(&a.runtime, a.of(v))
	}
}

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
