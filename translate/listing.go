package translate

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/emit"
)

// Instruction is a line of a program's listing.
type Instruction struct {
	Offset   int    // in the bare byte code
	Line     int    // in the source, or 0
	Function string // empty on a machine without functions
	Text     string // as assembly
}

// Instructions returns the program's instructions by rising offset. A run may reach other offsets too,
// on the machines that can jump into an instruction or into data.
func (p *Program) Instructions() []Instruction {
	var listing []Instruction
	for _, in := range p.code.Listing() {
		listing = append(listing, Instruction{in.Offset, p.places.LineAt(in.Offset), p.places.FunctionAt(in.Offset), in.Text})
	}
	return listing
}

// SourceLines returns the program's text as lines of UTF-8, or nil for byte code. Line 1 is at index 0.
func (p *Program) SourceLines() []string {
	if len(p.places.Lines) == 0 {
		return nil
	}
	return slices.Clone(p.file.Lines())
}

// GoWithOffsets is [Program.Go], and also tells where the Go comes from: offsets[i] is the offset of the instruction
// behind line i+1, or -1. A statement that stands for several instructions has the offset of one of them.
// An empty function may take two lines in place of one. [GoOptions.Lines] is ignored.
func (p *Program) GoWithOffsets(options GoOptions) (code []byte, offsets []int, err error) {
	options.Lines = false
	output, err := p.output(options)
	if err != nil {
		return nil, nil, err
	}
	lowered, err := p.optimise(options, nil)
	if err != nil {
		return nil, nil, err
	}
	output.FindOffsets = true
	files, err := emit.Go(lowered, output)
	return files.Main, files.Offsets, err
}
