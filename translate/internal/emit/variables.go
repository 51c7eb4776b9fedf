// This file gives values variables, much as a compiler allocates registers.
//
// Two values can share a variable if they are never live at once. Values that phis
// join form a web, and should share one, for then the phis need no moves:
//
//	i1 = input                         i = input
//	loop: i2 = phi i1, i3       =>     loop:
//	      i3 = add i2, 1                   i++
//
// In SSA form a definition dominates its uses. So one walk in reverse postorder can give each value any
// variable that is free at its definition, and no later choice can conflict with it. A value takes its
// web's variable if that is free. If not, it takes another of the same name, and a move makes up for it.

package emit

import (
	"cmp"
	"math"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// variable is a local variable of the Go function.
type variable struct {
	wish, stem string         // its name if the program has one, and otherwise what to number
	name       *jen.Statement // empty until nameVariables fills it in
	t          ir.Type
	length     int // of the Go array behind an OpLocalArray
	isArray    bool
	isParam    bool
	shared     bool // it outlives a part of a function that is cut

	heldIn *ir.Block // the block in which it last got a value
	until  int       // the index of the statement there that last reads that value
	usedIn *part     // the last part whose code refers to it
}

// allocation says where a function keeps its values.
type allocation struct {
	variables  []*variable
	variableOf []*variable   // by value ID; nil for a value that is folded or unused
	liveIn     [][]*ir.Value // by block ID: the values that are live at its start, its phis too
}

func (v *variable) id() *jen.Statement { return jen.Add(v.name) }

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

// varDeclaration declares variables of one type.
func (f *function) varDeclaration(variables ...*variable) jen.Code {
	var names code
	for _, v := range variables {
		names.add(v.id())
	}
	return jen.Var().List(names...).Add(f.typeOf(variables[0]))
}

// ref refers to the variable that holds a value.
func (f *function) ref(v *ir.Value) *jen.Statement {
	held := f.variableOf[v.ID]
	if held.isArray && f.isCut() {
		return frameField(held)
	}
	if held.usedIn != f.part {
		held.usedIn = f.part
		f.part.used = append(f.part.used, held)
	}
	return held.id()
}

// nameVariables runs when the function's code has been written, since a
// variable may have any name that this code does not need for something else.
func (f *function) nameVariables() {
	names := newScope(func(name string) bool { return isReserved(name) || f.mentioned[name] }, receiver)
	if f.takesDepth[f.Func] {
		names.claim(depthName)
	}
	if f.isCut() {
		for _, name := range []string{f.frameType, frameName, nextName, resultField} {
			names.claim(name)
		}
	}
	for _, v := range f.variables {
		if v.wish != "" {
			v.name.Id(names.claim(v.wish))
		} else {
			v.name.Id(names.numbered(v.stem))
		}
	}
}

// web is a set of values that phis join, as a node of a union-find forest.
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

// poolKey says which values may take turns in a variable without misleading a reader.
type poolKey struct {
	name, stem string
	t          ir.Type
}

// allocator is the state of assignVariables.
type allocator struct {
	*function
	webs     []*web // by value ID
	pools    map[poolKey][]*variable
	lastRead []int // by value ID: the index of the statement that last reads it, in the block at hand
}

// liveOut is the last read of a value that a later block needs.
const liveOut = math.MaxInt

// atStart is the index at which parameters and phis are defined: ahead of a block's first statement.
const atStart = -1

func (f *function) assignVariables() {
	f.variableOf, f.liveIn = make([]*variable, f.ValueIDs()), f.findLiveIn()
	a := allocator{f, make([]*web, f.ValueIDs()), map[poolKey][]*variable{}, make([]int, f.ValueIDs())}
	a.findWebs()
	// Each parameter needs a variable of its own, even one that is never read.
	for _, param := range f.Params {
		a.lastRead[param.ID] = liveOut
		a.assign(param, f.Entry(), atStart).isParam = true
	}
	for _, param := range f.Params {
		f.variableOf[param.ID].until = 0
	}
	for _, b := range f.Blocks {
		a.assignBlock(b)
	}
	for _, b := range f.Blocks {
		f.liveIn[b.ID] = append(f.liveIn[b.ID], b.Phis()...)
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
				from := webOf(arg)
				if from != into && (from.name == into.name || from.name == "" || into.name == "") {
					from.parent = into
					into.name = cmp.Or(into.name, from.name)
				}
			}
		}
	}
}

func (a *allocator) assignBlock(b *ir.Block) {
	a.findLastReads(b)
	for _, v := range a.liveIn[b.ID] {
		held := a.variableOf[v.ID]
		held.heldIn, held.until = b, a.lastRead[v.ID]
	}
	for i, v := range b.Values {
		switch {
		case v.Op == ir.OpPhi:
			a.assign(v, b, atStart)
		case v.Op == ir.OpLocalArray:
			storage := a.newVariable(poolKey{name: cmp.Or(v.Name, "local"), t: v.Type})
			storage.length, storage.isArray, storage.shared = int(v.Int), true, true
			a.variableOf[v.ID] = storage
		case a.isStatement(v) && a.uses[v.ID] > 0:
			a.assign(v, b, i)
		}
	}
}

func (a *allocator) findLastReads(b *ir.Block) {
	for _, v := range b.Values {
		a.lastRead[v.ID] = 0
	}
	for _, v := range a.liveIn[b.ID] {
		a.lastRead[v.ID] = 0
	}
	a.eachReadIn(b, func(v *ir.Value, index int) { a.lastRead[v.ID] = index })
	for _, s := range b.Succs {
		for _, v := range a.liveIn[s.ID] {
			a.lastRead[v.ID] = liveOut
		}
	}
}

// assign gives v a variable that holds nothing needed after the statement at an index.
func (a *allocator) assign(v *ir.Value, b *ir.Block, index int) *variable {
	isFree := func(candidate *variable) bool { return candidate.heldIn != b || candidate.until <= index }
	own, stem := &web{name: nameOf(v)}, "t"
	if a.webs[v.ID] != nil {
		own, stem = a.webs[v.ID].root(), "v"
	}
	if own.name != "" {
		stem = ""
	}
	chosen := own.variable
	if chosen == nil || !isFree(chosen) {
		chosen = a.fromPool(poolKey{own.name, stem, v.Type}, isFree)
		own.variable = cmp.Or(own.variable, chosen)
	}
	chosen.heldIn, chosen.until = b, a.lastRead[v.ID]
	a.variableOf[v.ID] = chosen
	return chosen
}

// nameOf returns the program's name for a value. A subslice is named after its array.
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

// fromPool returns a free variable for a key, and makes one if there is none.
func (a *allocator) fromPool(key poolKey, isFree func(*variable) bool) *variable {
	pool := a.pools[key]
	// A long search would make a function with very many live values quadratic.
	const searched = 64
	for _, candidate := range pool[max(0, len(pool)-searched):] {
		if isFree(candidate) {
			return candidate
		}
	}
	fresh := a.newVariable(key)
	a.pools[key] = append(pool, fresh)
	return fresh
}

func (a *allocator) newVariable(key poolKey) *variable {
	fresh := &variable{wish: key.name, stem: key.stem, name: jen.Null(), t: key.t}
	a.variables = append(a.variables, fresh)
	return fresh
}
