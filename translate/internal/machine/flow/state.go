package flow

import (
	"fmt"
	"slices"
	"strings"

	"github.com/m2go/m2go/translate/internal/machine"
)

// NoFrame is the frame pointer outside any call.
const NoFrame = -1

const maxChoices = 16

// State is the cells of the function at hand, and the registers.
type State struct {
	Cells     []Cell
	Registers []Cell
	Frame     int // the index in Cells that the frame pointer names
}

// signature is what must agree for two states to share code.
func (s *State) signature() string { return fmt.Sprint(s.Frame, signatureOf(s.Cells)) }

func signatureOf(cells []Cell) string {
	var text strings.Builder
	for _, cell := range cells {
		text.WriteByte(byte('0' + cell.Kind))
		if cell.Link {
			text.WriteByte('^')
		}
	}
	return text.String()
}

// Choices returns the constants that a cell may be, or nil if it may be anything.
func (cell Cell) Choices() []int64 {
	if cell.Value != nil && cell.Value.IsConst() {
		return []int64{cell.Value.Int}
	}
	return cell.choices
}

// abstract returns what is known of cells, without their values.
func abstract(cells []Cell) []Cell {
	known := make([]Cell, len(cells))
	for i, cell := range cells {
		known[i] = Cell{Kind: cell.Kind, Link: cell.Link, choices: cell.Choices()}
	}
	return known
}

// absorb widens abstract cells to cover others too, and reports whether they changed.
func absorb(known, others []Cell) bool {
	changed := false
	for i := range known {
		old, more := known[i].choices, others[i].Choices()
		if old == nil || more != nil && !slices.ContainsFunc(more, func(n int64) bool { return !slices.Contains(old, n) }) {
			continue
		}
		all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(old, more))))
		if more == nil || len(all) > maxChoices {
			all = nil
		}
		known[i].choices, changed = all, true
	}
	return changed
}

// Number returns the value of a constant cell as messages show it.
func (cell Cell) Number() string {
	if cell.Value.Type.IsFloat() {
		return fmt.Sprint(cell.Value.Float())
	}
	return fmt.Sprint(cell.Value.Int)
}

func (e *engine) show(cells []Cell) string {
	const shown = 12
	var words []string
	for _, cell := range cells[max(0, len(cells)-shown-1):] {
		switch {
		case cell.Link:
			words = append(words, "return")
		case !cell.Value.IsConst():
			words = append(words, e.Kinds[cell.Kind].Name)
		case e.Show != nil:
			words = append(words, e.Show(cell))
		default:
			words = append(words, cell.Number())
		}
	}
	return machine.ShowTop(words, shown, func(word string) string { return word })
}
