package mach

import (
	"iter"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

func (p *program) Rows() iter.Seq[machine.ListingRow] { return rows(p.data) }

func rowsOfByteCode(file, _ *source.File) iter.Seq[machine.ListingRow] { return rows(file.Data) }

// rows goes on at the byte after an unknown opcode.
func rows(data []byte) iter.Seq[machine.ListingRow] {
	return func(yield func(machine.ListingRow) bool) {
		for offset := 0; offset < len(data); {
			in, fault := decode(data, offset)
			row := machine.ListingRow{Offset: offset, Bytes: data[offset:min(in.next, len(data))], Fault: fault}
			if fault == "" {
				row.Text = in.String()
			}
			if !yield(row) {
				return
			}
			offset = in.next
		}
	}
}
