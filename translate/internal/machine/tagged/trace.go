package tagged

import (
	"maps"
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
)

// The bounds of a trace, in instructions. They keep what it needs within runtime.WindowMargin.
const (
	longestTrace = 250
	smallRoutine = 24  // up to its next jump; such code is copied into every trace that jumps to it
	copyBudget   = 120 // for such copies in one trace
)

// needs is what all paths of a trace need, at most.
type needs struct {
	popped, pushed int // words under and over the stack's top at the entry
	allocated      int
	length, copied int
	restartBlock   *ir.Block // nil until a check needs it
}

// trace is one path of a trace.
type trace struct {
	*lowerer
	*needs
	*ir.Builder
	start       int
	doomed      bool // the path has met a certain trap
	hasActed    bool // the path has had an effect, so the interpreter can no longer run it again
	underflowed bool
	shape       string // of the stack before the instruction at hand
	steps       machine.StepCounter

	base   *ir.Value         // sp at the entry
	under  int               // the window holds the stack up to base+under
	cells  []*ir.Value       // the rest of the stack
	loaded map[int]*ir.Value // what the window is known to hold, by the distance from base

	free      *ir.Value // hp, but for used
	used      int
	spent     int // of the budget for allocation
	rootWord  *ir.Value
	unwritten []newWord

	tags      map[*ir.Value]uint32    // those that are known
	fresh     map[*ir.Value]block     // the pointers to new blocks
	sizes     map[*ir.Value]int64     // the least that each pointer is known to have
	fields    map[field]*ir.Value     // what memory is known to hold
	sizeTests map[*ir.Value]*ir.Block // the blocks since the last JTRUE that end by assuming a pointer's size
	jumps     []int                   // the addresses that this path has jumped to
}

// fork returns a copy for another path.
func (t *trace) fork() *trace {
	other := *t
	other.cells, other.unwritten, other.jumps = slices.Clone(t.cells), slices.Clone(t.unwritten), slices.Clone(t.jumps)
	other.loaded, other.tags, other.fresh = maps.Clone(t.loaded), maps.Clone(t.tags), maps.Clone(t.fresh)
	other.sizes, other.fields, other.sizeTests = maps.Clone(t.sizes), maps.Clone(t.fields), maps.Clone(t.sizeTests)
	return &other
}

func (t *trace) word(w uint32) *ir.Value { return t.Const(ir.U32, int64(w)) }

func (t *trace) push(words ...*ir.Value) {
	t.cells = append(t.cells, words...)
	t.pushed = max(t.pushed, t.under+len(t.cells))
}

// peek returns the word that lies depth words below the top.
func (t *trace) peek(depth int) *ir.Value {
	for depth >= len(t.cells) {
		t.under--
		t.popped = max(t.popped, -t.under)
		t.loaded[t.under] = t.Emit(ir.OpLoad, ir.U32, t.Fixed(t.window), t.With(ir.OpAdd, t.base, int64(t.under)))
		t.cells = slices.Insert(t.cells, 0, t.loaded[t.under])
	}
	return t.cells[len(t.cells)-1-depth]
}

func (t *trace) pop() *ir.Value {
	top := t.peek(0)
	t.cells = t.cells[:len(t.cells)-1]
	return top
}

// escapes notes that a word goes to memory. A pointer to code may come back as a target.
func (t *trace) escapes(word *ir.Value) *ir.Value {
	if word.IsConst() {
		t.entry(t.target(uint32(word.Int)))
	}
	return word
}

// spill moves the new blocks to memory, and the cells to the window.
func (t *trace) spill() {
	t.writeNewBlocks()
	for _, word := range t.cells {
		if t.loaded[t.under] != word {
			t.set(t.window, t.With(ir.OpAdd, t.base, int64(t.under)), word)
			t.loaded[t.under] = word
		}
		t.under++
	}
	t.cells = nil
}

// settle puts all state where the next trace, or the interpreter, expects it.
func (t *trace) settle() {
	t.spill()
	t.steps.Charge(t.Builder)
	t.Set(t.sp.variable, t.With(ir.OpAdd, t.base, int64(t.under)))
	t.Set(t.hp.variable, t.With(ir.OpAdd, t.free, int64(t.used)))
	t.Set(t.root.variable, t.rootWord)
}

func (t *trace) noteEscapes() {
	for _, word := range t.cells {
		t.escapes(word)
	}
}

// leaveFor ends the path with a jump to the trace at an address.
func (t *trace) leaveFor(address int) {
	t.noteEscapes()
	t.settle()
	if t.entry(address) != nil {
		t.Jump(t.entry(address))
	} else {
		t.interpretFrom(t.Builder, address)
	}
}

// handOver ends the path, and has the interpreter run the instruction at hand, which must not have changed the cells.
func (t *trace) handOver() {
	t.steps.Pending--
	t.settle()
	t.interpretFrom(t.Builder, t.At)
}

// run lowers instructions from an address until every path has ended.
func (t *trace) run(address int) {
	for t.Block != nil {
		if address >= len(t.image) || !t.isInstruction[address] {
			t.noteStrayControl(address)
			t.leaveFor(address)
			return
		}
		t.At = address
		t.length++
		t.steps.Pending++
		t.noteShape()
		op := t.image[address]
		next := address + width(op)
		target := t.step(op, next)
		if t.Block != nil && t.options.OnStack {
			t.noteEscapes()
			t.spill()
		}
		switch {
		case t.Block == nil:
		case target != nil:
			address = t.jump(target)
		case t.length >= longestTrace || next < len(t.image) && t.references[next] > 0 && !t.mayCopy(next):
			t.leaveFor(next)
		default:
			address = next
		}
	}
}

// jump either ends the path, or returns the address at which it runs on.
func (t *trace) jump(pointer *ir.Value) int {
	if !pointer.IsConst() {
		t.noteEscapes()
		t.settle()
		t.dispatch(t.Builder, t.addressIn(pointer))
		return 0
	}
	block, _ := t.edition.Block(uint32(pointer.Int))
	address := int(block)
	switch {
	case address >= len(t.image) || !t.isInstruction[address]:
	case t.length >= longestTrace || address == t.start || slices.Contains(t.jumps, address) && !t.isLeaf(address):
		t.leaveFor(address)
	case t.references[address] <= 1 && t.copies[address] == 0:
		t.copies[address]++ // a return, or the one jump to it
	case !t.mayCopy(address):
		t.leaveFor(address)
	}
	t.jumps = append(t.jumps, address)
	return address
}

// runFrom returns the instructions from an address up to a jump, and that jump's opcode. It stops counting past smallRoutine.
func (p *program) runFrom(address int) (length int, last uint32) {
	for ; length <= smallRoutine && p.isRunnable(address); address += width(last) {
		last = p.image[address]
		length++
		if stops(last) || last == runtime.OpJTRUE {
			return length, last
		}
	}
	return smallRoutine + 1, last
}

func (p *program) isLeaf(address int) bool {
	_, last := p.runFrom(address)
	return last == runtime.OpRET
}

// mayCopy spends the budget on a small routine, if the code at an address is one.
func (t *trace) mayCopy(address int) bool {
	length, last := t.runFrom(address)
	if t.options.OnStack || length > smallRoutine || last == runtime.OpJTRUE ||
		last == runtime.OpCALL || t.copied+length > copyBudget {
		return false
	}
	t.copied += length
	return true
}
