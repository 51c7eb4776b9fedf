// This file declares the variables of structured Go where they are first needed.
//
// A variable may hold unrelated values at different times, as i does in two loops one after the other.
// Each such live range is declared by itself, in the innermost braces that hold all its mentions, at the
// first statement there that mentions it. If the variable is in scope there already, it serves as it is.
//
//	i = 0                             for i := int32(0); i < n; i++ {
//	for ; i < n; i++ {                    var x int32
//		if c { x = 1 } else { x = 2 }   =>    if c { x = 1 } else { x = 2 }
//		t = x * x                         t := x * x
//
// A declaration in a loop forgets the value of the last iteration. That is safe: every path to a read
// passes an assignment, so a range that is live at the top of the braces is also assigned outside them.

package emit

import (
	"go/token"
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// braces is a list of statements, as the first walk of the tree sees it.
type braces struct {
	outer   *braces
	index   int  // of the statement in outer that holds it
	current int  // the index of the statement being visited
	closed  bool // the walk has left it

	needs  map[int][]*extent // by the index of the statement that first mentions them
	labels []*extent         // the targets of gotos that it defines
}

// extent is the stretch of one list of statements in which a live range or a label is mentioned.
type extent struct {
	variable    *variable // nil for a label
	braces      *braces
	first, last int
}

// mention widens an extent to the statement being visited.
func (e *extent) mention(here *braces) {
	if e.braces == nil {
		e.braces, e.first = here, here.current
	}
	// Braces that are still open hold the earlier mentions and this one.
	for e.braces.closed {
		e.braces, e.first = e.braces.outer, e.braces.index
	}
	e.last = e.braces.current
}

// declarer is the state of addDeclarations.
type declarer struct {
	*function
	ranges   map[*web]*extent
	inOrder  []*extent // the same, by their first mention
	labels   map[*label]*extent
	bracesOf map[*stmtList]*braces
	inScope  map[*variable]bool
}

func (f *function) addDeclarations(tree *stmtList) {
	d := &declarer{
		function: f, ranges: map[*web]*extent{}, labels: map[*label]*extent{},
		bracesOf: map[*stmtList]*braces{}, inScope: map[*variable]bool{},
	}
	d.findExtents(tree, nil)
	for _, e := range d.inOrder {
		e.braces.needs[e.first] = append(e.braces.needs[e.first], e)
	}
	for _, param := range f.Params {
		d.inScope[f.variableOf[param.ID]] = true
	}
	d.declareIn(tree)
}

func (d *declarer) findExtents(list *stmtList, outer *braces) {
	here := &braces{outer: outer, needs: map[int][]*extent{}}
	if outer != nil {
		here.index = outer.current
	}
	d.bracesOf[list] = here
	for i, s := range *list {
		here.current = i
		d.eachRead(mentionedBy(s), func(v *ir.Value) { d.extentOf(v).mention(here) })
		switch s := s.(type) {
		case *jumpStmt:
			if s.keyword == token.GOTO {
				d.extentOfLabel(s.label).mention(here)
			}
		case *labelStmt:
			d.extentOfLabel(s.label).mention(here)
			here.labels = append(here.labels, d.labels[s.label])
		}
		for _, nested := range nestedLists(s) {
			d.findExtents(nested, here)
		}
	}
	here.closed = true
}

// mentionedBy returns the operands and the targets of a statement, but not those of the statements in its braces.
func mentionedBy(s stmt) []*ir.Value {
	var values []*ir.Value
	switch s := s.(type) {
	case *effectStmt:
		values = s.value.Args
		if s.value.Op == ir.OpLocalArray {
			values = []*ir.Value{s.value}
		}
	case *assignStmt:
		for _, m := range s.moves {
			values = append(append(values, m.to), m.operands()...)
		}
	case *endStmt:
		if s.block.Control != nil {
			values = append(values, s.block.Control)
		}
	case *switchStmt:
		values = append(values, s.block.Control)
	case *ifStmt:
		values = s.condition.tests()
	case *forStmt:
		if s.condition != nil {
			values = s.condition.tests()
		}
		if s.post != nil {
			values = append(values, mentionedBy(s.post)...)
		}
	}
	return values
}

func (d *declarer) extentOf(v *ir.Value) *extent {
	key := d.liveRanges[v.ID].root()
	if d.ranges[key] == nil {
		d.ranges[key] = &extent{variable: d.variableOf[v.ID]}
		d.inOrder = append(d.inOrder, d.ranges[key])
	}
	return d.ranges[key]
}

func (d *declarer) extentOfLabel(l *label) *extent {
	if d.labels[l] == nil {
		d.labels[l] = &extent{}
	}
	return d.labels[l]
}

// declareAheadOfGotos moves the needs that lie among gotos and their labels ahead of them
// all, since a goto may not jump over a declaration. The first of those statements is no assignment.
func (b *braces) declareAheadOfGotos() {
	if len(b.labels) == 0 {
		return
	}
	first, last := b.labels[0].first, b.labels[0].last
	for _, e := range b.labels {
		first, last = min(first, e.first), max(last, e.last)
	}
	for i := first + 1; i <= last; i++ {
		b.needs[first] = append(b.needs[first], b.needs[i]...)
		delete(b.needs, i)
	}
}

// declareIn adds the declarations to a list, and to those inside it.
func (d *declarer) declareIn(list *stmtList) {
	here := d.bracesOf[list]
	here.declareAheadOfGotos()
	var result stmtList
	var declared []*variable
	var ofLoop []*variable // declared in the clause of the for that comes next
	for i, s := range *list {
		fresh := d.bringIntoScope(here.needs[i])
		init, loop := d.loopStartedAt(*list, i)
		if loop != nil && (len(fresh) == 0 || !here.needsBeyond(i, fresh[0])) {
			init.declares = len(fresh) > 0
			loop.init, ofLoop = init, fresh
			continue
		}
		declared = append(declared, fresh...)
		result = append(result, d.withDeclarations(s, fresh)...)
		for _, nested := range nestedLists(s) {
			d.declareIn(nested)
		}
		d.takeOutOfScope(ofLoop)
		ofLoop = nil
	}
	d.takeOutOfScope(declared)
	*list = result
}

func (d *declarer) takeOutOfScope(variables []*variable) {
	for _, v := range variables {
		delete(d.inScope, v)
	}
}

// bringIntoScope returns the variables of some live ranges that are not yet in scope.
func (d *declarer) bringIntoScope(ranges []*extent) []*variable {
	var fresh []*variable
	for _, e := range ranges {
		if !d.inScope[e.variable] {
			d.inScope[e.variable] = true
			fresh = append(fresh, e.variable)
		}
	}
	return fresh
}

// loopStartedAt returns the statement at an index and the for after it, if the one assigns the variable that the other steps.
func (d *declarer) loopStartedAt(list stmtList, index int) (*assignStmt, *forStmt) {
	if index+1 == len(list) {
		return nil, nil
	}
	init, isAssignment := list[index].(*assignStmt)
	loop, isLoop := list[index+1].(*forStmt)
	if !isAssignment || !isLoop || len(init.moves) != 1 || loop.post == nil {
		return nil, nil
	}
	if d.variableOf[init.moves[0].to.ID] != d.variableOf[loop.post.moves[0].to.ID] {
		return nil, nil
	}
	return init, loop
}

// needsBeyond reports whether a variable that the statement at an index declares is needed after the next statement.
func (b *braces) needsBeyond(index int, v *variable) bool {
	return slices.ContainsFunc(slices.Concat(b.needs[index], b.needs[index+1]), func(e *extent) bool {
		return e.variable == v && e.last > index+1
	})
}

// withDeclarations returns a statement that declares some variables, or one that follows their declarations.
func (d *declarer) withDeclarations(s stmt, fresh []*variable) stmtList {
	var list stmtList
	for _, v := range fresh {
		list = append(list, &varStmt{v})
	}
	switch s := s.(type) {
	case *assignStmt:
		setsFresh := func(m move, v *variable) bool { return d.variableOf[m.to.ID] == v }
		if slices.EqualFunc(s.moves, fresh, setsFresh) {
			s.declares = true
			return stmtList{s}
		}
	case *effectStmt:
		if s.value.Op == ir.OpLocalArray && len(fresh) > 0 {
			return list // The declaration clears the array.
		}
	}
	return append(list, s)
}
