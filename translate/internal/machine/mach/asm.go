package mach

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

const quietNaN = 0x7FF8 << 48 // the one that the author's assembler writes

var (
	escapes = map[string]byte{`\n`: '\n', `\t`: '\t', `\b`: '\b', `\r`: '\r', `\f`: '\f', `\s`: ' ', `\'`: '\'', `\"`: '"', `\\`: '\\'}
	// opcodeNamed gives the counted form of the prints.
	opcodeNamed, mnemonics = func() (named map[string]byte, names []string) {
		named = map[string]byte{}
		for op, row := range opcodes {
			if row.name != "" && op != printChar && op != printNumber {
				named[row.name], names = byte(op), append(names, row.name)
			}
		}
		return named, names
	}()
	decimal = regexp.MustCompile(`(?i)^[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf(inity)?)$`)
)

type reference struct {
	name         string
	offset, line int
}

type assembler struct {
	source.Report
	data       []byte
	labels     machine.Labels[int]
	references []reference
	lines      machine.Lines
	warnings   []machine.Finding
}

func assemble(file, _ *source.File) (machine.Program, error) {
	a := &assembler{Report: source.Report{File: file}, data: []byte{}}
	for i, line := range file.Lines() {
		fields := source.Fields(line, literalLength, "//")
		if len(fields) > 0 && fields[0][0] == ':' {
			if clash := a.labels.Define(fields[0], len(a.data), i+1); clash != "" {
				a.warnings = append(a.warnings,
					machine.Finding{Warning: true, Offset: len(a.data), Message: clash + ", and holds"})
			}
			fields = fields[1:]
		}
		if len(fields) > 0 && !a.Full() {
			a.lines.Add(len(a.data), i+1)
			a.instruction(fields[0], fields[1:], i+1)
		}
	}
	for _, r := range a.references {
		binary.LittleEndian.PutUint32(a.data[r.offset:], uint32(a.labels.Resolve(r.name, &a.Report, r.line)))
	}
	if a.Failed() {
		return nil, a.Err()
	}
	p, err := load(&a.Report, a.data)
	if err == nil {
		p.places, p.warnings = a.lines.Places(file), a.warnings
	}
	return p, err
}

// literalLength keeps a character, or a label with its slashes, in one field.
func literalLength(rest string) int {
	switch {
	case rest[0] == ':':
		return len(strings.Fields(rest)[0])
	case strings.HasPrefix(rest, `'\'`) && !strings.HasPrefix(rest, `'\''`):
		return 3
	}
	return source.Quoted(rest)
}

func (a *assembler) instruction(mnemonic string, operands []string, line int) {
	op, known := opcodeNamed[strings.ToLower(mnemonic)]
	if name, isLabel := strings.CutSuffix(mnemonic, ":"); isLabel {
		a.OnLine(line, "a label has its colon first, as in "+source.Quote(":"+name))
		return
	}
	if !known {
		a.OnLine(line, machine.UnknownInstruction(mnemonic, mnemonics))
		return
	}
	bare, counted := map[byte]byte{printChars: printChar, printNumbers: printNumber}[op]
	if counted && (len(operands) == 0 || len(operands) == 1 && operands[0] == "1") {
		op, operands = bare, nil
	}
	kinds := opcodes[op].operands
	if len(operands) != len(kinds) {
		a.OnLine(line, machine.WrongOperands(opcodes[op].name, len(kinds), operands))
		return
	}
	a.data = append(a.data, op)
	for i, kind := range kinds {
		bits, wanted := a.operand(kind, operands[i], line)
		if wanted != "" {
			a.OnLine(line, machine.BadOperand(opcodes[op].name, wanted, operands[i]))
		}
		a.data = binary.LittleEndian.AppendUint64(a.data, bits)[:len(a.data)+operandSize(kind)]
	}
}

// operand returns the bits of an operand or, if it is wrong, what it should be.
func (a *assembler) operand(kind rune, text string, line int) (bits uint64, wanted string) {
	switch kind {
	case charOperand:
		return parseChar(text)
	case numberOperand:
		return parseNumber(text)
	case targetOperand:
		if text[0] != ':' {
			return 0, "a label such as :loop"
		}
		a.references = append(a.references, reference{text, len(a.data), line})
		return 0, ""
	}
	n, err := strconv.ParseInt(text, 10, 32)
	switch {
	case kind == indexOperand && (err != nil || n < 0 || n >= tableSize):
		return 0, fmt.Sprintf("a table index from 0 to %d", tableSize-1)
	case err != nil:
		return 0, "a count"
	}
	return uint64(n), ""
}

func parseChar(text string) (bits uint64, wanted string) {
	if len(text) >= 3 && text[0] == '\'' && text[len(text)-1] == '\'' {
		inner := text[1 : len(text)-1]
		if code, escaped := escapes[inner]; escaped {
			return uint64(code), ""
		}
		if runes := []rune(inner); len(runes) == 1 && runes[0] <= math.MaxUint8 {
			return uint64(runes[0]), ""
		}
		if digits, hex := strings.CutPrefix(inner, `\x`); hex {
			if code, err := strconv.ParseUint(digits, 16, 8); err == nil {
				return code, ""
			}
		}
	}
	return 0, `a character such as 'a' or '\n'`
}

func parseNumber(text string) (bits uint64, wanted string) {
	if strings.EqualFold(text, "nan") {
		return quietNaN, ""
	}
	if _, err := fmt.Sscanf(text, "NaN(%v)", &bits); err == nil {
		return bits, ""
	}
	x, err := strconv.ParseFloat(text, 64)
	if !decimal.MatchString(text) || err != nil && !errors.Is(err, strconv.ErrRange) {
		return 0, "a number"
	}
	return math.Float64bits(x), ""
}
