package translate

import (
	"cmp"
	"slices"

	"github.com/m2go/m2go/translate/internal/cminus"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/machine/m"
	"github.com/m2go/m2go/translate/internal/machine/mach"
	"github.com/m2go/m2go/translate/internal/machine/msm"
	"github.com/m2go/m2go/translate/internal/machine/rstack"
	"github.com/m2go/m2go/translate/internal/machine/tagged"
)

// formats lists every kind of file. Where two could be meant, the earlier is.
var formats = slices.Concat(
	m.Formats,
	cminus.Formats,
	mach.Formats,
	msm.Formats,
	rstack.Formats,
	tagged.Formats,
)

// Machines returns the names that [LoadOptions.Machine] takes.
func Machines() []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.Machine)
	}
	return slices.Compact(names)
}

// Format is a kind of file that [Load] reads.
type Format struct {
	Machine     string // one of [Machines]
	Target      string // the machine whose byte code and assembly its programs have; Machine, except for a language
	Description string // such as "M assembly"
	Kind        FormatKind
	Extensions  []string // in lower case, with their dots
}

// FormatKind tells byte code from the two kinds of text.
type FormatKind int

// The kinds of format.
const (
	ByteCode FormatKind = iota
	Assembly
	Source // of a language that is compiled to a machine
)

// Formats returns every kind of file. Several may share an extension.
func Formats() []Format {
	all := make([]Format, len(formats))
	for i, f := range formats {
		all[i] = Format{Machine: f.Machine, Target: targetOf(f), Description: f.Description, Extensions: slices.Clone(f.Extensions)}
		switch {
		case isLanguage(f):
			all[i].Kind = Source
		case f.Text:
			all[i].Kind = Assembly
		}
	}
	return all
}

func isLanguage(f machine.Format) bool { return f.Target != "" }
func targetOf(f machine.Format) string { return cmp.Or(f.Target, f.Machine) }
