package grade

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const markup = `</failure>]]><b a="1">&amp;`

var sample = []Result{
	Result{Verdict: Pass, Steps: 7}.fitToShow("t/a.cm"),
	Result{Verdict: Trap, Steps: 1, Message: "@x;+y", Detail: markup + "\x00\x1b[2J\xff\n\tend"}.fitToShow("=1+1,\"\n.cm"),
	Result{Verdict: BadTest, Message: " -1"}.fitToShow("＝b.cm"),
}

const plainDetail = markup + "??[2J\ufffd\n\tend"

func reportOfSample(t *testing.T, file string) []byte {
	t.Helper()
	report, err := ReportFor(file)
	if err != nil {
		t.Fatal(err)
	}
	data, err := report(sample)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestNoCellIsAFormula(t *testing.T) {
	rows, err := csv.NewReader(bytes.NewReader(reportOfSample(t, "r.CSV"))).ReadAll()
	want := [][]string{
		{"test", "verdict", "instructions", "seconds", "message"},
		{"t/a.cm", "pass", "7", "0.000", ""},
		{`'=1+1,"?.cm`, "trap", "1", "0.000", "'@x;'+y"},
		{"'＝b.cm", "bad test", "0", "0.000", "' -1"},
	}
	if difference := cmp.Diff(want, rows); err != nil || difference != "" {
		t.Error(err, difference)
	}
}

func TestJUnit(t *testing.T) {
	var report struct {
		Suite junitSuite `xml:"testsuite"`
	}
	err := xml.Unmarshal(reportOfSample(t, "r.xml"), &report)
	want := junitSuite{Name: "m2go", Tests: 3, Failures: 1, Errors: 1, Cases: []junitCase{
		{Name: "t/a.cm", Folder: "t", Seconds: "0.000", Output: "7 instructions"},
		{Name: `=1+1,"?.cm`, Folder: ".", Seconds: "0.000", Output: "1 instruction", Failure: &junitProblem{Trap, "@x;+y", plainDetail}},
		{Name: "＝b.cm", Folder: ".", Seconds: "0.000", Output: "0 instructions", Error: &junitProblem{BadTest, " -1", ""}},
	}}
	if difference := cmp.Diff(want, report.Suite); err != nil || difference != "" {
		t.Error(err, difference)
	}
}

func TestGradescope(t *testing.T) {
	var report gradescopeResults
	err := json.Unmarshal(reportOfSample(t, "results.json"), &report)
	want := gradescopeResults{"1 of 3 passed; trap: 1, bad test: 1", "text", []gradescopeTest{
		{"t/a.cm", "text", "passed", 1, 1, "pass             t/a.cm (7 instructions)", "text"},
		{`=1+1,"?.cm`, "text", "failed", 0, 1, sample[1].String(), "text"},
		{"＝b.cm", "text", "failed", 0, 0, "bad test         ＝b.cm", "text"},
	}}
	if difference := cmp.Diff(want, report); err != nil || difference != "" {
		t.Error(err, difference)
	}
}

func TestProgressGivesWayToResultsInOrder(t *testing.T) {
	var screen strings.Builder
	printer := NewPrinter(&screen, &screen, 2)
	for _, err := range []error{printer.Add(1, sample[2]), printer.Add(0, sample[0])} {
		if err != nil {
			t.Fatal(err)
		}
	}
	printer.HideProgress()
	erased := "\r" + strings.Repeat(" ", len("0 of 2 done, 0 failed")) + "\r"
	want := "0 of 2 done, 0 failed" + erased + "1 of 2 done, 1 failed" + erased +
		sample[0].String() + "\n" + sample[2].String() + "\n2 of 2 done, 1 failed" + erased
	if screen.String() != want {
		t.Errorf("the screen gets %q, want %q", &screen, want)
	}
}
