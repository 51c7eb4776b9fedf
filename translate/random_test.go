package translate

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/m2go/m2go/translate/internal/random"
)

var (
	randomPrograms = flag.Int("programs", 200, "how many random programs of M to compare; each other machine gets a tenth")
	firstSeed      = flag.Uint64("seed", 0, "the seed of the first random program")
	inlineRandom   = flag.Bool("inline", false, "build random programs with Go's inlining, as all others are")
)

// stepsForRandom ends the few programs that run long or for ever.
const stepsForRandom = 300_000

// newSubject takes the interpreter's word for what a program does. The translation counts steps only if it must.
func newSubject(t testing.TB, name string, p *Program) subject {
	t.Helper()
	s := subject{name: name, program: p, input: []byte(random.Input),
		limits: Limits{MaxSteps: stepsForRandom}, noInlining: !*inlineRandom}
	if s.want = interpret(t, p, s.input, s.limits); !strings.HasPrefix(s.want.Trap, "trap: step limit") {
		s.limits.MaxSteps = 0
	}
	return s
}

func TestRandomPrograms(t *testing.T) {
	const perBatch = 250
	for _, g := range random.Generators {
		t.Run(g.Machine, func(t *testing.T) {
			t.Parallel()
			count := *randomPrograms
			if g.Machine != "m" {
				count = (count + 9) / 10
			}
			ended := 0
			for first := 0; first < count && !t.Failed(); first += perBatch {
				t.Run(fmt.Sprint(first), func(t *testing.T) {
					ended += compareRandom(t, g, *firstSeed+uint64(first), min(perBatch, count-first))
				})
			}
			t.Logf("%d of %d programs ended without a trap", ended, count)
			if count >= 20 && ended < count/4 {
				t.Error("too few programs run to their end for the comparison to mean much")
			}
		})
	}
}

// compareRandom returns how many programs ended without a trap.
func compareRandom(t *testing.T, g random.Generator, first uint64, count int) (ended int) {
	subjects := make([]subject, count)
	for i := range subjects {
		seed := first + uint64(i)
		subjects[i] = newSubject(t, fmt.Sprint("seed ", seed),
			mustLoad(t, "random"+g.Extension, g.Program(seed), LoadOptions{Machine: g.Machine}))
		if subjects[i].want.Status == 0 {
			ended++
		}
	}
	for i, fault := range disagreements(t, subjects, unoptimised, optimised) {
		if fault == "" {
			continue
		}
		if !t.Failed() {
			fault += "\nit is shrunk in " + shrink(t, g, g.Program(first+uint64(i)))
		}
		t.Errorf("%s: %s", subjects[i].name, fault)
	}
	return ended
}

// shrink drops runs of lines for as long as the program still fails, and returns the file that holds the rest.
func shrink(t *testing.T, g random.Generator, text string) string {
	const candidatesPerBuild = 40
	lines := strings.SplitAfter(text, "\n")
	for size := len(lines) / 4; size > 0; size = size * 2 / 3 {
		for from := 0; from+size <= len(lines); {
			var subjects []subject
			var starts []int
			for ; from+size <= len(lines) && len(subjects) < candidatesPerBuild; from += max(1, size/4) {
				rest := strings.Join(slices.Concat(lines[:from], lines[from+size:]), "")
				if p, err := Load("shrunk"+g.Extension, strings.NewReader(rest), LoadOptions{Machine: g.Machine}); err == nil {
					subjects, starts = append(subjects, newSubject(t, "", p)), append(starts, from)
				}
			}
			faults := disagreements(t, subjects, unoptimised, optimised)
			if i := slices.IndexFunc(faults, func(fault string) bool { return fault != "" }); i >= 0 {
				from = starts[i]
				lines = slices.Delete(lines, from, from+size)
			}
		}
	}
	path := filepath.Join(os.TempDir(), "shrunk-"+g.Machine+g.Extension)
	writeTestFile(t, path, strings.Join(lines, ""))
	return path
}

// mutate changes a few bytes of byte code, as a faulty compiler might. It returns nil
// if the result is refused, or if it reads the clock, so that no two runs agree.
func mutate(p *Program, edits []byte) *Program {
	data, err := p.ByteCode(true)
	if err != nil {
		return nil
	}
	data = slices.Clone(data)
	for edit := range slices.Chunk(edits[:min(len(edits), 12)/3*3], 3) {
		data[(int(edit[0])<<8|int(edit[1]))%len(data)] += edit[2]
	}
	mutant, _ := Load("mutant", strings.NewReader(string(data)), LoadOptions{Machine: p.Machine()})
	if mutant != nil && strings.Contains(mutant.Assembly(), "ptime") {
		return nil
	}
	return mutant
}

func TestMutants(t *testing.T) {
	t.Parallel()
	var subjects []subject
	for seed := *firstSeed; len(subjects) < *randomPrograms/4; seed++ {
		r := rand.New(rand.NewPCG(seed, 2))
		g := random.Generators[max(0, r.IntN(12)-5)] // half are of M
		p := mustLoad(t, "random"+g.Extension, g.Program(seed), LoadOptions{Machine: g.Machine})
		edits := make([]byte, 9)
		for i := range edits {
			if edits[i] = byte(r.Uint32()); i%3 == 2 {
				edits[i] = byte(r.IntN(7) - 3)
			}
		}
		if mutant := mutate(p, edits); mutant != nil {
			subjects = append(subjects, newSubject(t, fmt.Sprintf("the mutant of seed %d (%s)", seed, g.Machine), mutant))
		}
	}
	for batch := range slices.Chunk(subjects, 250) {
		compareModes(t, batch, unoptimised, optimised)
	}
}
