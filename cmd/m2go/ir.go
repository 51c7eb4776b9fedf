package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/m2go/m2go/translate"
)

func (c *cli) irCommand() *cobra.Command {
	var after string
	var listPasses bool
	command := &cobra.Command{
		Use:   "ir FILE",
		Short: "Show the translator's intermediate form",
		Long: `Ir prints a program as the optimiser sees it. The text and the names of the
passes are for m2go's maintainers, and may change from release to release.`,
		Example: `  m2go ir --passes                      list the passes
  m2go ir sort.cm --after lower         before any pass
  m2go ir sort.cm --after number:2      after the second run of one
  m2go ir sort.cm --skip-pass inline    after all passes but one`,
		Args: func(command *cobra.Command, args []string) error {
			if listPasses {
				return cobra.NoArgs(command, args)
			}
			return oneFile(command, args)
		},
		RunE: func(_ *cobra.Command, args []string) error {
			if listPasses {
				return writePasses()
			}
			program, err := c.loadProgram(args[0])
			if err != nil {
				return err
			}
			text, err := program.IR(c.goOptions(), after)
			if err != nil {
				return usageError{err}
			}
			return writeStdout([]byte(text))
		},
	}
	command.Flags().StringVar(&after, "after", "", "stop after `PASS` (default the last)")
	command.Flags().BoolVar(&listPasses, "passes", false, "list the passes")
	c.addOptimiserFlags(command)
	return command
}

func writePasses() error {
	var text strings.Builder
	for _, pass := range translate.Passes() {
		fmt.Fprintf(&text, "%-12s%s\n", pass.Name, pass.Summary)
	}
	return writeStdout([]byte(text.String()))
}
