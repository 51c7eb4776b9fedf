package m

// This file guesses at the mistake in a compiler that lies behind a fault in its output.

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/m2go/m2go/translate/internal/machine"
)

// adviseOnOpcode returns the end of the message for the first byte that is no opcode, or is one out of its place.
func adviseOnOpcode(data []byte, offset int, defs *Defs) string {
	renumbered := seemsRenumbered(data, defs)
	switch {
	case renumbered && defs.file == nil:
		return "; the compiler seems to number its opcodes in another way, so give its machinedefs.h with --defs"
	case renumbered:
		return "; perhaps " + defs.file.Name + " is not the header that the compiler used"
	case offset > 0 && data[offset] == 0:
		return "; each opcode and each operand is one byte, and only a name or a constant ends in a zero"
	}
	return ""
}

// endedName matches what M's byte code holds in any numbering: a name and its zero byte.
var endedName = regexp.MustCompile(`[A-Za-z_]\w*\x00`)

// seemsRenumbered reports whether faulty byte code is likely to be in another numbering. A slip of the compiler
// spoils an opcode or two. Another numbering spoils the very first byte, or several opcodes before a function ends.
func seemsRenumbered(data []byte, defs *Defs) bool {
	const several = 3
	if !endedName.Match(data) {
		return false
	}
	wrong := map[byte]bool{}
	for p := range pieces(data, defs) {
		switch {
		case p.cutOff, p.Op == End && len(wrong) == 0 && p.fault == "":
			return false
		case p.fault != "":
			wrong[p.bytes[0]] = true
			if p.offset == 0 || len(wrong) == several {
				return true
			}
		}
	}
	return false
}

const labelsWrapped = "the label numbers seem to have wrapped at 256, since a label is one byte; " +
	"number them from 0 in each function, and split a function that needs more"

// goAllRound reports whether a function's labels cover the range of a byte, as those of a counter that wrapped do.
// There may be gaps, since a compiler may take a number and not use it.
func goAllRound(labels map[int]int) bool {
	const stretch = 8
	var covered [TableSize / stretch]bool
	for number := range labels {
		covered[number/stretch] = true
	}
	return !slices.Contains(covered[:], false)
}

func sizeForIndex(array *Instruction) string {
	return fmt.Sprintf("the operand of %s seems to be the array's size, but must be the index of the "+
		"MS_INTEGER_CONSTANT that holds the size", array)
}

func (op Opcode) isGlobalArray() bool { return op == IntegerArrayGlobal || op == RealArrayGlobal }

func (op Opcode) takesIntegerConstant() bool { return op == PushIntegerConstant || op.isGlobalArray() }

// missingConstantSeemsSize reports whether a global array's operand, which lies past the constants, is likely to be
// its size. The other likely mistakes are a table that was never written, and constants that are counted from 1.
func (p *Program) missingConstantSeemsSize(array *Instruction) bool {
	usesFirst := slices.ContainsFunc(p.code, func(in Instruction) bool { return in.Op.takesIntegerConstant() && in.Operand == 0 })
	pushesMissing := slices.ContainsFunc(p.code, func(in Instruction) bool {
		return in.Op == PushIntegerConstant && in.Operand >= len(p.integers)
	})
	countsFromOne := array.Operand == len(p.integers) && !usesFirst
	return slices.Contains(p.integers, int32(array.Operand)) || array.Operand > 0 && !pushesMissing && !countsFromOne
}

// suspectArraySizes warns of the global arrays whose operand seems to be a size, though there is such a constant.
// One sign is an unused constant with the operand's value. The other is an operand that is larger than the
// size it stands for, and names a constant that was made for later code: compilers number them as they go.
func (p *Program) suspectArraySizes() []machine.Finding {
	var pushed, sizes [TableSize]bool
	for _, in := range p.code {
		if in.Op == PushIntegerConstant {
			pushed[in.Operand] = true
		} else if in.Op.isGlobalArray() {
			sizes[in.Operand] = true
		}
	}
	unused := map[int]bool{} // by value
	for i, value := range p.integers {
		if !pushed[i] && !sizes[i] {
			unused[int(value)] = true
		}
	}
	var findings []machine.Finding
	next := 0 // the index that a new constant would get
	for i := range p.code {
		in := &p.code[i]
		if !in.Op.takesIntegerConstant() {
			continue
		}
		size := int(p.integers[in.Operand])
		borrowed := pushed[in.Operand] && in.Operand > next && size < in.Operand
		if in.Op.isGlobalArray() && !p.compiled && (borrowed || unused[in.Operand] && pushed[in.Operand] && size != in.Operand) {
			findings = append(findings, machine.Finding{Warning: true, Offset: in.offset,
				Message: fmt.Sprintf("this array gets the size %d; %s", size, sizeForIndex(in))})
		} else {
			next = max(next, in.Operand+1)
		}
	}
	return findings
}
