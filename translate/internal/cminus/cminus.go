// Package cminus compiles two small relatives of C to M: C-, the language of Louden's Compiler Construction,
// and SysY, which adds constants, arrays of several dimensions and initialisers. dialect.go lists how they differ.
//
// The parser builds a tree, the checker resolves its names, types and constants, and the
// generator writes instructions that package m links like any others.
// docs/cminus.md and docs/sysy.md define the languages.
package cminus

import (
	"regexp"

	"golang.org/x/text/encoding/simplifiedchinese"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/machine/m"
	"github.com/m2go/m2go/translate/internal/source"
)

// Formats are the two languages' kinds of file. They look alike, so a file is SysY only if its extension or the user says so.
var Formats = []machine.Format{
	{
		Machine: "cminus", Target: "m", Description: "C- source", Extensions: []string{".cm", ".cminus", ".c-"}, Text: true,
		Looks: looksLikeSource, Load: cMinus.load,
	},
	{
		Machine: "sysy", Target: "m", Description: "SysY source", Extensions: []string{".sy"}, Text: true,
		ExitStatus: true, Encoding: simplifiedchinese.GB18030,
		Looks: looksLikeSource, Load: sysY.load,
	},
}

var declaresFunction = regexp.MustCompile(`(?m)^\s*(int|void)\s+\w+\s*\(\s*(int\b|void\b|\))`)

func looksLikeSource(f *source.File) bool {
	return declaresFunction.MatchString(f.Start()) && f.Language() == ""
}

func (d *dialect) load(file, defs *source.File) (machine.Program, error) {
	return m.Load(file, defs, d.compile)
}

// compile stops at the first phase that fails, since the next would only echo its errors.
func (d *dialect) compile(report *source.Report, defs *m.Defs) []m.Instruction {
	hints := newHints(d, report.File)
	declarations := parse(d, hints, report)
	if report.Failed() {
		return nil
	}
	checked := check(d, hints, declarations, report)
	if report.Failed() {
		return nil
	}
	code := generate(d, checked, report, defs)
	if report.Failed() {
		return nil
	}
	return code
}
