// Package random writes random programs, and inputs for them, for the differential tests.
// A seed always gives the same program.
//
// Most instructions get operands that suit them, so that runs go deep. A few do not, so that traps are compared too.
//
// A program of M or C- starts by reading three integers, and passes them to one function. That function
// is named [Repeatable] if it reads no more input and first resets the globals. Calling it on a used
// instance of a package must then do just what the whole program does.
package random

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// Repeatable names the function that does all of a program's work, if that can be done again.
const Repeatable = "trial"

// Generator writes programs of one machine.
type Generator struct {
	Machine, Extension string
	ReadsInput         bool
	write              func(*writer)
}

// CMinus is the generator whose programs [C] writes as C.
var CMinus = Generator{"cminus", ".cm", true, func(w *writer) { writeCMinus(w, false) }}

// SysY is the generator whose programs [SysYAsC] writes as C.
var SysY = Generator{"sysy", ".sy", true, func(w *writer) { writeSysY(w, false) }}

// Generators has one for each machine, edition and language.
var Generators = []Generator{
	{"m", ".i", true, writeM},
	CMinus,
	SysY,
	{"mach", ".ma", false, writeMach},
	{"msm", ".msm", true, writeMSM},
	{"rstack", ".rsa", false, func(w *writer) { writeRStack(w, false) }},
	{"rstack-0.12", ".rsa", false, func(w *writer) { writeRStack(w, true) }},
	{"tagged", ".asm", true, func(w *writer) { writeTagged(w, false) }},
	{"tagged-2023", ".asm", true, func(w *writer) { writeTagged(w, true) }},
}

// Program returns the text of the program for a seed.
func (g Generator) Program(seed uint64) string {
	w := newWriter(seed)
	g.write(w)
	return w.text()
}

// Inputs returns different inputs that suit every program. Each starts with three integers of 32 bits.
func Inputs(seed uint64, count int) []string {
	w := newWriter(seed)
	seen := map[string]bool{}
	for len(w.lines) < count {
		words := []string{w.integer(), w.integer(), w.integer()}
		for range w.between(0, 6) {
			words = append(words, pick(w, w.integer(), w.integer(), w.integer(), "2.5", "x", "9223372036854775807"))
		}
		input := strings.Join(words, " ")
		if !seen[input] {
			seen[input] = true
			w.add(input)
		}
	}
	return w.lines
}

// integer is mostly small, and otherwise often near a limit.
func (w *writer) integer() string {
	return fmt.Sprint(pick(w, w.between(-3, 3), w.between(0, 30), w.between(-1000, 1000), int(int32(w.Uint32())),
		pick(w, math.MaxInt32-w.IntN(3), math.MinInt32+w.IntN(3))))
}

type writer struct {
	*rand.Rand
	lines  []string
	labels int
}

func newWriter(seed uint64) *writer { return &writer{Rand: rand.New(rand.NewPCG(seed, 1))} }

func (w *writer) text() string { return strings.Join(w.lines, "\n") + "\n" }

func (w *writer) add(lines ...string) { w.lines = append(w.lines, lines...) }

func (w *writer) addf(format string, args ...any) { w.add(fmt.Sprintf(format, args...)) }

func (w *writer) with(mnemonic string, operand int) { w.add(fmt.Sprint(mnemonic, " ", operand)) }

func (w *writer) oneIn(n int) bool { return w.IntN(n) == 0 }

func (w *writer) between(low, high int) int { return low + w.IntN(high-low+1) }

func (w *writer) label() int {
	w.labels++
	return w.labels - 1
}

func pick[T comparable](w *writer, choices ...T) T { return choices[w.IntN(len(choices))] }
