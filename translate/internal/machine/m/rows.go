package m

import (
	"fmt"
	"iter"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// Rows implements machine.Program.
func (p *Program) Rows() iter.Seq[machine.ListingRow] {
	return func(yield func(machine.ListingRow) bool) {
		data := p.Bytes(true)
		line := 0
		for i := range p.code {
			in := &p.code[i]
			row := machine.ListingRow{Offset: in.offset, Bytes: data[in.offset:][:in.size()], Text: in.annotated(p.remark(in))}
			if p.compiled && in.Line != line && in.Line > 0 {
				line = in.Line
				row.Source = fmt.Sprintf("%d: %s", line, machine.Excerpt(p.file, line))
			}
			if !yield(row) {
				return
			}
		}
	}
}

func rowsOfByteCode(file, defsFile *source.File) iter.Seq[machine.ListingRow] {
	return func(yield func(machine.ListingRow) bool) {
		defs, err := readDefs(defsFile)
		if err != nil {
			return // without a numbering nothing can be listed
		}
		for p := range pieces(withoutHeader(file.Data), defs) {
			row := machine.ListingRow{Offset: p.offset, Bytes: p.bytes, Fault: p.fault}
			if p.Op != 0 {
				row.Text = p.annotated("")
			}
			if !yield(row) {
				return
			}
		}
	}
}
