package flow

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

func (e *engine) fail(r *routine) {
	r.failed = true
	e.enqueue(r.callers...)
}

func (c *Cursor) isTarget(cell Cell) bool {
	return cell.Value.IsConst() && cell.Value.Int >= 0 && cell.Value.Int < int64(c.engine.Size)
}

// CallRoutine calls a target as a Go function, or gives up if it cannot be one.
// Its frame is Cells[first:end], and starts with the return address. The cells above are dropped.
//
// A target can be a function if it keeps to its frame, never halts, and always
// returns to that address, with one list of results that holds at most one new value.
func (c *Cursor) CallRoutine(target Cell, first, end int) {
	if c.ended {
		return
	}
	frame := slices.Clone(c.Cells[first:end])
	r := c.routineFor(target, frame)
	if r == nil || r.failed {
		c.GiveUp()
		return
	}
	var result *ir.Value
	if c.engine.final {
		args := make([]*ir.Value, len(frame))
		for i, cell := range frame {
			args[i] = cell.Value
		}
		c.steps.Charge(c.Builder)
		result = c.Call(c.engine.functionOf(r), args...)
		c.engine.targets[c.PC] = []int{r.entry.pc}
	} else {
		r.callers = append(r.callers, c.node)
	}
	if !r.returns {
		c.End(ir.Stop, nil)
		c.finish()
		return
	}
	c.Cells = c.Cells[:first]
	for _, cell := range r.results {
		switch {
		case cell.Link:
			cell = frame[0]
		case result != nil:
			cell = Cell{Kind: cell.Kind, Value: result}
		default:
			// Analysis only needs it to be unknown.
			cell = Cell{Kind: cell.Kind, Value: c.Emit(ir.OpCall, c.engine.Kinds[cell.Kind].Type)}
		}
		c.PushCell(cell)
	}
	c.JumpTo(frame[0])
}

func (c *Cursor) routineFor(target Cell, frame []Cell) *routine {
	if !c.isTarget(target) || !c.isTarget(frame[0]) || len(frame) > maxCells {
		return nil
	}
	entry := make([]Cell, len(frame))
	for i, cell := range frame {
		entry[i] = Cell{Kind: cell.Kind, Link: i == 0}
	}
	e, key := c.engine, routineKey{int(target.Value.Int), signatureOf(entry)}
	if e.routines[key] == nil && !e.final && len(e.routines) < maxVersions*len(e.labels) {
		e.routines[key] = e.newRoutine(key.pc, State{Cells: entry})
		e.routines[key].entry.from, e.routines[key].entry.fromPC = c.node, c.PC
	}
	return e.routines[key]
}

// ReturnFromRoutine returns to an address, and leaves some cells in place of the frame.
func (c *Cursor) ReturnFromRoutine(address Cell, results []Cell) {
	if c.ended {
		return
	}
	r := c.node.routine
	values := slices.DeleteFunc(slices.Clone(results), func(cell Cell) bool { return cell.Link })
	if !address.Link || len(values) > 1 || r.returns && signatureOf(r.results) != signatureOf(results) {
		c.GiveUp()
		return
	}
	if !r.returns {
		r.returns, r.results = true, abstract(results)
		c.engine.enqueue(r.callers...)
	}
	c.steps.Charge(c.Builder)
	if len(values) == 1 {
		c.Return(values[0].Value)
	} else {
		c.Return(nil)
	}
	c.finish()
}
