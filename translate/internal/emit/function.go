package emit

import (
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// function is the state of one function being written. Its slices go by the ID of a block or a value.
type function struct {
	*program
	*ir.Func
	layout
	cutting

	edge       []int // a jumping block's place among its successor's predecessors
	uses       []int32
	folded     []bool
	locals     *scope
	variables  []*variable
	variableOf []*variable
	levels     int // of depth that its frame counts for

	part       *part    // the Go function at hand
	bareReturn jen.Code // the last one written; at the very end it can go
}

func (p *program) function(source *ir.Func) []jen.Code {
	cut := cost(source.Blocks...) > 2*p.PartSize
	prepare(source, cut, p.PartSize)
	f := &function{program: p, Func: source, locals: newScope(hidesSomething, receiver), edge: make([]int, source.BlockIDs())}
	for _, b := range f.Blocks {
		for i, pred := range b.Preds {
			f.edge[pred.ID] = i
		}
	}
	if p.takesDepth[source] {
		f.locals.claim(depthName)
	}
	f.analyse()
	if cut {
		f.cut()
	}
	f.placeBlocks()
	f.findFolds()
	f.assignVariables()
	f.levels = f.frameLevels()
	if cut {
		return f.inParts()
	}
	f.part = &part{blocks: f.Blocks}
	var body code
	f.block(&body, f.Entry(), nil, 0)
	f.nameLabels()
	if body[len(body)-1] == f.bareReturn {
		body = body[:len(body)-1]
	}
	return []jen.Code{f.declaration(append(code{f.declare(f.part.used), f.nilCheck()}, body...))}
}

// nilCheck has Go test the receiver once, where it would otherwise do so in a loop.
func (f *function) nilCheck() jen.Code {
	usesInstance := func(v *ir.Value) bool { return v.Global != nil || v.Op.IsAccess() && v.Args[0].Op == ir.OpFixed }
	for _, b := range f.part.blocks {
		if f.loops.Of(b) != nil && slices.ContainsFunc(b.Values, usesInstance) {
			return jen.Id("_").Op("=").Add(consoleAddress()).Comment("tests m for nil once, outside the loops")
		}
	}
	return jen.Null()
}

// declaration wraps a body in the function's comment, signature and check of depth.
func (f *function) declaration(body code) jen.Code {
	var params []jen.Code
	for _, param := range f.Params {
		params = append(params, jen.Id(f.variableOf[param.ID].name).Add(f.goType(param.Type)))
	}
	if f.takesDepth[f.Func] {
		params = append(params, jen.Id(depthName).Int32())
	}
	if f.calls.Recursive[f.Func] {
		body = append(code{f.checkDepth(jen.Id(depthName), f.At)}, body...)
	}
	name := f.funcNames[f.Func]
	heading := comment(name + " " + printable(f.Doc))
	if len(f.Inlined) > 0 {
		names := make([]string, len(f.Inlined))
		for i, inlined := range f.Inlined {
			if names[i] = inComment(inlined); inlined == f.Name {
				names[i] = "itself"
			}
		}
		heading.Add(comment("It holds inlined copies of " + strings.Join(names, ", ") + "."))
	}
	if f.underRecursion[f.Func] && f.hasBulkyFrame() {
		heading.Add(comment("//", "//go:noinline"))
	}
	if line := f.Places.LineAt(f.At); f.LinePath != "" && line > 0 {
		heading.Comment("//").Line().Comment(lineDirective(f.LinePath, line)).Line()
	}
	return heading.Add(f.methodNamed(name)).Params(params...).Add(f.goType(f.Result)).Block(body...)
}

func (f *function) methodNamed(name string) *jen.Statement {
	return jen.Func().Params(jen.Id(receiver).Op("*").Id(instanceName)).Id(name)
}

// declare declares variables ahead of all code, since a goto may not jump over a declaration.
func (f *function) declare(variables []*variable) jen.Code {
	type group struct {
		t     jen.Code
		names []jen.Code
	}
	const namesPerLine = 12
	var groups []*group
	open := map[ir.Type]*group{}
	for _, v := range variables {
		g := open[v.t]
		switch {
		case v.isParam && f.parts == nil:
			continue
		case v.isArray:
			g = &group{t: f.typeOf(v)}
			groups = append(groups, g)
		case g == nil || len(g.names) == namesPerLine:
			g = &group{t: f.typeOf(v)}
			open[v.t], groups = g, append(groups, g)
		}
		g.names = append(g.names, jen.Id(v.name))
	}
	declarations := jen.Null()
	for _, g := range groups {
		declarations.Var().List(g.names...).Add(g.t).Line()
	}
	return declarations
}

// ref refers to the variable that holds a value.
func (f *function) ref(v *ir.Value) *jen.Statement {
	held := f.variableOf[v.ID]
	if held.isArray && f.parts != nil {
		return jen.Id(frameName).Dot(held.name)
	}
	if held.usedIn != f.part {
		held.usedIn, f.part.used = f.part, append(f.part.used, held)
	}
	return jen.Id(held.name)
}
