package machine

import "strconv"

// Inspectable is an Interpreter whose state can be looked at and copied, as debuggers and backtraces need.
// After a trap its frames are those of the instruction that trapped, less any operands that it had taken.
type Inspectable interface {
	Interpreter
	// Depth returns the number of calls that have not returned. The frames are numbered from 0, the outermost, to that.
	Depth() int
	// Frame returns the frame at a depth.
	Frame(depth int) Frame
	// Groups returns the few groups that hold the state besides the frames.
	Groups() []Group
	// Row returns the words of one of those groups, or of a word's target. It is empty if there is no such group now.
	Row(name string) Row
	// Clone returns a snapshot, which shares the environment and nothing else that changes. It needs Environment.Debugged.
	Clone() Inspectable
	// Size returns roughly how many bytes a snapshot takes.
	Size() int64
}

// Frame is the part of the stack that belongs to one call. A machine without calls has one, with all of its stack.
type Frame struct {
	Offset     int // of the next instruction, or of the call that the frame waits for
	Parameters int // how many of the first words were passed by the caller
	Row            // bottom first
}

// Row is a sequence of words, which may be millions long, so each is described only on demand.
// It holds until the interpreter advances.
type Row struct {
	Length int
	Word   func(index int) Word
}

// RowOf returns the row that describes each item of a slice.
func RowOf[T comparable](items []T, describe func(T) Word) Row {
	return Row{len(items), func(index int) Word { return describe(items[index]) }}
}

// Word is a word of a machine's state, as people see it.
type Word struct {
	Name   string // of the variable or the register, if it is known
	Type   string
	Value  string // empty in the later words of a value that takes several
	Target Group  // what it refers to, or the zero Group
}

// Group names a row. A name means the same thing at every step of a run.
type Group struct {
	Name   string
	Length int
}

// Numbered returns the name of one of many groups of a kind, such as "array 7".
func Numbered(kind string, number int) string { return kind + " " + strconv.Itoa(number) }

// NumberOf undoes Numbered. It reports false for a name of another kind.
func NumberOf(kind, name string) (number int, ok bool) {
	number, err := strconv.Atoi(name[min(len(kind)+1, len(name)):])
	return number, err == nil && number >= 0 && name == Numbered(kind, number)
}
