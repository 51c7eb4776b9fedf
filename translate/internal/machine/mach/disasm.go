package mach

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/m2go/m2go/translate/internal/machine"
)

func (in *instruction) String() string {
	text := opcodes[in.op].name
	for _, kind := range opcodes[in.op].operands {
		switch kind {
		case charOperand:
			text += " " + charText(byte(math.Float64bits(in.number)))
		case numberOperand:
			text += " " + numberText(in.number)
		case targetOperand:
			text += " " + labelFor(in.integer)
		default:
			text += " " + strconv.Itoa(in.integer)
		}
	}
	if (in.op == printChars || in.op == printNumbers) && in.integer == 1 {
		return opcodes[in.op].name + " +1" // a plain 1 would give the bare form
	}
	return text
}

func labelFor(offset int) string { return ":at" + strconv.Itoa(offset) }

func charText(code byte) string {
	for escape, escaped := range escapes {
		if escaped == code {
			return "'" + escape + "'"
		}
	}
	if code > ' ' && code <= '~' {
		return "'" + string(rune(code)) + "'"
	}
	return fmt.Sprintf(`'\x%02x'`, code)
}

func numberText(x float64) string {
	switch bits := math.Float64bits(x); {
	case math.IsNaN(x) && bits != quietNaN:
		return fmt.Sprintf("NaN(%#x)", bits)
	case math.IsInf(x, 0):
		return strings.Replace(fmt.Sprint(math.Copysign(1, x)), "1", "1E400", 1)
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strings.Replace(strconv.FormatFloat(x, 'G', -1, 64), "E+", "E", 1)
}

// cellText shows a cell as a character if it has only a low byte.
func cellText(x float64) string {
	if bits := math.Float64bits(x); bits > 0 && bits <= math.MaxUint8 {
		return charText(byte(bits))
	}
	return numberText(x)
}

func (p *program) Assembly() string {
	isTarget := map[int]bool{}
	for _, in := range p.code {
		isTarget[in.integer] = isTarget[in.integer] || in.jumps()
	}
	var text strings.Builder
	text.WriteString("// Mach assembly\n")
	for _, in := range p.code {
		if isTarget[in.offset] {
			text.WriteString(labelFor(in.offset) + "\n")
		}
		if in.offset < len(p.data) {
			text.WriteString(in.String() + "\n")
		}
	}
	return text.String()
}

func (p *program) Listing() []machine.Instruction {
	var listing []machine.Instruction
	endReached := len(p.code) == 1
	for _, in := range p.code {
		line := machine.Instruction{Offset: in.offset, Text: in.String(), Stops: in.op == jump || in.op == halt}
		if in.jumps() {
			line.Targets = []int{in.integer}
		}
		endReached = endReached || in.jumps() && in.integer == len(p.data) || in.next == len(p.data) && !line.Stops
		if in.offset < len(p.data) || endReached {
			listing = append(listing, line)
		}
	}
	return p.flow().Annotate(listing)
}
