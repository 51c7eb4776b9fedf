package translate

import (
	"slices"
	"strings"

	"github.com/m2go/m2go/translate/internal/cminus"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/machine/m"
	"github.com/m2go/m2go/translate/internal/machine/mach"
	"github.com/m2go/m2go/translate/internal/machine/msm"
	"github.com/m2go/m2go/translate/internal/machine/rstack"
	"github.com/m2go/m2go/translate/internal/machine/tagged"
	"github.com/m2go/m2go/translate/internal/source"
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

// chooseFormat goes by the extension where the content agrees, then by the content, then by the extension alone.
func chooseFormat(file, defs *source.File, name string) (machine.Format, error) {
	runsOnM := func(f machine.Format) bool { return f.Machine == "m" || f.Target == "m" }
	allowed := slices.DeleteFunc(slices.Clone(formats), func(f machine.Format) bool {
		if name == "m" {
			return !runsOnM(f)
		}
		// A course's numbering can make M look like any other byte code.
		return f.Machine != name && (name != "" || f.Explicit || defs != nil && !f.Text && !runsOnM(f))
	})
	isText := file.IsText()
	named := func(f machine.Format) bool { return slices.Contains(f.Extensions, file.Extension()) }
	looks := func(f machine.Format) bool { return (isText || !f.Text) && f.Looks(file) }
	loads := func(f machine.Format) bool {
		_, err := f.Load(file, defs)
		return err == nil
	}
	anyNamed := slices.ContainsFunc(allowed, named)
	for _, fits := range []func(machine.Format) bool{
		func(f machine.Format) bool { return named(f) && (looks(f) || f.Text && loads(f)) },
		// Only text, and M's byte code with its sections, are distinct enough to gainsay an extension.
		func(f machine.Format) bool { return looks(f) && (f.Text || runsOnM(f) && loads(f)) },
		func(f machine.Format) bool { return named(f) && !f.Text && (!isText || f.AnyBytes && !file.IsProse()) },
		func(f machine.Format) bool { return (!anyNamed || !isText) && looks(f) },
		// C- is near enough to other languages for its own errors to say more than a guess would.
		func(f machine.Format) bool {
			return named(f) && f.Text && (file.Language() == "" || f.Target != "")
		},
		func(f machine.Format) bool { return (name != "" || defs != nil) && f.Text == isText },
	} {
		if i := slices.IndexFunc(allowed, fits); i >= 0 {
			return allowed[i], nil
		}
	}
	return machine.Format{}, source.Refuse(file, unrecognised(file, allowed, named))
}

func unrecognised(file *source.File, allowed []machine.Format, named func(machine.Format) bool) string {
	i := slices.IndexFunc(allowed, named)
	switch language := file.Language(); {
	case file.IsText() && language != "":
		return "this is not a program for m2go; it seems to be " + language + " (if it is ours, name its machine with --machine)"
	case i >= 0 && file.IsText():
		return "this is text, but its extension stands for " + allowed[i].Description +
			"; if it is assembly, name its machine with --machine"
	}
	return "cannot tell which machine this is for; name it with --machine, one of " + strings.Join(Machines(), ", ")
}
