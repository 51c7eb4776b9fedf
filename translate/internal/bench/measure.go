package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/m2go/m2go/translate"
)

// benchmark is a program in the folder of benchmarks.
type benchmark struct{ name, path string }

// findBenchmarks returns those with the given names, or all if there are none.
func findBenchmarks(names []string) []benchmark {
	var found []benchmark
	paths, _ := filepath.Glob(filepath.Join(folder, "*")) // The pattern is well formed.
	for _, path := range paths {
		name, _, _ := strings.Cut(filepath.Base(path), ".")
		isProgram := slices.ContainsFunc(translate.Formats(), func(format translate.Format) bool {
			return slices.Contains(format.Extensions, filepath.Ext(path))
		})
		if isProgram && (len(names) == 0 || slices.Contains(names, name)) {
			found = append(found, benchmark{name, path})
		}
	}
	return found
}

func (b benchmark) stem() string { return filepath.Join(folder, b.name) }

// sourceForC returns the file that a C compiler can build, or "".
func (b benchmark) sourceForC() string {
	for _, path := range []string{b.stem() + ".cm", b.stem() + ".c"} {
		if exists(path) {
			return path
		}
	}
	return ""
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (b benchmark) input() []byte {
	if b.name != "read" {
		input, _ := os.ReadFile(b.stem() + ".in") // Some programs read nothing.
		return input
	}
	const numbers = 5_000_000 // They are too many to commit.
	input := fmt.Appendln(nil, numbers)
	for i := range int64(numbers) {
		input = fmt.Appendln(input, i*7919%1000003)
	}
	return input
}

// measure returns the CPU seconds of each builder's command: the best of some alternating runs.
func (w *workshop) measure(b benchmark, builders []builder) ([]float64, error) {
	commands := make([][]string, len(builders))
	for i, build := range builders {
		var err error
		commands[i], err = build(b, filepath.Join(w.scratch, fmt.Sprint(i, ".exe")))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", b.name, err)
		}
	}
	best, input, outputs := make([]float64, len(commands)), b.input(), map[string]bool{}
	for round := range w.rounds {
		for i, words := range commands {
			digest := sha256.New()
			c := exec.Command(words[0], words[1:]...)
			c.Stdin, c.Stdout, c.Stderr = bytes.NewReader(input), digest, os.Stderr
			if err := c.Run(); err != nil {
				return nil, fmt.Errorf("%s: %w", b.name, err)
			}
			outputs[string(digest.Sum(nil))] = true
			seconds := (c.ProcessState.UserTime() + c.ProcessState.SystemTime()).Seconds()
			if round == 0 || seconds < best[i] {
				best[i] = seconds
			}
		}
	}
	if len(outputs) > 1 {
		return nil, fmt.Errorf("%s: the outputs differ", b.name)
	}
	return best, nil
}
