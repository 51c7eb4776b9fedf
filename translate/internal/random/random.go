// Package random writes random programs for the differential tests. A seed always gives the same program.
//
// Most instructions get operands that suit them, so that runs go deep. A few do not, so that traps are compared too.
package random

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Generator writes programs of one machine.
type Generator struct {
	Machine, Extension string
	write              func(*writer)
}

// Generators has one for each machine and edition.
var Generators = []Generator{
	{"m", ".i", writeM},
	{"mach", ".ma", writeMach},
	{"msm", ".msm", writeMSM},
	{"rstack", ".rsa", func(w *writer) { writeRStack(w, false) }},
	{"rstack-0.12", ".rsa", func(w *writer) { writeRStack(w, true) }},
	{"tagged", ".asm", func(w *writer) { writeTagged(w, false) }},
	{"tagged-2023", ".asm", func(w *writer) { writeTagged(w, true) }},
}

// Input suits every program.
const Input = "5 -3 2147483647 12 2.5 0 7 19 x 1"

// Program returns the assembly for a seed.
func (g Generator) Program(seed uint64) string {
	w := &writer{Rand: rand.New(rand.NewPCG(seed, 1))}
	g.write(w)
	return strings.Join(w.lines, "\n") + "\n"
}

type writer struct {
	*rand.Rand
	lines  []string
	labels int
}

func (w *writer) add(lines ...string) { w.lines = append(w.lines, lines...) }

func (w *writer) with(mnemonic string, operand int) { w.add(fmt.Sprint(mnemonic, " ", operand)) }

func (w *writer) oneIn(n int) bool { return w.IntN(n) == 0 }

func (w *writer) between(low, high int) int { return low + w.IntN(high-low+1) }

func (w *writer) label() int {
	w.labels++
	return w.labels - 1
}

func pick[T comparable](w *writer, choices ...T) T { return choices[w.IntN(len(choices))] }
