package translate

import (
	"cmp"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"strings"

	"github.com/m2go/m2go/translate/internal/emit"
)

// GoOptions says what Go to write. The zero value gives an optimised main program.
type GoOptions struct {
	// Package, unless it is empty or "main", names an importable package to write instead.
	Package string
	// Unoptimised keeps every frame on the runtime's stack and runs no optimiser, as -O0 does.
	Unoptimised bool
	// Readable writes Go for people, with for loops and with nothing inlined or copied, as -Og does. Unoptimised overrides it.
	Readable bool
	// Vectors adds vector instructions, as -O2 does. They are in a second file, which [Program.GoFiles] returns. The two above override it.
	Vectors bool
	// SkipPasses names [Passes] to leave out, with commas between them.
	SkipPasses string
	Limits     Limits

	// ExitStatus makes [RunResult.Value] the exit status of a main program, and gives a package
	// the function RunResult, which returns it. See also [Program.ImpliesExitStatus].
	ExitStatus bool

	// Lines adds //line directives, if the program has source lines.
	Lines bool
	// Path is where the Go will be stored. The directives name the source relative to it,
	// or in full if it is empty.
	Path string
}

// Go translates the program to one file of Go that imports the standard library alone.
// The same program and options always give the same bytes.
func (p *Program) Go(options GoOptions) ([]byte, error) {
	main, _, err := p.GoFiles(options)
	return main, err
}

// GoFiles is [Program.Go] with the file of vector code too, which belongs in the same folder. That is nil unless
// [GoOptions.Vectors] is set and some loop can use vector instructions. It takes effect in a build with GOEXPERIMENT=simd.
func (p *Program) GoFiles(options GoOptions) (main, vectors []byte, err error) {
	output, err := p.output(options)
	if err != nil {
		return nil, nil, err
	}
	lowered, err := p.optimise(options, nil)
	if err != nil {
		return nil, nil, err
	}
	files, err := emit.Go(lowered, output)
	return files.Main, files.Vectors, err
}

// output returns the options for the emitter.
func (p *Program) output(options GoOptions) (emit.Options, error) {
	output := emit.Options{Source: filepath.Base(p.file.Name), Structured: options.Readable && !options.Unoptimised}
	if options.isPackage() {
		if !token.IsIdentifier(options.Package) || options.Package == "_" {
			return output, fmt.Errorf("%q cannot be the name of a Go package", options.Package)
		}
		output.Package = options.Package
	}
	if options.Lines && len(p.places.Lines) > 0 {
		output.LinePath, output.GoFile = pathFrom(options.Path, p.file.Name), filepath.Base(cmp.Or(options.Path, "main.go"))
	}
	return output, nil
}

// pathFrom returns the way from a Go file's folder to a source file, or that file's full path if there is none.
func pathFrom(goFile, file string) string {
	file = realPath(file)
	if goFile != "" {
		relative, err := filepath.Rel(filepath.Dir(realPath(goFile)), file)
		if err == nil {
			file = relative
		}
	}
	return filepath.ToSlash(file)
}

// realPath returns a full path without links, as far as it exists. A way with .. in it holds only between such paths.
func realPath(path string) string {
	resolved, err := filepath.EvalSymlinks(path)
	if err != nil {
		folder, name := filepath.Split(strings.TrimRight(filepath.ToSlash(path), "/"))
		resolved = name
		if folder != "" {
			resolved = filepath.Join(realPath(folder), name)
		}
	}
	if filepath.IsAbs(resolved) {
		return resolved
	}
	// The working folder may be known by a path with links too.
	working, err := os.Getwd()
	if err == nil {
		working, err = filepath.EvalSymlinks(working)
	}
	if err != nil {
		return resolved
	}
	return filepath.Join(working, resolved)
}
