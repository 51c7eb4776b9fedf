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
	"syscall"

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

func (c *cli) withBinaryOf(ctx context.Context, path string, use func(ctx context.Context, binary string) error) error {
	program, err := c.loadProgram(path)
	if err != nil {
		return err
	}
	warnOfFaults(program)
	return c.withBinary(ctx, program, use)
}

func (c *cli) build(ctx context.Context, path string) error {
	output := cmp.Or(c.output, binaryName(path))
	if err := c.refuseSources(output, path); err != nil {
		return err
	}
	return c.withBinaryOf(ctx, path, func(_ context.Context, binary string) error {
		data, err := os.ReadFile(binary)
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
		RunE: func(command *cobra.Command, args []string) error {
			return passOn(c.withBinaryOf(command.Context(), args[0], runBinary))
		},
	}
	c.addTranslationFlags(command)
	return command
}

func runBinary(ctx context.Context, binary string) error {
	child := interruptible(ctx, binary)
	child.Stdin, child.Stdout, child.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := child.Start(); err != nil {
		return fmt.Errorf("cannot run the binary (are GOOS and GOARCH set for another system?): %w", err)
	}
	// Where a running binary can be removed, nothing is left even if this process is killed.
	_ = os.RemoveAll(filepath.Dir(binary))
	return child.Wait()
}

// passOn ends as a child process did.
func passOn(err error) error {
	exit, direct := err.(*exec.ExitError) //nolint:errorlint // a wrapped one is go build's, and a failure of ours
	if !direct {
		return err
	}
	status, known := exit.Sys().(syscall.WaitStatus)
	if !known || !status.Signaled() {
		return exitStatus(exit.ExitCode())
	}
	if status.Signal() == syscall.SIGPIPE {
		_, _ = os.Stdout.WriteString("\n") // a Go program dies of SIGPIPE only by writing to the closed pipe
	}
	return exitStatus(128 + int(status.Signal()))
}
