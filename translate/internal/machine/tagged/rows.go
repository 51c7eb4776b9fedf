package tagged

import (
	"fmt"
	"iter"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

const wordBytes = 4

func (p *program) Rows() iter.Seq[machine.ListingRow] { return p.rows(p.Bytes(true)) }

func rowsOfByteCode(e runtime.Edition) func(file, _ *source.File) iter.Seq[machine.ListingRow] {
	return func(file, _ *source.File) iter.Seq[machine.ListingRow] {
		p := &program{edition: e, image: wholeWords(file.Data)}
		p.mapCode()
		return p.rows(file.Data)
	}
}

// rows lists the image, whose bytes may end in part of a word. Offsets count words.
func (p *program) rows(data []byte) iter.Seq[machine.ListingRow] {
	return func(yield func(machine.ListingRow) bool) {
		for address := 0; address < len(p.image); {
			word, words := p.image[address], 1
			row := machine.ListingRow{Offset: address, Text: p.spell(word)}
			if p.isInstruction[address] {
				row.Text, words = p.instructionText(word, p.wordAt(address+1)), width(word)
			} else if word < p.edition.Runnable() {
				// It may be a number, or code that nothing is seen to reach.
				row.Text = fmt.Sprintf("%-12s ;; %s", fmt.Sprintf("v%#x", word), row.Text)
			}
			row.Bytes = data[address*wordBytes:][:words*wordBytes]
			if !yield(row) {
				return
			}
			address += words
		}
		rest := data[len(p.image)*wordBytes:]
		if len(rest) > 0 {
			yield(machine.ListingRow{Offset: len(p.image), Bytes: rest, Fault: cutOff})
		}
	}
}
