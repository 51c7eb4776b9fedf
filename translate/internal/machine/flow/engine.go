package flow

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
)

// Bounds on the work of analysis. Past them the code runs on the runtime's stack.
const (
	maxVersions  = 4   // of the code at one label, for different shapes
	maxCells     = 200 // at a label
	maxRegisters = 400
	maxRounds    = 8
	maxEffort    = 1_000_000 // cells and registers, at all labels together
)

// engine is the state of analysing and lowering one program.
type engine struct {
	*Code
	options machine.Lowering
	out     *ir.Program

	labels    map[int]bool
	jumpedTo  map[int]bool
	newLabels bool        // some were found after code had run through them
	makeshift []int       // labels that the next round can do without
	passedBy  map[int]int // for each pc, the label whose code ran through it
	main      *routine
	routines  map[routineKey]*routine
	queue     []*node
	effort    int
	final     bool // the shapes are settled, and the code is for keeps
	onStack   stackCopy

	findings []machine.Finding
	reported map[int]bool
	shapes   map[int]string // nil if nobody will read them
	targets  map[int][]int
}

// routine is the main program, or a call target with the kinds of its arguments.
type routine struct {
	entry   *node
	nodes   map[int][]*node // by pc
	results []Cell          // what a return leaves
	returns bool
	failed  bool    // it cannot be a Go function
	callers []*node // to be looked at again when any of that changes

	function  *ir.Func
	variables map[variableKey]*ir.Var
}

type routineKey struct {
	pc   int
	args string
}

type variableKey struct {
	index    int
	t        ir.Type
	register bool
}

// node is the code from a label on, for one shape of the stack.
type node struct {
	*routine
	State
	pc     int
	from   *node // the first that led here
	fromPC int
	queued bool
	block  *ir.Block
}

func (code *Code) run(options machine.Lowering, shapes map[int]string) *engine {
	e := &engine{
		Code: code, options: options, shapes: shapes,
		labels: map[int]bool{}, jumpedTo: map[int]bool{}, reported: map[int]bool{}, targets: map[int][]int{},
	}
	out, setup := options.NewProgram(code.Places)
	setup.Return(nil)
	e.out, out.Main = out, out.NewFunc("run", ir.Void, 0)
	out.Main.Doc = "is the program."
	e.final = options.OnStack || len(code.Registers) > maxRegisters || !e.analyse()
	if e.final {
		ir.NewBuilder(out.Main.Entry()).Jump(e.stackBlock(0))
	} else {
		e.final, e.main.function = true, out.Main
		ir.NewBuilder(out.Main.Entry()).Jump(e.blockOf(e.main.entry))
		e.drain()
	}
	e.lowerStackCopy()
	// The program comes first, and its set-up last.
	out.Funcs = append(slices.Clone(out.Funcs[1:]), out.Setup)
	for _, f := range out.Funcs {
		f.Promote()
	}
	out.DropUnused()
	return e
}

// analyse reports whether it settled. Labels are only found on the way, so it starts over until there are no new ones.
func (e *engine) analyse() bool {
	start := State{Frame: NoFrame, Registers: make([]Cell, len(e.Registers))}
	for i := range start.Registers {
		start.Registers[i].choices = []int64{0}
	}
	for range maxRounds {
		e.newLabels, e.effort, e.passedBy, e.routines = false, 0, map[int]int{}, map[routineKey]*routine{}
		for _, pc := range e.makeshift {
			e.labels[pc] = e.jumpedTo[pc]
		}
		e.makeshift, e.main = nil, e.newRoutine(0, start)
		e.drain()
		if !e.newLabels {
			return true
		}
	}
	return false
}

func (e *engine) newRoutine(pc int, entry State) *routine {
	r := &routine{nodes: map[int][]*node{}, variables: map[variableKey]*ir.Var{}}
	r.entry = e.newNode(r, pc, entry)
	return r
}

func (e *engine) newNode(r *routine, pc int, s State) *node {
	e.markLabel(pc)
	n := &node{routine: r, State: State{abstract(s.Cells), abstract(s.Registers), s.Frame}, pc: pc}
	r.nodes[pc] = append(r.nodes[pc], n)
	e.effort += len(s.Cells) + len(s.Registers)
	e.enqueue(n)
	return n
}

func (e *engine) markLabel(pc int) {
	if _, passed := e.passedBy[pc]; passed && !e.labels[pc] {
		e.newLabels = true
	}
	e.labels[pc] = true
}

func (e *engine) enqueue(nodes ...*node) {
	for _, n := range nodes {
		if !n.queued {
			n.queued, e.queue = true, append(e.queue, n)
		}
	}
}

func (e *engine) drain() {
	for len(e.queue) > 0 {
		n := e.queue[0]
		e.queue, n.queued = e.queue[1:], false
		if !n.failed {
			e.lowerNode(n)
		}
	}
}

// blockOf returns the block of a node's code, which is lowered later.
func (e *engine) blockOf(n *node) *ir.Block {
	if n.block == nil {
		n.block = n.function.NewBlock()
		n.block.Label = "at" + strconv.Itoa(n.pc)
		e.enqueue(n)
	}
	return n.block
}

func (r *routine) variable(key variableKey, name string) *ir.Var {
	if r.variables[key] == nil {
		r.variables[key] = &ir.Var{Type: key.t, Name: name}
	}
	return r.variables[key]
}

// eachVariable visits the cells and registers of a state, with the variables that carry them across labels.
func (e *engine) eachVariable(r *routine, s *State, visit func(index int, register bool, variable *ir.Var)) {
	for i, cell := range s.Cells {
		visit(i, false, r.variable(variableKey{i, e.Kinds[cell.Kind].Type, false}, "cell"+strconv.Itoa(i)))
	}
	for i := range s.Registers {
		visit(i, true, r.variable(variableKey{i, e.Registers[i].Type, true}, e.Registers[i].Name))
	}
}

func (s *State) cell(index int, register bool) *Cell {
	if register {
		return &s.Registers[index]
	}
	return &s.Cells[index]
}

func (e *engine) lowerNode(n *node) {
	block := n.block
	if !e.final {
		block = new(ir.Func).NewBlock()
	}
	c := e.newCursor(block, n.pc)
	c.node, c.State = n, State{slices.Clone(n.Cells), slices.Clone(n.Registers), n.Frame}
	e.eachVariable(n.routine, &c.State, func(index int, register bool, variable *ir.Var) {
		if cell := c.cell(index, register); len(cell.choices) == 1 {
			cell.Value = c.Const(variable.Type, cell.choices[0])
		} else {
			cell.Value = c.Get(variable)
		}
	})
	for {
		if e.final && e.shapes != nil && e.shapes[c.PC] == "" {
			e.shapes[c.PC] = e.show(c.Cells)
		}
		c.step()
		if c.ended {
			return
		}
		if label, passed := e.passedBy[c.next]; !e.final && passed && label != n.pc && !e.labels[c.next] {
			// Going on would be quadratic. Mostly this is the rest of a run that a new label has cut, and for this round only.
			if e.newLabels {
				e.makeshift = append(e.makeshift, c.next)
			}
			e.markLabel(c.next)
		}
		if e.labels[c.next] || c.OnStack() {
			c.enter(c.next)
			return
		}
		c.PC, e.passedBy[c.next] = c.next, n.pc
	}
}

// functionOf returns the Go function of a call target.
func (e *engine) functionOf(r *routine) *ir.Func {
	if r.function != nil {
		return r.function
	}
	result := ir.Void
	if i := slices.IndexFunc(r.results, func(cell Cell) bool { return !cell.Link }); i >= 0 {
		result = e.Kinds[r.results[i].Kind].Type
	}
	r.function = e.out.NewFunc("routine"+strconv.Itoa(r.entry.pc), result, r.entry.pc)
	r.function.Doc = fmt.Sprintf("is the routine at offset %d.", r.entry.pc)
	b := ir.NewBuilder(r.function.Entry())
	e.eachVariable(r, &r.entry.State, func(_ int, _ bool, variable *ir.Var) {
		b.Set(variable, b.NewParam(variable.Name, variable.Type))
	})
	b.Jump(e.blockOf(r.entry))
	return r.function
}
