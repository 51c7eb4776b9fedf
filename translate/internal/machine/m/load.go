package m

import (
	"bytes"
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// header keeps the go command from taking a .m file for Objective-C.
const header = "//go:build ignore\n"

func withoutHeader(data []byte) []byte { return bytes.TrimPrefix(data, []byte(header)) }

// piece is a stretch of byte code: an instruction, or bytes that are none.
type piece struct {
	Instruction // its Op is 0 if the opcode is unknown
	bytes       []byte
	fault       string
	cutOff      bool // the fault is that the file ends too soon
}

// pieces cuts byte code into instructions. Past a fault, where they start is a guess.
func pieces(data []byte, defs *Defs) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		inFunction := false
		for offset := 0; offset < len(data); {
			p := pieceAt(data, offset, defs, inFunction)
			if !yield(p) || p.cutOff {
				return
			}
			inFunction = insideAfter(p.Op, inFunction)
			offset += len(p.bytes)
		}
		if inFunction {
			const fault = "the file is cut off inside a function: MS_END is missing"
			yield(piece{Instruction: Instruction{offset: len(data)}, fault: fault, cutOff: true})
		}
	}
}

func pieceAt(data []byte, offset int, defs *Defs, inFunction bool) piece {
	op := defs.opcode(data[offset], inFunction)
	p := piece{Instruction: Instruction{Op: op, offset: offset}, bytes: data[offset : offset+1]}
	if op == 0 {
		p.fault = fmt.Sprintf("unknown opcode %d", data[offset])
		return p
	}
	p.fault = misplaced(op, inFunction)
	if p.fault != "" && inFunction && op != BeginFunction {
		// This is more likely a stray byte than a section, whose text would swallow the instructions that follow.
		p.Op = 0
		return p
	}
	rest := data[offset+1:]
	cutOff := func(what string) piece {
		return piece{Instruction{offset: offset}, data[offset:], cmp.Or(p.fault, "the file is cut off: "+what), p.fault == ""}
	}
	if op.operands().hasByte() {
		if len(rest) == 0 {
			return cutOff(op.String() + " lacks its operand")
		}
		p.Operand, rest = int(rest[0]), rest[1:]
	}
	if op.operands().hasText() {
		text, _, ended := bytes.Cut(rest, []byte{0})
		if !ended {
			return cutOff("the text of " + op.String() + " lacks its closing zero byte")
		}
		p.Text = string(text)
	}
	p.bytes = data[offset : offset+p.size()]
	return p
}

// insideAfter reports whether what follows an opcode is inside a function.
func insideAfter(op Opcode, inFunction bool) bool {
	return op == BeginFunction || inFunction && op != End
}

// decode reads byte code. It stops at the first fault, and returns nil.
func decode(report *source.Report, defs *Defs) []Instruction {
	data := withoutHeader(report.File.Data)
	code := make([]Instruction, 0, min(len(data)/2, machine.MaxInstructions))
	for p := range pieces(data, defs) {
		switch {
		case len(code) == machine.MaxInstructions:
			report.At(0, p.offset, machine.TooLong)
		case p.cutOff:
			report.At(0, p.offset, p.fault)
		case p.fault != "":
			report.At(0, p.offset, p.fault+after(code)+adviseOnOpcode(data, p.offset, defs))
		default:
			code = append(code, p.Instruction)
			continue
		}
		return nil
	}
	return code
}

// loadByteCode is [Load] for byte code. Where a wrong encoding explains the file's faults, it tells of that alone.
func loadByteCode(file, defsFile *source.File) (machine.Program, error) {
	defs, err := readDefs(defsFile)
	if err != nil {
		return nil, err
	}
	p, err := load(file, defs, decode)
	if err == nil {
		p.suspicions = p.suspectDigits()
		return p, nil
	}
	wrong := findMisencoding(file, defs)
	if wrong != nil {
		err = source.Problems{{File: file.Name, Offset: wrong.offset, Message: wrong.message}}
	}
	return nil, err
}

// after tells how far decoding has come.
func after(code []Instruction) string {
	if len(code) == 0 {
		return ""
	}
	text := ", after " + source.Quote(code[len(code)-1].String())
	for _, in := range slices.Backward(code) {
		if in.Op == BeginFunction {
			text += " in " + spell(in.Text)
		}
		if in.Op.isSection() {
			break
		}
	}
	return text
}

// misplaced says why an opcode cannot stand where it does, or returns "".
func misplaced(op Opcode, inFunction bool) string {
	switch belongsInside := op == End || !op.isSection(); {
	case belongsInside && !inFunction:
		return op.String() + " stands outside any function"
	case !belongsInside && inFunction:
		return op.String() + " stands inside a function, which lacks its MS_END"
	}
	return ""
}

func (in *Instruction) size() int {
	size := 1
	if in.Op.operands().hasByte() {
		size++
	}
	if in.Op.operands().hasText() {
		size += len(in.Text) + 1
	}
	return size
}

// Bytes implements machine.Program.
func (p *Program) Bytes(raw bool) []byte {
	var data []byte
	if !raw && p.defs.file == nil {
		data = []byte(header)
	}
	for _, in := range p.code {
		data = append(data, byte(p.defs.numberOf[in.Op]))
		if in.Op.operands().hasByte() {
			data = append(data, byte(in.Operand))
		}
		if in.Op.operands().hasText() {
			data = append(append(data, in.Text...), 0)
		}
	}
	return data
}
