// This file writes the struct that holds the state of a run, names its members, and writes the map from offsets to lines.

package emit

import (
	"cmp"
	"go/token"
	"maps"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

// findComponents finds the parts of the runtime that the instance needs as fields, and drops the globals that nothing uses.
func (p *program) findComponents() {
	p.components = map[*ir.Component]bool{ir.Console: true}
	if p.Package != "" {
		p.components[ir.Interrupt] = true
	}
	used := map[*ir.Global]bool{}
	note := func(v *ir.Value) {
		switch {
		case v.Global != nil:
			used[v.Global] = true
			p.components[v.Global.Owner] = true
		case v.Op == ir.OpMakeArray || v.Op == ir.OpDeleteArray:
			p.components[ir.Heap] = true
		case v.Op == ir.OpIntrinsic:
			p.components[v.Aux.Intrinsic.Owner] = true
		case v.Op == ir.OpComponent:
			p.components[v.Aux.Component] = true
		}
	}
	for v := range p.Values {
		note(v)
		for _, arg := range v.Args {
			note(arg)
		}
	}
	delete(p.components, nil)
	p.Globals = slices.DeleteFunc(p.Globals, func(g *ir.Global) bool { return !used[g] || g.Owner != nil })
}

func (p *program) sortedComponents() []*ir.Component {
	return slices.SortedFunc(maps.Keys(p.components), func(a, b *ir.Component) int { return cmp.Compare(a.Field, b.Field) })
}

// nameMembers names the fields and methods of the instance, which share one scope.
func (p *program) nameMembers() {
	p.topLevel = newScope(library().declares, instanceName, placesName)
	p.members = newScope(token.IsKeyword)
	if p.Package != "" {
		p.members.claim(callName)
	}
	for c := range p.components {
		p.members.claim(c.Field)
	}
	p.funcNames, p.fieldNames = map[*ir.Func]string{}, map[*ir.Global]string{}
	for _, f := range p.Funcs {
		wish := unexported(identifier(f.Name))
		if f.Exported {
			wish = "enter" + exported(wish)
		}
		p.funcNames[f] = p.members.claim(wish)
	}
	// An array in the instance may share its name with the global that refers to it. The array keeps it.
	arrays := map[string]bool{}
	for _, g := range p.Globals {
		arrays[g.Name] = arrays[g.Name] || g.Type.IsSlice()
	}
	for _, g := range p.Globals {
		wish := g.Name
		if g.Type == ir.Array && arrays[wish] {
			wish += "Ref"
		}
		p.fieldNames[g] = p.members.claim(wish)
	}
}

func (p *program) global(g *ir.Global) *jen.Statement {
	if g.Owner != nil {
		return jen.Id(receiver).Dot(g.Owner.Field).Dot(g.Name)
	}
	return jen.Id(receiver).Dot(p.fieldNames[g])
}

// instanceType declares the state of a run. Go scans a struct up to its last pointer, so the arrays come last.
func (p *program) instanceType() jen.Code {
	return jen.Comment(instanceName + " is the state of one run.").Line().
		Type().Id(instanceName).StructFunc(func(fields *jen.Group) {
		for _, g := range p.Globals {
			if !g.Type.IsSlice() {
				fields.Id(p.fieldNames[g]).Add(p.goType(g.Type))
			}
		}
		for _, c := range p.sortedComponents() {
			fields.Id(c.Field).Add(p.runtime(c.Type))
		}
		for _, g := range p.Globals {
			if g.Type.IsSlice() {
				fields.Id(p.fieldNames[g]).Index(jen.Lit(g.Length)).Add(p.goType(g.Type.Elem()))
			}
		}
	})
}

// sourceMap declares the function that gives the place of each instruction that may trap.
func (p *program) sourceMap() jen.Code {
	var functions, lines []jen.Code
	function, line := "", 0
	if p.AllPlaces {
		for _, start := range p.Places.Lines {
			p.sites[start.Offset] = true
		}
	}
	for _, at := range slices.Sorted(maps.Keys(p.sites)) {
		if name := p.Places.FunctionAt(at); name != function {
			function = name
			functions = append(functions, jen.Values(jen.Lit(at), jen.Lit(name)))
		}
		if number := p.Places.LineAt(at); number != line {
			line = number
			lines = append(lines, jen.Values(jen.Lit(at), jen.Lit(number)))
		}
	}
	fields := jen.Dict{}
	if len(functions) > 0 {
		fields[jen.Id("Functions")] = jen.Index().Add(p.runtime("FunctionStart"), rows(functions, 4))
	}
	if len(lines) > 0 {
		fields[jen.Id("File")] = jen.Lit(p.Places.File)
		fields[jen.Id("Lines")] = jen.Index().Add(p.runtime("LineStart"), rows(lines, 8))
	}
	if p.Places.Hint != "" {
		fields[jen.Id("Hint")] = jen.Lit(p.Places.Hint)
	}
	return jen.Comment(placesName + " tells where in the program an offset lies.").Line().
		Func().Id(placesName).Params().Add(p.runtime("SourceMap")).
		Block(jen.Return(p.runtime("SourceMap").Values(fields)))
}

// rows writes the items of a composite literal, a given number to the line.
func rows(items []jen.Code, width int) jen.Code {
	if len(items) <= width {
		return jen.Values(items...)
	}
	return jen.BlockFunc(func(g *jen.Group) {
		for row := range slices.Chunk(items, width) {
			g.List(row...).Op(",")
		}
	})
}
