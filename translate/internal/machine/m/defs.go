package m

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/m2go/m2go/translate/internal/cheader"
	"github.com/m2go/m2go/translate/internal/source"
)

const (
	undefined = -1
	maxSize   = 8 // words in a value; enough for a course that counts in bytes
)

// Defs is a numbering of the opcodes, with the sizes of the types.
type Defs struct {
	file     *source.File // nil for the built-in one
	numberOf [Call + 1]int
	// Sections and instructions stand in different places, so a course may number each from the start. MS_END is both.
	sectionOf, instructionOf [256]Opcode
	lacks                    map[string]bool // the sizes that the file leaves out

	IntegerSize, RealSize, ArraySize int
}

func builtInDefs() *Defs {
	d := &Defs{IntegerSize: 1, RealSize: 2, ArraySize: 1}
	for op := Start; op <= Call; op++ {
		d.define(op, int(op))
	}
	return d
}

// define numbers an opcode, and returns any other that it could then be taken for.
func (d *Defs) define(op Opcode, number int) (clash Opcode) {
	if d.numberOf[op] = number; number == undefined {
		return 0
	}
	if op.isSection() {
		clash, d.sectionOf[number] = d.sectionOf[number], op
	}
	if op == End || !op.isSection() {
		clash, d.instructionOf[number] = cmp.Or(clash, d.instructionOf[number]), op
	}
	return clash
}

// opcode returns what a byte stands for, or 0. It prefers what may stand in that place.
func (d *Defs) opcode(number byte, inFunction bool) Opcode {
	if inFunction {
		return cmp.Or(d.instructionOf[number], d.sectionOf[number])
	}
	return cmp.Or(d.sectionOf[number], d.instructionOf[number])
}

func (d *Defs) size(t valueType) int { return choose(t, d.IntegerSize, d.RealSize, d.ArraySize) }

func sizeName(t valueType) string { return "M_SIZE_" + choose(t, "INTEGER", "REAL", "ARRAY") }

func (d *Defs) otherNumbering() string {
	if d.file == nil {
		return "if the compiler numbers its opcodes in another way, give its machinedefs.h with --defs"
	}
	return "perhaps " + d.file.Name + " is not the header that the compiler used"
}

func readDefs(file *source.File) (*Defs, error) {
	d := builtInDefs()
	if file == nil {
		return d, nil
	}
	d.file, d.sectionOf, d.instructionOf, d.lacks = file, [256]Opcode{}, [256]Opcode{}, map[string]bool{}
	report := &source.Report{File: file}
	names := cheader.Read(file)
	found := 0
	// value returns undefined for a name that is absent or refused.
	value := func(name string, low, high int64) int {
		n, line, err := names.Value(name)
		switch {
		case line == 0:
			return undefined
		case err != nil:
			report.OnLine(line, name+": "+err.Error())
		case n < low || n > high:
			report.OnLine(line, fmt.Sprintf("%s is %d, but must be from %d to %d", name, n, low, high))
		default:
			found++
			return int(n)
		}
		return undefined
	}
	for op := Start; op <= Call; op++ {
		n := value(op.String(), 0, 255)
		if other := d.define(op, n); other != 0 {
			_, line, _ := names.Value(op.String())
			report.OnLine(line, fmt.Sprintf("%s and %s are both %d", other, op, n))
		}
	}
	for _, t := range valueTypes {
		if n := value(sizeName(t), 1, maxSize); n != undefined {
			*choose(t, &d.IntegerSize, &d.RealSize, &d.ArraySize) = n
		} else {
			d.lacks[sizeName(t)] = true
		}
	}
	if found == 0 && !report.Failed() {
		report.Whole("this header defines none of M's names, such as MS_START, with #define or enum; `m2go defs` prints an example")
	}
	return d, report.Err()
}

// Header returns the built-in numbering as a C header.
func Header() string {
	var text strings.Builder
	text.WriteString("/* The opcodes and sizes of M, as m2go numbers them. */\n#ifndef MACHINEDEFS_H\n#define MACHINEDEFS_H\n\n")
	for _, t := range valueTypes {
		fmt.Fprintf(&text, "#define %-30s %d\n", sizeName(t), builtInDefs().size(t))
	}
	for op := Start; op <= Call; op++ {
		if op == Start || op == PopInteger {
			text.WriteByte('\n')
		}
		fmt.Fprintf(&text, "#define %-30s %d\n", op, int(op))
	}
	return text.String() + "\n#endif\n"
}
