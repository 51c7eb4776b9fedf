// Package cheader reads the integer constants of a C header, its macros and enumerators, as gcc does on 64-bit Linux.
//
// Types and arithmetic are left to the C front end modernc.org/cc. Preprocessing is done here, because
// that of cc does not suit a file from a stranger. Its limit counts tokens and not their length, so
// that a few nested uses of ## take gigabytes. It also stops at an apostrophe under #if 0,
// and in a condition it takes 2 && 3 for other than 1.
//
// A header is seldom whole without the system's, which are not read. So only the declarations that the
// wanted names depend on are compiled, and a fault elsewhere does no harm.
package cheader

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/m2go/m2go/translate/internal/source"
)

// Place is a line of a header.
type Place struct {
	File string
	Line int
}

func (p Place) String() string { return fmt.Sprintf("%s:%d", p.File, p.Line) }

// Constant is what a header says of a name.
type Constant struct {
	Place
	Value int64
	Err   error // why it has no value
}

// Header is what was read from a header.
type Header struct {
	Constants map[string]Constant // the wanted names that it defines
	Included  []string            // the paths of the other files that were read
	Warnings  []string            // what was passed over and may bear on the values
}

// Read evaluates the given names as they stand at the end of a header.
func Read(file *source.File, names []string) (*Header, error) {
	header, err := read(file, names, false)
	if err != nil || len(header.Constants) > 0 {
		return header, err
	}
	// The header may be meant for C++, or for a compiler that is given a -D flag.
	guess, err := read(file, names, true)
	if err != nil || len(guess.Constants) == 0 {
		return header, err
	}
	guess.Warnings = append(guess.Warnings, file.Name+": its conditions leave out every name, "+
		"so all branches but those of #if 0 are read, and of two definitions the later holds")
	return guess, nil
}

func read(file *source.File, names []string, everyBranch bool) (*Header, error) {
	p := newPreprocessor(file, everyBranch)
	u := &unit{preprocessor: p, declarations: split(p.run(file))}
	constants := u.constants(names)
	if p.budget.spent() {
		return nil, source.Problems{{File: p.budget.last.File, Line: p.budget.last.Line, Offset: source.NoOffset,
			Message: "the header takes too much work to read; a macro or an #include may expand without bound"}}
	}
	return &Header{Constants: constants, Included: slices.Sorted(maps.Keys(p.included)), Warnings: p.warnings}, nil
}

// budget bounds the time and memory that a header takes. Its unit is a byte that is read, expanded or compiled.
type budget struct {
	left int
	last Place // where the latest work was done
}

// baseBudget is several hundred times what a header of opcodes takes, and is spent in about a second.
const baseBudget = 8 << 20

func (b *budget) spent() bool { return b.left < 0 }

// spend reports whether the work may be done.
func (b *budget) spend(amount int, at Place) bool {
	if !b.spent() {
		b.left -= amount
		b.last = at
	}
	return !b.spent()
}

// maxNesting bounds brackets and the arguments of macros, both of which are followed by recursion.
const maxNesting = 1000

var errTooDeep = errors.New("the value is nested too deeply")
