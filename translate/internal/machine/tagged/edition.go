package tagged

import (
	"fmt"

	"github.com/m2go/m2go/runtime"
)

func nameOf(e runtime.Edition) string {
	if e == runtime.Edition2023 {
		return "tagged-2023"
	}
	return "tagged"
}

func otherThan(e runtime.Edition) runtime.Edition {
	return runtime.Edition2009 + runtime.Edition2023 - e
}

func tryEdition(e runtime.Edition) string {
	return fmt.Sprintf("the %d edition; try --machine %s", e, nameOf(e))
}

// defaultSize returns the size of a label that is given none.
func defaultSize(e runtime.Edition) int32 {
	return runtime.Pick[int32](e == runtime.Edition2023, 0, 255)
}

// suggestsOtherEdition weighs the signs, since a file does not tell its edition.
func (p *program) suggestsOtherEdition() bool {
	signs := map[runtime.Edition]int{}
	for address := 0; address < len(p.image); address += width(p.image[address]) {
		switch op, next := p.image[address], p.wordAt(address+1); {
		case op >= runtime.OpPBIN && op < runtime.OpDebugger, op == runtime.OpPUSH && next == runtime.EndOfInput:
			signs[runtime.Edition2023] += 4
		case op == runtime.OpSTOR && next == runtime.OpPOP && p.wordAt(address+2) == runtime.OpPOP:
			signs[runtime.Edition2023]++
		case op == runtime.OpSTOR && p.wordAt(address-3) == runtime.OpROT && p.wordAt(address-4) == runtime.OpDUP:
			// DUP ROT keeps a copy of the pointer, so the one that 2023 leaves must go.
			signs[editionIf(next == runtime.OpPOP)]++
		case op == runtime.OpPUSH && isPointer(next) && len(p.places.Lines) == 0:
			// A label's pointer gives its assembler away, by its default size or by where its size lies.
			address2009, size := runtime.Edition2009.Block(next)
			if int(address2009) < len(p.image) && takesTarget(p.wordAt(address+2)) {
				signs[editionIf(size != defaultSize(runtime.Edition2009))] += 2
			}
		}
	}
	return signs[otherThan(p.edition)] > signs[p.edition]
}

func editionIf(is2023 bool) runtime.Edition {
	if is2023 {
		return runtime.Edition2023
	}
	return runtime.Edition2009
}
