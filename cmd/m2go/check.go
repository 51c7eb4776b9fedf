package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/m2go/m2go/translate"
)

func (c *cli) checkCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "check FILE...",
		Short: "Find faults without running the program",
		Long: `Check finds the faults that would be traps if their path were taken, and warns
of what is legal but suspect. The status is 1 if any file has a fault or is refused.`,
		Example: `  m2go check prog.m
  m2go check --json submissions/*.m > report.json`,
		Args: func(_ *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return errors.New("check needs at least one program file")
			}
			return nil
		},
		RunE: func(_ *cobra.Command, paths []string) error { return c.check(paths, asJSON) },
	}
	command.Flags().BoolVar(&asJSON, "json", false, "write the findings to standard output as JSON")
	return command
}

func (c *cli) check(paths []string, asJSON bool) error {
	findings := []translate.Finding{}
	for _, path := range paths {
		var refused *translate.LoadError
		switch program, err := c.loadProgram(path); {
		case errors.As(err, &refused):
			findings = append(findings, refused.Findings...)
		case err != nil:
			return err
		default:
			findings = append(findings, program.Check()...)
		}
	}
	if asJSON {
		encoder := json.NewEncoder(os.Stdout)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(findings); err != nil {
			return err
		}
	} else {
		for _, f := range findings {
			fmt.Fprintln(os.Stderr, f)
		}
	}
	if slices.ContainsFunc(findings, func(f translate.Finding) bool { return !f.Warning }) {
		return exitStatus(statusFailed)
	}
	return nil
}

// warnOfFaults shows the first few faults. They do not stop a translation, since their path may never run.
func warnOfFaults(program *translate.Program) {
	warnings := program.Warnings()
	faults := slices.DeleteFunc(program.Check(), func(f translate.Finding) bool {
		return f.Warning || slices.ContainsFunc(warnings, func(w translate.Finding) bool { return w.Message == f.Message })
	})
	warn(append(warnings, faults...))
}

func warn(faults []translate.Finding) {
	const most = 5
	for _, f := range faults[:min(most, len(faults))] {
		f.Warning, f.Stack, f.Notes = true, "", nil
		fmt.Fprintln(os.Stderr, f)
	}
	if len(faults) > most {
		say(fmt.Sprintf("and %d more; m2go check explains them all", len(faults)-most))
	}
}
