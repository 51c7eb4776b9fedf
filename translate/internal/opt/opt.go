// Package opt makes programs in package ir's form faster.
//
// It does for Go what gcc does for C and Go's compiler does not. No pass changes a program's
// output, or which trap ends it and where, except that a resource may run out at another point.
//
// The pass NAME is in NAME.go, which opens with what it does and why that is safe, and its tests
// are in testdata/NAME.txtar. pipeline.go gives the order. Package analysis finds facts for
// the passes, and package edit makes the changes that they share. Every pass takes and leaves tidy functions.
package opt

import (
	"slices"

	"github.com/m2go/m2go/translate/internal/ir"
)

// Level says how far to optimise.
type Level int

// The levels.
const (
	None     Level = iota
	Readable       // only what makes the code easier to read
	Full
	Vectorised // Full, and vector instructions
)

// Options says which passes to run.
type Options struct {
	Level         Level
	Interruptible bool     // add the polls by which a context stops a run
	Skip          []string // the names of passes to leave out
}

// Pass is a transformation of a whole program.
type Pass struct {
	Name    string
	Summary string
	run     func(*optimiser)
}

// optimiser is one run of the passes.
type optimiser struct {
	*ir.Program
	Options
}

func (o *optimiser) skips(name string) bool { return slices.Contains(o.Skip, name) }

// Run changes a program. It calls after at the end of each pass, and stops if that fails.
func Run(p *ir.Program, options Options, after func(pass string) error) error {
	o := &optimiser{p, options}
	for _, pass := range Pipeline(options) {
		if !o.skips(pass.Name) {
			pass.run(o)
		}
		if err := after(pass.Name); err != nil {
			return err
		}
	}
	return nil
}

// eachFunc makes a pass of a change to one function.
func eachFunc(change func(*ir.Func)) func(*optimiser) {
	return eachFuncOf(func(_ *optimiser, f *ir.Func) { change(f) })
}

// eachFuncOf is eachFunc for a change that needs the optimiser too.
func eachFuncOf(change func(*optimiser, *ir.Func)) func(*optimiser) {
	return func(o *optimiser) {
		for _, f := range slices.Clone(o.Funcs) {
			change(o, f)
		}
	}
}

// renumber tidies a function, and numbers its values. A pass calls it between
// steps of its own, where the next step depends on what the last one has left.
func (o *optimiser) renumber(f *ir.Func) {
	f.Tidy()
	if !o.skips("number") {
		numberValues(f)
	}
}

// isRoot reports whether a function is called from outside the program, so that its signature is fixed.
func (o *optimiser) isRoot(f *ir.Func) bool { return f == o.Main || f == o.Setup || f.Exported }
