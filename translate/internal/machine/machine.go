// Package machine says what the rest of m2go needs of a machine, and holds what the machines share.
// Each machine is a package in a folder below this one.
package machine

import (
	"iter"
	"slices"

	"golang.org/x/text/encoding"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/source"
)

// Format is a kind of file that holds a program.
type Format struct {
	Machine string // as --machine names it
	// Target, for a language, is the machine that it is compiled to.
	Target      string
	Description string
	Extensions  []string
	Text        bool
	// Encoding, if not nil, is the one that such text commonly has when it is not Unicode.
	Encoding encoding.Encoding
	// ExitStatus says that the program's result is always its exit status.
	ExitStatus bool
	// AnyBytes says that even a file which passes for text may be such byte code.
	AnyBytes bool
	// Explicit keeps the format from being chosen without --machine, as its files look like another's.
	Explicit bool
	// Looks reports whether a file's content suggests the format. Text is only tried on text formats.
	Looks func(*source.File) bool
	// Load returns the program, or source.Problems. defs is the user's header of opcodes, or nil.
	Load func(file, defs *source.File) (Program, error)
	// Rows lists byte code that may be damaged, as far as it can. It is nil for a text format.
	Rows func(file, defs *source.File) iter.Seq[ListingRow]
}

// Program is a loaded program.
type Program interface {
	// Places maps offsets to functions and source lines.
	Places() runtime.SourceMap
	// Interpret runs the program, and panics as package runtime does.
	Interpret(*Environment)
	// Start returns a run that stands before its first instruction. It panics as package runtime does.
	Start(*Environment) Inspectable
	// Lower returns the program as tidy IR.
	Lower(Lowering) *ir.Program
	// Check finds faults without running the program.
	Check() []Finding
	// Listing returns the instructions by rising offset, with what analysis knows of each.
	Listing() []Instruction
	// Rows returns all of the program, sections and data too, with its bytes.
	Rows() iter.Seq[ListingRow]
	// Assembly returns text that assembles to the same program.
	Assembly() string
	// Bytes returns the byte code, or nil if the machine has none. Raw leaves out any header of ours.
	Bytes(raw bool) []byte
}

// Warner is a Program whose assembler may have warnings.
type Warner interface{ Warnings() []Finding }

// Evaluator is a Program whose start function may return an integer, which is the program's result.
type Evaluator interface {
	// Evaluate is Interpret, and returns that integer, or 0 if anything else is returned.
	Evaluate(*Environment) int32
}

// Lowering says how to lower a program.
type Lowering struct {
	OnStack   bool  // every frame lies on the runtime's stack, as at -O0
	Package   bool  // the program shares its process, and callers may enter its functions
	MaxSteps  int64 // 0 for no limit
	MaxMemory int64
	// KeepsResult asks an Evaluator to pass its result to SetResult. The emitter offers whatever is passed there.
	KeepsResult bool
}

// SetResult records the program's result.
var SetResult = &ir.Intrinsic{Owner: &ir.Component{Field: "result", Type: "StartResult"}, Name: "Set", Effects: ir.Acts}

var allowSteps = &ir.Intrinsic{Owner: ir.Steps, Name: "Allow", Effects: ir.Acts}

// NewProgram returns a program that has only its Setup, and a builder at the end of that.
func (l Lowering) NewProgram(places runtime.SourceMap) (*ir.Program, *ir.Builder) {
	p := &ir.Program{Places: places, MaxMemory: l.MaxMemory}
	p.Setup = p.NewFunc("setUp", ir.Void, 0)
	p.Setup.Doc = "prepares a new instance."
	b := ir.NewBuilder(p.Setup.Entry())
	if l.MaxSteps > 0 {
		b.Do(allowSteps, b.Const(ir.I64, l.MaxSteps))
	}
	if l.KeepsResult {
		b.Do(SetResult, b.Int(0)) // so that even a program that never returns has one
	}
	return p, b
}

// StepCounter charges instructions in batches, after they have run. So a
// translation never stops at the limit sooner than the interpreter.
type StepCounter struct {
	Enabled bool
	Pending int
}

// Charge counts the pending instructions against the limit.
func (c *StepCounter) Charge(b *ir.Builder) {
	if c.Enabled && c.Pending > 0 {
		b.TakeSteps(c.Pending)
	}
	c.Pending = 0
}

// WriteChar and WriteInt are the console's methods that most machines use.
var (
	WriteChar = &ir.Intrinsic{Owner: ir.Console, Name: "WriteChar", Effects: ir.Acts, TakesChar: true}
	WriteInt  = &ir.Intrinsic{Owner: ir.Console, Name: "WriteInt", Effects: ir.Acts}
)

// Finding is a fault, or something suspect, found without running the program.
type Finding struct {
	Warning bool
	Offset  int
	Message string
	Stack   string // as it stands before the instruction, if known
	Notes   []Note // how control and the values get there
	// InSource places a finding that is about the source text, and so has no offset.
	InSource *source.Problem
}

// HasFault reports whether checking a program finds more than warnings.
func HasFault(p Program) bool {
	return slices.ContainsFunc(p.Check(), func(f Finding) bool { return !f.Warning })
}

// Note is a remark on another instruction.
type Note struct {
	Offset int
	Text   string
}

// Instruction is a line of a listing.
type Instruction struct {
	Offset  int
	Text    string
	Stack   string // before it; empty if unknown
	Targets []int  // the offsets that it may jump to
	Stops   bool   // control does not go on to the next instruction
}

// ListingRow is a line of a listing with offsets and bytes.
type ListingRow struct {
	Offset int
	Bytes  []byte // nil on a machine without byte code
	Text   string
	Source string // the line of source whose code starts here, if any
	Fault  string // why the bytes cannot be read as they stand, if so
}

// TrapMessage returns the message of a finding for an instruction that is sure to trap.
func TrapMessage(kind runtime.TrapKind, detail string) string {
	if detail != "" {
		detail = " (" + detail + ")"
	}
	return string(kind) + detail + map[runtime.TrapKind]string{
		runtime.StackUnderflow:      ": the instruction needs more than has been pushed",
		runtime.BadJump:             ": control leaves the program; is the target wrong, or a halt missing?",
		runtime.BadInstruction:      ": control reaches something that is no instruction",
		runtime.UnallocatedRegister: ": no NEWREG for it has run",
	}[kind]
}

// MaxInstructions bounds a program where the size of its file does not bound the memory that it takes.
const MaxInstructions = 5_000_000

// TooLong is the message for a program past that.
const TooLong = "the program has more than the limit of 5 million instructions"
