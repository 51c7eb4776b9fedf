package translate

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/machine/m"
	"github.com/m2go/m2go/translate/internal/source"
)

// Listing returns a line for each instruction, with the offset that messages cite and with its bytes.
// It marks the damage that byte code can have and still load, such as an unknown opcode of rstack, and reports whether there is any.
func (p *Program) Listing() (text string, damaged bool) {
	// Where code and data are mixed, bytes that are no instruction are damage only if control reaches them.
	reached := slices.DeleteFunc(p.code.Check(), func(f machine.Finding) bool {
		return !strings.HasPrefix(f.Message, string(runtime.BadInstruction))
	})
	damage := slices.DeleteFunc(p.locate(slices.Concat(p.suspicions, reached)), func(f Finding) bool { return f.Warning })
	return list(p.code.Rows(), damage)
}

// Listing is [Program.Listing] for byte code that was refused. It goes as far as the file allows, and marks
// the faults in place. It is empty if the file is not byte code of a known machine.
func (e *LoadError) Listing() string {
	if e.rows == nil {
		return ""
	}
	text, _ := list(e.rows(), e.Findings)
	return text
}

// IncludedFiles is [Program.IncludedFiles] for byte code that was refused.
func (e *LoadError) IncludedFiles() []string { return m.IncludedBy(e.defs) }

// lister writes a listing.
type lister struct {
	strings.Builder
	findings []Finding // by rising offset; those that are not marked yet
	marks    int
}

// list writes the rows. A mark follows the row that a finding lies in, and replaces what the row says of itself.
func list(rows iter.Seq[machine.ListingRow], findings []Finding) (text string, damaged bool) {
	const mostMarks = 100 // past so many, the bytes are no code at all
	hasNoOffset := func(f Finding) bool { return f.Offset == source.NoOffset }
	l := &lister{findings: slices.DeleteFunc(slices.Clone(findings), hasNoOffset)}
	fault := ""
	for row := range rows {
		l.markBefore(row.Offset, fault)
		if l.marks >= mostMarks {
			l.mark("too many errors; stopping here")
			return l.String(), true
		}
		l.writeRow(row)
		fault = row.Fault
	}
	if l.Len() == 0 {
		return "", false
	}
	l.markBefore(maxFileBytes+1, fault)
	for _, f := range findings {
		if hasNoOffset(f) {
			l.mark(f.Message)
		}
	}
	return l.String(), l.marks > 0
}

func (l *lister) writeRow(row machine.ListingRow) {
	if row.Source != "" {
		l.WriteString("; " + row.Source + "\n")
	}
	line := fmt.Sprintf("%6d  %s", row.Offset, row.Text)
	if row.Bytes != nil {
		// The column holds nine bytes, which is the longest instruction that has no name in it.
		line = fmt.Sprintf("%6d  % -26x  %s", row.Offset, row.Bytes, row.Text)
	}
	l.WriteString(strings.TrimRight(line, " ") + "\n")
}

// markBefore marks the findings that lie before an offset or, if there is none, any fault of the last row.
func (l *lister) markBefore(offset int, fault string) {
	for len(l.findings) > 0 && l.findings[0].Offset < offset {
		l.mark(l.findings[0].Message)
		l.findings, fault = l.findings[1:], ""
	}
	if fault != "" {
		l.mark(fault)
	}
}

func (l *lister) mark(message string) {
	l.marks++
	l.WriteString("        ^ error: " + message + "\n")
}
