package translate

import (
	"cmp"
	"slices"
	"strings"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// Finding is something wrong with a program, or suspect in it.
type Finding struct {
	Warning  bool   `json:"warning"` // it is legal, but unlikely to be meant
	File     string `json:"file"`
	Line     int    `json:"line,omitempty"` // from 1; 0 in byte code
	Column   int    `json:"column,omitempty"`
	Offset   int    `json:"offset"` // in the bare byte code, or -1
	Function string `json:"function,omitempty"`
	Message  string `json:"message"`
	Stack    string `json:"stack,omitempty"` // as it stands there, with its top on the right
	Notes    []Note `json:"notes,omitempty"` // the jumps, calls and values that lead there

	excerpt string
}

// Note is a remark on another place in the file of a [Finding].
type Note struct {
	Line    int    `json:"line,omitempty"`
	Offset  int    `json:"offset"`
	Message string `json:"message"`
}

func (f Finding) problem() source.Problem {
	return source.Problem{File: f.File, Line: f.Line, Column: f.Column, Offset: f.Offset, Message: f.Message, Excerpt: f.excerpt}
}

// String returns the finding as the m2go command prints it, on one or more lines.
func (f Finding) String() string {
	severity := "error"
	if f.Warning {
		severity = "warning"
	}
	if f.Function != "" {
		severity += " in " + f.Function
	}
	lines := []string{f.problem().Place() + ": " + severity + ": " + f.Message}
	if f.excerpt != "" {
		lines = append(lines, f.excerpt)
	}
	if f.Stack != "" {
		lines = append(lines, "    the stack here: "+f.Stack)
	}
	for _, note := range f.Notes {
		lines = append(lines, "    "+source.Problem{File: f.File, Line: note.Line, Offset: note.Offset}.Place()+": "+note.Message)
	}
	return strings.Join(lines, "\n")
}

// Check finds faults without running the program, and returns them in the order of the file.
// A fault is a trap if its path is ever taken.
func (p *Program) Check() []Finding { return p.locate(slices.Concat(p.suspicions, p.code.Check())) }

// Warnings returns the warnings about the program's file, such as a label that is defined twice, or byte code in text mode.
// Unlike [Program.Check], which includes them, it costs nothing.
func (p *Program) Warnings() []Finding {
	warnings := slices.Clone(p.suspicions)
	for i := range warnings {
		warnings[i].Warning = true
	}
	warner, ok := p.code.(machine.Warner)
	if ok {
		warnings = append(warnings, warner.Warnings()...)
	}
	return p.locate(warnings)
}

func (p *Program) locate(all []machine.Finding) []Finding {
	var findings []Finding
	for _, found := range all {
		f := Finding{
			Warning: found.Warning, File: p.file.Name, Line: p.places.LineAt(found.Offset), Offset: found.Offset,
			Function: p.places.FunctionAt(found.Offset), Message: found.Message, Stack: found.Stack,
		}
		if found.InSource != nil {
			f.Line, f.Column, f.excerpt = found.InSource.Line, found.InSource.Column, found.InSource.Excerpt
		}
		for _, note := range found.Notes {
			f.Notes = append(f.Notes, Note{p.places.LineAt(note.Offset), note.Offset, note.Text})
		}
		findings = append(findings, f)
	}
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(a.Offset, b.Offset) })
	return findings
}
