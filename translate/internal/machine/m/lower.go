package m

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
)

// lowerer is the state of lowering a program.
//
// A function in typed variables takes its arguments as Go parameters. One on
// the typed stack finds its frame entered, and leaves it. Both give their result
// as Go's, unless they are mixed: then Go's result is the index in results of
// what they return, and the value itself is in a global.
type lowerer struct {
	*Program
	machine.Lowering
	out       *ir.Program
	variables map[*global]*ir.Global
	returned  map[valueType]*ir.Global
	funcs     map[loweringKey]*ir.Func
	queue     []loweringKey

	hasRealArrays bool
}

// loweringKey names one function of the output.
type loweringKey struct {
	function *function
	variant  *variant // nil at -O0, which uses no analysis
	resumes  *variant // the one in typed variables from which it takes over, if it does
}

func (k loweringKey) onStack() bool { return k.variant == nil || k.variant.onStack }

// Lower implements machine.Program.
func (p *Program) Lower(options machine.Lowering) *ir.Program {
	out, setup := options.NewProgram(p.Places())
	l := &lowerer{
		Program: p, Lowering: options, out: out,
		variables: map[*global]*ir.Global{}, funcs: map[loweringKey]*ir.Func{},
		returned: map[valueType]*ir.Global{
			integerType: out.NewGlobal("returnedInt", ir.I32), realType: out.NewGlobal("returnedReal", ir.F64),
		},
	}
	l.setUp(setup)
	var exports []signature
	if options.Package {
		exports = p.analyse().signatures()
	}
	l.hasRealArrays = p.hasRealArrays(exports)
	key := func(f *function, _ []word) loweringKey { return loweringKey{function: f} }
	if !options.OnStack {
		a := p.analyseFrom(exports, true)
		key = func(f *function, args []word) loweringKey {
			return loweringKey{function: f, variant: a.variantFor(f, args, true).lowered()}
		}
	}
	start := key(p.start, nil)
	if start.onStack() {
		out.Main = l.entry(signature{function: p.start}, start)
		out.Main.Name = "start"
	} else {
		out.Main = l.function(start)
	}
	for _, s := range exports {
		entry := l.entry(s, key(s.function, s.words(p.defs)))
		if s.function.Role == Launcher {
			// Released packages export the launcher, and without a result, whatever main returns.
			dropResult(entry)
		}
		entry.Exported, out.Exports = true, append(out.Exports, entry)
	}
	for ; len(l.queue) > 0; l.queue = l.queue[1:] {
		l.lowerBody(l.queue[0])
	}
	slices.SortStableFunc(out.Funcs, func(a, b *ir.Func) int { return cmp.Compare(l.rank(a), l.rank(b)) })
	for _, f := range out.Funcs {
		f.Promote()
	}
	out.DropUnused()
	return out
}

// dropResult makes a function of one block return nothing.
func dropResult(f *ir.Func) {
	f.Result, f.Entry().Control = ir.Void, nil
}

// hasRealArrays reports whether the program can make an array of reals, or be passed one.
func (p *Program) hasRealArrays(exports []signature) bool {
	for _, s := range exports {
		if slices.ContainsFunc(s.params, func(param parameter) bool { return param.kinds&realArray != 0 }) {
			return true
		}
	}
	return slices.ContainsFunc(p.code, func(in Instruction) bool { return in.Op == MakeRealArray || in.Op == RealArrayGlobal })
}

// rank puts the program's functions first, in the order of the file.
func (l *lowerer) rank(f *ir.Func) int {
	if f == l.out.Setup {
		return l.code[len(l.code)-1].offset + 1
	}
	return f.At
}

var openHeap = &ir.Intrinsic{Owner: ir.Heap, Name: "Open", Effects: ir.Acts}

func (l *lowerer) setUp(b *ir.Builder) {
	makesArrays := func(in Instruction) bool {
		return slices.Contains([]Opcode{MakeIntegerArray, MakeRealArray, IntegerArrayGlobal, RealArrayGlobal}, in.Op)
	}
	if slices.ContainsFunc(l.code, makesArrays) {
		b.Do(openHeap, b.Const(ir.I64, l.MaxMemory), b.Bool(!l.Package))
	}
	for _, g := range l.globals {
		l.variables[g] = l.out.NewGlobal(cmp.Or(g.Name, "g"+strconv.Itoa(g.word)), g.t.irType())
		if g.t == arrayType {
			b.At = g.offset
			array := makeArray(b, g.Op == RealArrayGlobal, b.Int(int(l.integers[g.Operand])))
			array.Name = l.variables[g].Name
			b.Store(l.variables[g], array)
		}
		if l.Package {
			l.storeInitialValues(b, g)
		}
	}
	b.Return(nil)
}

func makeArray(b *ir.Builder, ofReals bool, length *ir.Value) *ir.Value {
	if ofReals {
		return b.MakeArray(ir.Reals, length)
	}
	return b.MakeArray(ir.Ints, length)
}

// function returns the function of the output for a key. Its body is lowered later.
func (l *lowerer) function(key loweringKey) *ir.Func {
	if f := l.funcs[key]; f != nil {
		return f
	}
	source := key.function
	result := source.usualResult().irType()
	if source.isMixed() {
		result = ir.I32
	}
	f := l.out.NewFunc(source.Text, result, source.offset)
	f.Source, f.Doc = spell(source.Text), "is defined at "+source.place()
	switch {
	case key.resumes != nil:
		f.Name += "Resumed"
		f.Doc += ", and takes over on the typed stack where variables cannot serve."
		f.NewParam("offset", ir.I32)
		f.NewParam("outcome", ir.I32)
	case key.onStack():
		f.Doc += ", on the typed stack."
	default:
		if key.variant.hasGap {
			f.Doc += ", with the words whose number varies on the typed stack"
		}
		f.Doc += "."
		for offset, w := range key.variant.entry.params {
			if t := w.kinds.valueType(); t != noValue {
				f.NewParam(l.paramName(source, offset), t.irType())
			}
		}
	}
	l.funcs[key], l.queue = f, append(l.queue, key)
	return f
}

// valueType returns the type of the value that starts at a word of one kind, if any does.
func (k kinds) valueType() valueType {
	for _, t := range valueTypes {
		if k&t.part(0) != 0 {
			return t
		}
	}
	return noValue
}

// entry returns a function through which Go calls one of the program's.
func (l *lowerer) entry(s signature, key loweringKey) *ir.Func {
	callee := l.function(key)
	f := l.out.NewFunc(s.function.Text, callee.Result, s.function.offset)
	f.Doc = "calls " + spell(s.function.Text) + " from outside the program."
	b := ir.NewBuilder(f.Entry())
	b.At = f.At
	var args []*ir.Value
	for _, param := range s.params {
		switch {
		case param.t != arrayType:
			args = append(args, f.NewParam(param.name, param.t.irType()))
		case param.kinds&realArray != 0:
			args = append(args, b.Emit(ir.OpBorrow, ir.Array, f.NewParam(param.name, ir.Reals)))
		default:
			args = append(args, b.Emit(ir.OpBorrow, ir.Array, f.NewParam(param.name, ir.Ints)))
		}
	}
	if key.onStack() {
		stack := stackCode{b: b, defs: l.defs}
		for i, param := range s.params {
			stack.push(param.t, args[i])
		}
		stack.enter(len(s.words(l.defs)))
		args = nil
	}
	b.Return(b.Call(callee, args...).Result())
	return f
}
