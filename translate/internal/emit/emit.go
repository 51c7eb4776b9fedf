// Package emit writes a program in package ir's form as one file of Go.
//
// The state of a run is a struct, and each function a method of it. After the
// program's functions come its entry points, and then the declarations of
// package runtime that it uses.
//
// A function goes through these steps, which function.go runs:
//
//	prepare.go     reshapes the IR to suit Go, with debris.go, and for structured Go readable.go, checks.go and globals.go
//	folding.go     decides which values are written inside the expression that uses them
//	variables.go   gives the other values variables, with liveness.go
//	flow.go        turns phis into moves and drops empty blocks; condition.go recovers && and ||
//	frame.go       estimates the Go frame, which depth.go charges to the depth of calls
//
// Its body is then written in one of three ways, all of which use statement.go and expression.go:
//
//	gotos.go       with labels and gotos, as layout.go places them; this is the default
//	structure.go   as a tree of if and for (tree.go, loops.go, declarations.go), if [Options.Structured] is set
//	parts.go       as several Go functions, if it is very large
//
// At -O2 there is a second file, which package vector writes; kernels.go joins the two.
package emit

import (
	"bytes"
	"cmp"
	"fmt"
	"go/format"
	"maps"
	"slices"
	"strconv"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// Options says what to write.
type Options struct {
	Source  string // the name of the program's file, for the heading
	Package string // the name of an importable package; empty for a main program

	// Structured asks for Go that is meant to be read: for loops in place of gotos,
	// variables declared where they are first needed, and checks as brief calls.
	Structured bool

	// LinePath, if set, is the source file to name in //line directives. GoFile is then the output's own name.
	LinePath, GoFile string
	// FindOffsets asks for [Files.Offsets]. LinePath must then be empty.
	FindOffsets bool

	// PartSize, if it is not 0, replaces the size of the parts into which large functions are cut. Tests make it small.
	PartSize int
}

// program is the state of one file being written.
type program struct {
	*ir.Program
	Options
	calls *ir.CallGraph

	members    *scope // the fields and methods of the instance
	topLevel   *scope
	funcNames  map[*ir.Func]string
	fieldNames map[*ir.Global]string
	takesDepth map[*ir.Func]bool
	// underRecursion holds the recursive functions, and all that they may call.
	underRecursion map[*ir.Func]bool

	// What the code written so far refers to.
	components map[*ir.Component]bool
	support    map[string]bool
	imports    map[string]bool
	sites      map[int]bool
	kernels    []*ir.Kernel
	// mentioned holds the outer names that the function at hand refers to, which its variables must not hide.
	mentioned map[string]bool
}

// Files is the source of a program.
type Files struct {
	Main    []byte // it builds alone
	Vectors []byte // the kernels, or nil if the program has none
	Offsets []int  // for each line of Main, the offset of the instruction behind it, or -1
}

// Go returns the source of the program. It changes the program.
func Go(source *ir.Program, options Options) (Files, error) {
	p := &program{
		Program: source, Options: options, calls: source.CallGraph(),
		support: map[string]bool{}, imports: map[string]bool{}, sites: map[int]bool{}, mentioned: map[string]bool{},
	}
	p.PartSize = cmp.Or(p.PartSize, defaultPartSize)
	if p.Structured {
		dropUnreadReferences(source)
	}
	p.findComponents()
	p.nameMembers()
	p.findDepthTakers()

	var declarations []jen.Code
	if p.Structured {
		declarations = append(declarations, comment(readingNote...))
	}
	for _, f := range p.Funcs {
		if !p.isEmptySetup(f) {
			declarations = append(declarations, p.function(f)...)
		}
	}
	if p.LinePath != "" {
		declarations = append(declarations, jen.Comment(ownLines))
	}
	vectors, kernelTable, err := p.kernelFile()
	if err != nil {
		return Files{}, err
	}
	declarations = append(declarations, kernelTable...)
	declarations = append(declarations, p.instanceType())
	declarations = append(declarations, p.entryPoints()...)
	declarations = append(declarations, p.sourceMap())
	support := library().extract(p.support, p.imports)

	var text bytes.Buffer
	if err := p.file(declarations).Render(&text); err != nil {
		return Files{}, fmt.Errorf("rendering Go: %w", err)
	}
	text.WriteString("\n// The rest is the part of m2go's runtime that the program uses.\n\n" + support)
	formatted, err := format.Source(text.Bytes())
	if err != nil {
		return Files{}, fmt.Errorf("formatting Go: %w", err)
	}
	files := Files{Main: p.resumeOwnLines(formatted), Vectors: vectors}
	if p.FindOffsets {
		files.Main, files.Offsets = takeOffsets(files.Main)
	}
	return files, nil
}

// readingNote explains what a reader of structured Go will not find in the program.
var readingNote = []string{
	"m holds the program's globals, and its input and output. A call that may trap ends",
	"with the offset of its instruction in the byte code, as in checked(i, length, offset).",
}

func (p *program) packageName() string { return cmp.Or(p.Package, "main") }

func (p *program) generatedNote() string {
	return fmt.Sprintf("// Code generated by m2go from %s. DO NOT EDIT.", inComment(p.Source))
}

func (p *program) file(declarations []jen.Code) *jen.File {
	file := jen.NewFile(p.packageName())
	if p.Package != "" {
		file.PackageComment(fmt.Sprintf("Package %s runs the program %s.", p.Package, inComment(p.Source)))
	}
	file.NoFormat = true // the runtime is yet to be added
	file.HeaderComment(p.generatedNote() + "\n\n//go:build go1.22")
	file.Id("import").DefsFunc(func(g *jen.Group) {
		for _, path := range slices.Sorted(maps.Keys(p.imports)) {
			g.Lit(path)
		}
	})
	for _, declaration := range declarations {
		file.Line().Add(declaration)
	}
	return file
}

// ownLines marks where //line directives must point at the output again. Its line is known only after formatting.
const ownLines = "//line :1"

// resumeOwnLines replaces the mark by a directive for the line after it.
func (p *program) resumeOwnLines(text []byte) []byte {
	before, after, found := bytes.Cut(text, []byte("\n"+ownLines+"\n"))
	if !found {
		return text
	}
	line := bytes.Count(before, []byte("\n")) + 3
	return slices.Concat(before, []byte("\n"+lineDirective(p.GoFile, line)+"\n"), after)
}

func lineDirective(path string, line int) string {
	return "//line " + printable(path) + ":" + strconv.Itoa(line)
}

// runtime refers to a declaration of package runtime.
func (p *program) runtime(name string) *jen.Statement {
	p.support[name] = true
	return p.mention(library().outputName(name))
}

// builtin refers to one of Go's built-in functions.
func (p *program) builtin(name string) *jen.Statement { return p.mention(name) }

func (p *program) mention(name string) *jen.Statement {
	p.mentioned[name] = true
	return jen.Id(name)
}

// std refers to a declaration of the standard library.
func (p *program) std(path, name string) *jen.Statement {
	p.imports[path] = true
	return p.mention(path).Dot(name)
}

// method refers to a method of a component.
func (p *program) method(c *ir.Component, name string) *jen.Statement {
	p.support[c.Type+"."+name] = true
	return jen.Id(receiver).Dot(c.Field).Dot(name)
}

// site returns the offset of an instruction that may trap, and notes it for the source map.
func (p *program) site(at int) jen.Code {
	p.sites[at] = true
	return jen.Lit(at)
}

func (p *program) goType(t ir.Type) *jen.Statement {
	switch {
	case t == ir.Void:
		return jen.Null()
	case t == ir.Array:
		return jen.Op("*").Add(p.runtime("Array"))
	case t.IsSlice():
		return jen.Index().Add(p.goType(t.Elem()))
	}
	return jen.Id([...]string{
		ir.Bool: "bool", ir.I32: "int32", ir.U32: "uint32", ir.I64: "int64", ir.Int: "int", ir.F32: "float32", ir.F64: "float64",
	}[t])
}
