package tagged

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
)

// Check returns what the translation of the traces finds. A program that overwrites its code
// may mend those faults, so it gets warnings.
func (p *program) Check() []machine.Finding {
	l := p.describe()
	if !p.isInstruction[0] {
		l.findings[0] = machine.Finding{Message: machine.TrapMessage(runtime.BadInstruction, runtime.DescribeWord(p.image[0]))}
	}
	var findings []machine.Finding
	for _, address := range slices.Sorted(maps.Keys(l.findings)) {
		f := l.findings[address]
		f.Warning = f.Warning || l.overwritesCode
		findings = append(findings, f)
	}
	if p.places.Hint != "" {
		findings = append(findings, machine.Finding{Warning: true,
			Message: "this looks like a program of " + tryEdition(otherThan(p.edition))})
	}
	return findings
}

func (t *trace) add(f machine.Finding) {
	if _, known := t.findings[t.At]; known || t.shapes == nil {
		return
	}
	f.Offset, f.Stack = t.At, t.shape
	if t.start != t.At && len(t.jumps) > 0 {
		f.Notes = []machine.Note{{Offset: t.start, Text: "control comes from here"}}
	}
	t.findings[t.At] = f
}

func (t *trace) note(kind runtime.TrapKind, detail string) {
	t.add(machine.Finding{Message: machine.TrapMessage(kind, detail)})
}

// fails notes that the instruction at hand is sure to trap.
func (t *trace) fails(kind runtime.TrapKind, detail string) {
	t.note(kind, detail)
	t.doomed = true
}

func (t *trace) failsAtElement(pointer, offset *ir.Value) {
	switch {
	case t.hasTag(offset, runtime.NumberTag).Is(0):
		t.fails(runtime.TypeMismatch, "want a number, found "+t.describe(offset))
	case t.hasTag(pointer, runtime.PointerTag).Is(0):
		t.fails(runtime.TypeMismatch, "want a pointer, found "+t.describe(pointer))
	default:
		t.fails(runtime.IndexOutOfRange, "offset "+t.show(offset)+" of "+t.show(pointer))
	}
}

// noteUnderflow knows the height of the stack only on the first trace, where it starts empty.
func (t *trace) noteUnderflow() {
	if t.start == 0 && t.under < 0 && !t.underflowed {
		t.underflowed = true
		t.note(runtime.StackUnderflow, "")
	}
}

func (t *trace) noteStrayControl(address int) {
	switch {
	case t.isRunnable(address):
	case address < len(t.image):
		t.note(runtime.BadInstruction, fmt.Sprintf("%s, at offset %d", runtime.DescribeWord(t.image[address]), address))
	default:
		t.add(machine.Finding{Warning: true, Message: "control runs past the end of the image; is an END missing?"})
	}
}

func (t *trace) noteOverwrite() {
	t.overwritesCode = true
	t.add(machine.Finding{Warning: true, Message: "this STOR overwrites code; from then on a translation is no faster than the interpreter"})
}

func (t *trace) noteShape() {
	if t.shapes == nil {
		return
	}
	const shown = 8
	t.shape = machine.ShowTop(t.cells, shown, t.show)
	if t.start != 0 && len(t.cells) <= shown {
		t.shape = strings.Replace("[... "+t.shape[1:], "... ]", "...]", 1)
	}
	if t.shapes[t.At] == "" {
		t.shapes[t.At] = t.shape
	}
}

func (t *trace) show(word *ir.Value) string {
	if word.IsConst() {
		return t.spell(uint32(word.Int))
	}
	if b, isFresh := t.fresh[word]; isFresh {
		return fmt.Sprintf("block(%d)", b.size)
	}
	if tag, known := t.tags[word]; known {
		return [...]string{"constant", "constant", "pointer", "number"}[tag>>30]
	}
	return "word"
}

func (t *trace) describe(word *ir.Value) string {
	switch {
	case word.IsConst():
		return runtime.DescribeWord(uint32(word.Int))
	case word.Op == ir.OpSelect:
		return runtime.DescribeWord(runtime.TrueWord)
	}
	return runtime.DescribeWord(t.tags[word] | 0xFF)
}
