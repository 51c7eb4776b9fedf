package main

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"

	"github.com/m2go/m2go/cmd/m2go/internal/grade"
)

// maxCompared bounds the output that diff keeps, so that a program which prints for ever is stopped.
const maxCompared = 64 << 20

// outcome is how a run went. It is the run's standard output too.
type outcome struct {
	output   []byte
	cutShort bool
	status   int
	message  string // the trap line
}

func (o *outcome) Write(data []byte) (int, error) {
	room := maxCompared - len(o.output)
	o.output = append(o.output, data[:min(room, len(data))]...)
	if len(data) > room {
		o.cutShort = true
		return room, errors.New("too much output")
	}
	return len(data), nil
}

var trapKind = regexp.MustCompile(`^trap: (.*?)( \(| in | at offset )`)

func (o *outcome) kind() string {
	if match := trapKind.FindStringSubmatch(o.message); match != nil {
		return match[1]
	}
	return o.message
}

// ranOut reports whether a resource ended the run. The point at which one does may differ.
func (o *outcome) ranOut() bool { return grade.IsLimit(o.kind()) }

// metLimit reports whether the run was ended before it had shown all that it would do.
func (o *outcome) metLimit() bool { return o.cutShort || o.ranOut() }

func (o *outcome) ending() string {
	if o.cutShort {
		return "stopped after 64 MiB of output"
	}
	if o.message == "" {
		return "status " + strconv.Itoa(o.status)
	}
	return fmt.Sprintf("status %d, %s", o.status, o.message)
}

// summary describes two runs that do not differ.
func summary(o, other *outcome) string {
	if o.ranOut() && len(o.output) != len(other.output) {
		return fmt.Sprintf("but only as far as byte %d, since the runs were cut short after %d and %d bytes: %s",
			min(len(o.output), len(other.output)), len(o.output), len(other.output), o.kind())
	}
	if o.cutShort {
		return "in the first 64 MiB of output, after which both were stopped"
	}
	return fmt.Sprintf("output of length %d, %s", len(o.output), o.ending())
}

// difference is where two runs part. The zero value stands for none.
type difference struct {
	what      string
	shown     [2]string // what each run has there
	uncertain bool      // a limit ended both runs before they had differed
}

// firstDifference compares two runs. Two engines that run one program agree if both meet a limit,
// and must give the same trap line. Two programs might have differed after a limit, and have offsets of their own.
func firstDifference(a, b *outcome, oneProgram bool) difference {
	common := 0
	for common < min(len(a.output), len(b.output)) && a.output[common] == b.output[common] {
		common++
	}
	agreeSoFar := common == min(len(a.output), len(b.output))
	endings := [2]string{a.ending(), b.ending()}
	switch {
	case agreeSoFar && !oneProgram && a.metLimit() && b.metLimit():
		what := fmt.Sprintf("cannot tell whether they differ, since a limit ended both runs; the output agrees as far as byte %d", common)
		return difference{what: what, shown: endings, uncertain: true}
	case agreeSoFar && a.ranOut() && b.ranOut():
		return difference{}
	case common < max(len(a.output), len(b.output)):
		line := bytes.Count(a.output[:common], []byte("\n")) + 1
		what := fmt.Sprintf("the output differs on line %d, at byte %d", line, common)
		return difference{what: what, shown: [2]string{a.around(common), b.around(common)}}
	case a.cutShort && b.cutShort:
		return difference{}
	case a.status != b.status:
		return difference{what: "the status differs", shown: endings}
	case a.kind() != b.kind() || oneProgram && a.message != b.message:
		return difference{what: "the trap differs", shown: endings}
	}
	return difference{}
}

// around returns the line of output at an offset, and how the run ended if that is all.
func (o *outcome) around(offset int) string {
	const reach = 40
	from := max(bytes.LastIndexByte(o.output[:offset], '\n')+1, offset-reach)
	to := min(len(o.output), offset+reach)
	if i := bytes.IndexByte(o.output[offset:to], '\n'); i >= 0 {
		to = offset + i + 1
	}
	text := strconv.Quote(string(o.output[from:to]))
	if offset == len(o.output) {
		text += ", then the end: " + o.ending()
	}
	return text
}
