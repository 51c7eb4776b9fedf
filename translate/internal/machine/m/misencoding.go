package m

// A compiler that encodes its output wrongly does so throughout, and the faults that follow lie far from the cause:
// a name without its zero byte swallows the code up to the next zero. So a faulty file is read again in each
// of the wrong encodings that compilers use. The one that makes it sound is the cause.

import (
	"cmp"
	"maps"
	"slices"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// encoding is a way to write instructions as bytes. The zero value is the right one.
type encoding struct {
	opcodes  numberForm
	operands numberForm
	only     []Opcode // if not nil, the operands of the others are written rightly
	greedy   bool     // an operand takes as many digits as it can, in place of as few

	count           countPlace
	unended         []Opcode // their text never has its zero byte
	someUnended     bool     // any text may lack it
	binaryConstants bool
}

// numberForm is how an opcode or an operand is written.
type numberForm uint8

const (
	oneByte numberForm = iota
	digits
	twoBytes
	fourBytes
)

// countPlace is where M_CALL has its count of parameter words.
type countPlace uint8

const (
	beforeName countPlace = iota
	afterName
	nowhere
)

// digitOperands are the wrong encodings whose files may load all the same, since a digit is a byte like any other.
var digitOperands = []encoding{
	{operands: digits},
	{operands: digits, only: []Opcode{Call}},
	{operands: digits, only: []Opcode{PushInteger}},
	{operands: digits, only: []Opcode{PushInteger}, greedy: true},
	{operands: digits, only: []Opcode{FetchLocalInteger, FetchLocalReal, FetchLocalArray, StoreLocalInteger, StoreLocalReal, StoreLocalArray}},
	{operands: digits, only: []Opcode{Label, Goto, GotoIfZero, GotoIfNotZero, GotoIfPositive, GotoIfNotPositive,
		GotoIfNegative, GotoIfNotNegative, GotoIfFailed, GotoIfEOF}},
}

var wrongEncodings = slices.Concat(digitOperands, unendedTexts(), []encoding{
	{someUnended: true},
	{count: nowhere},
	{count: afterName},
	{opcodes: digits},
	{opcodes: digits, operands: digits},
	{operands: twoBytes},
	{operands: fourBytes},
	{opcodes: fourBytes},
	{opcodes: fourBytes, operands: fourBytes},
	{binaryConstants: true},
})

// unendedTexts returns an encoding for each set of the places where a compiler writes text.
func unendedTexts() []encoding {
	encodings := []encoding{{}}
	for _, place := range [][]Opcode{{Start}, {BeginFunction}, {Call}, {IntegerConstant, RealConstant}} {
		for _, without := range encodings {
			encodings = append(encodings, encoding{unended: slices.Concat(without.unended, place)})
		}
	}
	return encodings[1:]
}

// slip is a place where a file departs from the right encoding.
type slip struct {
	offset  int
	message string
}

// maxReread bounds the time that is spent on guesses. A student's program is a few kilobytes.
const maxReread = 128 << 10

// findMisencoding returns the first slip in a refused file, or nil if no wrong encoding explains the file.
func findMisencoding(file *source.File, defs *Defs) *slip {
	data := withoutHeader(file.Data)
	if len(data) > maxReread {
		return nil
	}
	namesWereSound := namesResolve(decode(&source.Report{File: file}, defs))
	// The program may have another fault too, and numbers that run together may be cut at the wrong place.
	// So if no encoding makes it sound, one that makes it load will do, or even one that only makes it readable.
	var loads, readable *slip
	for _, e := range wrongEncodings {
		r := reread(data, defs, e)
		if r.slips == 0 {
			continue
		}
		meant := relink(file, defs, r.code)
		switch {
		case meant != nil && !machine.HasFault(meant):
			return r.first
		case meant != nil:
			loads = cmp.Or(loads, r.first)
		case r.isPervasive(e), !namesWereSound && namesResolve(r.code):
			readable = cmp.Or(readable, r.first)
		}
	}
	return cmp.Or(loads, readable)
}

// suspectDigits warns if a program that loads seems to have digits for operands.
func (p *Program) suspectDigits() []machine.Finding {
	data := withoutHeader(p.file.Data)
	if len(data) > maxReread {
		return nil
	}
	// A sound program may well push the codes of digits, but hardly has 48 or more for every other operand too.
	hasOtherOperands := slices.ContainsFunc(p.code, func(in Instruction) bool {
		return in.Op.operands().hasByte() && in.Op != PushInteger
	})
	for _, e := range digitOperands {
		r := reread(data, p.defs, e)
		if r.slips == 0 {
			continue
		}
		meant := relink(p.file, p.defs, r.code)
		isSound := meant != nil && !machine.HasFault(meant)
		isThroughout := e.only == nil && hasOtherOperands && (isSound || r.isPervasive(e))
		explainsAFault := (isSound || r.slips >= manySlips) && machine.HasFault(p)
		if isThroughout || explainsAFault {
			return []machine.Finding{{Warning: true, Offset: r.first.offset, Message: r.first.message}}
		}
	}
	return nil
}

// manySlips are too many to have one wrong form by chance.
const manySlips = 4

// isPervasive reports whether all opcodes or all operands have a wrong form, and are many.
func (r reading) isPervasive(e encoding) bool {
	return (e.opcodes != oneByte || e.operands != oneByte) && e.only == nil && r.slips >= manySlips
}

// relink returns the program that instructions make, or nil if it is refused.
func relink(file *source.File, defs *Defs, code []Instruction) *Program {
	fresh := *defs
	fresh.lacks = maps.Clone(defs.lacks) // linking changes it
	p, err := load(file, &fresh, func(*source.Report, *Defs) []Instruction { return code })
	if err != nil {
		return nil
	}
	return p
}

// namesResolve reports whether code has a start, and defines every function that it names.
func namesResolve(code []Instruction) bool {
	defined := map[string]bool{}
	hasStart := false
	for _, in := range code {
		hasStart = hasStart || in.Op == Start
		if in.Op == BeginFunction {
			defined[in.Text] = true
		}
	}
	return hasStart && !slices.ContainsFunc(code, func(in Instruction) bool {
		return (in.Op == Start || in.Op == Call) && !defined[in.Text]
	})
}
