// Package cminus compiles C-, the language of Louden's Compiler Construction, to M.
//
// The parser builds a tree, the checker resolves its names and types, and the
// generator writes instructions that package m links like any others.
// docs/cminus.md has the grammar.
package cminus

import (
	"regexp"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/machine/m"
	"github.com/m2go/m2go/translate/internal/source"
)

var declaresFunction = regexp.MustCompile(`(?m)^\s*(int|void)\s+\w+\s*\(\s*(int\b|void\b|\))`)

// Formats is C-'s kind of file.
var Formats = []machine.Format{{
	Machine: "cminus", Description: "C- source", Extensions: []string{".cm", ".cminus", ".c-"}, Text: true,
	Looks: func(f *source.File) bool { return declaresFunction.MatchString(f.Start()) && f.Language() == "" },
	Load:  func(file, defs *source.File) (machine.Program, error) { return m.Load(file, defs, compile) },
}}

func compile(report *source.Report, defs *m.Defs) []m.Instruction {
	program := parse(report)
	if report.Failed() {
		return nil // the checker would only echo the syntax errors
	}
	if check(program, report); report.Failed() {
		return nil
	}
	if code := generate(program, report, defs); !report.Failed() {
		return code
	}
	return nil
}
