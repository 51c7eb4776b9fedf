package m

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/m2go/m2go/translate/internal/source"
)

// sample has names that end in an opcode's character, and names that such characters follow.
const sample = `MS_START main
MS_INTEGER_CONSTANT 1000
MS_REAL_CONSTANT 2.5
MS_INTEGER_ARRAY_GLOBAL 0
MS_FUNCTION max2
  M_FETCH_PARAM_INTEGER 0
  M_FETCH_PARAM_INTEGER 1
  M_COMPARE_INTEGERS
  M_GOTO_IF_NEGATIVE 12
  M_FETCH_PARAM_INTEGER 0
  M_RETURN_INTEGER
M_LABEL 12
  M_FETCH_PARAM_INTEGER 1
  M_RETURN_INTEGER
MS_END
MS_FUNCTION main
  M_ALLOC 1
  M_READ_INTEGER
  M_PUSH_INTEGER 155
  M_CALL 2 max2
  M_STORE_LOCAL_INTEGER 0
  M_FETCH_LOCAL_INTEGER 0
  M_PUSH_INTEGER_CONSTANT 0
  M_CALL 2 max2
  M_WRITE_INTEGER
  M_PUSH_INTEGER 10
  M_WRITE_CHAR
  M_RETURN
MS_END
`

// written is an instruction's bytes in their three parts, as a test's wrong compiler may change them.
type written struct{ opcode, operand, text string }

func inDigits(part, after string) string {
	if part == "" {
		return ""
	}
	return strconv.Itoa(int(part[0])) + after
}

func widened(part string, zeros int) string {
	return part + strings.Repeat("\x00", zeros*len(part))
}

func endingIn(end string, ops ...Opcode) func(Opcode, *written) {
	return func(op Opcode, w *written) {
		if slices.Contains(ops, op) {
			w.text = strings.TrimSuffix(w.text, "\x00") + end
		}
	}
}

func only(wanted Opcode, change func(*written)) func(Opcode, *written) {
	return func(op Opcode, w *written) {
		if op == wanted {
			change(w)
		}
	}
}

func miswrite(text string, change func(Opcode, *written)) *source.File {
	var data []byte
	for _, in := range assemble(&source.Report{File: &source.File{Data: []byte(text)}}, nil) {
		w := written{opcode: string([]byte{byte(in.Op)})}
		if in.Op.operands().hasByte() {
			w.operand = string([]byte{byte(in.Operand)})
		}
		if in.Op.operands().hasText() {
			w.text = in.Text + "\x00"
		}
		change(in.Op, &w)
		data = append(data, w.opcode+w.operand+w.text...)
	}
	return &source.File{Name: "p.m", Data: data}
}

// said returns the refusal of byte code, or else what checking it finds.
func said(file *source.File) []string {
	var lines []string
	p, err := loadByteCode(file, nil)
	var problems source.Problems
	if errors.As(err, &problems) {
		for _, problem := range problems {
			lines = append(lines, fmt.Sprintf("%d: %s", problem.Offset, problem.Message))
		}
		return lines
	}
	for _, f := range p.Check() {
		lines = append(lines, fmt.Sprintf("%d: %s", f.Offset, f.Message))
	}
	return lines
}

func TestAWrongEncodingIsNamedAtItsFirstByte(t *testing.T) {
	t.Parallel()
	tests := []struct {
		change func(Opcode, *written)
		want   string
	}{
		{endingIn("", Start), "5: the name main of MS_START lacks the zero byte"},
		{endingIn("", BeginFunction), "24: the name max2 of MS_FUNCTION lacks the zero byte"},
		{endingIn("", Call), "58: the name max2 of M_CALL lacks the zero byte"},
		{endingIn("", Start, BeginFunction, Call), "5: the name main of MS_START lacks the zero byte"},
		{endingIn("\n", BeginFunction, Call), "24: the name max2 of MS_FUNCTION lacks the zero byte"},
		{endingIn("", IntegerConstant, RealConstant), "11: the number 1000 of MS_INTEGER_CONSTANT lacks the zero byte"},
		{only(BeginFunction, func(w *written) { w.text = strings.Replace(w.text, "main\x00", "main", 1) }),
			"46: the name main of MS_FUNCTION lacks the zero byte"},
		{only(Call, func(w *written) { w.operand = "" }), "53: M_CALL lacks its count"},
		{only(Call, func(w *written) { w.operand, w.text = w.text, w.operand }), "53: M_CALL has its count after the name"},
		{only(Call, func(w *written) { w.operand = inDigits(w.operand, "") }), `53: the operand of M_CALL is written in digits, as "2"`},
		{only(PushInteger, func(w *written) { w.operand = inDigits(w.operand, "") }), "51: the operand of M_PUSH_INTEGER is written in digits"},
		{func(_ Opcode, w *written) { w.operand = inDigits(w.operand, "") }, "18: the operand of MS_INTEGER_ARRAY_GLOBAL is written in digits"},
		{func(_ Opcode, w *written) { w.operand = inDigits(w.operand, " ") }, "18: the operand of MS_INTEGER_ARRAY_GLOBAL is written in digits"},
		{func(_ Opcode, w *written) { w.opcode = inDigits(w.opcode, "") }, "0: the opcode MS_START is written in digits"},
		{func(_ Opcode, w *written) { w.opcode, w.operand = inDigits(w.opcode, ""), inDigits(w.operand, "") },
			"0: the opcode MS_START is written in digits"},
		{func(_ Opcode, w *written) { w.operand = widened(w.operand, 1) }, "18: the operand of MS_INTEGER_ARRAY_GLOBAL takes 2 bytes"},
		{func(_ Opcode, w *written) { w.operand = widened(w.operand, 3) }, "18: the operand of MS_INTEGER_ARRAY_GLOBAL takes 4 bytes"},
		{func(_ Opcode, w *written) { w.opcode = widened(w.opcode, 3) }, "0: the opcode MS_START takes 4 bytes"},
		{only(IntegerConstant, func(w *written) { w.text = "\xe8\x03\x00\x00" }), "7: the value of MS_INTEGER_CONSTANT is written in binary"},
	}
	for _, test := range tests {
		got := said(miswrite(sample, test.change))
		if len(got) == 0 || !strings.HasPrefix(got[0], test.want) {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}

func TestDigitsAreNamedThoughTheyCanBeCutInOtherWays(t *testing.T) {
	t.Parallel()
	// MS_END and MS_INTEGER_CONSTANT, 5 and 2, also read as the opcode 52, with the constant for its operand.
	const text = "MS_START main\nMS_FUNCTION f\nM_RETURN\nMS_END\nMS_FUNCTION main\nM_CALL 0 f\nM_RETURN\nMS_END\nMS_INTEGER_CONSTANT 2"
	got := said(miswrite(text, func(_ Opcode, w *written) { w.opcode = inDigits(w.opcode, "") }))
	if len(got) != 1 || !strings.HasPrefix(got[0], "0: the opcode MS_START is written in digits") {
		t.Errorf("got %q", got)
	}
}

func TestOtherFaultsAreNotBlamedOnTheEncoding(t *testing.T) {
	t.Parallel()
	tests := []struct{ old, changed, want string }{
		{"M_CALL 2 max2", "M_CALL 2 max21", "52: function max21 is not defined"},
		{"M_LABEL 12", "M_LABEL 49", "30: label 12 is not defined"},
		{"1000", "1.5", `6: the integer constant "1.5" is not`},
		{"MS_START main", "", "-1: there is no MS_START"},
	}
	for _, test := range tests {
		got := said(miswrite(strings.Replace(sample, test.old, test.changed, 1), func(Opcode, *written) {}))
		if len(got) != 1 || !strings.HasPrefix(got[0], test.want) {
			t.Errorf("with %q: got %q, want %q", test.changed, got, test.want)
		}
	}
}

func TestRepeatedLabelsThatGoAllRoundHaveWrapped(t *testing.T) {
	t.Parallel()
	for count, want := range map[int]bool{300: true, 100: false} {
		text := "MS_START main\nMS_FUNCTION main\nM_LABEL 7\n"
		for label := range count {
			text += fmt.Sprintf("M_LABEL %d\n", label%256)
		}
		got := said(miswrite(text+"MS_END", func(Opcode, *written) {}))
		if len(got) != 1 || strings.Contains(got[0], "wrapped at 256") != want {
			t.Errorf("%d labels give %q", count, got)
		}
	}
}
