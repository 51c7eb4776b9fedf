package rstack

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// byteDirective writes one byte as it is.
const byteDirective = "byte"

var labelName = regexp.MustCompile(`^[\pL_.][\pL\d_.]*$`)

type reference struct {
	name         string
	offset, line int
}

type assembler struct {
	source.Report
	*program
	mnemonics  []string // by opcode
	labels     machine.Labels[int]
	references []reference
}

func (e *edition) mnemonics() []string {
	names := make([]string, len(e.opcodes))
	for i, op := range e.opcodes {
		names[i] = op.name
	}
	return names
}

func (e *edition) assemble(file, _ *source.File) (machine.Program, error) {
	a := &assembler{Report: source.Report{File: file}, program: &program{edition: e}, mnemonics: e.mnemonics()}
	var lines machine.Lines
	for i, line := range file.Lines() {
		fields := source.Fields(line, source.Quoted, ";")
		for ; len(fields) > 0 && strings.HasSuffix(fields[0], ":"); fields = fields[1:] {
			if name := strings.TrimSuffix(fields[0], ":"); !labelName.MatchString(name) {
				a.OnLine(i+1, source.Quote(name)+" cannot be a label, which is letters, digits, _ and ., with no digit first")
			} else if clash := a.labels.Define(name, len(a.data), i+1); clash != "" {
				a.OnLine(i+1, clash)
			}
		}
		if len(fields) > 0 && !a.Full() {
			lines.Add(len(a.data), i+1)
			if problem := a.instruction(fields[0], fields[1:], i+1); problem != "" {
				a.OnLine(i+1, problem)
			}
		}
	}
	for _, r := range a.references {
		binary.LittleEndian.PutUint32(a.data[r.offset:], uint32(a.labels.Resolve(r.name, &a.Report, r.line)))
	}
	if len(a.data) == 0 && !a.Failed() {
		a.Whole("the file holds no instructions")
	}
	a.places = lines.Places(file)
	return a.program, a.Err()
}

func (a *assembler) instruction(word string, operands []string, line int) (problem string) {
	name := strings.ToLower(word)
	t := runtime.CharCell
	if name != byteDirective {
		code := slices.Index(a.mnemonics, name)
		if code < 0 {
			return machine.UnknownInstruction(word, a.mnemonics)
		}
		a.data, t = append(a.data, byte(code)), a.opcodes[code].t
		if a.opcodes[code].action != push {
			if len(operands) > 0 {
				return machine.WrongOperands(name, 0, operands) + "; push its operands first"
			}
			return ""
		}
	}
	if len(operands) != 1 {
		return machine.WrongOperands(name, 1, operands)
	}
	bits, wanted := parseLiteral(t, operands[0])
	if t == runtime.IntCell && labelName.MatchString(operands[0]) {
		a.references = append(a.references, reference{operands[0], len(a.data), line})
	} else if wanted != "" {
		return machine.BadOperand(name, wanted, operands[0])
	}
	a.data = binary.LittleEndian.AppendUint32(a.data, bits)[:len(a.data)+literalSizes[t]]
	return ""
}

// parseLiteral returns the bits of a literal or, if it is wrong, what it should be.
func parseLiteral(t runtime.CellType, text string) (bits uint32, wanted string) {
	switch t {
	case runtime.FloatCell:
		if _, err := fmt.Sscanf(text, "nan(%v)", &bits); err == nil {
			return bits, ""
		}
		x, err := strconv.ParseFloat(text, 32)
		if err != nil && !errors.Is(err, strconv.ErrRange) {
			return 0, "a number"
		}
		return math.Float32bits(float32(x)), ""
	case runtime.CharCell:
		if char, err := strconv.Unquote(text); err == nil && len(char) == 1 {
			return uint32(char[0]), ""
		}
		n, err := strconv.ParseUint(text, 10, 8)
		if err != nil {
			return 0, "a number from 0 to 255, or a character such as 'a'"
		}
		return uint32(n), ""
	}
	n, err := strconv.ParseInt(text, 10, 8*literalSizes[t])
	if err != nil {
		return 0, fmt.Sprintf("an integer of %d bits", 8*literalSizes[t])
	}
	return uint32(n), ""
}
