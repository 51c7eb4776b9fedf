// This file takes one function through the steps from IR to Go, and writes its heading.

package emit

import (
	"slices"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// function is the state of one function being written. Its slices are indexed by the ID of a block or a value.
type function struct {
	*program
	*ir.Func
	folding
	allocation
	flowGraph
	layout
	cutting

	levels int   // of depth that its frame counts for
	part   *part // the Go function being written
}

// function returns the declarations for one function of the program: a method, and more if it is cut into parts.
func (p *program) function(source *ir.Func) code {
	f := &function{program: p, Func: source}
	p.mentioned = map[string]bool{}
	tooLarge := f.isTooLarge()
	f.prepare(tooLarge)
	f.findFolds()
	f.assignVariables()
	temporaries := f.temporaryBytes()
	f.leaveSSA()
	f.findLoops()
	if tooLarge {
		f.cut()
	}
	f.levels = f.frameLevels(temporaries)

	var declarations code
	f.part = &part{blocks: f.Blocks}
	switch {
	case tooLarge:
		declarations = f.inParts()
	case f.Structured:
		declarations = code{f.declaration(f.structuredBody())}
	default:
		declarations = code{f.declaration(f.bodyWithGotos())}
	}
	f.nameVariables()
	return declarations
}

// declaration wraps a body in the function's comment, signature and check of depth.
func (f *function) declaration(body code) jen.Code {
	var params []jen.Code
	for i, param := range f.Params {
		declared := f.variableOf[param.ID].id()
		sharesType := f.Structured && i+1 < len(f.Params) && f.Params[i+1].Type == param.Type
		if !sharesType {
			declared.Add(f.goType(param.Type))
		}
		params = append(params, declared)
	}
	if f.takesDepth[f.Func] {
		params = append(params, jen.Id(depthName).Int32())
	}
	if f.calls.Recursive[f.Func] {
		body = slices.Insert(body, 0, f.checkDepth(jen.Id(depthName), f.At))
	}
	return f.heading().Add(methodNamed(f.funcNames[f.Func])).Params(params...).Add(f.goType(f.Result)).Block(body...)
}

// heading returns the function's comment, and the directives that precede it.
func (f *function) heading() *jen.Statement {
	name := f.funcNames[f.Func]
	heading := comment(name + " " + printable(f.Doc))
	// The program's own name for the function is worth giving only if Go's differs.
	if f.Source != "" && f.Source != name {
		heading.Add(comment("The program calls it " + printable(f.Source) + "."))
	}
	if len(f.Inlined) > 0 {
		heading.Add(comment("It holds inlined copies of " + f.inlinedNames() + "."))
	}
	var directives []string
	if f.underRecursion[f.Func] && f.hasBulkyFrame() {
		directives = append(directives, "//go:noinline")
	}
	if directive := f.lineDirectiveAt(f.At); directive != "" {
		directives = append(directives, directive)
	}
	if len(directives) > 0 {
		heading.Add(comment("//"), comment(directives...))
	}
	return heading
}

func (f *function) inlinedNames() string {
	names := make([]string, len(f.Inlined))
	for i, inlined := range f.Inlined {
		names[i] = inComment(inlined)
		if inlined == f.Name {
			names[i] = "itself"
		}
	}
	return strings.Join(names, ", ")
}

func methodNamed(name string) *jen.Statement {
	return jen.Func().Params(jen.Id(receiver).Op("*").Id(instanceName)).Id(name)
}

// code is a list of statements or of declarations.
type code []jen.Code

func (c *code) add(more ...jen.Code) { *c = append(*c, more...) }

// addAt adds a statement that comes from the instruction at an offset.
func (f *function) addAt(out *code, at int, statement jen.Code) {
	if directive := f.lineDirectiveAt(at); directive != "" {
		out.add(jen.Comment(directive))
	}
	out.add(statement)
}

// lineDirectiveAt returns the //line directive for an offset, or "" if none is wanted or known.
func (f *function) lineDirectiveAt(at int) string {
	if f.FindOffsets && at > 0 { // Code that comes from no instruction has offset 0.
		return offsetMark + strconv.Itoa(at)
	}
	if f.LinePath == "" {
		return ""
	}
	line := f.Places.LineAt(at)
	if line == 0 {
		return ""
	}
	return lineDirective(f.LinePath, line)
}
