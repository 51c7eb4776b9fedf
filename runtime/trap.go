package runtime

import (
	"sort"
	"strconv"
)

// TrapKind says why a program was stopped.
type TrapKind string

// The kinds of trap.
const (
	BadInput            TrapKind = "bad input"
	BadInstruction      TrapKind = "bad instruction"
	BadJump             TrapKind = "bad jump"
	BadOffset           TrapKind = "bad offset"
	DeletedArray        TrapKind = "deleted array"
	DivisionByZero      TrapKind = "division by zero"
	IndexOutOfRange     TrapKind = "index out of range"
	NegativeArraySize   TrapKind = "negative array size"
	NoArray             TrapKind = "no array"
	OutOfMemory         TrapKind = "out of memory"
	RegisterAllocated   TrapKind = "register already allocated"
	StackOverflow       TrapKind = "stack overflow"
	StackUnderflow      TrapKind = "stack underflow"
	StepLimit           TrapKind = "step limit"
	TypeMismatch        TrapKind = "type mismatch"
	UnallocatedRegister TrapKind = "unallocated register"
)

// Trap is the error of a program that did something its machine forbids.
type Trap struct {
	Kind     TrapKind
	Detail   string // the values at fault, such as "5, length 5"
	Function string // empty on a machine without functions
	Offset   int    // of the instruction, in the bare byte code
	File     string // the source file, if the program has one
	Line     int    // the line in File, or 0
	Hint     string // a likely cause that lies outside the program
}

// Error returns the trap line.
func (t *Trap) Error() string {
	text := "trap: " + string(t.Kind)
	if t.Detail != "" {
		text += " (" + t.Detail + ")"
	}
	if t.Function != "" {
		text += " in " + t.Function
	}
	text += " at offset " + strconv.Itoa(t.Offset)
	if t.Line > 0 {
		text += " (" + t.File + ":" + strconv.Itoa(t.Line) + ")"
	}
	if t.Hint != "" {
		text += "\n" + t.Hint
	}
	return text
}

// Fault returns a trap without details.
func Fault(kind TrapKind, at int) *Trap {
	return &Trap{Kind: kind, Offset: at}
}

// FaultWith returns a trap with the given details.
func FaultWith(kind TrapKind, detail string, at int) *Trap {
	return &Trap{Kind: kind, Detail: detail, Offset: at}
}

// FaultOf returns a trap whose detail is the number at fault.
//
//go:noinline
func FaultOf(kind TrapKind, number int64, at int) *Trap {
	return FaultWith(kind, strconv.FormatInt(number, 10), at)
}

// RangeFault returns the trap for an index outside an array.
//
//go:noinline
func RangeFault(index, length int32, at int) *Trap {
	return FaultWith(IndexOutOfRange, strconv.Itoa(int(index))+", length "+strconv.Itoa(int(length)), at)
}

// SourceMap tells the function and the source line of an offset.
type SourceMap struct {
	File      string
	Functions []FunctionStart // by rising offset
	Lines     []LineStart     // by rising offset
	Hint      string          // follows every trap line
}

// FunctionStart names the code from Offset up to the next entry.
type FunctionStart struct {
	Offset int
	Name   string
}

// LineStart gives the source line of the code from Offset up to the next entry.
type LineStart struct{ Offset, Line int }

// FunctionAt returns the name of the function that holds an offset, or "".
func (s *SourceMap) FunctionAt(at int) string {
	if i := sort.Search(len(s.Functions), func(i int) bool { return s.Functions[i].Offset > at }); i > 0 {
		return s.Functions[i-1].Name
	}
	return ""
}

// LineAt returns the source line of an offset, or 0.
func (s *SourceMap) LineAt(at int) int {
	if i := sort.Search(len(s.Lines), func(i int) bool { return s.Lines[i].Offset > at }); i > 0 {
		return s.Lines[i-1].Line
	}
	return 0
}

func (s *SourceMap) locate(t *Trap) *Trap {
	t.Function, t.File, t.Line, t.Hint = s.FunctionAt(t.Offset), s.File, s.LineAt(t.Offset), s.Hint
	return t
}
