// This file shows and copies the interpreter's state, for debuggers.

package mach

import (
	"slices"
	"strings"

	"github.com/m2go/m2go/translate/internal/machine"
)

const tableGroup = "table"

// describeCell guesses a type, as a trace does. The machine itself knows none.
func describeCell(x float64) machine.Word {
	text := cellText(x)
	if strings.HasPrefix(text, "'") {
		return machine.Word{Type: "char", Value: text}
	}
	return machine.Word{Type: "number", Value: text}
}

// Depth implements machine.Inspectable. Mach has no calls.
func (m *interpreter) Depth() int { return 0 }

// Frame implements machine.Inspectable.
func (m *interpreter) Frame(int) machine.Frame {
	return machine.Frame{Offset: m.Offset(), Row: machine.RowOf(m.cells[:m.sp], describeCell)}
}

// Groups implements machine.Inspectable.
func (m *interpreter) Groups() []machine.Group {
	return []machine.Group{{Name: tableGroup, Length: m.Row(tableGroup).Length}}
}

// Row implements machine.Inspectable. The table is shown up to the last cell that the program names.
func (m *interpreter) Row(name string) machine.Row {
	if name != tableGroup {
		return machine.Row{}
	}
	used := 0
	for _, in := range m.code {
		if in.op == popTable || in.op == pullTable {
			used = max(used, in.integer+1)
		}
	}
	return machine.RowOf(m.table[:used], describeCell)
}

// Clone implements machine.Inspectable.
func (m *interpreter) Clone() machine.Inspectable {
	clone := *m
	clone.cells = slices.Clone(m.cells[:m.sp])
	return &clone
}

// Size implements machine.Inspectable.
func (m *interpreter) Size() int64 { return 8 * int64(m.sp+tableSize) }
