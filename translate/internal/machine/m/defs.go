package m

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/m2go/m2go/translate/internal/cheader"
	"github.com/m2go/m2go/translate/internal/machine"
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
	included                 []string        // the files that it includes
	warnings                 []string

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
	d.numberOf[op] = number
	if number == undefined {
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

// definedNames returns the names that a header may define.
func definedNames() []string {
	var names []string
	for _, t := range valueTypes {
		names = append(names, sizeName(t))
	}
	for op := Start; op <= Call; op++ {
		names = append(names, op.String())
	}
	return names
}

func readDefs(file *source.File) (*Defs, error) {
	d := builtInDefs()
	if file == nil {
		return d, nil
	}
	header, err := cheader.Read(file, definedNames())
	if err != nil {
		return nil, err
	}
	d.file, d.sectionOf, d.instructionOf, d.lacks = file, [256]Opcode{}, [256]Opcode{}, map[string]bool{}
	d.included, d.warnings = header.Included, header.Warnings
	report := &source.Report{File: file}
	refuse := func(name, message string) {
		place := header.Constants[name].Place
		report.InIncluded(place.File, place.Line, message)
	}
	// value returns undefined for a name that is absent or refused.
	value := func(name string, low, high int64) int {
		c, defined := header.Constants[name]
		switch {
		case !defined:
		case c.Err != nil:
			refuse(name, name+": "+c.Err.Error())
		case c.Value < low || c.Value > high:
			refuse(name, fmt.Sprintf("%s is %d, but must be from %d to %d", name, c.Value, low, high))
		default:
			return int(c.Value)
		}
		return undefined
	}
	for op := Start; op <= Call; op++ {
		n := value(op.String(), 0, 255)
		other := d.define(op, n)
		if other != 0 {
			refuse(op.String(), fmt.Sprintf("%s and %s are both %d", other, op, n))
		}
	}
	for _, t := range valueTypes {
		n := value(sizeName(t), 1, maxSize)
		if n == undefined {
			d.lacks[sizeName(t)] = true
		} else {
			*choose(t, &d.IntegerSize, &d.RealSize, &d.ArraySize) = n
		}
	}
	if len(header.Constants) == 0 {
		report.Whole("this header defines none of M's names, such as MS_START, with #define or enum; `m2go defs` prints an example")
	}
	if report.Failed() {
		for _, warning := range d.warnings {
			report.Whole("note: " + warning)
		}
	}
	return d, report.Err()
}

// Warnings implements machine.Warner. They tell what was passed over in the header, and what is suspect in the encoding.
func (p *Program) Warnings() []machine.Finding {
	var findings []machine.Finding
	for _, warning := range p.defs.warnings {
		findings = append(findings, machine.Finding{Warning: true, Offset: source.NoOffset, Message: warning})
	}
	return append(findings, p.suspicions...)
}

// Included returns the paths of the files that the program's header includes.
func (p *Program) Included() []string { return p.defs.included }

// IncludedBy returns the paths of the files that a header includes. It knows none for a header that is refused.
func IncludedBy(file *source.File) []string {
	d, err := readDefs(file)
	if err != nil {
		return nil
	}
	return d.included
}

// Header returns the built-in numbering as a C header.
func Header() string { return builtInDefs().header("as m2go numbers them") }

// HeaderAsRead returns the numbering in a course's header in the form of [Header], and what was passed over.
func HeaderAsRead(file *source.File) (text string, warnings []string, err error) {
	d, err := readDefs(file)
	if err != nil {
		return "", nil, err
	}
	return d.header("as m2go reads them from " + file.Base()), d.warnings, nil
}

func (d *Defs) header(origin string) string {
	var text strings.Builder
	define := func(name string, value int, defined bool) {
		if defined {
			fmt.Fprintf(&text, "#define %-30s %d\n", name, value)
		} else {
			fmt.Fprintf(&text, "/* %s is not defined. */\n", name)
		}
	}
	text.WriteString("/* The opcodes and sizes of M, " + origin + ". */\n#ifndef MACHINEDEFS_H\n#define MACHINEDEFS_H\n\n")
	for _, t := range valueTypes {
		define(sizeName(t), d.size(t), !d.lacks[sizeName(t)])
	}
	for op := Start; op <= Call; op++ {
		if op == Start || op == PopInteger {
			text.WriteByte('\n')
		}
		define(op.String(), d.numberOf[op], d.numberOf[op] != undefined)
	}
	return text.String() + "\n#endif\n"
}
