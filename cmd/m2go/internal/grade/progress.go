package grade

import (
	"fmt"
	"io"
	"strings"
)

// Printer prints results in the order of the tests, each as soon as those before it have ended.
type Printer struct {
	out      io.Writer
	terminal io.Writer
	results  []*Result // nil until the test has ended
	printed  int
	ended    int
	failed   int
	width    int // of the line of progress that is showing
}

// NewPrinter returns a printer for a number of tests. If terminal is not nil, it gets a line of progress that keeps changing.
func NewPrinter(out, terminal io.Writer, tests int) *Printer {
	p := &Printer{out: out, terminal: terminal, results: make([]*Result, tests)}
	p.showProgress()
	return p
}

// Add takes the result of the test with an index.
func (p *Printer) Add(index int, result Result) error {
	p.results[index] = &result
	p.ended++
	if result.Verdict != Pass {
		p.failed++
	}
	p.HideProgress()
	for p.printed < len(p.results) && p.results[p.printed] != nil {
		if _, err := fmt.Fprintln(p.out, p.results[p.printed]); err != nil {
			return err
		}
		p.printed++
	}
	p.showProgress()
	return nil
}

func (p *Printer) showProgress() {
	if p.terminal != nil {
		p.width, _ = fmt.Fprintf(p.terminal, "%d of %d done, %d failed", p.ended, len(p.results), p.failed)
	}
}

// HideProgress erases the line of progress. It does so with spaces, which every terminal understands.
func (p *Printer) HideProgress() {
	if p.width > 0 {
		_, _ = io.WriteString(p.terminal, "\r"+strings.Repeat(" ", p.width)+"\r") // lost progress does no harm
		p.width = 0
	}
}
