package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// workshop is where the benchmarks are built.
type workshop struct {
	scratch, m2go string
	rounds        int
}

// builder prepares one way of running a benchmark, and returns the command. It may write a binary of the given name.
type builder func(b benchmark, binary string) ([]string, error)

func command(words ...string) error {
	output, err := exec.Command(words[0], words[1:]...).CombinedOutput()
	if err != nil {
		return fmt.Errorf("%s: %w\n%s", strings.Join(words, " "), err, output)
	}
	return nil
}

// m2goOn returns the command that runs m2go on a benchmark.
func (w *workshop) m2goOn(b benchmark, arguments ...string) []string {
	words := slices.Concat([]string{w.m2go}, arguments, []string{b.path})
	if strings.Contains(b.path, ".2023.") {
		words = append(words, "--machine", "tagged-2023")
	}
	return words
}

func (w *workshop) interpreted(b benchmark, _ string) ([]string, error) {
	return w.m2goOn(b, "--interp"), nil
}

func (w *workshop) translated(flags ...string) builder {
	return func(b benchmark, binary string) ([]string, error) {
		return []string{binary}, command(w.m2goOn(b, append([]string{"build", "-o", binary}, flags...)...)...)
	}
}

// packageHost runs the package with a context that can be cancelled, as a real caller would.
const packageHost = `package main
import ("context"; "os"; "host/p")
func main() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if err := p.Run(ctx, os.Stdin, os.Stdout); err != nil { panic(err) }
}`

func (w *workshop) asPackage(b benchmark, binary string) ([]string, error) {
	host := filepath.Join(w.scratch, "host")
	return []string{binary}, errors.Join(
		os.MkdirAll(filepath.Join(host, "p"), 0o777),
		os.WriteFile(filepath.Join(host, "go.mod"), []byte("module host\n\ngo 1.22\n"), 0o666),
		os.WriteFile(filepath.Join(host, "main.go"), []byte(packageHost), 0o666),
		command(w.m2goOn(b, "--package", "p", "-o", filepath.Join(host, "p", "p.go"))...),
		command("go", "build", "-C", host, "-o", binary, "."),
	)
}

// handWritten builds the same loop, written in Go.
func handWritten(b benchmark, binary string) ([]string, error) {
	return []string{binary}, command("go", "build", "-o", binary, b.stem()+".go")
}

// installedCompilers returns the rivals. The first is gcc -O2, which the table needs.
func installedCompilers() []string {
	compilers := []string{"gcc -O2", "gcc -O3 -march=native"}
	_, err := exec.LookPath("clang")
	if err == nil {
		compilers = append(compilers, "clang -O3 -march=native")
	}
	return compilers
}

func compiledBy(compiler string) builder {
	return func(b benchmark, binary string) ([]string, error) {
		// A fused multiplication would change the results on reals.
		flags := []string{"-fwrapv", "-ffp-contract=off", "-w", "-include", filepath.Join(folder, "cminus.h")}
		return []string{binary}, command(slices.Concat(strings.Fields(compiler), flags, []string{"-x", "c", b.sourceForC(), "-o", binary})...)
	}
}
