// Package translate loads programs for m2go's stack machines, and checks,
// interprets, assembles, disassembles, graphs and translates them to Go.
// It is all that the m2go command uses.
//
// A [Program] does not change once it is loaded, so any number of goroutines may use it.
package translate

import (
	"fmt"
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/graph"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/machine/m"
	"github.com/m2go/m2go/translate/internal/source"
)

// Program is a loaded program of any machine.
type Program struct {
	file    *source.File
	machine string
	code    machine.Program
	places  runtime.SourceMap

	suspicions        []machine.Finding // about the file, rather than the program in it
	impliesExitStatus bool
}

// Machine returns the name of the program's machine or language, one of [Machines].
func (p *Program) Machine() string { return p.machine }

// ImpliesExitStatus reports whether the program's language makes its result its exit status, as SysY
// does. It is then translated as if [GoOptions.ExitStatus] were set.
func (p *Program) ImpliesExitStatus() bool { return p.impliesExitStatus }

func (p *Program) hasResult() bool {
	_, has := p.code.(machine.Evaluator)
	return has
}

// Assembly returns the program as assembly text, which loads as the same program.
// For C- and SysY it has each line of the source as a comment.
func (p *Program) Assembly() string { return p.code.Assembly() }

// ByteCode returns the program's byte code. Unless raw is set or the program was
// loaded with a header of opcodes, M's starts with a line that hides it from the go command.
func (p *Program) ByteCode(raw bool) ([]byte, error) {
	data := p.code.Bytes(raw)
	if data == nil {
		return nil, fmt.Errorf("%s: %s has no byte code; its programs are run as text", p.file.Name, p.machine)
	}
	return data, nil
}

// Graph returns the control-flow graph in Graphviz's DOT language, with the faults that [Program.Check] finds.
func (p *Program) Graph() string {
	return graph.DOT(p.file.Base(), p.code.Listing(), p.code.Check(), &p.places)
}

// DefsHeader returns M's built-in numbering of opcodes as a C header.
func DefsHeader() string { return m.Header() }

// DefsHeaderFrom returns the numbering that [LoadOptions.DefsFile] would take from the C header at a path,
// in the form of [DefsHeader]. The warnings tell what was passed over. If the header is refused, the error is a [*LoadError].
func DefsHeaderFrom(path string) (header string, warnings []string, err error) {
	file, err := readFile(path)
	if err == nil {
		header, warnings, err = m.HeaderAsRead(file)
	}
	return header, warnings, refusal(err)
}

// IncludedFiles returns the paths of the files that were read because [LoadOptions.DefsFile] includes them.
func (p *Program) IncludedFiles() []string {
	code, isM := p.code.(*m.Program)
	if !isM {
		return nil
	}
	return slices.Clone(code.Included())
}

// IsText reports whether data starts like text, in any of the encodings that [Load] reads.
func IsText(data []byte) bool { return (&source.File{Data: data}).IsText() }

// Limits bounds what a program may use. The zero value stands for the defaults.
type Limits struct {
	MaxSteps  int64 // instructions; by default there is no limit
	MaxMemory int64 // bytes of live arrays; by default 1 GiB
}

func (l Limits) memory() int64 {
	if l.MaxMemory > 0 {
		return l.MaxMemory
	}
	return runtime.DefaultMaxMemory
}
