package grade

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// Report returns the content of a report's file.
type Report func([]Result) ([]byte, error)

var reports = map[string]Report{".xml": junitReport, ".json": gradescopeReport, ".csv": csvReport}

// ReportFor returns the report that a file's extension asks for.
func ReportFor(file string) (Report, error) {
	report := reports[strings.ToLower(filepath.Ext(file))]
	if report == nil {
		return nil, fmt.Errorf("cannot tell the format of the report %q; end its name in .xml for JUnit, .json for Gradescope, or .csv", file)
	}
	return report, nil
}

func (r Result) seconds() string { return strconv.FormatFloat(r.Duration.Seconds(), 'f', 3, 64) }

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Folder  string        `xml:"classname,attr"`
	Seconds string        `xml:"time,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Output  string        `xml:"system-out"`
}

type junitProblem struct {
	Verdict Verdict `xml:"type,attr"`
	Message string  `xml:"message,attr"`
	Detail  string  `xml:",chardata"`
}

// junitReport counts a bad test as an error, and any other verdict but pass as a failure.
func junitReport(results []Result) ([]byte, error) {
	suite := junitSuite{Name: "m2go", Tests: len(results)}
	for _, r := range results {
		c := junitCase{Name: r.Name, Folder: path.Dir(r.Name), Seconds: r.seconds(), Output: Instructions(r.Steps)}
		problem := &junitProblem{r.Verdict, r.Message, r.Detail}
		switch r.Verdict {
		case Pass:
		case BadTest:
			c.Error = problem
			suite.Errors++
		default:
			c.Failure = problem
			suite.Failures++
		}
		suite.Cases = append(suite.Cases, c)
	}
	data, err := xml.MarshalIndent(struct {
		XMLName xml.Name   `xml:"testsuites"`
		Suite   junitSuite `xml:"testsuite"`
	}{Suite: suite}, "", "  ")
	return []byte(xml.Header + string(data) + "\n"), err
}

// Gradescope takes some texts for HTML by default, so each comes with its format.
type gradescopeResults struct {
	Output       string           `json:"output"`
	OutputFormat string           `json:"output_format"`
	Tests        []gradescopeTest `json:"tests"`
}

type gradescopeTest struct {
	Name         string `json:"name"`
	NameFormat   string `json:"name_format"`
	Status       string `json:"status"`
	Score        int    `json:"score"`
	MaxScore     int    `json:"max_score"`
	Output       string `json:"output"`
	OutputFormat string `json:"output_format"`
}

// gradescopeReport makes each test worth one point, except for a bad one.
func gradescopeReport(results []Result) ([]byte, error) {
	report := gradescopeResults{Output: Summary(results), OutputFormat: "text"}
	for _, r := range results {
		test := gradescopeTest{Name: r.Name, NameFormat: "text", Status: "failed", MaxScore: 1, Output: r.String(), OutputFormat: "text"}
		switch r.Verdict {
		case Pass:
			test.Status, test.Score = "passed", 1
		case BadTest:
			test.MaxScore = 0
		}
		report.Tests = append(report.Tests, test)
	}
	data, err := json.MarshalIndent(report, "", "  ")
	return append(data, '\n'), err
}

func csvReport(results []Result) ([]byte, error) {
	rows := [][]string{{"test", "verdict", "instructions", "seconds", "message"}}
	for _, r := range results {
		rows = append(rows, []string{textCell(r.Name), string(r.Verdict), strconv.FormatInt(r.Steps, 10), r.seconds(), textCell(r.Message)})
	}
	var data bytes.Buffer
	err := csv.NewWriter(&data).WriteAll(rows)
	return data.Bytes(), err
}

// formulaStart matches a sign that starts a formula, also in its full-width form. In many
// countries a spreadsheet splits a row at semicolons, so a cell may start after one too.
var formulaStart = regexp.MustCompile(`(^|;)([\p{Z}"]*[-=+@－＝＋＠])`)

// textCell puts an apostrophe before whatever a spreadsheet could take for a formula.
func textCell(text string) string { return formulaStart.ReplaceAllString(text, "$1'$2") }
