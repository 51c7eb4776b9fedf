// Package m is M, the machine of Karl Abrahamson's compiler course.
//
// A program is a list of sections: constants, globals, functions and the name
// of the function to start with. A function's locals and operands are one stack
// of words, each of which knows its type. docs/m.md has the rules in full.
package m

import (
	"regexp"
	"sort"
	"strconv"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

var sectionLine = regexp.MustCompile(`(?im)^\s*MS_(START|FUNCTION|\w+_CONSTANT|\w+_GLOBAL)\b`)

// Formats are M's kinds of file.
var Formats = []machine.Format{
	{
		Machine: "m", Description: "M byte code", Extensions: []string{".m"},
		Looks: func(f *source.File) bool {
			code := withoutHeader(f.Data)
			return len(code) < len(f.Data) ||
				len(code) > 0 && Opcode(code[0]) >= Start && Opcode(code[0]).isSection() && !f.IsText()
		},
		Load: loadByteCode, Rows: rowsOfByteCode,
	},
	{
		Machine: "m", Description: "M assembly", Extensions: []string{".i"}, Text: true,
		Looks: func(f *source.File) bool { return sectionLine.MatchString(f.Start()) },
		Load:  func(file, defs *source.File) (machine.Program, error) { return Load(file, defs, assemble) },
	},
}

// Instruction is an instruction or a section's opening, as it stands in the file.
type Instruction struct {
	Op      Opcode
	Operand int
	Text    string // a name, or a constant as it is written

	Line int    // in the source, or 0
	Name string // the source's name for the variable that it touches or declares
	// Signature, on a BeginFunction from a compiler, is the function's parameters. It is nil if they are unknown.
	Signature []Parameter
	Role      Role // on a BeginFunction from a compiler
	// Scope, from a compiler, is the last of the locals that are in scope here.
	Scope *Local
	// Initial, on a global from a compiler, is the values other than 0 that the Launcher gives it.
	Initial []InitialValue

	unreadable bool // its operands were refused
	offset     int
	target     int       // of a jump: the index of its label in the function's body
	callee     *function // of a call
}

// Role tells the functions that a compiler adds from those of the source.
type Role uint8

const (
	// Ordinary is a function of the source.
	Ordinary Role = iota
	// Library is a function of the language's library. A written package does not export it.
	Library
	// Launcher is a start function that gives the globals their initial values in straight-line code,
	// then calls the source's own start function, and returns what that does.
	Launcher
)

// InitialValue is a value at an index, which for an integer is 0.
type InitialValue struct{ Index, Value int32 }

// Parameter is a parameter that the source declares.
type Parameter struct {
	Name    string
	IsArray bool
}

// Local is a local variable that the source declares.
type Local struct {
	Name  string
	Word  int
	Outer *Local // the one declared before it, or nil
}

// nameAt returns the name of the local at a word, among l and those before it, or "".
func (l *Local) nameAt(word int) string {
	for ; l != nil; l = l.Outer {
		if l.Word == word {
			return l.Name
		}
	}
	return ""
}

type function struct {
	Instruction               // its BeginFunction
	body        []Instruction // the last is End
	results     []valueType   // what it may return; the first is taken to be the usual
}

type global struct {
	*Instruction
	t    valueType
	word int // its offset among the globals
}

// Program is a program of M whose names and numbers have all been resolved.
type Program struct {
	file     *source.File
	defs     *Defs
	compiled bool // its lines are not those of assembly
	code     []Instruction
	warnings source.Problems // about its source

	suspicions []machine.Finding // about its encoding

	start     *function
	functions []*function
	integers  []int32
	reals     []float64
	globals   []*global
	globalAt  map[int]*global // by word
}

// Reader turns a file into instructions, and reports what it cannot.
type Reader func(report *source.Report, defs *Defs) []Instruction

// Load reads a program and resolves it.
func Load(file, defsFile *source.File, read Reader) (machine.Program, error) {
	defs, err := readDefs(defsFile)
	if err != nil {
		return nil, err
	}
	p, err := load(file, defs, read)
	if err != nil {
		return nil, err
	}
	return p, nil
}

func load(file *source.File, defs *Defs, read Reader) (*Program, error) {
	report := &source.Report{File: file}
	p := &Program{file: file, defs: defs, code: read(report, defs)}
	if p.code != nil || !report.Failed() {
		p.link(report)
	}
	if err := report.Err(); err != nil {
		return nil, err
	}
	p.warnings = report.Warnings()
	return p, nil
}

// functionAt returns the function that holds the instruction at an offset.
func (p *Program) functionAt(offset int) *function {
	next := sort.Search(len(p.functions), func(i int) bool { return p.functions[i].offset > offset })
	return p.functions[next-1]
}

// Places implements machine.Program.
func (p *Program) Places() runtime.SourceMap {
	var lines machine.Lines
	var functions []runtime.FunctionStart
	for _, in := range p.code {
		lines.Add(in.offset, in.Line)
		switch in.Op {
		case BeginFunction:
			functions = append(functions, runtime.FunctionStart{Offset: in.offset, Name: spell(in.Text)})
		case End:
			functions = append(functions, runtime.FunctionStart{Offset: in.offset + 1})
		}
	}
	places := lines.Places(p.file)
	places.Functions = functions
	return places
}

// String returns the instruction as a line of assembly.
func (in *Instruction) String() string {
	text := in.Op.String()
	if in.Op.operands().hasByte() {
		text += " " + strconv.Itoa(in.Operand)
	}
	if in.Op.operands().hasText() {
		text += " " + spell(in.Text)
	}
	return text
}
