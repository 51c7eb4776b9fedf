package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/m2go/m2go/translate"
)

// withBinary builds a program in a scratch folder, calls use with the binary's path, and removes the folder.
func (c *cli) withBinary(ctx context.Context, program *translate.Program, system target, use func(binary string) error) error {
	tools, err := findToolchain(ctx)
	if err != nil {
		return err
	}
	code, vectors, err := program.GoFiles(c.goOptions())
	if err != nil {
		return err
	}
	folder, err := makeScratchFolder(tools.settings.GOTMPDIR)
	if err != nil {
		return fmt.Errorf("cannot make a scratch folder: %w", err)
	}
	defer removeFolder(folder)
	binary := filepath.Join(folder, "program.exe") // Windows needs the extension, and nothing else minds it
	err = tools.build(ctx, code, vectors, binary, system)
	if err != nil {
		return err
	}
	return use(binary)
}

// makeScratchFolder prefers Go's temporary folder, which people set where the system's cannot hold a binary that runs.
func makeScratchFolder(goTemporary string) (string, error) {
	folder, err := os.MkdirTemp(goTemporary, "m2go-")
	if err != nil && goTemporary != "" {
		folder, err = os.MkdirTemp("", "m2go-")
	}
	if err != nil {
		return "", err
	}
	return realFolder(folder), nil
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
