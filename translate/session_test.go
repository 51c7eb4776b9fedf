package translate

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func arrive(s *Session) Status {
	for arrived := false; !arrived; {
		arrived = s.Run(time.Second)
	}
	return s.Status()
}

func seek(s *Session, step int64) Status {
	s.SeekStep(step)
	return arrive(s)
}

func move(s *Session, motion Motion) Status {
	s.Move(motion)
	return arrive(s)
}

// showGroup shows both ends of a group, and of the groups that those words refer to, some levels deep.
func showGroup(s *Session, group Group, levels int) string {
	const shown = 6
	words := s.Words(group.Name, 0, shown)
	words = append(words, s.Words(group.Name, max(group.Length-shown, shown), math.MaxInt)...)
	if len(words) != min(group.Length, 2*shown) {
		panic(fmt.Sprintf("%v has %d words at its ends", group, len(words)))
	}
	var texts []string
	for _, word := range words {
		text := word.Value
		if word.Name != "" {
			text = word.Name + "=" + text
		}
		if word.Target.Name != "" && levels > 0 {
			text += showGroup(s, word.Target, levels-1)
		}
		texts = append(texts, text)
	}
	return "{" + strings.Join(texts, " ") + "}"
}

// showMachine shows the innermost frames, and the groups.
func showMachine(s *Session) string {
	var texts []string
	for _, frame := range s.Frames(0, 3) {
		texts = append(texts, fmt.Sprintf("%s/%d%s", frame.Function, frame.Parameters, showGroup(s, frame.Words, 1)))
	}
	for _, group := range s.Groups() {
		texts = append(texts, group.Name+showGroup(s, group, 1))
	}
	return strings.Join(texts, " ")
}

// view is what a session shows at one step.
type view struct {
	Status
	Machine, Output string
	Counts          []int64
}

func viewOf(s *Session, listing []Instruction) view {
	v := view{Status: s.Status(), Machine: showMachine(s), Output: string(s.Output())}
	for _, in := range listing {
		v.Counts = append(v.Counts, s.Count(in.Offset))
	}
	return v
}

func TestSessionAgreesWithInterpreter(t *testing.T) {
	t.Parallel()
	const maxSteps = 100_000
	for _, e := range corpus(t) {
		limits := Limits{MaxSteps: maxSteps}
		want := interpret(t, e.program, e.input, limits)
		s := e.program.NewSession(SessionOptions{Input: e.input, Limits: limits})
		end, trap := seek(s, math.MaxInt64), ""
		if end.Trap != nil {
			trap = end.Trap.Error()
		}
		if !end.Ended || trap != want.Trap || end.Written != int64(len(want.Output)) || !bytes.HasSuffix(want.Output, s.Output()) {
			t.Errorf("%s ends with %+v after %q, want %v", e.name, end, s.Output(), want)
		}
	}
}

// longRuns returns endless programs that keep changing all of their machine's state, so that replays start from snapshots.
func longRuns(t *testing.T) []example {
	t.Helper()
	programs := [][2]string{
		{"arrays.cm", `int g[4];
			void f(int n, int up[]) { int a[2]; a[0] = n + input(); up[1] = up[1] + a[0]; if (n > 0) f(n - 1, a); g[2] = g[2] + a[1]; }
			void main(void) { while (1) { f(9, g); output(g[2]); } }`},
		{"clock.ma", "pushn 0\n:again\npushn 1\naddn\ngrow\ngrow\npopt 2\nptime\npopt 1\nprintn\njump :again\n"},
		{"threads.msm", "[NEWREG 0, NEWREG 900, FORK, FORK, PUSH 0, PUSH 900, LOAD, PUSH 1, ADD, STORE, PUSH 900, PUSH 0, LOAD, STORE," +
			"PUSH 0, LOAD, DUP, WRITE, PUSH 4, JMP]"},
		{"garbage.asm", "PUSH n0 :again PUSH n1 ADD DUP PUSH @box CALL WTRR PUSH @again JMP :box SWAP PUSH n9 ALOC DUP ROT PUSH n0 STOR RET"},
		{"calls.rsa", "again:\npushi 7\npushi again\npushi 1\ncall\n"},
	}
	var examples []example
	for _, p := range programs {
		e := example{name: p[0], program: mustLoad(t, p[0], p[1], LoadOptions{})}
		e.input = bytes.Repeat([]byte("1 22 333 "), 150)
		examples = append(examples, e)
	}
	return examples
}

func TestSessionShowsEachMachine(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		file, text string
		step       int64
		want       string
	}{
		{"a.ma", "pushn 2.5\npopt 1\npushc 'x'\npushn 3\nhalt\n", 4, "/0{'x' 3} table{0 2.5}"},
		{"a.msm", "[NEWREG 7, PUSH 7, PUSH 5, STORE, PUSH 9, FORK, PUSH 8, JMP, HALT]", 8,
			"/0{9 1} registers{r7=5} threads{thread 1=runs at 6{9 1} thread 0=waits at 8{9 0}}"},
		{"a.rsa", "pushi 99\npushf 1.5\npushi f\npushi 2\ncall\nf:\npushs 4\nhalt\n", 6, "/1{1.5 4} /0{99} frame pointers{0}"},
		{"a.asm", "PUSH n7 PUSH n1 ALOC PUSH @f CALL END :f SWAP DUP WTRR RET", 8,
			"/0{p8,0 p13,1{@13=v0}} /0{n7} registers{root=p13,1{@13=v0} hp=14} heap{@13=v0} image{@0=PUSH @1=n7 @2=PUSH"},
	} {
		s := mustLoad(t, c.file, c.text, LoadOptions{}).NewSession(SessionOptions{})
		seek(s, c.step)
		if !strings.HasPrefix(showMachine(s), c.want) {
			t.Errorf("%s shows %s, want %s", c.file, showMachine(s), c.want)
		}
	}
}

// TestSessionReplays looks at some steps on the way forwards, and again in another order.
func TestSessionReplays(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	for _, e := range append(corpus(t), longRuns(t)...) {
		options, listing := SessionOptions{Input: e.input, Limits: Limits{MaxSteps: 400_000}}, e.program.Instructions()
		last := seek(e.program.NewSession(options), math.MaxInt64).Step
		if e.path == "" && last < options.Limits.MaxSteps {
			t.Errorf("%s is not endless", e.name)
		}
		steps := []int64{0, max(last-1, 0), last}
		for range 6 {
			steps = append(steps, random.Int64N(last+1))
		}
		slices.Sort(steps)
		s, first := e.program.NewSession(options), map[int64]view{}
		for _, step := range steps {
			seek(s, step)
			first[step] = viewOf(s, listing)
		}
		random.Shuffle(len(steps), func(i, j int) { steps[i], steps[j] = steps[j], steps[i] })
		for _, step := range steps {
			seek(s, step+1)
			if step < last {
				move(s, StepBack)
			}
			diff := cmp.Diff(first[step], viewOf(s, listing))
			if diff != "" {
				t.Errorf("%s differs at step %d (-first +again):\n%s", e.name, step, diff)
			}
		}
	}
}

const squares = `int calls;
int square(int n) {
	calls = calls + 1;
	return n * n;
}
void main(void) {
	int a[3]; int i;
	while (i < 4) {
		int s = square(i + 2);
		output(s);
		a[i] = s;
		i = i + 1;
	}
}
`

// firstOffset returns the offset of the first instruction of a source line.
func firstOffset(p *Program, line int) int {
	listing := p.Instructions()
	return listing[slices.IndexFunc(listing, func(in Instruction) bool { return in.Line == line })].Offset
}

func TestSessionMotions(t *testing.T) {
	t.Parallel()
	p := mustLoad(t, "squares.cm", squares, LoadOptions{})
	s := p.NewSession(SessionOptions{})
	expect := func(motion Motion, line, frames int, output string) {
		t.Helper()
		got := move(s, motion)
		if got.Line != line || got.Frames != frames || string(s.Output()) != output {
			t.Fatalf("motion %d leads to %+v after %q, want line %d with %d frames after %q", motion, got, s.Output(), line, frames, output)
		}
	}
	expect(LineOver, 8, 1, "")
	expect(LineOver, 9, 1, "")
	expect(LineOver, 10, 1, "")
	expect(LineBack, 9, 1, "")
	expect(LineBack, 4, 2, "")
	expect(LineBack, 3, 2, "")
	expect(StepBack, 9, 1, "")
	expect(StepOver, 9, 1, "")
	expect(LineBack, 4, 2, "")
	expect(StepOut, 9, 1, "")
	expect(LineInto, 10, 1, "")
	s.SetBreakpoints([]int{firstOffset(p, 4), -1, math.MaxInt})
	expect(Continue, 4, 2, "4\n")
	expect(Continue, 4, 2, "4\n9\n")
	expect(ContinueBack, 4, 2, "4\n")
	expect(ContinueBack, 4, 2, "")
	expect(ContinueBack, 7, 1, "")
	expect(StepBack, 7, 1, "")
	expect(LineOver, 8, 1, "")
	expect(LineOver, 9, 1, "")
	expect(LineOver, 4, 2, "")

	s.SeekOutput(int64(len("4\n9\n1")))
	if arrive(s).Line != 10 || string(s.Output()) != "4\n9\n" {
		t.Errorf("the 6 of 16 is written at %+v after %q", s.Status(), s.Output())
	}
	expect(StepInto, 10, 1, "4\n9\n16")

	end := seek(s, math.MaxInt64)
	want := "main/0{a=int[3]{4 9 16} i=3 s=25 int[3]{4 9 16} 3 25} globals{calls=4} arrays{array 1=int[3]{4 9 16}}"
	if end.Trap == nil || end.Line != 11 || showMachine(s) != want || s.Count(end.Offset) != 4 {
		t.Errorf("the run ends at %+v with %s, want a trap on line 11 with %s", end, showMachine(s), want)
	}
}

func TestSessionUnderAFlood(t *testing.T) {
	t.Parallel()
	p := mustLoad(t, "flood.cm", "void main(void) {\nint i = 1000000;\nwhile (1) {\noutput(i);\ni = i + 1;\n}\n}", LoadOptions{})
	s := p.NewSession(SessionOptions{})
	s.Move(Continue)
	for s.Status().Written < 2<<20 {
		if s.Run(time.Millisecond) {
			t.Fatal("an endless loop has ended")
		}
	}
	const lineBytes, line = 8, 100_000
	s.SeekOutput(line * lineBytes)
	at := arrive(s)
	if at.Written != line*lineBytes || len(s.Output()) != 256<<10 || !bytes.HasSuffix(s.Output(), []byte("\n1099999\n")) {
		t.Errorf("the session stands at %+v, with %d bytes of output", at, len(s.Output()))
	}
	// This breakpoint lies behind every snapshot.
	s.SetBreakpoints([]int{p.Instructions()[1].Offset})
	if move(s, ContinueBack).Step != 1 {
		t.Errorf("going back stops at %+v, want step 1", s.Status())
	}
}

func TestSessionInDeepRecursion(t *testing.T) {
	t.Parallel()
	p := mustLoad(t, "deep.cm", "void f(int n) { f(n + 1); }\nvoid main(void) { f(1); }", LoadOptions{})
	s := p.NewSession(SessionOptions{})
	end := seek(s, math.MaxInt64)
	if end.Trap == nil || end.Trap.Kind != "stack overflow" {
		t.Fatalf("the run ends at %+v", end)
	}
	outermost := s.Frames(end.Frames-2, 10)
	if len(outermost) != 2 || showGroup(s, outermost[0].Words, 0) != "{n=1}" || outermost[1].Line != 2 {
		t.Errorf("the outermost frames are %+v", outermost)
	}
}

func TestGoWithOffsets(t *testing.T) {
	t.Parallel()
	for i, e := range corpus(t) {
		if i%8 != 0 {
			continue
		}
		options := GoOptions{Readable: i%16 == 0}
		want, _ := e.program.Go(options)
		code, offsets, err := e.program.GoWithOffsets(options)
		if err != nil || !bytes.Equal(code, want) || len(offsets) != bytes.Count(code, []byte("\n")) {
			t.Errorf("%s: %v, %d offsets, and this difference:\n%s", e.name, err, len(offsets), cmp.Diff(string(want), string(code)))
		}
	}
	p := mustLoad(t, "squares.cm", squares, LoadOptions{})
	code, offsets, _ := p.GoWithOffsets(GoOptions{Readable: true})
	lines := strings.Split(string(code), "\n")
	for text, want := range map[string]int{"return n * n": 4, "WriteInt(s)": 10, "package main": 0} {
		i := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(strings.ToLower(line), strings.ToLower(text)) })
		if i < 0 || p.places.LineAt(offsets[i]) != want {
			t.Errorf("%q is not on a line that comes from line %d:\n%s", text, want, code)
		}
	}
}
