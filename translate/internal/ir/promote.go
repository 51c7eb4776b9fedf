package ir

import "slices"

// Var is a variable that may be assigned often. It is zero until it is first set.
type Var struct {
	Type Type
	Name string

	assigned bool // by the builder, in the block at hand
	shared   *Aux
}

func (variable *Var) aux() *Aux {
	if variable.shared == nil {
		variable.shared = &Aux{Var: variable}
	}
	return variable.shared
}

// NewGet returns a value that reads a variable and is not yet in a block.
func (f *Func) NewGet(variable *Var) *Value {
	v := f.NewValue(OpGetVar, variable.Type)
	v.Aux = variable.aux()
	return v
}

// NewSet returns a value that assigns a variable and is not yet in a block.
func (f *Func) NewSet(variable *Var, x *Value) *Value {
	v := f.NewValue(OpSetVar, Void, x)
	v.Aux = variable.aux()
	return v
}

// Redirect makes a load or a store, of a global or an element, work on a variable.
func (variable *Var) Redirect(v *Value) {
	if v.Type != Void {
		v.Reset(OpGetVar)
	} else {
		v.Reset(OpSetVar, v.Args[len(v.Args)-1])
	}
	v.Aux = variable.aux()
}

// promotion is the state of one variable in Promote.
type promotion struct {
	variable *Var
	setIn    []*Block
	readIn   []*Block // before any assignment in the same block
	current  *Value
}

// Promote replaces the variables by values and phis, and tidies the function:
//
//	b1: setvar x, 1      b2: setvar x, 2           b1:      b2:
//	b3: v = getvar x                         =>    b3: v = phi 1, 2
//
// It follows Cytron et al. A variable needs a phi wherever a path from an assignment first meets one that may
// have avoided it: at the assignment's dominance frontier. Each phi is an assignment in its turn. A traversal
// of the dominator tree then replaces every read by the nearest assignment above it.
func (f *Func) Promote() {
	f.foldExits()
	f.Sort()
	d := f.Dominators()
	states, order := f.findVariables()
	frontiers := f.frontiers(d)
	phis := make([][]placedPhi, f.blocks)
	hasPhi := make([]*promotion, f.blocks)
	for _, p := range order {
		p.current = f.Const(p.variable.Type, 0)
		if len(p.readIn) == 0 {
			continue
		}
		for work := p.setIn; len(work) > 0; work = work[1:] {
			for _, b := range frontiers[work[0].ID] {
				if hasPhi[b.ID] != p {
					hasPhi[b.ID] = p
					phi := f.NewValue(OpPhi, p.variable.Type, make([]*Value, len(b.Preds))...)
					phi.Block, phi.Name, phi.At = b, p.variable.Name, b.At
					phis[b.ID] = append(phis[b.ID], placedPhi{p, phi})
					work = append(work, b)
				}
			}
		}
	}
	r := renamer{d: d, states: states, phis: phis, edges: f.edgeIndexes(phis)}
	r.rename(f.Entry())
	f.Tidy()
}

// findVariables returns the state of each variable, and those states in a fixed order.
func (f *Func) findVariables() (map[*Var]*promotion, []*promotion) {
	states := map[*Var]*promotion{}
	var order []*promotion
	for v := range f.Values {
		if v.Op != OpGetVar && v.Op != OpSetVar {
			continue
		}
		p := states[v.Aux.Var]
		if p == nil {
			p = &promotion{variable: v.Aux.Var}
			states[v.Aux.Var] = p
			order = append(order, p)
		}
		switch {
		case len(p.setIn) > 0 && p.setIn[len(p.setIn)-1] == v.Block: // The block has set it already.
		case v.Op == OpSetVar:
			p.setIn = append(p.setIn, v.Block)
		default:
			p.readIn = append(p.readIn, v.Block)
		}
	}
	return states, order
}

// frontiers returns, by block ID, the joins at which the block's dominance ends.
func (f *Func) frontiers(d *Dominators) [][]*Block {
	frontiers := make([][]*Block, f.blocks)
	for _, b := range f.Blocks {
		for _, runner := range b.Preds {
			for ; runner != d.Parent(b); runner = d.Parent(runner) {
				known := frontiers[runner.ID]
				if len(known) > 0 && known[len(known)-1] == b {
					break
				}
				frontiers[runner.ID] = append(known, b)
			}
		}
	}
	return frontiers
}

type placedPhi struct {
	*promotion
	phi *Value
}

type edgeIndex struct {
	to    *Block
	index int
}

// edgeIndexes lists for each block the edges that lead from it to new phis.
func (f *Func) edgeIndexes(phis [][]placedPhi) [][]edgeIndex {
	edges := make([][]edgeIndex, f.blocks)
	for _, b := range f.Blocks {
		if len(phis[b.ID]) > 0 {
			for i, p := range b.Preds {
				edges[p.ID] = append(edges[p.ID], edgeIndex{b, i})
			}
		}
	}
	return edges
}

// renamer is the traversal that replaces reads and assignments by values.
type renamer struct {
	d      *Dominators
	states map[*Var]*promotion
	phis   [][]placedPhi
	edges  [][]edgeIndex
}

func (r *renamer) rename(b *Block) {
	var outer []placedPhi // what the variables held before this block
	set := func(p *promotion, v *Value) {
		outer = append(outer, placedPhi{p, p.current})
		p.current = v
	}
	var phis []*Value
	for _, placed := range r.phis[b.ID] {
		set(placed.promotion, placed.phi)
		phis = append(phis, placed.phi)
	}
	for _, v := range b.Values {
		switch v.Op {
		case OpGetVar:
			v.Become(r.states[v.Aux.Var].current)
		case OpSetVar:
			set(r.states[v.Aux.Var], v.Args[0])
			v.Remove()
		}
	}
	b.Values = slices.Insert(b.Values, 0, phis...)
	for _, edge := range r.edges[b.ID] {
		for _, placed := range r.phis[edge.to.ID] {
			placed.phi.Args[edge.index] = placed.current
		}
	}
	for _, child := range r.d.Children(b) {
		r.rename(child)
	}
	for _, saved := range slices.Backward(outer) {
		saved.current = saved.phi
	}
}
