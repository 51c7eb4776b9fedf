package m

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// header keeps the go command from taking a .m file for Objective-C.
const header = "//go:build ignore\n"

func withoutHeader(data []byte) []byte { return bytes.TrimPrefix(data, []byte(header)) }

// decode reads byte code. After a fault it cannot tell where instructions start, so it stops and returns nil.
func decode(report *source.Report, defs *Defs) []Instruction {
	data := withoutHeader(report.File.Data)
	code := make([]Instruction, 0, min(len(data)/2, machine.MaxInstructions))
	inFunction := false
	for offset := 0; offset < len(data); {
		in := Instruction{Op: defs.opcode(data[offset], inFunction), offset: offset}
		rest := data[offset+1:]
		fail := func(message string) []Instruction {
			report.At(0, offset, message)
			return nil
		}
		switch {
		case len(code) == machine.MaxInstructions:
			return fail(machine.TooLong)
		case in.Op == 0 && data[offset] == 0 && offset > 0:
			return fail("unknown opcode 0" + after(code) + "; each opcode and each operand is one byte, M_CALL's count comes " +
				"before its name, and a constant is text; or " + defs.otherNumbering())
		case in.Op == 0:
			return fail(fmt.Sprintf("unknown opcode %d%s; %s", data[offset], after(code), defs.otherNumbering()))
		case misplaced(in.Op, inFunction) != "":
			return fail(misplaced(in.Op, inFunction) + after(code) + "; " + defs.otherNumbering())
		}
		if in.Op.operands().hasByte() {
			if len(rest) == 0 {
				return fail("the file is cut off: " + in.Op.String() + " lacks its operand")
			}
			in.Operand, rest = int(rest[0]), rest[1:]
		}
		if in.Op.operands().hasText() {
			text, next, ended := bytes.Cut(rest, []byte{0})
			if !ended {
				return fail("the file is cut off: the text of " + in.Op.String() + " lacks its closing zero byte")
			}
			in.Text, rest = string(text), next
		}
		inFunction = in.Op == BeginFunction || inFunction && in.Op != End
		code, offset = append(code, in), len(data)-len(rest)
	}
	if inFunction {
		report.At(0, len(data), "the file is cut off inside a function: MS_END is missing")
		return nil
	}
	return code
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
