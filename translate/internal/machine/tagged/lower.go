package tagged

import (
	"slices"
	"strconv"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
)

var (
	vm          = &ir.Component{Field: "vm", Type: "Tagged"}
	loadImage   = &ir.Intrinsic{Owner: vm, Name: "Load", Effects: ir.Anything, Placeless: true}
	narrowRoots = &ir.Intrinsic{Owner: vm, Name: "NarrowRoots", Effects: ir.Anything, Placeless: true}
	markCode    = &ir.Intrinsic{Owner: vm, Name: "Mark", Effects: ir.Anything, Placeless: true}
	resume      = &ir.Intrinsic{Owner: vm, Name: "Resume", Result: ir.I32, Effects: ir.Anything, Placeless: true}
	unlimited   = &ir.Intrinsic{Owner: ir.Steps, Name: "Unlimited", Effects: ir.Acts}
)

// register is a field of runtime.Tagged that translated code keeps in a variable.
// One that serves as an index is an int there, so that no trace has to extend it.
type register struct {
	field    *ir.Global
	variable *ir.Var
}

// lowerer translates an image as a set of traces. A trace starts at an entry,
// with the whole stack in the window, and keeps it in variables until it leaves.
// Indirect jumps go through a switch on the target's mark.
type lowerer struct {
	*program
	options machine.Lowering
	out     *ir.Program

	memory, window, marks, heapEnd *ir.Global
	sp, hp, root                   register
	pc, mark                       *ir.Var

	hub, interpreter *ir.Block
	entries          []uint32 // in the order of their marks
	entryAt          map[int]*ir.Block
	copies           []int // by address: how often a trace has run on into it

	// For Check and Listing.
	findings       map[int]machine.Finding
	shapes         map[int]string // nil if nobody will read them
	overwritesCode bool
}

func (p *program) Lower(options machine.Lowering) *ir.Program { return p.lower(options, nil).out }

func (p *program) describe() *lowerer { return p.lower(machine.Lowering{}, map[int]string{}) }

func (p *program) lower(options machine.Lowering, shapes map[int]string) *lowerer {
	out, setup := options.NewProgram(p.places)
	out.AllPlaces = true // the interpreter may trap anywhere
	field := func(name string, t ir.Type, length int) *ir.Global {
		g := out.NewGlobal(name, t)
		g.Owner, g.Length = vm, length
		return g
	}
	l := &lowerer{
		program: p, options: options, out: out, entryAt: map[int]*ir.Block{}, copies: make([]int, len(p.image)),
		findings: map[int]machine.Finding{}, shapes: shapes,
		memory: field("Memory", ir.Words, runtime.MemorySpan), window: field("Window", ir.Words, runtime.WindowWords),
		marks: field("Marks", ir.Ints, runtime.MemorySpan), heapEnd: field("HeapEnd", ir.I32, 0),
		sp:   register{field("SP", ir.I32, 0), &ir.Var{Type: ir.Int, Name: "sp"}},
		hp:   register{field("HP", ir.I32, 0), &ir.Var{Type: ir.Int, Name: "hp"}},
		root: register{field("Root", ir.U32, 0), &ir.Var{Type: ir.U32, Name: "root"}},
		pc:   &ir.Var{Type: ir.Int, Name: "pc"}, mark: &ir.Var{Type: ir.I32, Name: "mark"},
	}
	out.Main = out.NewFunc("run", ir.Void, 0)
	out.Main.Doc = "is the program."
	out.Funcs = []*ir.Func{out.Main, out.Setup}
	l.lowerMain()

	if options.MaxSteps == 0 {
		setup.Do(unlimited)
	}
	setup.Do(loadImage, l.editionSymbol(setup), setup.Table(p.image))
	setup.Do(narrowRoots)
	setup.Do(markCode, setup.Table(p.spans()), setup.Table(l.entries))
	setup.Return(nil)
	out.Main.Promote()
	return l
}

func (l *lowerer) editionSymbol(b *ir.Builder) *ir.Value {
	return b.Symbol("Edition" + strconv.Itoa(int(l.edition)))
}

func (l *lowerer) lowerMain() {
	f := l.out.Main
	l.hub, l.interpreter = f.NewBlock(), f.NewBlock()
	l.hub.Label, l.interpreter.Label = "jump", "interpret"
	b := ir.NewBuilder(f.Entry())
	l.takeOver(b, b.Const(ir.Int, 0))

	l.entry(0)
	for address, word := range l.image {
		if !l.isCode[address] {
			l.entry(l.target(word))
		}
	}
	for done := 0; done != len(l.entries); done++ { // a trace may add entries
		l.lowerTrace(int(l.entries[done]))
	}

	b.Block = l.interpreter
	for _, r := range l.registers() {
		b.Store(r.field, b.Convert(r.field.Type, b.Get(r.variable)))
	}
	next := b.Do(resume, b.Address(ir.Console), b.Address(ir.Steps), b.Convert(ir.I32, b.Get(l.pc)))
	b.When(b.With(ir.OpLt, next, 0), func() { b.Return(nil) })
	l.takeOver(b, b.Convert(ir.Int, next))

	var targets []*ir.Block
	for range runtime.FirstEntry {
		b.Block = f.NewBlock()
		targets = append(targets, b.Block)
		b.Jump(l.interpreter)
	}
	// Neighbours in the image tend to run together, and this order keeps them in one part of the Go.
	slices.Sort(l.entries)
	for _, address := range l.entries {
		targets = append(targets, l.entryAt[int(address)])
	}
	b.Block = l.hub
	b.End(ir.Switch, b.Get(l.mark), targets...)
}

func (l *lowerer) registers() []register { return []register{l.sp, l.hp, l.root} }

// takeOver goes on at a pc with the state that the runtime holds.
func (l *lowerer) takeOver(b *ir.Builder, pc *ir.Value) {
	for _, r := range l.registers() {
		b.Set(r.variable, b.Convert(r.variable.Type, b.Load(r.field)))
	}
	l.dispatch(b, pc)
}

func (l *lowerer) dispatch(b *ir.Builder, pc *ir.Value) {
	b.Set(l.pc, pc)
	b.Set(l.mark, b.Emit(ir.OpLoad, ir.I32, b.Fixed(l.marks), pc))
	b.Jump(l.hub)
}

// interpretFrom goes by way of the hub, so that no trace is tied to the interpreter's block by a direct jump.
func (l *lowerer) interpretFrom(b *ir.Builder, address int) {
	b.Set(l.pc, b.Const(ir.Int, int64(address)))
	b.Set(l.mark, b.Int(runtime.Untranslated))
	b.Jump(l.hub)
}

// entry returns the block of the trace that starts at an address, or nil if no instruction is known there.
func (l *lowerer) entry(address int) *ir.Block {
	if l.entryAt[address] == nil && address >= 0 && address < len(l.image) && l.isInstruction[address] {
		l.entryAt[address], l.entries = l.out.Main.NewBlock(), append(l.entries, uint32(address))
		l.entryAt[address].Label = "at" + strconv.Itoa(address)
	}
	return l.entryAt[address]
}

// lowerTrace builds a trace and then its guard. That makes sure, once for the whole
// trace, of the words that it pops and of room for what it pushes and allocates.
func (l *lowerer) lowerTrace(address int) {
	guard := ir.NewBuilder(l.entryAt[address])
	guard.At = address
	base := guard.Get(l.sp.variable)
	// The mask changes nothing, but shows Go that new blocks lie inside the memory.
	free := guard.With(ir.OpAnd, guard.Get(l.hp.variable), int64(l.edition.MemoryWords()-1))
	t := &trace{
		lowerer: l, needs: &needs{}, start: address, steps: machine.StepCounter{Enabled: l.options.MaxSteps > 0},
		base: base, free: free, rootWord: guard.Get(l.root.variable),
		loaded: map[int]*ir.Value{}, tags: map[*ir.Value]uint32{}, fresh: map[*ir.Value]block{},
		sizes: map[*ir.Value]int64{}, fields: map[field]*ir.Value{}, sizeTests: map[*ir.Value]*ir.Block{},
	}
	body := guard.NewBlock()
	t.Builder = ir.NewBuilder(body)
	t.run(address)

	t.Builder = guard
	// Go makes one comparison of these two, and learns that the window's indexes are in range.
	if t.popped > 0 || t.pushed > 0 {
		t.assume(t.Binary(ir.OpLe, t.Const(ir.Int, int64(t.popped)), base))
		t.assume(t.With(ir.OpLe, base, int64(runtime.WindowWords-t.pushed-1)))
	}
	if t.allocated > 0 {
		t.assume(t.fits(free, t.allocated))
	}
	t.Jump(body)
}
