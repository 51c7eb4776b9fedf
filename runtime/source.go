// Package runtime is what programs run on. A file's name says which machine it serves:
//
//	m_*.go      M, and so C- and SysY: arrays, their heap, and the typed stack
//	mach.go     Mach: its arithmetic, printing and clock
//	msm.go      MSM: its registers and threads
//	rstack*.go  rstack: its cells and its instructions
//	tagged*.go  the tagged machine: its words, memory, interpreter and collector
//
// The other files serve several machines: the console, traps and checks, limits,
// arithmetic, a plain stack, and the start and the end of a run.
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
//go:embed arithmetic.go checks.go console.go execute.go input.go limits.go output.go
//go:embed process.go signals.go snapshot.go stack.go trap.go truth.go
//go:embed m_*.go mach.go msm.go rstack.go rstack_cell.go
//go:embed tagged.go tagged_checks.go tagged_collector.go tagged_loop.go tagged_word.go
var Source embed.FS
