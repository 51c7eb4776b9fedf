// Package runtime is what programs run on: the console, traps, limits, arrays,
// the machines' stacks and the tagged machine's collector.
//
// The interpreters import it. Translations do not: the emitter copies the
// declarations that a program uses out of [Source], and puts their names in
// lower case. So the code here imports the standard library alone, builds with
// Go 1.22 and has no package-level variables.
//
// An instruction that fails panics with a [Trap], which [Execute] turns into an
// error. A parameter named at is the offset of that instruction.
//
// The package is a part of m2go's implementation and changes with it. The
// supported API is package translate.
package runtime

import "embed"

// Source holds the files from which translations take their run-time support.
//
//go:embed arithmetic.go array.go checks.go collector.go console.go execute.go heap.go input.go limits.go
//go:embed mach.go msm.go output.go process.go rstack.go rstack_cell.go signals.go stack.go
//go:embed tagged.go tagged_checks.go tagged_loop.go tagged_word.go trap.go truth.go
//go:embed typed_frame.go typed_stack.go typed_variables.go
var Source embed.FS
