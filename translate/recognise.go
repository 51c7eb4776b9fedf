package translate

import (
	"slices"
	"strings"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// chooseFormat tells what kind of file it is given. machineName is the user's choice, or empty.
//
// Extensions mislead: two machines use .m, and students save assembly under the name of byte code. So
// the rules go from the strongest evidence to the weakest, and the first format that meets one is taken.
func chooseFormat(file, defs *source.File, machineName string) (machine.Format, error) {
	r := recogniser{file: file, defs: defs, machineName: machineName, isText: file.IsText()}
	for _, f := range formats {
		if r.isAllowed(f) {
			r.candidates = append(r.candidates, f)
		}
	}
	for _, rule := range []func(machine.Format) bool{
		r.extensionAndContentAgree,
		r.contentIsUnmistakable,
		r.extensionSaysByteCode,
		r.contentIsUncontested,
		r.extensionSaysText,
		r.userHasNarrowedItDown,
	} {
		if i := slices.IndexFunc(r.candidates, rule); i >= 0 {
			return r.candidates[i], nil
		}
	}
	return machine.Format{}, source.Refuse(file, r.whyNot())
}

// recogniser holds the evidence for a file's format.
type recogniser struct {
	file, defs  *source.File
	machineName string
	isText      bool
	candidates  []machine.Format
}

func runsOnM(f machine.Format) bool { return targetOf(f) == "m" }

// isAllowed reports whether the user's options leave a format in question.
func (r *recogniser) isAllowed(f machine.Format) bool {
	switch {
	case r.machineName != "":
		return f.Machine == r.machineName || f.Target == r.machineName
	case f.Explicit:
		return false
	case r.defs != nil:
		// A course's numbering can make M look like any other byte code.
		return f.Text || runsOnM(f)
	}
	return true
}

func (r *recogniser) hasExtension(f machine.Format) bool {
	return slices.Contains(f.Extensions, r.file.Extension())
}

func (r *recogniser) looksLike(f machine.Format) bool {
	return (r.isText || !f.Text) && f.Looks(r.file)
}

func (r *recogniser) loadsAs(f machine.Format) bool {
	_, err := f.Load(r.file, r.defs)
	return err == nil
}

// extensionAndContentAgree also takes text that does not look the part, if it loads.
func (r *recogniser) extensionAndContentAgree(f machine.Format) bool {
	return r.hasExtension(f) && (r.looksLike(f) || f.Text && r.loadsAs(f))
}

// contentIsUnmistakable overrules an extension. Only text, and M's byte code with its sections, are distinct enough for that.
func (r *recogniser) contentIsUnmistakable(f machine.Format) bool {
	return r.looksLike(f) && (f.Text || runsOnM(f) && r.loadsAs(f))
}

// extensionSaysByteCode believes the extension, unless the file is plainly text.
func (r *recogniser) extensionSaysByteCode(f machine.Format) bool {
	mayBeByteCode := !r.isText || f.AnyBytes && !r.file.IsProse()
	return r.hasExtension(f) && !f.Text && mayBeByteCode
}

// contentIsUncontested goes by a mere likeness, unless the file is text with an extension that we know.
func (r *recogniser) contentIsUncontested(f machine.Format) bool {
	isContested := r.isText && slices.ContainsFunc(r.candidates, r.hasExtension)
	return !isContested && r.looksLike(f)
}

// extensionSaysText believes the extension, unless the file is in a well-known language of another kind.
// Our own languages are near enough to those for their compiler's errors to say more than a guess would.
func (r *recogniser) extensionSaysText(f machine.Format) bool {
	return r.hasExtension(f) && f.Text && (isLanguage(f) || r.file.Language() == "")
}

// userHasNarrowedItDown leaves only the choice between text and byte code, once a machine or a header is named.
func (r *recogniser) userHasNarrowedItDown(f machine.Format) bool {
	return (r.machineName != "" || r.defs != nil) && f.Text == r.isText
}

// whyNot returns the message for a file that meets no rule.
func (r *recogniser) whyNot() string {
	language := r.file.Language()
	named := slices.IndexFunc(r.candidates, r.hasExtension)
	switch {
	case r.isText && language != "":
		return "this is not a program for m2go; it seems to be " + language + " (if it is ours, name its machine with --machine)"
	case r.isText && named >= 0:
		return "this is text, but its extension stands for " + r.candidates[named].Description +
			"; if it is assembly, name its machine with --machine"
	}
	return "cannot tell which machine this is for; name it with --machine, one of " + strings.Join(Machines(), ", ")
}
