// Package tagged is J. Aaron Pendergrass's tagged-word machine, in its editions of 2009 and 2023.
//
// An image is 32-bit words, code and data mixed. The interpreter and the
// collector are in package runtime, since translations carry them too.
// docs/tagged.md has the rules in full.
package tagged

import (
	"encoding/binary"
	"fmt"
	"regexp"
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

var typicalText = regexp.MustCompile(`\bPUSH\s+(n-?\d|@\S|'|TRUE|FALSE)|\b(RDRR|GETC)\b`)

// Formats are the tagged machine's kinds of file.
var Formats = slices.Concat(formats(runtime.Edition2009), formats(runtime.Edition2023))

func formats(e runtime.Edition) []machine.Format {
	return []machine.Format{
		{
			Machine: nameOf(e), Description: "tagged byte code", Extensions: []string{".bytecode"}, Explicit: e == runtime.Edition2023,
			Looks: func(f *source.File) bool {
				return len(f.Data)%4 == 0 && binary.BigEndian.Uint32(f.Data) < runtime.OpDebugger
			},
			Load: func(file, _ *source.File) (machine.Program, error) { return load(e, file) },
			Rows: rowsOfByteCode(e),
		},
		{
			Machine: nameOf(e), Description: "tagged assembly", Extensions: []string{".asm"},
			Text: true, Explicit: e == runtime.Edition2023,
			Looks: func(f *source.File) bool { return typicalText.MatchString(f.Start()) },
			Load:  func(file, _ *source.File) (machine.Program, error) { return assemble(e, file) },
		},
	}
}

type program struct {
	edition runtime.Edition
	image   []uint32
	places  runtime.SourceMap
	codeMap
}

const cutOff = "the file is cut off: an image is whole words of 4 bytes"

func load(e runtime.Edition, file *source.File) (machine.Program, error) {
	report := &source.Report{File: file}
	if len(file.Data)%4 != 0 {
		report.At(0, len(file.Data)/4, cutOff)
		return nil, report.Err()
	}
	return newProgram(e, wholeWords(file.Data), report, runtime.SourceMap{})
}

func wholeWords(data []byte) []uint32 {
	image := make([]uint32, len(data)/4)
	for i := range image {
		image[i] = binary.BigEndian.Uint32(data[4*i:])
	}
	return image
}

func newProgram(e runtime.Edition, image []uint32, report *source.Report, places runtime.SourceMap) (machine.Program, error) {
	if room := int(e.UsableWords()); len(image) >= room {
		message := fmt.Sprintf("the image has %d words, and memory has room for %d", len(image), room-1)
		if other := otherThan(e); len(image) < int(other.UsableWords()) {
			message += "; it may be of " + tryEdition(other)
		}
		report.Whole(message)
	}
	if len(image) == 0 && !report.Failed() {
		report.Whole("the file holds no instructions")
	}
	if report.Failed() {
		return nil, report.Err()
	}
	p := &program{edition: e, image: image, places: places}
	p.mapCode()
	if p.suggestsOtherEdition() {
		p.places.Hint = "The program looks like one of " + tryEdition(otherThan(e)) + "."
	}
	return p, nil
}

// wordAt gives a word that is no instruction outside the image.
func (p *program) wordAt(address int) uint32 {
	if address < 0 || address >= len(p.image) {
		return runtime.LanguageTag
	}
	return p.image[address]
}

func (p *program) Places() runtime.SourceMap { return p.places }

func (p *program) Bytes(bool) []byte {
	var data []byte
	for _, word := range p.image {
		data = binary.BigEndian.AppendUint32(data, word)
	}
	return data
}
