package main

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/m2go/m2go/translate"
)

func (c *cli) diffCommand() *cobra.Command {
	var inputs []string
	var asJSON bool
	command := &cobra.Command{
		Use:   "diff FILE [OTHER]",
		Short: "Compare the interpreter with the binary, or two programs",
		Long: `Diff runs a program interpreted and as a binary, on each input, and shows the
first difference in output, status or trap. Given two programs, it interprets
both, and compares their traps by kind alone. If they differ, it shows the first
call and instruction of FILE that go wrong, taking OTHER, or the source, as right.

The status is 1 if they differ, or if a limit ended both of two programs.
Standard input is read only for --input -.`,
		Example: `  m2go diff prog.m --input a.txt --input b.txt
  m2go diff student.m sort.cm --input a.txt --max-steps 100000000`,
		Args: cobra.RangeArgs(1, 2),
		RunE: func(command *cobra.Command, paths []string) error {
			return c.diff(command.Context(), paths, inputs, asJSON)
		},
	}
	command.Flags().StringArrayVar(&inputs, "input", nil,
		"run with `FILE` as the input; repeat it for more runs (default one empty input)")
	command.Flags().BoolVar(&asJSON, "json", false, "write the results as JSON to standard output")
	c.addTranslationFlags(command)
	return command
}

type input struct {
	name string
	data []byte
}

// side is one of the two things compared.
type side struct {
	name string
	run  func(ctx context.Context, stdin []byte) (outcome, error)
}

func (c *cli) diff(ctx context.Context, paths, inputPaths []string, asJSON bool) error {
	inputs, err := readInputs(inputPaths)
	if err != nil {
		return err
	}
	programs := make([]*translate.Program, len(paths))
	for i, path := range paths {
		programs[i], err = c.loadProgram(path)
		if err != nil {
			return err
		}
		// Byte code that is compared with the SysY that it came from must give its status too.
		c.exitStatus = c.exitStatus || programs[i].ImpliesExitStatus()
	}
	if len(inputPaths) == 0 && !slices.Contains(paths, standardStream) && isRedirected(os.Stdin) {
		say("warning: diff does not read standard input, so the input is empty; give it with --input FILE, or --input -")
	}
	return supervise(ctx, func(ctx context.Context) error {
		if len(programs) == 2 {
			sides := [2]side{c.interpreted(paths[0], programs[0]), c.interpreted(paths[1], programs[1])}
			return comparison{sides, c.locator(programs[0], programs[1])}.report(ctx, inputs, asJSON)
		}
		return c.withBinary(ctx, programs[0], thisSystem, func(binary string) error {
			sides := [2]side{c.interpreted("interpreter", programs[0]), native(binary)}
			return comparison{sides: sides}.report(ctx, inputs, asJSON)
		})
	})
}

// isRedirected reports whether a stream is a pipe, or a file with something in it. It reads nothing.
func isRedirected(stream *os.File) bool {
	info, err := stream.Stat()
	return err == nil && (info.Mode()&(os.ModeNamedPipe|os.ModeSocket) != 0 || info.Mode().IsRegular() && info.Size() > 0)
}

func readInputs(paths []string) ([]input, error) {
	if len(paths) == 0 {
		return []input{{name: "empty input"}}, nil
	}
	inputs := make([]input, len(paths))
	for i, path := range paths {
		var data bytes.Buffer
		file, err := os.Stdin, error(nil)
		if path != standardStream {
			file, err = os.Open(path)
		}
		if err == nil {
			_, err = data.ReadFrom(file)
			_ = file.Close() // it was only read
		}
		if err != nil {
			return nil, err
		}
		inputs[i] = input{path, data.Bytes()}
	}
	return inputs, nil
}

func (c *cli) interpreted(name string, program *translate.Program) side {
	return side{name, func(ctx context.Context, stdin []byte) (outcome, error) {
		var result outcome
		run, err := program.Run(ctx, translate.RunOptions{Stdin: bytes.NewReader(stdin), Stdout: &result, Limits: c.limits()})
		result.status = c.statusOf(program, run)
		if errors.As(err, new(*translate.Trap)) {
			result.status, result.message, err = statusTrapped, firstLine(err.Error()), nil
		}
		if result.cutShort {
			err = nil
		}
		return result, err
	}}
}

func native(binary string) side {
	return side{"binary", func(ctx context.Context, stdin []byte) (outcome, error) {
		var result outcome
		var stderr strings.Builder
		child := interruptible(ctx, binary)
		child.Stdin, child.Stdout, child.Stderr = bytes.NewReader(stdin), &result, &stderr
		err := runTied(child)
		if errors.As(err, new(*exec.ExitError)) || result.cutShort {
			result.status, result.message, err = child.ProcessState.ExitCode(), firstLine(stderr.String()), nil
		}
		return result, err
	}}
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// locator returns the search for the fault of one of two programs. The second is right, unless only the first is source.
func (c *cli) locator(program, right *translate.Program) locator {
	if program.Machine() != "m" && right.Machine() == "m" {
		program, right = right, program
	}
	return func(ctx context.Context, stdin []byte) (*translate.Fault, error) {
		return program.Locate(ctx, right, stdin, c.limits())
	}
}
