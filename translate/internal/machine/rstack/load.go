// Package rstack is the byte code of Purdue's ECE 30862, in its editions 1.05 and 0.12.
//
// A program is bytes, any of which may be jumped to, so nothing is refused at
// load. Targets, counts and slots all come from the stack. docs/rstack.md has the rules in full.
package rstack

import (
	"regexp"
	"slices"

	"github.com/m2go/m2go/runtime"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

var typicalLine = regexp.MustCompile(`(?im)^\s*(\w+:\s*)?push[sif]\s`)

// Formats are rstack's kinds of file.
var Formats = slices.Concat(final.formats(), early.formats())

func (e *edition) formats() []machine.Format {
	return []machine.Format{
		{
			Machine: e.name, Description: "rstack byte code", Extensions: []string{".bin", ".smp"}, Explicit: e.early,
			// Real programs start by pushing a small int.
			Looks: func(f *source.File) bool {
				return len(f.Data) > 5 && e.opcodes[f.Data[0]].name == "pushi" &&
					f.Data[4] == 0 && e.opcodes[f.Data[5]].action != invalid
			},
			AnyBytes: true,
			Rows:     e.rowsOfByteCode,
			Load:     func(file, _ *source.File) (machine.Program, error) { return e.load(file.Data), nil },
		},
		{
			Machine: e.name, Description: "rstack assembly", Extensions: []string{".rsa"}, Text: true, Explicit: e.early,
			Looks: func(f *source.File) bool { return typicalLine.MatchString(f.Start()) },
			Load:  e.assemble,
		},
	}
}

type program struct {
	*edition
	data   []byte
	places runtime.SourceMap
}

// load adds a hint if the code has opcodes that only the other edition knows.
func (e *edition) load(data []byte) *program {
	p := &program{edition: e, data: data}
	for pc := 0; pc < len(data); pc = p.decode(pc).next {
		if e.opcodes[data[pc]].action == invalid && early.opcodes[data[pc]].action != invalid {
			p.places.Hint = "The program looks like one of edition 0.12; try --machine " + early.name + "."
		}
	}
	return p
}

func (p *program) Places() runtime.SourceMap { return p.places }

func (p *program) Bytes(bool) []byte { return p.data }
