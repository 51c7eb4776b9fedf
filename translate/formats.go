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
func chooseFormat(file *source.File, name string, hasDefs bool) (machine.Format, error) {
	allowed := slices.DeleteFunc(slices.Clone(formats), func(f machine.Format) bool {
		runsOnM := f.Machine == "m" || f.Machine == "cminus"
		if name == "m" || name == "" && hasDefs {
			return !runsOnM
		}
		return f.Machine != name && (name != "" || f.Explicit)
	})
	isText := file.IsText()
	named := func(f machine.Format) bool { return slices.Contains(f.Extensions, file.Extension()) }
	looks := func(f machine.Format) bool { return (isText || !f.Text) && f.Looks(file) }
	anyNamed := slices.ContainsFunc(allowed, named)
	for _, fits := range []func(machine.Format) bool{
		func(f machine.Format) bool { return named(f) && looks(f) },
		// Byte code can be any bytes, so only text can gainsay its extension.
		func(f machine.Format) bool { return f.Text && looks(f) },
		func(f machine.Format) bool {
			return named(f) && !f.Text && (!isText || f.AnyBytes && file.Language() == "")
		},
		func(f machine.Format) bool { return (!anyNamed || !isText) && looks(f) },
		func(f machine.Format) bool { return named(f) && f.Text && file.Language() == "" },
		func(f machine.Format) bool { return (name != "" || hasDefs) && f.Text == isText },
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
		return "this is not a program for m2go; it seems to be " + language
	case i >= 0 && file.IsText():
		return "this is text, but its extension stands for " + allowed[i].Description + "; if it is assembly, name its machine with --machine"
	}
	return "cannot tell which machine this is for; name it with --machine, one of " + strings.Join(Machines(), ", ")
}
