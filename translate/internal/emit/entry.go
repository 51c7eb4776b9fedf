// This file writes the ways into a program: func main for a command, and Run, New and Instance for a package.

package emit

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/m2go/m2go/translate/internal/ir"
)

func (p *program) entryPoints() []jen.Code {
	if p.Package == "" {
		return []jen.Code{p.mainFunc()}
	}
	p.support["TrapKind"], p.support["BadJump"] = true, true // callers compare with the kinds
	declarations := []jen.Code{p.runFunc(), p.callMethod()}
	if result := p.resultComponent(); result != nil {
		declarations = append(declarations, p.runResultFunc(result))
	}
	if len(p.Exports) > 0 {
		declarations = append(declarations, p.instanceAPI()...)
	}
	return declarations
}

// isEmptySetup reports whether f is a setup function with nothing to do, which is left out.
func (p *program) isEmptySetup(f *ir.Func) bool { return f == p.Setup && f.Size() == 1 }

// enter calls a root of the program.
func (p *program) enter(f *ir.Func, args ...jen.Code) *jen.Statement {
	if p.isEmptySetup(f) {
		return jen.Null()
	}
	if p.takesDepth[f] {
		args = append(args, jen.Lit(1))
	}
	return jen.Id(receiver).Dot(p.funcNames[f]).Call(args...)
}

func (p *program) wholeProgram() jen.Code {
	return jen.Func().Params().Block(p.enter(p.Setup), p.enter(p.Main))
}

func consoleAddress() jen.Code { return jen.Op("&").Id(receiver).Dot(ir.Console.Field) }

// resultComponent returns the runtime's StartResult if the program keeps its result in one, and else nil.
func (p *program) resultComponent() *ir.Component {
	for c := range p.components {
		if c.Type == "StartResult" {
			return c
		}
	}
	return nil
}

func (p *program) mainFunc() jen.Code {
	body := code{
		jen.Id(receiver).Op(":=").New(jen.Id(instanceName)),
		p.runtime("RunProcess").Call(consoleAddress(), jen.Id(placesName), p.wholeProgram()),
	}
	if result := p.resultComponent(); result != nil {
		body.add(p.method(result, "Exit").Call())
	}
	return jen.Func().Id("main").Params().Block(body...)
}

func (p *program) contextParam() jen.Code { return jen.Id("ctx").Add(p.std("context", "Context")) }

func (p *program) streamParams() []jen.Code {
	return []jen.Code{jen.Id("stdin").Add(p.std("io", "Reader")), jen.Id("stdout").Add(p.std("io", "Writer"))}
}

func (p *program) newInstance() jen.Code {
	return jen.Id(receiver).Op(":=").New(jen.Id(instanceName)).Line().
		Add(p.method(ir.Console, "Open")).Call(jen.Id("stdin"), jen.Id("stdout"))
}

// callThrough runs a body by way of the method that callMethod declares.
func callThrough(ctx, body jen.Code) *jen.Statement {
	return jen.Id(receiver).Dot(callName).Call(ctx, body)
}

func comment(lines ...string) *jen.Statement {
	code := jen.Null()
	for _, line := range lines {
		code.Comment(line).Line()
	}
	return code
}

func (p *program) runFunc() jen.Code {
	return comment(
		"Run runs the program on the given streams, either of which may be nil. It",
		"returns a [*Trap] if the program traps, and the context's error if that is",
		"done first. Any number of runs may go on at once.",
	).Func().Id("Run").Params(append([]jen.Code{p.contextParam()}, p.streamParams()...)...).Error().Block(
		p.newInstance(),
		jen.Return(callThrough(jen.Id("ctx"), p.wholeProgram())),
	)
}

func (p *program) runResultFunc(result *ir.Component) jen.Code {
	params := append([]jen.Code{p.contextParam()}, p.streamParams()...)
	return comment(
		"RunResult is [Run], and also returns the integer that the program's start",
		"function returns, or 0. Its low eight bits would be the exit status.",
	).Func().Id("RunResult").Params(params...).Params(jen.Int32(), jen.Error()).Block(
		p.newInstance(),
		jen.If(jen.Err().Op(":=").Add(callThrough(jen.Id("ctx"), p.wholeProgram())), jen.Err().Op("!=").Nil()).Block(
			jen.Return(jen.Lit(0), jen.Err()),
		),
		jen.Return(p.method(result, "Value").Call(), jen.Nil()),
	)
}

// callMethod declares the method through which Go enters a package's program.
func (p *program) callMethod() jen.Code {
	execute := p.runtime("Execute").Call(consoleAddress(), jen.Id(placesName), jen.Id("body"))
	run := p.method(ir.Interrupt, "During").Call(jen.Id("ctx"), jen.Func().Params().Error().Block(jen.Return(execute)))
	body := code{jen.Return(run)}
	before, afterFailure := p.cleanUp()
	if len(afterFailure) > 0 {
		body = before
		body.add(
			jen.Err().Op(":=").Add(run),
			jen.If(jen.Err().Op("!=").Nil()).Block(afterFailure...),
			jen.Return(jen.Err()),
		)
	}
	return jen.Func().Params(jen.Id(receiver).Op("*").Id(instanceName)).Id(callName).
		Params(p.contextParam(), jen.Id("body").Func().Params()).Error().Block(body...)
}

// cleanUp returns the statements that make an instance fit for another call after one
// has failed half-way, and those that must run ahead of each call to allow that.
func (p *program) cleanUp() (before, afterFailure code) {
	if len(p.Exports) == 0 {
		return nil, nil // Run makes a new instance each time.
	}
	for _, c := range p.sortedComponents() {
		if c.HoldsFrames {
			afterFailure.add(p.method(c, "Reset").Call())
		}
	}
	if p.components[ir.Heap] {
		args := []jen.Code{jen.Id("reserved")}
		for _, g := range p.Globals {
			if g.Type == ir.Array {
				args = append(args, p.global(g))
			}
		}
		before.add(jen.Id("reserved").Op(":=").Add(p.method(ir.Heap, "Reserved")).Call())
		afterFailure.add(p.method(ir.Heap, "Reclaim").Call(args...))
	}
	return before, afterFailure
}

// instanceAPI declares Instance, New, and a method for each function that the program exports.
func (p *program) instanceAPI() []jen.Code {
	setUp := callThrough(p.std("context", "Background").Call(), jen.Func().Params().Block(p.enter(p.Setup)))
	declarations := []jen.Code{
		comment(
			"Instance holds the program's globals between calls of its functions.",
			"One goroutine at a time may use it. A call that fails leaves the globals",
			"that it was changing unspecified.",
		).Type().Id("Instance").Struct(jen.Id(receiver).Op("*").Id(instanceName)),
		comment("New returns an instance on the given streams, either of which may be nil.").
			Func().Id("New").Params(p.streamParams()...).Params(jen.Op("*").Id("Instance"), jen.Error()).Block(
			p.newInstance(),
			jen.If(jen.Err().Op(":=").Add(setUp), jen.Err().Op("!=").Nil()).Block(jen.Return(jen.Nil(), jen.Err())),
			jen.Return(jen.Op("&").Id("Instance").Values(jen.Id(receiver)), jen.Nil()),
		),
	}
	methods := newScope(isStandardMethod)
	for _, f := range p.Exports {
		declarations = append(declarations, p.exportedMethod(methods.claim(exported(identifier(f.Name))), f))
	}
	return declarations
}

func (p *program) exportedMethod(name string, f *ir.Func) jen.Code {
	locals := newScope(isReserved, receiver, "ctx", "context", "instance", "result", "err")
	params, args := []jen.Code{p.contextParam()}, []jen.Code{}
	for _, param := range f.Params {
		id := locals.claim(param.Name)
		params = append(params, jen.Id(id).Add(p.goType(param.Type)))
		args = append(args, jen.Id(id))
	}
	method := comment(fmt.Sprintf("%s calls the program's function %s.", name, inComment(f.Name))).
		Func().Params(jen.Id("instance").Op("*").Id("Instance")).Id(name).Params(params...)
	prologue := jen.Id(receiver).Op(":=").Id("instance").Dot(receiver)
	run := func(body jen.Code) jen.Code { return callThrough(jen.Id("ctx"), jen.Func().Params().Block(body)) }
	if f.Result == ir.Void {
		return method.Error().Block(prologue, jen.Return(run(p.enter(f, args...))))
	}
	return method.Params(jen.Id("result").Add(p.goType(f.Result)), jen.Err().Error()).Block(
		prologue,
		jen.Err().Op("=").Add(run(jen.Id("result").Op("=").Add(p.enter(f, args...)))),
		jen.Return(jen.Id("result"), jen.Err()),
	)
}
