package translate

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// mentionHeaderBeside takes the result of loading a file without a header, and adds a word on a machinedefs.h in the
// file's folder if that may be what it lacks. The header is never used unasked, so that a file means the same anywhere.
func mentionHeaderBeside(file *source.File, options LoadOptions, program *Program, err error) (*Program, error) {
	path := filepath.Join(filepath.Dir(file.Name), usualHeader)
	info, statErr := os.Stat(path)
	if statErr != nil || !info.Mode().IsRegular() || file.IsText() {
		return program, err
	}
	var refused *LoadError
	if !errors.As(err, &refused) && (err != nil || program.machine != "m" || !machine.HasFault(program.code)) {
		return program, err
	}
	options.DefsFile = path
	renumbered, renumberedErr := load(file, options)
	loads := renumberedErr == nil && renumbered.machine == "m"
	advice := "this seems to be M byte code for the " + usualHeader + " that lies beside it; add --defs " + path
	switch {
	case refused == nil && loads && !machine.HasFault(renumbered.code):
		program.suspicions = append(program.suspicions, machine.Finding{Warning: true, Offset: source.NoOffset, Message: advice})
	case refused == nil:
	case loads:
		refused.Findings = []Finding{{File: file.Name, Offset: source.NoOffset, Message: advice}}
	case strings.Contains(refused.Findings[0].Message, "--defs"):
		refused.Findings[0].Message += "; " + path + " lies beside the file, but does not make it load"
	}
	return program, err
}
