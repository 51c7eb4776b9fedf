// Command bench prints the tables of docs/performance.md. Run it from the project's root:
//
//	go run ./translate/internal/bench [-fast] [-rounds N] [NAME...]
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
)

const folder = "testdata/bench"

// Means are also given without these, which say little about the code of loops and calls.
var untypical = []string{"print", "read", "fib"}

func main() {
	fast := flag.Bool("fast", false, "leave out the table of the interpreters")
	rounds := flag.Int("rounds", 5, "take the best of this many runs")
	flag.Parse()
	if err := printTables(flag.Args(), *fast, *rounds); err != nil {
		log.Fatal(err)
	}
}

func printTables(names []string, fast bool, rounds int) error {
	scratch, err := os.MkdirTemp("", "m2go-bench-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // A leftover does not spoil the tables.
	w := &workshop{scratch: scratch, m2go: filepath.Join(scratch, "m2go.exe"), rounds: max(1, rounds)}
	if err := command("go", "build", "-o", w.m2go, "./cmd/m2go"); err != nil {
		return err
	}
	var withC, others []benchmark
	for _, b := range findBenchmarks(names) {
		if b.sourceForC() != "" {
			withC = append(withC, b)
		} else {
			others = append(others, b)
		}
	}
	if err := w.compareWithC(withC); err != nil || fast {
		return err
	}
	return w.compareLevels(others)
}

// compareWithC prints the table of the programs that a C compiler can build too.
func (w *workshop) compareWithC(benchmarks []benchmark) error {
	if len(benchmarks) == 0 {
		return nil
	}
	fmt.Println("| program | default | package | `-O2` | gcc -O2 | fastest C | default over gcc -O2 | `-O2` over fastest C |")
	fmt.Println("| --- | --: | --: | --: | --: | --: | --: | --: |")
	overGCC, overFastest := map[string]float64{}, map[string]float64{}
	for _, b := range benchmarks {
		builders := []builder{w.translated(), w.asPackage, w.translated("-O2")}
		for _, compiler := range installedCompilers() {
			builders = append(builders, compiledBy(compiler))
		}
		seconds, err := w.measure(b, builders)
		if err != nil {
			return err
		}
		plain, asPackage, vectors, gcc, fastest := seconds[0], seconds[1], seconds[2], seconds[3], slices.Min(seconds[3:])
		overGCC[b.name], overFastest[b.name] = plain/gcc, vectors/fastest
		fmt.Printf("| %s | %.3f | %.3f | %.3f | %.3f | %.3f | %.2f | %.2f |\n",
			b.name, plain, asPackage, vectors, gcc, fastest, overGCC[b.name], overFastest[b.name])
	}
	fmt.Printf("\nDefault over gcc -O2: %s.\n-O2 over the fastest C: %s.\n\n", summary(overGCC), summary(overFastest))
	return nil
}

// compareLevels prints the table of the programs that have no C.
func (w *workshop) compareLevels(benchmarks []benchmark) error {
	if len(benchmarks) == 0 {
		return nil
	}
	fmt.Println("| program | interpreter | `-O0` | default | package |")
	fmt.Println("| --- | --: | --: | --: | --: |")
	for _, b := range benchmarks {
		builders := []builder{w.interpreted, w.translated("-O0"), w.translated(), w.asPackage}
		if exists(b.stem() + ".go") {
			builders = append(builders, handWritten)
		}
		seconds, err := w.measure(b, builders)
		if err != nil {
			return err
		}
		name := b.name
		if len(seconds) > 4 {
			name += fmt.Sprintf(" (in Go: %.3f)", seconds[4])
		}
		fmt.Printf("| %s | %.3f | %.3f | %.3f | %.3f |\n", name, seconds[0], seconds[1], seconds[2], seconds[3])
	}
	return nil
}

func summary(ratios map[string]float64) string {
	var all, typical []float64
	for name, ratio := range ratios {
		all = append(all, ratio)
		if !slices.Contains(untypical, name) {
			typical = append(typical, ratio)
		}
	}
	slices.Sort(all)
	median := (all[(len(all)-1)/2] + all[len(all)/2]) / 2
	return fmt.Sprintf("median %.2f, worst %.2f, geometric mean %.2f, or %.2f without %s",
		median, slices.Max(all), geometricMean(all), geometricMean(typical), strings.Join(untypical, ", "))
}

func geometricMean(ratios []float64) float64 {
	sum := 0.0
	for _, ratio := range ratios {
		sum += math.Log(ratio)
	}
	return math.Exp(sum / float64(len(ratios)))
}
