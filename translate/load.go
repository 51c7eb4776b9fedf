package translate

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"slices"
	"strings"

	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/source"
)

// maxFileBytes bounds a program file. It keeps a wrong file from taking all memory.
const maxFileBytes = 64 << 20

// LoadOptions says how to read a program. The zero value suits most.
type LoadOptions struct {
	// Machine is one of [Machines]. If it is empty, the file's extension and content decide.
	Machine string
	// DefsFile is the path of a C header with a course's own numbering of M's opcodes.
	DefsFile string
	// Defs is the text of such a header. If it is set, DefsFile is not read: it only names the
	// header in messages, and gives the folder in which an #include is looked for.
	Defs string
	// NoIncludes makes the header's #include find no file, so that a header from a stranger cannot read the disk.
	NoIncludes bool
}

// usualHeader is the name that courses give their header of opcodes.
const usualHeader = "machinedefs.h"

// header returns the header of opcodes, or nil if there is none.
func (o LoadOptions) header() (*source.File, error) {
	switch {
	case o.Defs != "":
		return read(cmp.Or(o.DefsFile, usualHeader), strings.NewReader(o.Defs))
	case o.DefsFile != "":
		return readFile(o.DefsFile)
	}
	return nil, nil
}

// LoadFile is [Load] for the file at a path.
func LoadFile(path string, options LoadOptions) (*Program, error) {
	file, err := readFile(path)
	if err != nil {
		return nil, refusal(err)
	}
	program, err := load(file, options)
	if options.Defs == "" && options.DefsFile == "" {
		return mentionHeaderBeside(file, options, program, err)
	}
	return program, err
}

// Load reads byte code, assembly or source. The name serves messages, and its
// extension helps to tell the kind of file. If the program is refused, the error is a [*LoadError].
func Load(name string, r io.Reader, options LoadOptions) (*Program, error) {
	file, err := read(name, r)
	if err != nil {
		return nil, refusal(err)
	}
	return load(file, options)
}

func readFile(path string) (*source.File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer func() { _ = f.Close() }() // it was only read
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return nil, source.Refuse(&source.File{Name: path}, "this is a folder; name a file in it")
	}
	return read(path, f)
}

func read(name string, r io.Reader) (*source.File, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileBytes+1))
	file := &source.File{Name: name, Data: data}
	switch {
	case err != nil:
		return nil, unreadable(name, err)
	case len(data) == 0:
		return nil, source.Refuse(file, "the file is empty")
	case file.KnownBinary() != "":
		return nil, source.Refuse(file, "this is not a program for m2go; it seems to be "+file.KnownBinary())
	case len(data) > maxFileBytes:
		return nil, source.Refuse(file, "the file is larger than the limit of 64 MiB")
	}
	return file, nil
}

func unreadable(name string, err error) error {
	cause := err
	if pathError := new(fs.PathError); errors.As(err, &pathError) {
		cause = pathError.Err
	}
	return &LoadError{Findings: []Finding{{File: name, Offset: source.NoOffset,
		Message: "cannot read it: " + cause.Error()}}, cause: err}
}

func load(file *source.File, options LoadOptions) (*Program, error) {
	if options.Machine != "" && !slices.Contains(Machines(), options.Machine) {
		return nil, fmt.Errorf("unknown machine %q", options.Machine)
	}
	defs, err := options.header()
	if err != nil {
		return nil, refusal(err)
	}
	if defs != nil {
		defs.Alone = options.NoIncludes
	}
	program, err := loadAs(options.Machine, file, defs)
	unguessed := file.WithoutGuess()
	if unguessed == nil {
		return program, err
	}
	// The file passes for UTF-16 or UTF-32. It is byte code all the same if it is sound as that, or loads only as that.
	byteCode, byteCodeErr := loadAs(options.Machine, unguessed, defs)
	if byteCodeErr == nil && (err != nil || !machine.HasFault(byteCode.code)) {
		program, err = byteCode, nil
	}
	return program, err
}

// loadAs loads a file for a machine, or for whichever suits it if the name is empty.
func loadAs(machineName string, file, defs *source.File) (*Program, error) {
	format, err := chooseFormat(file, defs, machineName)
	if err != nil {
		return nil, refusal(err)
	}
	if format.Encoding != nil {
		file = file.WithLegacyEncoding(format.Encoding)
	}
	code, err := format.Load(file, defs)
	if err != nil {
		code = nil
	}
	var suspicions []machine.Finding
	if !format.Text {
		var damage error
		suspicions, damage = findDamage(format, file, defs, code)
		err = cmp.Or(damage, err)
	}
	if err != nil {
		return nil, refusalToList(err, format, file, defs)
	}
	return &Program{
		file: file, machine: format.Machine, code: code, places: code.Places(),
		suspicions: suspicions, impliesExitStatus: format.ExitStatus,
	}, nil
}

// LoadError says why a program was refused.
type LoadError struct {
	Findings []Finding

	cause error
	defs  *source.File
	rows  func() iter.Seq[machine.ListingRow] // nil unless the file is byte code
}

// Error returns the findings, each from a new line.
func (e *LoadError) Error() string {
	problems := make(source.Problems, len(e.Findings))
	for i, f := range e.Findings {
		problems[i] = f.problem()
	}
	return problems.Error()
}

// Unwrap returns the error of a file that could not be read, or nil.
func (e *LoadError) Unwrap() error { return e.cause }

// refusalToList is [refusal] for a file whose format is known, so that byte code can still be listed.
func refusalToList(err error, format machine.Format, file, defs *source.File) error {
	err = refusal(err)
	var refused *LoadError
	if errors.As(err, &refused) && format.Rows != nil {
		refused.defs = defs
		refused.rows = func() iter.Seq[machine.ListingRow] { return format.Rows(file, defs) }
	}
	return err
}

func refusal(err error) error {
	var problems source.Problems
	if !errors.As(err, &problems) {
		return err
	}
	refused := &LoadError{}
	for _, p := range problems {
		refused.Findings = append(refused.Findings, Finding{
			File: p.File, Line: p.Line, Column: p.Column, Offset: p.Offset, Message: p.Message, excerpt: p.Excerpt,
		})
	}
	return refused
}
