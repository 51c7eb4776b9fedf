package translate

import (
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/m2go/m2go/translate/internal/random"
)

var (
	randomPrograms = flag.Int("programs", 48, "how many random programs of M to compare; C- gets half as many, and each other machine an eighth")
	randomInputs   = flag.Int("inputs", 40, "how many inputs each random program gets")
	firstSeed      = flag.Uint64("seed", 0, "the seed of the first random program")
)

// newSubject takes the interpreter's word for what a program does on each input.
//
// With a limit on steps, every input makes a trial. Otherwise the translation does not count steps, so
// the inputs on which the program runs long, or for ever, are set aside. If memory is limited, the first
// of those get time enough for the deepest recursion.
func newSubject(t testing.TB, name string, p *Program, inputs []string, limits Limits) subject {
	t.Helper()
	const shortRun, longRun = 200_000, 60_000_000
	const longOutput, mostCancelled = 8 << 20, 20
	s := subject{name: name, program: p, limits: limits}
	longRuns := 0
	if limits.MaxMemory > 0 {
		longRuns = 2
	}
	within := func(steps int64, input []byte) result {
		return interpret(t, p, input, Limits{MaxSteps: steps, MaxMemory: limits.MaxMemory})
	}
	for _, text := range inputs {
		input := []byte(text)
		want := within(cmp.Or(limits.MaxSteps, shortRun), input)
		if want.ranOutOfSteps() && limits.MaxSteps == 0 && longRuns > 0 {
			want = within(longRun, input)
			longRuns--
		}
		isLong := want.ranOutOfSteps() && limits.MaxSteps == 0 || len(want.Output) > longOutput
		if isLong && len(s.long) < mostCancelled {
			s.long = append(s.long, input)
		} else if !isLong {
			s.trials = append(s.trials, trial{input, want})
		}
	}
	if len(s.trials) == 0 {
		return newSubject(t, name, p, inputs[:1], Limits{MaxSteps: shortRun})
	}
	return s
}

// randomCase is a random program, with all that its seed decides.
type randomCase struct {
	random.Generator
	seed uint64
}

func (c randomCase) load(text string) (*Program, error) {
	return Load("random"+c.Extension, strings.NewReader(text), LoadOptions{Machine: c.Machine})
}

func (c randomCase) subject(t testing.TB, p *Program) subject {
	t.Helper()
	inputs := []string{""}
	if c.ReadsInput {
		inputs = random.Inputs(c.seed, *randomInputs)
	}
	// Under the least memory, an instance that kept the arrays of failed calls would soon run out.
	limits := []Limits{{}, {MaxMemory: 32 << 20}, {MaxMemory: 32 << 10}, {}, {MaxSteps: 3000}}[c.seed%5]
	return newSubject(t, fmt.Sprint("seed ", c.seed), p, inputs, limits)
}

// randomModes returns the modes for a batch. Some of them alternate, to keep builds short.
func randomModes(batch int) []mode {
	return append([]mode{optimised}, [][]mode{{asPackage, unoptimised}, {readable, inParts, vectorised}}[batch%2]...)
}

// tally counts what a comparison has covered.
type tally struct{ runs, ended, cancelled int }

func TestRandomPrograms(t *testing.T) {
	for _, g := range random.Generators {
		t.Run(g.Machine, func(t *testing.T) {
			t.Parallel()
			share := cmp.Or(map[string]int{"m": 1, "cminus": 2}[g.Machine], 8)
			count := (*randomPrograms + share - 1) / share
			perBatch := min(50, (count+1)/2)
			var total tally
			for first := 0; first < count && !t.Failed(); first += perBatch {
				compareRandom(t, randomCase{g, *firstSeed + uint64(first)}, min(perBatch, count-first), randomModes(first/perBatch), &total)
			}
			t.Logf("%d programs made %d runs, of which %d ended without a trap; %d more were cancelled", count, total.runs, total.ended, total.cancelled)
			if count >= 20 && total.ended < total.runs/4 {
				t.Error("too few programs run to their end for the comparison to mean much")
			}
		})
	}
}

func compareRandom(t *testing.T, first randomCase, count int, modes []mode, total *tally) {
	cases, subjects := make([]randomCase, count), make([]subject, count)
	for i := range cases {
		c := randomCase{first.Generator, first.seed + uint64(i)}
		p, err := c.load(c.Program(c.seed))
		if err != nil {
			t.Fatalf("seed %d: %v", c.seed, err)
		}
		cases[i], subjects[i] = c, c.subject(t, p)
		total.cancelled += min(len(subjects[i].long), len(subjects[i].trials))
		for _, trial := range subjects[i].trials {
			total.runs += len(modes)
			if trial.want.Status == 0 {
				total.ended += len(modes)
			}
		}
	}
	for i, fault := range disagreements(t, subjects, modes...) {
		if fault == "" {
			continue
		}
		if !t.Failed() {
			fault += "\n" + blame(t, subjects[i], modes)
		}
		if !t.Failed() && *shrinkFailures {
			fault += "\nit is shrunk in " + shrink(t, cases[i], modes)
		}
		t.Errorf("%s: %s", subjects[i].name, fault)
	}
}

var shrinkFailures = flag.Bool("shrink", true, "shrink the first random program that fails")

// shrink drops runs of lines for as long as the program still fails, and returns the file that holds the rest.
func shrink(t *testing.T, c randomCase, modes []mode) string {
	const candidatesPerBuild = 20
	lines := strings.SplitAfter(c.Program(c.seed), "\n")
	for size := len(lines) / 4; size > 0; size = size * 2 / 3 {
		for from := 0; from+size <= len(lines); {
			var subjects []subject
			var starts []int
			for ; from+size <= len(lines) && len(subjects) < candidatesPerBuild; from += max(1, size/4) {
				p, err := c.load(strings.Join(slices.Concat(lines[:from], lines[from+size:]), ""))
				if err == nil {
					subjects, starts = append(subjects, c.subject(t, p)), append(starts, from)
				}
			}
			faults := disagreements(t, subjects, modes...)
			if i := slices.IndexFunc(faults, func(fault string) bool { return fault != "" }); i >= 0 {
				from = starts[i]
				lines = slices.Delete(lines, from, from+size)
			}
		}
	}
	path := filepath.Join(os.TempDir(), "shrunk-"+c.Machine+c.Extension)
	writeTestFile(t, path, strings.Join(lines, ""))
	return path
}

// gccOutput returns a path for gcc's binaries, or skips the test if there is no gcc.
func gccOutput(t *testing.T) string {
	t.Helper()
	if _, err := exec.LookPath("gcc"); err != nil {
		t.Skip("gcc is not installed")
	}
	return filepath.Join(t.TempDir(), "random.exe")
}

func compileC(t *testing.T, seed uint64, text, binary string) {
	t.Helper()
	gcc := exec.CommandContext(t.Context(), "gcc", "-w", "-fwrapv", "-o", binary, "-x", "c", "-")
	gcc.Stdin = strings.NewReader(text)
	if output, err := gcc.CombinedOutput(); err != nil {
		t.Fatalf("seed %d: %v\n%s", seed, err, output)
	}
}

// TestCMinusAgreesWithGcc tests the compiler, which every other comparison takes on trust.
func TestCMinusAgreesWithGcc(t *testing.T) {
	t.Parallel()
	binary := gccOutput(t)
	for seed := *firstSeed; seed < *firstSeed+uint64(*randomPrograms); seed++ {
		text, ok := random.C(seed)
		if !ok {
			continue
		}
		compileC(t, seed, text, binary)
		inputs := random.Inputs(seed, *randomInputs/4+1)
		run := exec.CommandContext(t.Context(), binary)
		run.Stdin = strings.NewReader(strings.Join(inputs, "\n"))
		output, err := run.Output()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		wanted := strings.Split(string(output), "end\n")
		p := mustLoad(t, "random.cm", random.CMinus.Program(seed), LoadOptions{})
		for i, input := range inputs {
			got := interpret(t, p, []byte(input), Limits{})
			if got.Status != 0 || string(got.Output) != wanted[i] {
				t.Fatalf("seed %d on %q gives %v, and with gcc %q", seed, input, got, wanted[i])
			}
		}
	}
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
	mutant, _ := Load("mutant", strings.NewReader(string(data)), LoadOptions{Machine: machineOf(p)})
	if mutant != nil && strings.Contains(mutant.Assembly(), "ptime") {
		return nil
	}
	return mutant
}

func TestMutants(t *testing.T) {
	t.Parallel()
	var subjects []subject
	for seed := *firstSeed; len(subjects) < *randomPrograms/2; seed++ {
		r := rand.New(rand.NewPCG(seed, 2))
		g := random.Generators[max(0, r.IntN(2*len(random.Generators))-len(random.Generators))] // Half are of M.
		p := mustLoad(t, "random"+g.Extension, g.Program(seed), LoadOptions{Machine: g.Machine})
		edits := make([]byte, 9)
		for i := range edits {
			edits[i] = byte(r.Uint32())
			if i%3 == 2 {
				edits[i] = byte(r.IntN(7) - 3)
			}
		}
		if mutant := mutate(p, edits); mutant != nil {
			name := fmt.Sprintf("the mutant of seed %d (%s)", seed, g.Machine)
			subjects = append(subjects, newSubject(t, name, mutant, random.Inputs(seed, 5), Limits{}))
		}
	}
	for batch := range slices.Chunk(subjects, 100) {
		compareModes(t, batch, unoptimised, optimised)
	}
}
