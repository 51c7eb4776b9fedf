// Package mach is Bradly Tillmann's Mach: a stack of untyped 64-bit cells, and a table of 1,024 more.
// docs/mach.md has the rules in full.
package mach

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"regexp"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

var typicalLine = regexp.MustCompile(`(?im)^\s*(pushn\s|emit[cn]\s|pullt\s|ptime\b)`)

// Formats are Mach's kinds of file.
var Formats = []machine.Format{
	{
		Machine: "mach", Description: "Mach byte code", Extensions: []string{".m"}, Looks: looksLikeCode, Rows: rowsOfByteCode,
		Load: func(file, _ *source.File) (machine.Program, error) {
			return load(&source.Report{File: file}, file.Data)
		},
	},
	{
		Machine: "mach", Description: "Mach assembly", Extensions: []string{".ma"}, Text: true,
		Looks: func(f *source.File) bool { return typicalLine.MatchString(f.Start()) },
		Load:  assemble,
	},
}

// looksLikeCode must tell Mach from text, and from M in a numbering that makes its first opcode a letter.
func looksLikeCode(f *source.File) bool {
	if opcodes[f.Data[0]].name == "" {
		return false
	}
	_, err := load(&source.Report{File: f}, f.Data)
	return err == nil || !f.IsText() && !namesMain(f.Data)
}

// namesMain reports whether byte code holds the name that nearly every program of M does.
func namesMain(data []byte) bool { return bytes.Contains(data, []byte("main\x00")) }

type program struct {
	data    []byte
	code    []instruction // the last is the halt that running off the end amounts to
	indexAt []int32       // by offset: the index in code, or -1 inside an instruction

	places   runtime.SourceMap
	warnings []machine.Finding
}

func operandSize(kind rune) int {
	switch kind {
	case charOperand:
		return 1
	case numberOperand:
		return 8
	}
	return 4
}

func load(report *source.Report, data []byte) (*program, error) {
	p := &program{data: data, indexAt: make([]int32, len(data)+1)}
	runtime.Fill(p.indexAt, -1)
	for offset := 0; offset < len(data); {
		in, problem := decode(data, offset)
		if len(p.code) == machine.MaxInstructions {
			problem = machine.TooLong
		}
		if opcodes[in.op].name == "" && namesMain(data) {
			problem += "; for M in a course's own numbering, give its header with --defs"
		}
		if problem != "" {
			report.At(0, offset, problem)
			return nil, report.Err()
		}
		p.indexAt[offset], p.code, offset = int32(len(p.code)), append(p.code, in), in.next
	}
	p.indexAt[len(data)], p.code = int32(len(p.code)), append(p.code, instruction{op: halt, offset: len(data)})
	for _, in := range p.code {
		switch name := opcodes[in.op].name; {
		case in.jumps() && (in.integer < 0 || in.integer > len(data) || p.indexAt[in.integer] < 0):
			report.At(0, in.offset, fmt.Sprintf("the target of %s, offset %d, is not the start of an instruction",
				name, in.integer))
		case opcodes[in.op].operands == "i" && (in.integer < 0 || in.integer >= tableSize):
			report.At(0, in.offset, fmt.Sprintf("the table index of %s, %d, is not from 0 to %d", name, in.integer, tableSize-1))
		}
	}
	return p, report.Err()
}

func decode(data []byte, offset int) (in instruction, problem string) {
	in = instruction{op: data[offset], offset: offset, next: offset + 1}
	if opcodes[in.op].name == "" {
		return in, fmt.Sprintf("unknown opcode %d of Mach", in.op)
	}
	for _, kind := range opcodes[in.op].operands {
		operand := data[in.next:]
		in.next += operandSize(kind)
		if in.next > len(data) {
			return in, "the file is cut off inside " + opcodes[in.op].name
		}
		switch kind {
		case charOperand:
			in.number = math.Float64frombits(uint64(operand[0]))
		case numberOperand:
			in.number = math.Float64frombits(binary.LittleEndian.Uint64(operand))
		default:
			in.integer = int(int32(binary.LittleEndian.Uint32(operand)))
		}
	}
	return in, ""
}

func (p *program) Places() runtime.SourceMap { return p.places }

func (p *program) Warnings() []machine.Finding { return p.warnings }

func (p *program) Bytes(bool) []byte { return p.data }
