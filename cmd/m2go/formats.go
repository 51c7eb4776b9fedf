package main

import (
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/m2go/m2go/translate"
)

// anyBinary is an extension of byte code that people give to executables too, so it does not mark a file as a program.
const anyBinary = ".bin"

var (
	byteCodeExtensions = extensionsOf(translate.ByteCode)
	assemblyExtensions = extensionsOf(translate.Assembly)
	sourceExtensions   = extensionsOf(translate.Source)
	programExtensions  = slices.Concat(byteCodeExtensions, assemblyExtensions, sourceExtensions)
)

func extensionsOf(kind translate.FormatKind) []string {
	var extensions []string
	for _, f := range translate.Formats() {
		if f.Kind == kind {
			extensions = append(extensions, f.Extensions...)
		}
	}
	return slices.DeleteFunc(extensions, func(extension string) bool { return extension == anyBinary })
}

// formatsTable lists the kinds of file for the help, two on a line.
func formatsTable() string {
	var cells []string
	for _, f := range translate.Formats() {
		cell := "  " + f.Description + "\t" + strings.Join(f.Extensions, " ")
		if !slices.Contains(cells, cell) { // the editions of a machine share theirs
			cells = append(cells, cell)
		}
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for pair := range slices.Chunk(cells, 2) {
		_, _ = table.Write([]byte(strings.Join(pair, "\t") + "\n")) // a Builder never fails
	}
	_ = table.Flush()
	return text.String()
}
