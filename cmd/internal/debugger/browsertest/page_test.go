package browsertest

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/m2go/m2go/cmd/internal/debugger/server"
	"github.com/m2go/m2go/translate"
)

var screenshot = flag.String("screenshot", "", "write the picture for the README to `FILE`")

// The parts of the page that many tests look at.
const (
	sourceLines = "#source .body .line"
	codeLines   = "#code .body .line"
	goLines     = "#go .body .line"
	outputLines = "#output .body .line"
	topFrame    = ".frame:first-of-type"
)

// scenarios are what a user does. Each must go the same way however the page is served.
var scenarios = []struct {
	name string
	play func(tab)
}{
	{"stepping", stepping},
	{"counterparts", counterparts},
	{"output and traps", outputAndTraps},
	{"library and first line", libraryAndFirstLine},
	{"editing", editing},
	{"keyboard", keyboard},
	{"machines", machines},
	{"byte code and header", byteCodeAndHeader},
	{"link", link},
	{"markup stays text", markupStaysText},
	{"endless flood", endlessFlood},
	{"deep recursion", deepRecursion},
	{"long program", longProgram},
}

func TestPage(t *testing.T) {
	browser := startBrowser(t)
	playAll := func(t *testing.T, address string) {
		// One tab serves for all, since starting WebAssembly takes longer than most scenarios.
		page := openTab(browser, t, address)
		page.wantText("#name", "sort.cm")
		for _, scenario := range scenarios {
			passed := t.Run(scenario.name, func(t *testing.T) { scenario.play(page.in(t)) })
			if !passed {
				return // the page is in an unknown state
			}
		}
	}
	t.Run("local", func(t *testing.T) { playAll(t, serveLocally(t, server.Files{})) })
	t.Run("static", func(t *testing.T) {
		if testing.Short() {
			t.Skip("it compiles m2go to WebAssembly")
		}
		playAll(t, serveStatically(t))
	})
}

func stepping(p tab) {
	p.example("quicksort", "sort.cm")
	p.choose("#stride", "line")
	p.click("#source .margin .line", "7")
	p.click("#run", "")
	p.wantText(sourceLines+".current", "held = a[i];")
	p.wantText(".frame .title", "swap|sort|main")
	p.wantText(topFrame+" .name", "held|j|i|a")
	p.wantText(".target .value", "31|4|15|92|65|35|8|9")

	p.click("#step", "")
	p.wantText(".changed :is(.name, .value)", "held|4")
	p.click("#over", "")
	p.wantText(".target .changed .value", "31")
	p.click("#back", "")
	p.wantText(".target .value", "31|4|15|92|65|35|8|9")
	p.click("#out", "")
	p.wantText(".frame .title", "sort|main")
	p.click("#reverse", "")
	p.wantText(sourceLines+".current", "held = a[i];")

	p.click("#end", "")
	p.wantText(outputLines, "4↵|8↵|9↵|15↵|31↵|35↵|65↵|92↵")
	p.wantText("#source .margin .breakpoint .runs", "13×")
	p.wantPart("#input .consumed", "31 4 15 92 65 35 8 9")
	p.click("#restart", "")
	p.wantText("#position", "step 0")
	p.wantText(outputLines, "")
	p.choose("#stride", "instruction")
}

func counterparts(p tab) {
	p.example("recursion", "fibonacci.cm")
	p.wantPart(goLines, "fib(")
	p.hover(sourceLines, "fib(n - 1)")
	p.wantPart(codeLines+".pointed", "M_INTEGER_ADD")
	p.wantPart(goLines+".pointed", "fib(")
	p.hover(codeLines, "M_WRITE_INTEGER")
	p.wantText(sourceLines+".pointed", "output(fib(input()));")

	p.example("greatest", "gcd.i")
	readable := p.await(textOf(goLines), "the Go of gcd", func(got string) bool { return strings.Contains(got, "gcd(") })
	p.choose("#level", "default")
	p.await(textOf(goLines), "other Go", func(got string) bool { return got != readable })
	p.hover(goLines+".current", "")
	p.wantPart(sourceLines+".pointed", "M_")
	p.choose("#level", "-Og")
}

func outputAndTraps(p tab) {
	p.example("out of bounds", "bounds.cm")
	p.press("e")
	p.wantText("#status", "Trapped")
	p.wantPart("#problems", "index out of range (5, length 5)")
	p.wantText(sourceLines+".trap", "squares[i] = i * i;")

	p.click("#output .byte", "4")
	p.wantText(codeLines+".current", "M_WRITE_INTEGER")
	p.wantText(outputLines, "0↵|1↵")
	p.wantText(topFrame+" .value", "4|2")
}

func libraryAndFirstLine(p tab) {
	p.open("row.sy", "int a[3]; int main() {\nputarray(3, a);\n}")
	p.click("#source .margin .line", "2")
	p.press("e")
	p.wantText("#status", "Ended")
	p.wantText("#source .margin .breakpoint .runs", "1×")
	p.press("r")
	p.wantText("#status", "Ready")
}

func editing(p tab) {
	p.open("new.cm", "void main(void) {\noutput(1);\n}")
	p.click("#source .margin .line", "2")
	p.click(sourceLines, "main")
	p.press(kb.End + "\routput(x);")
	p.wantText(sourceLines+".error", "output(x);")
	p.wantText("#status", "Cannot run")
	p.wantText("#source .margin .breakpoint .label", "3")

	p.press(kb.Home + "int x; x = 42; ")
	p.wantText("#status", "Ready")
	p.press(kb.Escape + "r")
	p.wantText(outputLines, "42↵")
	p.wantText(sourceLines+".current", "output(1);")

	p.example("faults", "faulty.i")
	p.wantText(sourceLines+".error", "M_INTEGER_DIVIDE|M_FETCH_PARAM_INTEGER 1")
	p.wantPart("#problems", "want an integer, found a real")
}

func keyboard(p tab) {
	p.example("greatest", "gcd.i")
	p.press("ss")
	p.wantText(topFrame+" .value", "462|1071")
	p.press("n")
	p.wantText(topFrame+" .value", "21")
	p.press("b")
	p.wantText(".frame .title", "gcd|main")

	p.press("0")
	p.wantText("#position", "step 0")
	p.do(chromedp.Focus("#code"))
	p.press(kb.End + kb.ArrowUp + kb.Enter + "r")
	p.wantPart(codeLines+".current.breakpoint", "M_")
	p.press("e")
	p.wantText("#status", "Ended")
	p.do(chromedp.Focus("#output"))
	p.press(kb.ArrowRight + kb.ArrowRight + kb.Enter)
	p.wantText(codeLines+".current", "M_WRITE_CHAR")
}

func machines(p tab) {
	for _, machine := range []struct{ title, file, group, output string }{
		{"Mach", "countdown.ma", "table", "1.000000 6.000000↵"},
		{"MSM", "threads.msm", "threads", "count: 6↵|count: 6↵"},
		{"rstack", "factorial.rsa", "stack", "3628800"},
		{"tagged", "list.asm", "heap", "10↵"},
	} {
		p.example(machine.title, machine.file)
		p.press("sss")
		p.wantText("#position", "step 3")
		p.wantPart("#memory summary", machine.group)
		p.press("e")
		p.wantPart(outputLines, machine.output)
	}
}

// A tiny program of M, and its byte code in a numbering in which M_WRITE_INTEGER is 200.
const assembly = "MS_START main\nMS_FUNCTION main\nM_PUSH_INTEGER 7\nM_WRITE_INTEGER\nM_RETURN\nMS_END\n"

func renumbered(t *testing.T) (header string, byteCode []byte) {
	t.Helper()
	header = strings.Replace(translate.DefsHeader(), "#endif", "#undef M_WRITE_INTEGER\n#define M_WRITE_INTEGER 200\n#endif", 1)
	program, err := translate.Load("seven.i", strings.NewReader(assembly), translate.LoadOptions{Defs: header})
	if err != nil {
		t.Fatal(err)
	}
	byteCode, err = program.ByteCode(true)
	if err != nil {
		t.Fatal(err)
	}
	return header, byteCode
}

func byteCodeAndHeader(p tab) {
	header, byteCode := renumbered(p.t)
	var characters []rune
	for _, b := range byteCode {
		characters = append(characters, rune(b))
	}
	p.open("seven.m", string(characters))
	p.wantText("#status", "Cannot run")
	p.drop("course.h", header)
	p.wantText("#status", "Ready")
	p.press("e")
	p.wantText(outputLines, "7")

	p.click("#disassemble", "")
	p.wantText("#name", "seven.i")
	p.wantPart(sourceLines, "M_PUSH_INTEGER 7")
	p.click("#defs", "course.h")
	p.wantText("#defs:not([hidden])", "")
}

func link(p tab) {
	p.open("twice.cm", "void main(void) { output(2 * input()); }")
	p.drop("twice.in", "21")
	p.wantText("#read", "0 of 2 bytes read")
	p.click("#share", "")
	address := p.await("location.href", "a link", func(got string) bool { return strings.Contains(got, "#v1=") })
	p.example("quicksort", "sort.cm")

	p.do(chromedp.Navigate("about:blank"), chromedp.Navigate(address))
	p.wantText("#name", "twice.cm")
	p.press("r")
	p.wantText(outputLines, "42↵")
}

func markupStaysText(p tab) {
	const markup = "<img id=made src=x>"
	p.open(markup+".msm", "PUSH 1\nWRITE \""+markup+"\"\nPOP\n")
	p.press("e")
	p.wantText(outputLines, markup+"1↵")
	p.wantPart("#problems", markup+".msm")
	p.wantPart(goLines, markup)
	made := perform(p, chromedp.Evaluate[int](`document.querySelectorAll("#made").length`))
	if made != 0 {
		p.t.Errorf("the program's text made %d elements", made)
	}
}

func endlessFlood(p tab) {
	p.open("flood.cm", "void main(void) { while (1) output(123456789); }")
	p.click("#run", "")
	p.wantText("#run", "Pause")
	p.click("#run", "")
	p.wantText("#status", "Paused")
	p.wantPart(outputLines, "123456789↵")
	paused := p.await(textOf("#position"), "any step", func(string) bool { return true })
	p.press("b")
	p.await(textOf("#position"), "an earlier step", func(got string) bool { return got != paused })
	p.wantText("#status", "Paused")
	p.press("s")
	p.wantText("#position", paused)
}

func deepRecursion(p tab) {
	p.open("deep.cm", "int down(int n) { return down(n + 1) + 1; }\nvoid main(void) { output(down(0)); }")
	p.press("e")
	p.wantPart("#problems .trap", "stack overflow")
	p.click(".stack .pager button", "»")
	p.wantPart(".frame .title", "down|main")
}

func longProgram(p tab) {
	p.open("long.cm", "void main(void) { int x; x = 0;\n"+strings.Repeat("x = x + 1;\n", 12_500)+"output(x); }")
	p.press("e")
	p.wantText(outputLines, "12500↵")
	p.wantPart(codeLines, "M_WRITE_INTEGER")
	// Scrolling is smooth because only the lines near the view exist.
	elements := perform(p, chromedp.Evaluate[int](`document.querySelectorAll("*").length`))
	if elements > 5000 {
		p.t.Errorf("the page has %d elements", elements)
	}

	// A long text gives up the focus while the wheel turns, and must still get what is typed.
	p.click(sourceLines, "output(x)")
	p.press(kb.End)
	p.run(`document.getElementById("source").dispatchEvent(new WheelEvent("wheel"))`)
	p.press("//r")
	p.wantPart(sourceLines, "output(x); }//r")
}

func TestRewrittenFileIsReloaded(t *testing.T) {
	browser := startBrowser(t)
	folder := t.TempDir()
	write := func(name, content string) string {
		path := filepath.Join(folder, name)
		err := os.WriteFile(path, []byte(content), 0o666)
		if err != nil {
			t.Fatal(err)
		}
		return path
	}
	header, byteCode := renumbered(t)
	write("numbers.h", header)
	load := translate.LoadOptions{DefsFile: write("course.h", `#include "numbers.h"`)}
	p := openTab(browser, t, serveLocally(t, server.Files{Program: write("prog.m", string(byteCode)), Load: load}))
	p.wantPart(codeLines, "M_PUSH_INTEGER 7")

	write("prog.m", strings.Replace(string(byteCode), "\x07\xc8", "\x08\xc8", 1))
	p.wantPart(codeLines, "M_PUSH_INTEGER 8")

	// What the user has done in the page is not thrown away unasked.
	p.click("#disassemble", "")
	p.wantText("#name", "prog.i")
	write("prog.m", strings.Replace(string(byteCode), "\x07\xc8", "\x09\xc8", 1))
	p.wantText("#notice-text", "prog.m has changed on the disk.")
	p.wantPart(codeLines, "M_PUSH_INTEGER 8")
	p.click("#notice-action", "")
	p.wantPart(codeLines, "M_PUSH_INTEGER 9")

	write("numbers.h", translate.DefsHeader())
	p.wantText("#status", "Cannot run")

	// Breakpoints stay with their lines, and a refresh does not pass an old copy off as the file.
	const source = "void main(void) {\noutput(1);\noutput(2);\n}"
	p = openTab(browser, t, serveLocally(t, server.Files{Program: write("prog.cm", source)}))
	p.click("#source .margin .line", "3")
	p.click("#share", "")
	link := p.await("location.href", "a link", func(got string) bool { return strings.Contains(got, "#v1=") })
	write("prog.cm", "// new\n"+source)
	p.wantText("#source .margin .breakpoint .label", "4")
	p.await("location.hash", "no link", func(got string) bool { return got == "" })
	p.do(chromedp.Navigate("about:blank"), chromedp.Navigate(link))
	p.wantPart("#notice-text", "prog.cm on the disk is different")
}

func TestScreenshot(t *testing.T) {
	if *screenshot == "" {
		t.Skip("it only makes the picture for the README, when -screenshot is given")
	}
	p := openTab(startBrowser(t), t, serveLocally(t, server.Files{}))
	p.choose("#stride", "line")
	p.click("#source .margin .line", "8")
	p.press("rrs")
	p.wantText(".target .changed .value", "31")
	p.wantPart(goLines+".current", "held")
	p.hover(sourceLines, "held = a[i]")
	p.wantPart(goLines+".pointed", "held")
	err := os.WriteFile(*screenshot, perform(p, chromedp.CaptureScreenshot()), 0o666)
	if err != nil {
		t.Fatal(err)
	}
}
