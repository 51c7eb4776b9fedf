package msm

import (
	"iter"

	"github.com/m2go/m2go/translate/internal/machine"
)

func (p *program) Rows() iter.Seq[machine.ListingRow] {
	return func(yield func(machine.ListingRow) bool) {
		for i := range p.code {
			if !yield(machine.ListingRow{Offset: i, Text: p.code[i].String()}) {
				return
			}
		}
	}
}
