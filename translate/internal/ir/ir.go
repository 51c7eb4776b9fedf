// Package ir is the form that programs take between a machine and Go: typed
// functions of basic blocks, in static single assignment.
//
// It knows no machine. What is peculiar to one is a call of an [Intrinsic],
// a function of package runtime with declared effects.
//
// A value has no list of its uses. To replace one, make it a copy of its
// successor with [Value.Become]; [Func.Tidy] then removes copies, dead values
// and unreachable blocks.
package ir

import "github.com/m2go/m2go/runtime"

// Program is a whole program.
type Program struct {
	Funcs   []*Func // all of them, Setup and Main too
	Setup   *Func   // runs once on a new instance
	Main    *Func   // the program itself
	Exports []*Func // further entries, for callers in Go
	Globals []*Global
	Places  runtime.SourceMap
	// AllPlaces says that the runtime may trap at offsets which no value has.
	AllPlaces bool

	// MaxMemory is the limit on live arrays, in bytes.
	MaxMemory int64
}

// Roots returns the functions that are called from outside.
func (p *Program) Roots() []*Func { return append([]*Func{p.Setup, p.Main}, p.Exports...) }

// Values visits every value in a block of the program.
func (p *Program) Values(yield func(*Value) bool) {
	for _, f := range p.Funcs {
		for v := range f.Values {
			if !yield(v) {
				return
			}
		}
	}
}

// NewFunc adds a function with an empty entry block.
func (p *Program) NewFunc(name string, result Type, at int) *Func {
	f := &Func{Name: name, Result: result, At: at}
	f.NewBlock()
	p.Funcs = append(p.Funcs, f)
	return f
}

// NewGlobal adds a variable to the instance. It starts at zero.
func (p *Program) NewGlobal(name string, t Type) *Global {
	g := &Global{Name: name, Type: t, index: len(p.Globals)}
	p.Globals = append(p.Globals, g)
	return g
}

// Global is a variable of the instance. With a slice type, it is an array of fixed length.
type Global struct {
	Name   string
	Type   Type
	Length int
	// Owner, if set, makes the global the field Name of that component, which intrinsics may change too.
	Owner *Component

	index int
}

// Component is a part of the instance whose type is in package runtime.
type Component struct {
	Field, Type string
	// HoldsFrames says that a call which fails leaves its frames there, for the method Reset to drop.
	HoldsFrames bool
}

// The components that every machine may use.
var (
	Console   = &Component{Field: "io", Type: "Console"}
	Heap      = &Component{Field: "heap", Type: "Heap"}
	Steps     = &Component{Field: "steps", Type: "Steps"}
	Interrupt = &Component{Field: "interrupt", Type: "Interrupt"}
)

// Intrinsic is a function of package runtime, or a method of a component.
type Intrinsic struct {
	Owner   *Component // nil for a function
	Name    string
	Result  Type
	Effects Effects // one that may trap takes the instruction's offset as its last argument

	Placeless bool // it takes no offset, even though it may trap
	TakesChar bool // a constant argument reads best as a character
	OnArray   bool // it is a method of its first argument, an array
}

// Func is a function. Its first block is the entry, and has no predecessors.
type Func struct {
	Name     string
	Doc      string // what follows the name in its comment
	Source   string // its name in the program, as the assembler spells it, if it has one
	At       int    // the offset of its first instruction
	Params   []*Value
	Result   Type
	Exported bool // it is one of the program's Exports
	Blocks   []*Block

	// Effects sums up what a call may do. Package opt/analysis computes it.
	Effects Effects
	// ParamBounds holds the least and the greatest value that any call passes for some parameters. That package computes it too.
	ParamBounds map[*Value][2]int64
	// Inlined names the functions whose code has been copied into this one.
	Inlined []string

	values, blocks int // the next free IDs
	leaves         map[leaf]*Value
}

// Entry returns the first block.
func (f *Func) Entry() *Block { return f.Blocks[0] }

// ValueIDs returns a bound on the IDs of the function's values.
func (f *Func) ValueIDs() int { return f.values }

// BlockIDs returns a bound on the IDs of the function's blocks.
func (f *Func) BlockIDs() int { return f.blocks }

// Size counts the function's values and blocks.
func (f *Func) Size() int { return Size(f.Blocks) }

// Size counts blocks and their values.
func Size(blocks []*Block) int {
	size := len(blocks)
	for _, b := range blocks {
		size += len(b.Values)
	}
	return size
}

// NewParam adds a parameter.
func (f *Func) NewParam(name string, t Type) *Value {
	v := f.NewValue(OpParam, t)
	v.Name = name
	f.Params = append(f.Params, v)
	return v
}

// Values visits every value in a block of the function.
func (f *Func) Values(yield func(*Value) bool) {
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if !yield(v) {
				return
			}
		}
	}
}

// Uses counts the uses of each value, by its ID.
func (f *Func) Uses() []int32 {
	uses := make([]int32, f.values)
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			for _, arg := range v.Args {
				uses[arg.ID]++
			}
		}
		if b.Control != nil {
			uses[b.Control.ID]++
		}
	}
	return uses
}
