package main

// This file lets m2go stand in for the three programs of M's course: machine, assemble and disassemble.

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// courseNames gives the argument that each name of a link to m2go stands for.
var courseNames = map[string]string{"machine": "--interp", "assemble": "asm", "disassemble": "disasm"}

// arguments returns the arguments of a command line, with the one that the program's own name implies.
func arguments(commandLine []string) []string {
	if len(commandLine) == 0 {
		return []string{}
	}
	name := strings.TrimSuffix(strings.ToLower(filepath.Base(commandLine[0])), ".exe")
	implied, isLink := courseNames[name]
	if !isLink {
		return commandLine[1:]
	}
	return slices.Concat([]string{implied}, commandLine[1:])
}

// fileAndOutput is the arguments of a subcommand whose output may follow its file, in place of -o.
func (c *cli) fileAndOutput(command *cobra.Command, args []string) error {
	switch {
	case len(args) == 1:
		return nil
	case len(args) != 2:
		return fmt.Errorf("%s takes a program file and perhaps an output, not %d names", command.Name(), len(args))
	case command.Flags().Changed("output"):
		return fmt.Errorf("the output is named twice, as %s and with -o", args[1])
	case args[1] == "":
		return errors.New("the name of the output is empty")
	case filepath.Ext(args[0]) != "" && strings.EqualFold(filepath.Ext(args[0]), filepath.Ext(args[1])) && isRegularFile(args[1]):
		// A pattern such as *.bin must not cost its second file.
		return fmt.Errorf("%s seems to be a second program, and %s takes one; to overwrite it, name it with -o", args[1], command.Name())
	}
	c.output = args[1]
	return nil
}
