package m

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/m2go/m2go/translate/internal/source"
)

// TableSize is the number of constants of each type, of labels, and of words that one byte can address.
const TableSize = 256

var (
	// leadingReal matches as much of a text as C's atof reads of a decimal number.
	leadingReal = regexp.MustCompile(`(?i)^[\s\v]*([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf|nan))`)
	// A hexadecimal number is refused, or it would pass for 0 with a suffix.
	hexadecimalReal = regexp.MustCompile(`(?i)^[\s\v]*[-+]?0x\.?[\da-f]`)
)

type linker struct {
	*Program
	report *source.Report
	named  map[string]*function
	names  []string // sorted, once a suggestion needs them
}

func (l *linker) fail(in *Instruction, message string) {
	if !in.unreadable {
		l.report.At(in.Line, in.offset, message)
	}
}

func (in *Instruction) place() string {
	if in.Line > 0 {
		return "line " + strconv.Itoa(in.Line)
	}
	return "offset " + strconv.Itoa(in.offset)
}

// link sorts the code into its sections, and resolves every name and number.
func (p *Program) link(report *source.Report) {
	l := &linker{Program: p, report: report, named: map[string]*function{}}
	p.globalAt = map[int]*global{}
	if !slices.ContainsFunc(p.code, countsWords) {
		clear(p.defs.lacks)
	}
	l.number()
	start := l.readSections()
	if start == nil {
		report.Whole("there is no MS_START to name the function that runs first; add MS_START main")
	} else {
		p.start = l.function(start)
	}
	for _, g := range p.globals {
		if g.t == arrayType && !report.Full() {
			l.checkArraySize(g.Instruction)
		}
	}
	for _, f := range p.functions {
		l.resolve(f)
	}
	if !report.Failed() {
		for _, f := range p.functions {
			f.results = p.findResults(f)
		}
	}
}

// countsWords reports whether an instruction's meaning depends on the sizes of the types.
func countsWords(in Instruction) bool {
	return in.Op.operands() >= localOperand || (in.Op == Alloc || in.Op == Dealloc || in.Op == Call) && in.Operand > 0
}

// number gives each instruction its offset.
func (l *linker) number() {
	offset := 0
	lacking := map[Opcode]bool{}
	for i := range l.code {
		in := &l.code[i]
		in.offset, offset = offset, offset+in.size()
		l.compiled = l.compiled || in.Signature != nil
		if l.defs.numberOf[in.Op] == undefined && !lacking[in.Op] {
			lacking[in.Op] = true
			l.fail(in, fmt.Sprintf("%s does not define %s", l.defs.file.Name, in.Op))
		}
	}
}

// readSections returns the MS_START.
func (l *linker) readSections() (start *Instruction) {
	var open *function
	first := 0
	for i := range l.code {
		in := &l.code[i]
		if problem := misplaced(in.Op, open != nil); problem != "" {
			l.fail(in, problem)
		}
		if open != nil && in.Op.isSection() && (in.Op == End || in.Op == BeginFunction) {
			open.body, open = l.code[first:i+1], nil
		}
		switch in.Op {
		case Start:
			if start != nil {
				l.fail(in, "this is a second MS_START; the first is at "+start.place())
			}
			start = in
		case IntegerConstant:
			l.integers = append(l.integers, l.integer(in))
		case RealConstant:
			l.reals = append(l.reals, l.real(in))
		case IntegerGlobal, RealGlobal, IntegerArrayGlobal, RealArrayGlobal:
			l.addGlobal(in)
		case BeginFunction:
			open, first = &function{Instruction: *in}, i+1
			if earlier := l.named[in.Text]; earlier != nil {
				l.fail(in, fmt.Sprintf("function %s is defined twice; the first is at %s", spell(in.Text), earlier.place()))
			}
			l.named[in.Text], l.functions = open, append(l.functions, open)
		}
	}
	if open != nil {
		l.fail(&open.Instruction, "function "+spell(open.Text)+" lacks its MS_END")
		open.body = l.code[first:]
	}
	return start
}

func (l *linker) integer(in *Instruction) int32 {
	n, err := strconv.ParseInt(in.Text, 10, 32)
	switch {
	case errors.Is(err, strconv.ErrRange):
		l.fail(in, "the integer constant "+source.Quote(in.Text)+" does not fit in 32 bits")
	case err != nil:
		l.fail(in, "the integer constant "+source.Quote(in.Text)+" is not a decimal integer"+source.OddCharacter(in.Text))
	case len(l.integers) == TableSize:
		l.fail(in, "this is integer constant number 257; the table holds 256")
	}
	return int32(n)
}

func (l *linker) real(in *Instruction) float64 {
	match := leadingReal.FindStringSubmatch(in.Text)
	if match == nil || hexadecimalReal.MatchString(in.Text) {
		l.fail(in, "the real constant "+source.Quote(in.Text)+" is not a decimal number"+source.OddCharacter(in.Text))
		return 0
	}
	if len(l.reals) == TableSize {
		l.fail(in, "this is real constant number 257; the table holds 256")
	}
	if strings.HasSuffix(strings.ToLower(match[1]), "nan") {
		return math.NaN() // Go reads no sign before it, and M cannot show one
	}
	x, _ := strconv.ParseFloat(match[1], 64) // beyond the range it is infinite, as with atof
	return x
}

func (l *linker) addGlobal(in *Instruction) {
	g := &global{Instruction: in, t: arrayType}
	switch in.Op {
	case IntegerGlobal:
		g.t = integerType
	case RealGlobal:
		g.t = realType
	}
	if n := len(l.globals); n > 0 {
		g.word = l.globals[n-1].word + l.defs.size(l.globals[n-1].t)
	}
	l.needSize(in, g.t)
	l.globals, l.globalAt[g.word] = append(l.globals, g), g
}

func (l *linker) needSize(in *Instruction, t valueType) {
	if name := sizeName(t); l.defs.lacks[name] {
		delete(l.defs.lacks, name) // once is enough
		l.fail(in, fmt.Sprintf("%s does not define %s", l.defs.file.Name, name))
	}
}

func (l *linker) function(in *Instruction) *function {
	f := l.named[in.Text]
	if f == nil && !l.report.Full() {
		if l.names == nil {
			l.names = slices.Sorted(maps.Keys(l.named))
		}
		mend := map[string]string{"input": "; M has no library, so use M_READ_INTEGER",
			"output": "; M has no library, so use M_WRITE_INTEGER"}[in.Text]
		l.fail(in, "function "+spell(in.Text)+" is not defined"+cmp.Or(mend, source.Suggest(in.Text, slices.Values(l.names))))
	}
	return f
}

func (l *linker) hasConstant(in *Instruction, kind string, count int) bool {
	if in.Operand >= count {
		l.fail(in, fmt.Sprintf("there is no %s constant %d; the program defines %d with MS_%s_CONSTANT, numbered from 0",
			kind, in.Operand, count, strings.ToUpper(kind)))
	}
	return in.Operand < count
}

func (l *linker) checkArraySize(in *Instruction) {
	switch {
	case in.Operand >= len(l.integers) && !in.unreadable && l.missingConstantSeemsSize(in):
		l.fail(in, fmt.Sprintf("there is no integer constant %d; %s", in.Operand, sizeForIndex(in)))
	case l.hasConstant(in, "integer", len(l.integers)) && l.integers[in.Operand] < 0:
		l.fail(in, fmt.Sprintf("the size of this global array, constant %d, is negative (%d)", in.Operand, l.integers[in.Operand]))
	}
}

// findLabels returns the index in a function's body of each label.
func (l *linker) findLabels(f *function) map[int]int {
	labels := map[int]int{}
	var repeated []*Instruction
	for i := range f.body {
		in := &f.body[i]
		if in.Op != Label {
			continue
		}
		_, defined := labels[in.Operand]
		if defined {
			repeated = append(repeated, in)
		} else {
			labels[in.Operand] = i
		}
	}
	advice := ""
	if len(repeated) > 0 && goAllRound(labels) {
		repeated, advice = repeated[:1], "; "+labelsWrapped
	}
	for _, in := range repeated {
		l.fail(in, fmt.Sprintf("label %d is defined twice in %s; the first is at %s%s",
			in.Operand, spell(f.Text), f.body[labels[in.Operand]].place(), advice))
	}
	return labels
}

func (l *linker) resolve(f *function) {
	labels := l.findLabels(f)
	for i := range f.body {
		in := &f.body[i]
		if len(l.defs.lacks) > 0 {
			for _, t := range opcodes[in.Op].pops + opcodes[in.Op].pushes {
				l.needSize(in, valueType(t))
			}
		}
		switch {
		case in.Op == Call:
			in.callee = l.function(in)
		case in.Op == PushIntegerConstant:
			l.hasConstant(in, "integer", len(l.integers))
		case in.Op == PushRealConstant:
			l.hasConstant(in, "real", len(l.reals))
		case in.Op.operands() == globalOperand:
			l.checkGlobal(in)
		case in.Op.operands() == labelOperand:
			var defined bool
			in.target, defined = labels[in.Operand]
			if !defined {
				l.fail(in, fmt.Sprintf("label %d is not defined in %s; labels belong to their function",
					in.Operand, spell(f.Text)))
			}
		}
	}
}

func (l *linker) checkGlobal(in *Instruction) {
	switch g := l.globalAt[in.Operand]; {
	case g == nil:
		l.fail(in, fmt.Sprintf("%s: no global starts at word %d; the program has %s, addressed by word from 0%s",
			in.Op, in.Operand, source.Count(len(l.globals), "global"), l.sizesOfGlobals()))
	case g.t != in.Op.variableType():
		l.fail(in, fmt.Sprintf("%s wants %s, but the global at word %d is %s (%s)",
			in.Op, in.Op.variableType(), in.Operand, g.t, g.place()))
	}
}

// sizesOfGlobals returns the end of a message, with the sizes that a compiler may have counted wrongly.
func (l *linker) sizesOfGlobals() string {
	has := func(t valueType) bool {
		return slices.ContainsFunc(l.globals, func(g *global) bool { return g.t == t })
	}
	text := ""
	if has(realType) {
		text += "; a real takes " + source.Count(l.defs.size(realType), "word")
	}
	if has(arrayType) {
		text += "; an array takes " + source.Count(l.defs.size(arrayType), "word") + ", whatever its length"
	}
	return text
}
