// Command bench prints the benchmark table of docs/performance.md. Run it from the project's root:
//
//	go run ./translate/internal/bench [-fast] [NAME...]
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/m2go/m2go/translate"
)

const folder = "testdata/bench"

// Means are also given without these, which say little about the code of loops and calls.
var (
	ioBound = []string{"print", "read"}
	merged  = []string{"fib"}
)

func main() {
	fast := flag.Bool("fast", false, "leave out the interpreter and -O0, which take most of the time")
	flag.Parse()
	if err := printTable(flag.Args(), *fast); err != nil {
		log.Fatal(err)
	}
}

func printTable(names []string, fast bool) error {
	scratch, err := os.MkdirTemp("", "m2go-bench-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // a leftover does not spoil the table
	w := &workshop{scratch: scratch, m2go: filepath.Join(scratch, "m2go.exe"), fast: fast}
	if err := command(".", "go", "build", "-o", w.m2go, "./cmd/m2go"); err != nil {
		return err
	}
	fmt.Println("| program | interpreter | -O0 | optimised | package | rival | optimised over rival |")
	fmt.Println("| --- | --: | --: | --: | --: | --: | --: |")
	overGCC := map[string]float64{}
	for _, path := range programs() {
		name, _, _ := strings.Cut(filepath.Base(path), ".")
		if len(names) > 0 && !slices.Contains(names, name) {
			continue
		}
		r, err := w.measure(name, path)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		fmt.Println(r)
		if r.rival == "gcc" {
			overGCC[name] = r.ratio()
		}
	}
	if len(overGCC) > 0 {
		fmt.Printf("\nGeometric mean over gcc -O2: %.2f; without print and read %.2f; without fib too %.2f.\n",
			mean(overGCC, nil), mean(overGCC, ioBound), mean(overGCC, slices.Concat(ioBound, merged)))
	}
	return nil
}

// programs returns the paths of the benchmarks, which are all text: first those in a language, and then those in assembly.
func programs() []string {
	var paths []string
	for _, kind := range []translate.FormatKind{translate.Source, translate.Assembly} {
		for _, format := range translate.Formats() {
			found, _ := filepath.Glob(filepath.Join(folder, "*"+format.Extensions[0])) // the pattern is well formed
			for _, path := range found {
				if format.Kind == kind && !slices.Contains(paths, path) {
					paths = append(paths, path)
				}
			}
		}
	}
	return paths
}

// editionFlags returns the flags that select the edition in a name such as list.2023.asm.
func editionFlags(path string) []string {
	for _, name := range translate.Machines() {
		_, edition, isEdition := strings.Cut(name, "-")
		if isEdition && strings.Contains(filepath.Base(path), "."+edition+".") {
			return []string{"--machine", name}
		}
	}
	return nil
}

func mean(ratios map[string]float64, without []string) float64 {
	sum, count := 0.0, 0.0
	for name, ratio := range ratios {
		if !slices.Contains(without, name) {
			sum, count = sum+math.Log(ratio), count+1
		}
	}
	return math.Exp(sum / count)
}
