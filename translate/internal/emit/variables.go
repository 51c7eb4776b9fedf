package emit

import (
	"cmp"
	"math"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// variable is a local variable of the Go function.
type variable struct {
	name    string
	t       ir.Type
	length  int // of the Go array behind an OpLocalArray
	isArray bool
	isParam bool
	shared  bool // it outlives a part of a function that is cut

	heldIn *ir.Block // the block in which it last got a value
	until  int       // and the statement there that last reads that value
	usedIn *part     // the last part whose code refers to it
}

func (v *variable) bytes() int {
	if v.isArray {
		return v.length * v.t.Elem().Bytes()
	}
	return v.t.Bytes()
}

func (f *function) typeOf(v *variable) *jen.Statement {
	if v.isArray {
		return jen.Index(jen.Lit(v.length)).Add(f.goType(v.t.Elem()))
	}
	return f.goType(v.t)
}

// web is a set of values joined by phis. They are best kept in one variable.
type web struct {
	parent   *web
	name     string
	variable *variable
}

func (w *web) root() *web {
	for w.parent != nil {
		if w.parent.parent != nil {
			w.parent = w.parent.parent
		}
		w = w.parent
	}
	return w
}

type poolKey struct {
	name   string
	t      ir.Type
	hasPhi bool
}

// allocator gives values variables. Since definitions dominate uses, one walk in
// reverse postorder can give each value any variable that is free at its definition.
type allocator struct {
	*function
	webs  []*web // by value ID
	pools map[poolKey][]*variable
	last  []int // by value ID: the statement of the block at hand that last reads it
}

func (f *function) assignVariables() {
	f.variableOf = make([]*variable, f.ValueIDs())
	a := allocator{f, make([]*web, f.ValueIDs()), map[poolKey][]*variable{}, make([]int, f.ValueIDs())}
	a.findWebs()
	for _, param := range f.Params {
		a.last[param.ID] = math.MaxInt
		a.assign(param, f.Entry(), -1).isParam = true
	}
	liveIn := f.findLiveIn()
	for _, b := range f.Blocks {
		a.assignBlock(b, liveIn)
		if f.entryNumber(b) >= 0 {
			for _, v := range append(b.Phis(), liveIn[b.ID]...) {
				f.variableOf[v.ID].shared = true
			}
		}
	}
}

func (a *allocator) findWebs() {
	webOf := func(v *ir.Value) *web {
		if a.webs[v.ID] == nil {
			a.webs[v.ID] = &web{name: v.Name}
		}
		return a.webs[v.ID].root()
	}
	for _, b := range a.Blocks {
		for _, phi := range b.Phis() {
			into := webOf(phi)
			for _, arg := range phi.Args {
				if arg.Op.IsLeaf() && arg.Op != ir.OpParam {
					continue
				}
				// Two variables of the program stay two, even if one is assigned to the other.
				if from := webOf(arg); from != into && (from.name == into.name || from.name == "" || into.name == "") {
					from.parent, into.name = into, cmp.Or(into.name, from.name)
				}
			}
		}
	}
}

func (a *allocator) assignBlock(b *ir.Block, liveIn [][]*ir.Value) {
	for _, v := range b.Values {
		a.last[v.ID] = 0
	}
	for _, v := range liveIn[b.ID] {
		a.last[v.ID] = 0
	}
	a.eachReadIn(b, func(v *ir.Value, index int) { a.last[v.ID] = index })
	for _, s := range b.Succs {
		for _, v := range liveIn[s.ID] {
			a.last[v.ID] = math.MaxInt
		}
	}
	if b == a.Entry() {
		for _, param := range a.Params {
			a.variableOf[param.ID].until = 0
		}
	}
	for _, v := range liveIn[b.ID] {
		held := a.variableOf[v.ID]
		held.heldIn, held.until = b, a.last[v.ID]
	}
	for i, v := range b.Values {
		switch {
		case v.Op == ir.OpPhi:
			a.assign(v, b, -1)
		case v.Op == ir.OpLocalArray:
			storage := &variable{name: a.locals.claim(cmp.Or(v.Name, "local")),
				t: v.Type, length: int(v.Int), isArray: true, shared: true}
			a.variableOf[v.ID], a.variables = storage, append(a.variables, storage)
		case a.isStatement(v) && a.uses[v.ID] > 0:
			a.assign(v, b, i)
		}
	}
}

// assign gives v a variable that holds nothing needed after the statement at an index.
func (a *allocator) assign(v *ir.Value, b *ir.Block, index int) *variable {
	isFree := func(candidate *variable) bool { return candidate.heldIn != b || candidate.until <= index }
	own := &web{name: nameOf(v)}
	if a.webs[v.ID] != nil {
		own = a.webs[v.ID].root()
	}
	chosen := own.variable
	if chosen == nil || !isFree(chosen) {
		chosen = a.fromPool(poolKey{own.name, v.Type, own.name == "" && a.webs[v.ID] != nil}, isFree)
		own.variable = cmp.Or(own.variable, chosen)
	}
	chosen.heldIn, chosen.until = b, a.last[v.ID]
	a.variableOf[v.ID] = chosen
	return chosen
}

// nameOf names a window after its array.
func nameOf(v *ir.Value) string {
	if v.Op != ir.OpSubslice {
		return v.Name
	}
	array := v.Args[0]
	if array.Op == ir.OpElements {
		array = array.Args[0]
	}
	if array.Global != nil {
		return array.Global.Name
	}
	return array.Name
}

func (a *allocator) fromPool(key poolKey, isFree func(*variable) bool) *variable {
	pool := a.pools[key]
	// A long search would make a function with very many live values quadratic.
	const searched = 64
	for _, candidate := range pool[max(0, len(pool)-searched):] {
		if isFree(candidate) {
			return candidate
		}
	}
	fresh := &variable{t: key.t}
	switch {
	case key.name != "":
		fresh.name = a.locals.claim(key.name)
	case key.hasPhi:
		fresh.name = a.locals.numbered("v")
	default:
		fresh.name = a.locals.numbered("t")
	}
	a.pools[key], a.variables = append(pool, fresh), append(a.variables, fresh)
	return fresh
}
