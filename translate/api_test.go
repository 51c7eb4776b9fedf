package translate

import (
	"errors"
	"strings"
	"testing"
)

func TestRunCountsSteps(t *testing.T) {
	t.Parallel()
	tests := []struct {
		name, body string
		limit      int64
		steps      int64
		trap       string
	}{
		{"ends", "M_PUSH_INTEGER 1\nM_WRITE_INTEGER\nM_RETURN", 0, 3, ""},
		{"traps", "M_PUSH_INTEGER 1\nM_PUSH_INTEGER 0\nM_INTEGER_DIVIDE\nM_RETURN", 0, 3, "division by zero"},
		{"loops", "M_LABEL 0\nM_GOTO 0", 100_000, 100_000, "step limit"},
	}
	for _, test := range tests {
		p := mustLoad(t, "p.i", "MS_START main\nMS_FUNCTION main\n"+test.body+"\nMS_END\n", LoadOptions{})
		result, err := p.Run(t.Context(), RunOptions{Limits: Limits{MaxSteps: test.limit}})
		trap := &Trap{}
		if err != nil && !errors.As(err, &trap) {
			t.Fatal(err)
		}
		if result.Steps != test.steps || trap.Kind != test.trap {
			t.Errorf("%s: %d steps and the trap %q, want %d and %q", test.name, result.Steps, trap.Kind, test.steps, test.trap)
		}
	}
}

func TestHeaderFromMemory(t *testing.T) {
	t.Parallel()
	const header = "#error unfinished\nenum { MS_START = 100, MS_FUNCTION, MS_END, M_RETURN };\n"
	const code = "\x64main\x00\x65main\x00\x67\x66"
	findings := mustLoad(t, "p.m", code, LoadOptions{Defs: header}).Check()
	if len(findings) != 1 || !strings.Contains(findings[0].Message, "machinedefs.h:1") {
		t.Errorf("the findings are %v, want the header's warning", findings)
	}
	_, err := Load("p.m", strings.NewReader(code), LoadOptions{Defs: "#define MS_START 300\n", DefsFile: "absent/course.h"})
	if err == nil || !strings.HasPrefix(err.Error(), "absent/course.h:1: MS_START is 300") {
		t.Errorf("the error is %v, want one that names the header", err)
	}
}
