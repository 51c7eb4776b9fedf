package grade

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"
)

// The placeholders in a compiler's command.
const (
	sourcePlaceholder = "{in}"
	codePlaceholder   = "{out}"
)

// Compiler is a student's compiler.
type Compiler struct {
	Words   []string // from [SplitCommand]
	Scratch string   // a folder for its outputs
	// Run runs a command, and ends it with all its children when its context is done.
	Run func(*exec.Cmd) error
}

// SplitCommand splits a command into words at the spaces outside quotes. A backslash
// stands for itself, as in a Windows path. What only a shell could do is refused.
func SplitCommand(command string) ([]string, error) {
	var words []string
	var word strings.Builder
	var quote rune // the one that is open
	inWord := false
	for _, r := range command + " " {
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote != 0:
			word.WriteRune(r)
		case r == '"' || r == '\'':
			quote, inWord = r, true
		case strings.ContainsRune("<>|&;", r):
			return nil, fmt.Errorf("the command is not run by a shell, so %c has no meaning; put such a command in a script", r)
		case !unicode.IsSpace(r):
			word.WriteRune(r)
			inWord = true
		case inWord:
			words = append(words, word.String())
			word.Reset()
			inWord = false
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("the command lacks a closing %c", quote)
	}
	if len(words) == 0 {
		return nil, errors.New("the command is empty")
	}
	return words, nil
}

func (c *Compiler) mentions(placeholder string) bool {
	return slices.ContainsFunc(c.Words, func(word string) bool { return strings.Contains(word, placeholder) })
}

// command fills in the placeholders, in one pass, since a path may hold the text of one.
func (c *Compiler) command(ctx context.Context, source, code string) *exec.Cmd {
	if strings.HasPrefix(source, "-") || strings.HasPrefix(source, "@") {
		source = "." + string(filepath.Separator) + source // or it would pass for an option
	}
	fill := strings.NewReplacer(sourcePlaceholder, source, codePlaceholder, code)
	words := make([]string, len(c.Words))
	for i, word := range c.Words {
		words[i] = fill.Replace(word)
	}
	return exec.CommandContext(ctx, words[0], words[1:]...)
}

// maxCode is one byte more than a program may have, so that the loader is the one to refuse more.
const maxCode = 64<<20 + 1

// compile returns the code for a source. The compiler writes it to a file of the given name, in a folder of its own.
func (c *Compiler) compile(ctx context.Context, source, name string, timeout time.Duration) ([]byte, error) {
	folder, err := os.MkdirTemp(c.Scratch, "")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }() // what stays goes with the scratch folder
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	path := filepath.Join(folder, name)
	command := c.command(ctx, source, path)
	if !c.mentions(sourcePlaceholder) {
		file, err := os.Open(source)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }() // it was only read
		command.Stdin = file
	}
	said := transcript{boundedBuffer{limit: 4 << 10}}
	stdout := boundedBuffer{limit: maxCode}
	command.Stdout, command.Stderr = &stdout, &said
	if c.mentions(codePlaceholder) {
		command.Stdout = &said
	}

	err = c.Run(command)
	switch {
	case err != nil && ctx.Err() != nil:
		return nil, said.after(fmt.Sprintf("the compiler did not end within %v", timeout))
	case errors.As(err, new(*exec.ExitError)):
		return nil, said.after("the compiler ended with " + err.Error())
	case err != nil:
		return nil, fmt.Errorf("cannot run the compiler: %w", err)
	case !c.mentions(codePlaceholder):
		return stdout.data, nil
	}
	code, err := readCode(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, said.after("the compiler wrote no file at " + codePlaceholder)
	}
	return code, err
}

func readCode(path string) ([]byte, error) {
	if err := checkRegular(path); err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	code, err := io.ReadAll(io.LimitReader(file, maxCode))
	return code, cmp.Or(err, file.Close())
}

// transcript keeps the start of a compiler's messages. It never fails, since a talkative compiler may be right.
type transcript struct{ start boundedBuffer }

func (t *transcript) Write(data []byte) (int, error) {
	_, _ = t.start.Write(data) // the rest is dropped
	return len(data), nil
}

// after returns an error with the compiler's messages below its cause.
func (t *transcript) after(cause string) error {
	const mostLines = 20
	lines := slices.Collect(strings.Lines(string(withUnixLineEnds(t.start.data))))
	text := strings.TrimSpace(cause + "\n" + strings.Join(lines[:min(len(lines), mostLines)], ""))
	if len(lines) > mostLines || t.start.overflowed {
		text += "\n..."
	}
	return errors.New(text)
}
