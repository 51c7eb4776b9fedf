package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"github.com/m2go/m2go/translate"
)

// withBinary builds a program in a scratch folder, calls use with the binary's path, and removes
// the folder. A signal ends the context and not the process, so that this happens in any case.
func (c *cli) withBinary(ctx context.Context, program *translate.Program, use func(ctx context.Context, binary string) error) error {
	goCommand, err := exec.LookPath("go")
	if err != nil {
		return errors.New("building needs the go command, which is not on the PATH; " +
			"get it from https://go.dev/dl/, or use --interp, which needs no Go")
	}
	code, err := program.Go(c.goOptions())
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	folder, err := os.MkdirTemp("", "m2go-")
	if err == nil {
		defer removeFolder(folder)
		folder, err = filepath.Abs(folder)
	}
	if err != nil {
		return fmt.Errorf("cannot make a scratch folder: %w", err)
	}
	binary := filepath.Join(folder, "program.exe") // Windows needs the extension, and nothing else minds it
	if err = goBuild(ctx, goCommand, code, binary); err == nil {
		err = use(ctx, binary)
	}
	if ctx.Err() != nil {
		return exitStatus(statusInterrupted)
	}
	return err
}

func goBuild(ctx context.Context, goCommand string, code []byte, binary string) error {
	folder := filepath.Dir(binary)
	for name, data := range map[string][]byte{"main.go": code, "go.mod": []byte("module program\n\ngo 1.22\n")} {
		if err := writeFile(filepath.Join(folder, name), data, 0o666); err != nil {
			return err
		}
	}
	// The flags and variables shut out the settings of whatever module or workspace the user is in.
	build := interruptible(ctx, goCommand, "build", "-mod=mod", "-modfile=go.mod", "-buildvcs=false", "-o", binary, ".")
	build.Dir, build.Env = folder, append(build.Environ(), "PWD="+folder, "GOWORK=off", "GO111MODULE=on", "GOTMPDIR="+folder)
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("go build failed: %w\n%s", err, output)
	}
	return nil
}

// interruptible returns a command that is asked to stop when the context ends, and killed if it does not.
func interruptible(ctx context.Context, name string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, name, args...)
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) }
	command.WaitDelay = 2 * time.Second
	return command
}

// removeFolder tries more than once, since a compiler that was interrupted may still be writing.
func removeFolder(folder string) {
	for range 20 {
		if os.RemoveAll(folder) == nil {
			return
		}
		time.Sleep(50 * time.Millisecond)
	}
	say("warning: cannot remove " + folder)
}
