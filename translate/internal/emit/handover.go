// This file decides how the variables of a function that is cut get from one part to the next.
//
// The few that most parts hand on are carried: they are parameters and results of every part, and so stay in
// registers. The others wait in the frame, and a part loads and stores only those that are live where it starts and ends.

package emit

import (
	"cmp"
	"maps"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// mostCarried is what is left of the nine registers for arguments on amd64, after the receiver, the frame and the entry.
const mostCarried = 6

// handover is what the parts of a function hand on to each other.
type handover struct {
	carried      []*variable
	liveAfterHub variableSet // at any of its targets
}

// variableSet is a set of variables.
type variableSet map[*variable]bool

// addLive adds the variables that are live at the start of a block.
func (f *function) addLive(set variableSet, b *ir.Block) {
	for _, v := range f.liveIn[b.ID] {
		set[f.variableOf[v.ID]] = true
	}
}

// liveAtEntries returns the variables that a part may need from those before it.
func (f *function) liveAtEntries(p *part) variableSet {
	live := variableSet{}
	for _, b := range p.blocks {
		if f.isEntry(b) {
			f.addLive(live, b)
		}
	}
	return live
}

// liveAtExits returns the variables that later parts may need from a part.
func (f *function) liveAtExits(p *part) variableSet {
	live := variableSet{}
	for _, b := range p.blocks {
		for _, s := range b.Succs {
			switch {
			case s == f.hub:
				maps.Copy(live, f.liveAfterHub)
			case f.partOf[s.ID] != p:
				f.addLive(live, s)
			}
		}
	}
	return live
}

func (f *function) planHandover() {
	f.liveAfterHub = variableSet{}
	if f.hub != nil {
		for _, s := range f.hub.Succs {
			f.addLive(f.liveAfterHub, s)
		}
	}
	// Arguments take room on Go's stack, which the depth of a recursion is not charged for.
	if !f.takesDepth[f.Func] {
		f.carried = f.mostHandedOn()
	}
}

// mostHandedOn returns the integer variables that more than half of the parts hand on, as many as can be carried.
func (f *function) mostHandedOn() []*variable {
	parts := map[*variable]int{}
	for _, p := range f.parts {
		for v := range f.liveAtExits(p) {
			parts[v]++
		}
	}
	var chosen []*variable
	for _, v := range f.variables {
		if v.t.IsInteger() && 2*parts[v] > len(f.parts) {
			chosen = append(chosen, v)
		}
	}
	slices.SortStableFunc(chosen, func(a, b *variable) int { return cmp.Compare(parts[b], parts[a]) })
	return chosen[:min(len(chosen), mostCarried)]
}

func (f *function) isCarried(v *variable) bool { return slices.Contains(f.carried, v) }
