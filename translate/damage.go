package translate

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

const useBinaryMode = `write and copy it in binary mode (fopen with "wb", and not PowerShell's >)`

// findDamage looks for signs that byte code was treated as text. loaded is nil if the file was refused.
// The error refuses a file that is faulty only for that reason. The findings are about one that can still run.
func findDamage(format machine.Format, file, defs *source.File, loaded machine.Program) ([]machine.Finding, error) {
	// reload returns nil for a repair that changes nothing, or is refused.
	reload := func(data []byte) machine.Program {
		if len(data) == 0 || bytes.Equal(data, file.Data) {
			return nil
		}
		repaired, err := format.Load(&source.File{Name: file.Name, Data: data}, defs)
		if err != nil {
			return nil
		}
		return repaired
	}
	isSound := func(p machine.Program) bool { return p != nil && !machine.HasFault(p) }

	var repaired machine.Program
	lineEnd := []byte("\r\n")
	if bytes.Count(file.Data, lineEnd) == bytes.Count(file.Data, []byte("\n")) {
		repaired = reload(bytes.ReplaceAll(file.Data, lineEnd, []byte("\n")))
	}
	switch {
	case format.Machine == "m" && repaired != nil:
		return judgeTextMode(file, bytes.Index(file.Data, lineEnd), loaded, repaired)
	case loaded != nil && (!isSound(repaired) || isSound(loaded)):
		return nil, nil
	case loaded != nil, file.Recoded(), slices.ContainsFunc(file.Repairs(), func(data []byte) bool { return isSound(reload(data)) }):
		return nil, source.Refuse(file, "this "+format.Description+" seems to have been damaged by a copy or a program that treated it as text, "+
			"and changed its line ends or its encoding, or added a last newline; "+useBinaryMode)
	}
	return nil, nil
}

// judgeTextMode compares M's byte code as loaded, or nil, with what it is without the byte 13 before each byte 10.
// The two are M_DUP_INTEGER and M_POP_INTEGER, so such a file mostly loads, and may even be meant.
func judgeTextMode(file *source.File, offset int, loaded, repaired machine.Program) ([]machine.Finding, error) {
	const message = "every byte 10 in the file has a byte 13 before it, so a program or a copy seems to have treated it as text; " +
		useBinaryMode
	refused := source.Problems{{File: file.Name, Offset: offset, Message: message}}
	if loaded == nil {
		return nil, refused
	}
	faults, warnings := countFindings(loaded)
	faultsLeft, warningsLeft := countFindings(repaired)
	if faults > 0 && faultsLeft == 0 {
		return nil, refused
	}
	gain := cmp.Or(faults-faultsLeft, warnings-warningsLeft)
	// A fault hides those that follow it, so the mended file may have more only because it gets further.
	if gain < 0 && faults == 0 {
		return nil, nil
	}
	return []machine.Finding{{Warning: gain <= 0, Offset: offset, Message: message}}, nil
}

func countFindings(p machine.Program) (faults, warnings int) {
	for _, f := range p.Check() {
		if f.Warning {
			warnings++
		} else {
			faults++
		}
	}
	return faults, warnings
}
