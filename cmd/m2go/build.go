package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"
)

func (c *cli) buildCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "build FILE",
		Short: "Translate and build a native binary",
		Example: `  m2go build sort.cm                     writes ./sort
  GOOS=windows m2go build sort.cm        writes sort.exe`,
		Args: oneFile,
		RunE: func(command *cobra.Command, args []string) error { return c.build(command.Context(), args[0]) },
	}
	c.addOutputFlag(command, "write the binary to `FILE` (default the program's name)")
	c.addTranslationFlags(command)
	return command
}

func (c *cli) build(ctx context.Context, path string) error {
	output := cmp.Or(c.output, binaryName(path))
	program, err := c.loadProgram(path)
	if err != nil {
		return err
	}
	if output != standardStream {
		err = cmp.Or(refuseSources(output, c.inputsOf(path, program)), refuseText(output))
		if err != nil {
			return err
		}
	}
	warnOfFaults(program)
	return supervise(ctx, func(ctx context.Context) error {
		// The scratch folder goes first, since a write to a stream may block, or end the process.
		var data []byte
		err := c.withBinary(ctx, program, chosenSystem, func(binary string) (err error) {
			data, err = os.ReadFile(binary)
			return err
		})
		if err != nil {
			return err
		}
		if output == standardStream {
			return writeStdout(data)
		}
		return writeFile(output, data, 0o777)
	})
}

func binaryName(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if path == standardStream || name == "" {
		name = "prog"
	}
	if cmp.Or(os.Getenv("GOOS"), runtime.GOOS) == "windows" {
		name += ".exe"
	}
	return name
}

func (c *cli) runCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "run FILE",
		Short: "Translate, build and run",
		Example: `  m2go run sort.cm < numbers.txt
  m2go run prog.m --max-steps 100000000 --max-memory 64M`,
		Args: oneFile,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	c.addTranslationFlags(command)
	return command
}

func (c *cli) run(ctx context.Context, path string) error {
	program, err := c.loadProgram(path)
	if err != nil {
		return err
	}
	warnOfFaults(program)
	err = supervise(ctx, func(ctx context.Context) error {
		return c.withBinary(ctx, program, thisSystem, func(binary string) error { return runBinary(ctx, binary) })
	})
	exit, direct := err.(*exec.ExitError) //nolint:errorlint // a wrapped one is go build's, and a failure of ours
	if direct {
		return endingOf(exit.ProcessState)
	}
	return err
}

func runBinary(ctx context.Context, binary string) error {
	child := interruptible(ctx, binary)
	child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, os.Stderr
	untie, err := startTied(child)
	if err != nil {
		return fmt.Errorf("cannot run the binary (GOTMPDIR can name a folder that allows it): %w", err)
	}
	defer untie()
	// Where a running binary can be removed, nothing is left even if this process is killed.
	_ = os.RemoveAll(filepath.Dir(binary))
	return child.Wait()
}
