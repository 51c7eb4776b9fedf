package main

import (
	"context"
	"strings"

	"github.com/m2go/m2go/translate"
)

// locateFault returns what diff says of the cause, when a program's run on an input is known to differ from a right one's.
// That is some lines, without a final newline. It is empty if no fault is found, or if the context ends first.
// A program that never ends needs no limit on steps, so long as the right one ends.
func locateFault(ctx context.Context, program, right *translate.Program, input []byte, limits translate.Limits) string {
	fault, err := program.Locate(ctx, right, input, limits)
	if fault == nil || err != nil {
		return ""
	}
	return strings.TrimSuffix(fault.String(), "\n")
}
