package rstack

import (
	"fmt"
	"iter"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

func (e *edition) rowsOfByteCode(file, _ *source.File) iter.Seq[machine.ListingRow] {
	return e.load(file.Data).Rows()
}

// Rows reads the bytes in order, as Listing does.
func (p *program) Rows() iter.Seq[machine.ListingRow] {
	return func(yield func(machine.ListingRow) bool) {
		for pc := 0; pc < len(p.data); {
			in := p.decode(pc)
			row := machine.ListingRow{Offset: pc, Bytes: p.data[pc:in.next], Text: in.String()}
			written := p.opcodes[p.data[pc]]
			switch {
			case written.action == invalid:
				row.Text = fmt.Sprint(byteDirective, " ", p.data[pc])
			case in.action == invalid:
				row = machine.ListingRow{Offset: pc, Bytes: p.data[pc:], Fault: "the file is cut off inside " + written.name}
			}
			if !yield(row) {
				return
			}
			pc += len(row.Bytes)
		}
	}
}
