package main

import (
	"strings"
	"testing"
)

func TestTheNameOfALinkImpliesAnArgument(t *testing.T) {
	for line, want := range map[string]string{
		"m2go check a.m":          "check a.m",
		"./machine -t a.m":        "--interp -t a.m",
		"bin/assemble a.i a.m":    "asm a.i a.m",
		"Disassemble.exe a.m a.i": "disasm a.m a.i",
		"machine/m2go a.m":        "a.m",
	} {
		got := strings.Join(arguments(strings.Fields(line)), " ")
		if got != want {
			t.Errorf("%s gives the arguments %q, want %q", line, got, want)
		}
	}
}
