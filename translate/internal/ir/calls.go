package ir

import "slices"

// CallGraph says which functions call which.
type CallGraph struct {
	// BottomUp holds the functions that the roots can reach, in groups that
	// call each other. A group comes after those that it calls.
	BottomUp  [][]*Func
	Calls     map[*Func][]*Value // the calls that a function makes
	Callers   map[*Func][]*Value // the calls of a function
	Recursive map[*Func]bool
}

// CallGraph finds the groups by Tarjan's algorithm for strongly connected components. A search keeps the functions
// that it has entered on a stack. One that reaches nothing below itself there closes a group, of itself and all above it.
func (p *Program) CallGraph() *CallGraph {
	g := &CallGraph{Calls: map[*Func][]*Value{}, Callers: map[*Func][]*Value{}, Recursive: map[*Func]bool{}}
	place := map[*Func]int{} // on the stack, from 1, or done
	done := len(p.Funcs) + 1
	var stack []*Func
	var visit func(f *Func) int
	visit = func(f *Func) int {
		if at := place[f]; at != 0 {
			return at
		}
		stack = append(stack, f)
		place[f] = len(stack)
		lowest := done
		for v := range f.Values {
			if v.Op == OpCall {
				g.Calls[f] = append(g.Calls[f], v)
				g.Callers[v.Aux.Callee] = append(g.Callers[v.Aux.Callee], v)
				lowest = min(lowest, visit(v.Aux.Callee))
			}
		}
		own := place[f]
		if lowest < own {
			return lowest
		}
		group := slices.Clone(stack[own-1:])
		stack = stack[:own-1]
		for _, member := range group {
			place[member], g.Recursive[member] = done, lowest == own
		}
		g.BottomUp = append(g.BottomUp, group)
		return done
	}
	for _, root := range p.Roots() {
		visit(root)
	}
	return g
}

// DropUnused removes the functions that no root can reach.
func (p *Program) DropUnused() {
	g := p.CallGraph()
	p.Funcs = slices.DeleteFunc(p.Funcs, func(f *Func) bool {
		_, reached := g.Recursive[f]
		return !reached
	})
}
