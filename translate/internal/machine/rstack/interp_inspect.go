// This file shows and copies the interpreter's state, for debuggers and backtraces.

package rstack

import (
	"slices"
	"strconv"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
)

const pointersGroup = "frame pointers"

func describeCell(cell runtime.Cell) machine.Word {
	return machine.Word{Type: cell.Type.Name(), Value: cell.Text()}
}

// Depth implements machine.Inspectable.
func (m *interpreter) Depth() int { return len(m.stack.FramePointers()) }

// Frame implements machine.Inspectable. A frame starts at its slot 0, so a return address is the last word of the caller's.
// A program may pop cells from under a frame pointer, and a frame then has what is left.
func (m *interpreter) Frame(depth int) machine.Frame {
	cells, _ := m.stack.Cells()
	pointers := m.stack.FramePointers()
	frame := machine.Frame{Offset: m.pc}
	if depth < len(pointers) {
		frame.Offset = m.calls[depth].offset
		cells = cells[:min(max(pointers[depth]+1, 0), len(cells))]
	}
	if depth > 0 {
		cells = cells[min(max(pointers[depth-1]+1, 0), len(cells)):]
		frame.Parameters = min(max(m.calls[depth-1].arguments, 0), len(cells))
	}
	frame.Row = machine.RowOf(cells, describeCell)
	return frame
}

// Groups implements machine.Inspectable.
func (m *interpreter) Groups() []machine.Group {
	return []machine.Group{{Name: pointersGroup, Length: m.Depth()}}
}

// Row implements machine.Inspectable.
func (m *interpreter) Row(name string) machine.Row {
	if name != pointersGroup {
		return machine.Row{}
	}
	return machine.RowOf(m.stack.FramePointers(), func(fp int) machine.Word {
		return machine.Word{Type: "index", Value: strconv.Itoa(fp)}
	})
}

// Clone implements machine.Inspectable. The decoded instructions are the same for every run, so they are shared.
func (m *interpreter) Clone() machine.Inspectable {
	clone := *m
	clone.stack, clone.calls = m.stack.Clone(), slices.Clone(m.calls)
	return &clone
}

// Size implements machine.Inspectable.
func (m *interpreter) Size() int64 {
	const cellBytes, callBytes = 8, 24
	cells, _ := m.stack.Cells()
	return cellBytes*int64(len(cells)) + callBytes*int64(len(m.calls))
}
