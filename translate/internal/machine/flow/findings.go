package flow

import (
	"fmt"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// report notes a trap that every run along this path meets. The copy on the
// runtime's stack has none to report, as it holds code that may never be reached.
func (c *Cursor) report(kind runtime.TrapKind, detail string) {
	e := c.engine
	if !e.final || c.OnStack() || e.reported[c.PC] {
		return
	}
	e.reported[c.PC] = true
	e.findings = append(e.findings, machine.Finding{
		Offset: c.PC, Message: machine.TrapMessage(kind, detail), Stack: e.shapes[c.PC], Notes: c.node.path(),
	})
}

// Suspect warns of the instruction at hand.
func (c *Cursor) Suspect(message string) {
	if e := c.engine; e.final && !c.ended && !e.reported[c.PC] {
		e.reported[c.PC] = true
		e.findings = append(e.findings, machine.Finding{Warning: true, Offset: c.PC, Message: message})
	}
}

func (n *node) path() []machine.Note {
	const most = 4
	var notes []machine.Note
	for ; n.from != nil && len(notes) < most; n = n.from {
		notes = append(notes, machine.Note{Offset: n.fromPC, Text: fmt.Sprintf("control goes from here to offset %d", n.pc)})
	}
	return notes
}

// compareHeights warns if a label has already been reached with another height of the stack.
func (c *Cursor) compareHeights(target *node) {
	e, first := c.engine, target.nodes[target.pc][0]
	difference := len(target.Cells) - len(first.Cells)
	// Past a label whose versions differ, every label has the same difference.
	inherited := first.from != nil && first.from != c.node && first.from.pc == c.node.pc && first.fromPC == c.PC
	if difference == 0 || inherited || e.reported[^target.pc] {
		return
	}
	e.reported[^target.pc] = true
	message := "the stack differs where paths meet"
	if c.PC >= target.pc && c.node.cameThrough(first) && difference > 0 {
		message = "the stack grows by " + source.Count(difference, "cell") + " on each iteration of this loop"
	}
	e.findings = append(e.findings, machine.Finding{Warning: true, Offset: target.pc, Message: message, Notes: []machine.Note{
		{Offset: first.fromPC, Text: "from here it has " + source.Count(len(first.Cells), "cell")},
		{Offset: c.PC, Text: "from here it has " + source.Count(len(target.Cells), "cell")},
	}})
}

func (n *node) cameThrough(other *node) bool {
	const farthest = 1000
	for steps := 0; n != nil && n != other && steps < farthest; steps++ {
		n = n.from
	}
	return n == other
}
