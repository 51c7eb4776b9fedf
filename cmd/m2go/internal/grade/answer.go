package grade

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/m2go/m2go/translate"
)

// answer is what a run must give.
type answer struct {
	outputs [][]byte // any one of these is right; the first is the one to show
	status  int
	traps   bool
	trap    string // the kind of trap, or a line that starts with it; "" for any kind but a limit

	anyOutput, anyStatus bool // nothing says what is right
}

// allowsTrap compares a whole trap line by its kind alone, since another compiler's offsets differ.
func (a answer) allowsTrap(trap *translate.Trap) bool {
	if a.trap == "" {
		return a.traps && !IsLimit(trap.Kind)
	}
	return strings.HasPrefix(a.trap, trap.Kind)
}

// trapLine returns the trap as a failure shows it, or "" if the program must end.
func (a answer) trapLine() string {
	if !a.traps {
		return ""
	}
	return "trap: " + cmp.Or(a.trap, "of any kind")
}

// requireTrap takes the text of a trap, with or without the word that starts its line.
func (a *answer) requireTrap(text string) {
	a.traps = true
	a.trap = strings.TrimPrefix(firstLine(strings.TrimSpace(text)), "trap: ")
}

// recorded is what the files beside a program say. A file that is missing is nil.
type recorded struct{ input, output, status, trap []byte }

func readRecorded(test Test) (recorded, error) {
	var failures []error
	read := func(extension string) []byte {
		path := test.beside(extension)
		if !exists(path) {
			return nil
		}
		data, err := readRegular(path)
		failures = append(failures, err)
		return data
	}
	r := recorded{decoded(read(inputFile)), read(outputFile), read(statusFile), read(trapFile)}
	return r, errors.Join(failures...)
}

// readRegular refuses a pipe or a device, which could keep it waiting for ever.
func readRegular(path string) ([]byte, error) {
	if err := checkRegular(path); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

func checkRegular(path string) error {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", path)
	}
	return err
}

// decoded returns text that has a byte-order mark as plain UTF-8, and other data as it is.
func decoded(data []byte) []byte {
	text, _, err := transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), data)
	if err != nil || !translate.IsText(data) {
		return data
	}
	return text
}

func withUnixLineEnds(text []byte) []byte {
	return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
}

// exactAnswer takes NAME.out to be the output. An editor may have saved it otherwise than the program
// wrote it, so it is also right as plain text.
func (r recorded) exactAnswer() answer {
	text := decoded(r.output)
	return answer{outputs: slices.CompactFunc([][]byte{withUnixLineEnds(text), text, r.output}, bytes.Equal), anyStatus: true}
}

// withEnding returns an answer with what NAME.trap and NAME.status say in place of its own ending.
func (r recorded) withEnding(a answer) (answer, error) {
	if r.trap != nil {
		a.requireTrap(string(decoded(r.trap)))
	}
	if r.status == nil {
		return a, nil
	}
	status, err := strconv.ParseUint(strings.TrimSpace(string(decoded(r.status))), 10, 8)
	if err != nil {
		return a, errors.New("its " + statusFile + " file must hold one number from 0 to 255")
	}
	a.status, a.anyStatus = int(status), false
	return a, nil
}

var statusLine = regexp.MustCompile(`^(0|[1-9]\d*)\s*$`)

// contestAnswer reads NAME.out in the SysY contest's form, if it can be that: the output, a newline
// if the output has no last one, and the exit status. So "5\n0\n" stands for the output "5\n" and for "5".
func (r recorded) contestAnswer() (a answer, ok bool) {
	if r.status != nil || r.trap != nil {
		return a, false
	}
	text := bytes.TrimRight(decoded(r.output), "\r\n")
	lastLine := bytes.LastIndexByte(text, '\n') + 1
	match := statusLine.FindSubmatch(text[lastLine:])
	if match == nil {
		return a, false
	}
	status, err := strconv.ParseUint(string(match[1]), 10, 8)
	if err != nil {
		return a, false
	}
	a.status = int(status)
	for _, output := range slices.CompactFunc([][]byte{withUnixLineEnds(text[:lastLine]), text[:lastLine]}, bytes.Equal) {
		a.outputs = append(a.outputs, output)
		unfinished := bytes.TrimSuffix(output, []byte("\n"))
		if len(unfinished) > 0 && !bytes.HasSuffix(unfinished, []byte("\n")) {
			a.outputs = append(a.outputs, unfinished)
		}
	}
	return a, true
}
