// Package flow analyses and lowers the machines that declare no functions, and
// take jump targets, registers or slots from the stack.
//
// A machine describes each instruction once, as code that drives a [Cursor].
// Run on a scratch function, whose builder folds constants, that code is the
// analysis: it finds the cells and the constants at every label. Run again, it
// is the translation, with the cells in variables.
//
// Where a shape or a target cannot be proved, the cells move to the runtime's
// stack, and a second copy of the code takes over for good. That copy works on
// the stack alone, and a switch on the pc serves its computed jumps.
package flow

import (
	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
)

// Code is a program, as this package needs to see it.
type Code struct {
	Places runtime.SourceMap
	Size   int // the pcs that can be run are those below it

	// Kinds describes the kinds of cell. Most machines have one.
	Kinds []Kind
	// Pop takes a cell of kind 0 off the runtime's stack, for Cursor.Pop.
	Pop *ir.Intrinsic
	// Push puts a cell on the runtime's stack.
	Push func(b *ir.Builder, cell Cell)

	// Show, if it is set, writes a constant cell for messages.
	Show func(cell Cell) string

	// Registers lists the state that lies beside the stack. All of it starts at zero.
	Registers []Register
	// SaveRegisters hands that state to the code that works on the runtime's stack.
	SaveRegisters func(c *Cursor)

	// Step lowers the instruction at c.PC, and says where control goes.
	Step func(c *Cursor)
}

// Kind is a type of cell.
type Kind struct {
	Name string
	Type ir.Type
}

// Register is a piece of state that is not on the stack.
type Register = Kind

// Cell is what is known of a cell or a register.
type Cell struct {
	Kind  int
	Value *ir.Value
	// Link marks the return address that the function at hand was called with.
	Link bool

	choices []int64 // the constants that it may be, if they are few
}

// Lower returns the program as IR.
func (code *Code) Lower(options machine.Lowering) *ir.Program { return code.run(options, nil).out }

// Check returns the traps that every run which reaches them meets, and the stacks that differ where paths meet.
func (code *Code) Check() []machine.Finding { return code.describe().findings }

// Annotate adds to a listing the stacks and the targets that analysis finds.
func (code *Code) Annotate(listing []machine.Instruction) []machine.Instruction {
	e := code.describe()
	for i := range listing {
		in := &listing[i]
		in.Stack = e.shapes[in.Offset]
		if len(in.Targets) == 0 {
			in.Targets = e.targets[in.Offset]
		}
	}
	return listing
}

func (code *Code) describe() *engine { return code.run(machine.Lowering{}, map[int]string{}) }
