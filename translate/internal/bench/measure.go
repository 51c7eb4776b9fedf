package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	interpreter = iota
	unoptimised
	optimised
	asPackage
	rival
	columns
)

// row is the CPU seconds of one program, or 0 where it was not run.
type row struct {
	name, rival string
	seconds     [columns]float64
}

func (r row) ratio() float64 { return r.seconds[optimised] / r.seconds[rival] }

func (r row) String() string {
	cells := []string{r.name}
	for _, s := range r.seconds {
		if s == 0 {
			cells = append(cells, "")
		} else {
			cells = append(cells, strconv.FormatFloat(s, 'f', 3, 64))
		}
	}
	if cells = append(cells, ""); r.rival != "" {
		cells[1+rival], cells[1+columns] = r.rival+" "+cells[1+rival], fmt.Sprintf("%.2f", r.ratio())
	}
	return "| " + strings.Join(cells, " | ") + " |"
}

type workshop struct {
	scratch, m2go string
	fast          bool
}

func command(folder string, words ...string) error {
	c := exec.Command(words[0], words[1:]...)
	c.Dir = folder
	if output, err := c.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", strings.Join(words, " "), err, output)
	}
	return nil
}

// packageHost runs the package with a context that can be cancelled, as a real caller would.
const packageHost = `package main
import ("context"; "os"; "host/p")
func main() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if err := p.Run(ctx, os.Stdin, os.Stdout); err != nil { panic(err) }
}`

// build returns the command of each column, and the rival's name.
func (w *workshop) build(name, path string) (commands [columns][]string, rivalName string, err error) {
	program := append([]string{path}, editionFlags(path)...)
	m2go := func(words ...string) []string { return append(append([]string{w.m2go}, words...), program...) }
	for column := unoptimised; column < columns; column++ {
		commands[column] = []string{filepath.Join(w.scratch, fmt.Sprint(column, ".exe"))}
	}
	commands[interpreter] = m2go("--interp")
	host := filepath.Join(w.scratch, "host")
	err = errors.Join(
		os.MkdirAll(filepath.Join(host, "p"), 0o777),
		os.WriteFile(filepath.Join(host, "go.mod"), []byte("module host\n\ngo 1.22\n"), 0o666),
		os.WriteFile(filepath.Join(host, "main.go"), []byte(packageHost), 0o666),
		command(".", m2go("--package", "p", "-o", filepath.Join(host, "p", "p.go"))...),
		command(host, "go", "build", "-o", commands[asPackage][0], "."),
		command(".", m2go("build", "-o", commands[optimised][0])...),
	)
	if w.fast {
		commands[interpreter], commands[unoptimised] = nil, nil
	} else {
		err = errors.Join(err, command(".", m2go("build", "-O0", "-o", commands[unoptimised][0])...))
	}
	rivalName, rivalErr := buildRival(filepath.Join(folder, name), commands[rival][0])
	if rivalName == "" {
		commands[rival] = nil
	}
	return commands, rivalName, errors.Join(err, rivalErr)
}

// buildRival builds the same program from Go or, where gcc is installed, from C or C-.
func buildRival(stem, binary string) (name string, err error) {
	exists := func(path string) bool {
		_, err := os.Stat(path)
		return err == nil
	}
	if exists(stem + ".go") {
		return "Go", command(".", "go", "build", "-o", binary, stem+".go")
	}
	if _, missing := exec.LookPath("gcc"); missing == nil {
		for _, source := range []string{stem + ".cm", stem + ".c"} {
			if exists(source) {
				return "gcc", command(".", "gcc", "-O2", "-fwrapv", "-w", "-include",
					filepath.Join(folder, "cminus.h"), "-x", "c", source, "-o", binary)
			}
		}
	}
	return "", nil
}

func inputOf(name string) []byte {
	if name != "read" {
		input, _ := os.ReadFile(filepath.Join(folder, name+".in")) // some programs read nothing
		return input
	}
	const numbers = 5_000_000 // too many to commit
	input := fmt.Appendln(nil, numbers)
	for i := range int64(numbers) {
		input = fmt.Appendln(input, i*7919%1000003)
	}
	return input
}

// measure takes the best of five alternating runs. The slow columns run once.
func (w *workshop) measure(name, path string) (row, error) {
	commands, rivalName, err := w.build(name, path)
	r, input, outputs := row{name: name, rival: rivalName}, inputOf(name), map[string]bool{}
	for round := 0; round < 5 && err == nil; round++ {
		for column, words := range commands {
			if words == nil || round > 0 && column < optimised {
				continue
			}
			digest := sha256.New()
			c := exec.Command(words[0], words[1:]...)
			c.Stdin, c.Stdout, c.Stderr = bytes.NewReader(input), digest, os.Stderr
			if err = c.Run(); err != nil {
				break
			}
			outputs[string(digest.Sum(nil))] = true
			seconds := (c.ProcessState.UserTime() + c.ProcessState.SystemTime()).Seconds()
			if round == 0 || seconds < r.seconds[column] {
				r.seconds[column] = seconds
			}
		}
	}
	if err == nil && len(outputs) > 1 {
		err = errors.New("the outputs differ")
	}
	return r, err
}
