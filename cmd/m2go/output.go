package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// writeOutput writes to the file that -o names, or to standard output.
func (c *cli) writeOutput(data []byte, input string, mayReplace ...string) error {
	if c.output == "" || c.output == standardStream {
		return writeStdout(data)
	}
	if err := c.refuseSources(c.output, input, mayReplace...); err != nil {
		return err
	}
	return writeFile(c.output, data, 0o666)
}

func writeStdout(data []byte) error {
	_, err := os.Stdout.Write(data)
	return describeFailure("standard output", err)
}

var (
	assemblyExtensions = []string{".i", ".ma", ".msm", ".rsa", ".asm"}
	byteCodeExtensions = []string{".m", ".smp", ".bytecode"}
	programExtensions  = slices.Concat(assemblyExtensions, byteCodeExtensions, []string{".cm", ".cminus", ".c-"})
)

// refuseSources keeps an output from replacing an input, or any program but one with the given extensions.
func (c *cli) refuseSources(output, input string, mayReplace ...string) error {
	out, err := os.Stat(output)
	if err != nil || !out.Mode().IsRegular() {
		return nil //nolint:nilerr // what does not exist is no input
	}
	for _, path := range []string{input, c.load.DefsFile} {
		in, err := os.Stat(path)
		if path == standardStream {
			in, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(in, out) {
			return fmt.Errorf("%s is an input, and is never overwritten; name another output with -o", output)
		}
	}
	extension := strings.ToLower(filepath.Ext(output))
	if slices.Contains(programExtensions, extension) && !slices.Contains(mayReplace, extension) {
		return fmt.Errorf("%s is a program of another kind than this command writes, and is not overwritten; "+
			"m2go asm writes byte code, and m2go disasm assembly", output)
	}
	return nil
}

func isRegularFile(path string) bool {
	info, err := os.Stat(path)
	return path != standardStream && err == nil && info.Mode().IsRegular()
}

// writeFile replaces a file at once or not at all. It writes straight to a device or a pipe.
func writeFile(path string, data []byte, mode fs.FileMode) error {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return fmt.Errorf("%s is a folder; name a file in it", path)
	case err == nil && !info.Mode().IsRegular():
		return describeFailure(path, os.WriteFile(path, data, mode))
	case err == nil:
		mode = info.Mode().Perm() | mode&0o111
	}
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	temporary := filepath.Join(filepath.Dir(target), ".m2go-"+rand.Text()[:8])
	if err = os.WriteFile(temporary, data, mode); err == nil {
		err = os.Rename(temporary, target)
	}
	if err != nil {
		_ = os.Remove(temporary) // it may not exist
	}
	return describeFailure(path, err)
}

// describeFailure names the file that the user knows, not a temporary one.
func describeFailure(name string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", name, err)
}
