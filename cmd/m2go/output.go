package main

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/m2go/m2go/translate"
)

// writeOutput writes to the file that -o names, or to standard output.
func (c *cli) writeOutput(data []byte, inputs []string, mayReplace ...string) error {
	if c.output == "" || c.output == standardStream {
		return writeStdout(data)
	}
	err := refuseSources(c.output, inputs, mayReplace...)
	if err != nil {
		return err
	}
	return writeFile(c.output, data, 0o666)
}

// outputFile returns the file that -o leads to. There is none if the output goes to a stream.
func (c *cli) outputFile() (path string, isFile bool) {
	if c.output == "" || c.output == standardStream {
		return "", false
	}
	d, err := follow(c.output)
	return d.path, err == nil && !d.isStream()
}

// inputsOf returns the paths of all that was read for the program at a path.
func (c *cli) inputsOf(path string, program *translate.Program) []string {
	return append(program.IncludedFiles(), path, c.load.DefsFile)
}

func writeStdout(data []byte) error {
	_, err := os.Stdout.Write(data)
	return describeFailure("standard output", err)
}

// refuseSources keeps an output from replacing an input, or any program but one with the given extensions.
func refuseSources(output string, inputs []string, mayReplace ...string) error {
	out, err := os.Stat(output)
	if err != nil || !out.Mode().IsRegular() {
		return nil //nolint:nilerr // what does not exist is no input
	}
	for _, path := range inputs {
		in, err := os.Stat(path)
		if path == standardStream {
			in, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(in, out) {
			return fmt.Errorf("%s is an input, and is never overwritten; name another output with -o", output)
		}
	}
	d, _ := follow(output) // it exists
	for _, path := range []string{output, d.path} {
		extension := strings.ToLower(filepath.Ext(path))
		if slices.Contains(programExtensions, extension) && !slices.Contains(mayReplace, extension) {
			return fmt.Errorf("%s is a program of another kind than this command writes, and is not overwritten; "+
				"m2go asm writes byte code, and m2go disasm assembly", path)
		}
	}
	return nil
}

// refuseText keeps a binary from replacing what somebody may have typed. An empty file, as from mktemp, may go.
func refuseText(output string) error {
	d, err := follow(output)
	if err != nil || d.info == nil || d.isStream() || d.info.Size() == 0 {
		return nil // writing will say what is wrong with the path
	}
	file, err := os.Open(d.path)
	if err != nil {
		return fmt.Errorf("cannot tell whether %s is text, so it is not overwritten: %w", output, err)
	}
	defer func() { _ = file.Close() }() // it was only read
	start, err := io.ReadAll(io.LimitReader(file, 64<<10))
	if err != nil {
		return err
	}
	// Every executable has zero bytes, and of texts only those in UTF-16 and UTF-32 do.
	if !slices.Contains(start, 0) || translate.IsText(start) {
		return fmt.Errorf("%s is a text file, and is not overwritten with a binary; remove it, or name another output with -o", output)
	}
	return nil
}

func isRegularFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// writeFile replaces a file at once or not at all. It writes straight to a stream. The mode is that of a new file.
func writeFile(path string, data []byte, mode fs.FileMode) error {
	d, err := follow(path)
	switch {
	case err != nil:
	case d.info != nil && d.info.IsDir():
		return fmt.Errorf("%s is a folder; name a file in it", path)
	case d.isStream():
		err = d.writeStream(data)
	default:
		err = d.replace(data, mode)
	}
	return describeFailure(path, err)
}

// writeStream writes through the descriptor itself where it can, so that what the shell writes next comes after the data.
func (d destination) writeStream(data []byte) error {
	var file *os.File
	var err error
	switch d.descriptor {
	case 1:
		_, err = os.Stdout.Write(data)
		return err
	case 2:
		_, err = os.Stderr.Write(data)
		return err
	case -1:
		file, err = os.OpenFile(d.path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
	default:
		file = os.NewFile(uintptr(d.descriptor), d.path)
	}
	_, err = file.Write(data)
	return cmp.Or(err, file.Close())
}

func (d destination) replace(data []byte, mode fs.FileMode) error {
	if d.info != nil {
		mode = keptMode(d.info.Mode().Perm(), mode)
	}
	temporary := filepath.Join(filepath.Dir(d.path), ".m2go-"+rand.Text()[:8])
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if d.info != nil {
		copyOwner(file, d.info)
		_ = file.Chmod(mode) // this undoes the umask, and fails where a file system has no modes
	}
	_, err = file.Write(data)
	err = cmp.Or(err, file.Close())
	if err == nil {
		err = os.Rename(temporary, d.path)
	}
	if err != nil {
		_ = os.Remove(temporary) // the first error is the one to tell
	}
	return err
}

// keptMode returns a file's old mode, unless it becomes a binary that nobody could run. Then whoever may read it may run it.
func keptMode(old, wanted fs.FileMode) fs.FileMode {
	const read, execute = 0o444, 0o111
	if wanted&execute != 0 && old&execute == 0 {
		return old | (old&read)>>2
	}
	return old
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
