package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/m2go/m2go/translate"
)

// converter returns the run of a subcommand that writes one program in another form.
func (c *cli) converter(mayReplace []string, convert func(*translate.Program) ([]byte, error)) func(*cobra.Command, []string) error {
	return func(_ *cobra.Command, args []string) error {
		program, err := c.loadProgram(args[0])
		if err != nil {
			return err
		}
		data, err := convert(program)
		if err != nil {
			return err
		}
		return c.writeOutput(data, c.inputsOf(args[0], program), mayReplace...)
	}
}

func (c *cli) asmCommand() *cobra.Command {
	var raw bool
	command := &cobra.Command{
		Use:     "asm FILE OUT",
		Aliases: []string{"assemble"},
		Short:   "Assemble or compile to byte code",
		Long: `Asm writes byte code. M's starts with the line //go:build ignore, which keeps
the go command from taking it for Objective-C; --raw and --defs leave that out.`,
		Example: `  m2go asm gcd.i prog.m
  m2go asm sort.cm -o sort.m --defs machinedefs.h`,
		Args: func(command *cobra.Command, args []string) error {
			if len(args) == 1 && c.output == "" {
				return errors.New("asm needs the name of its output, after the file or with -o")
			}
			return c.fileAndOutput(command, args)
		},
		RunE: c.converter(byteCodeExtensions, func(p *translate.Program) ([]byte, error) {
			warnOfFaults(p)
			return p.ByteCode(raw)
		}),
	}
	c.addOutputFlag(command, "write the byte code to `FILE`, or - for standard output")
	command.Flags().BoolVar(&raw, "raw", false, "write the bare format, as a course's own tools do")
	return command
}

func (c *cli) disasmCommand() *cobra.Command {
	var offsets bool
	writeAssembly := c.converter(assemblyExtensions, func(p *translate.Program) ([]byte, error) { return []byte(p.Assembly()), nil })
	command := &cobra.Command{
		Use:     "disasm FILE [OUT]",
		Aliases: []string{"disassemble"},
		Short:   "Show a program as assembly",
		Example: `  m2go disasm prog.m prog.i
  m2go disasm sort.cm              the reference compiler's code, with the source as comments
  m2go disasm --offsets prog.m     with offsets and bytes, even if the file is damaged`,
		Args: c.fileAndOutput,
		RunE: func(command *cobra.Command, args []string) error {
			if offsets {
				return c.listOffsets(args[0])
			}
			return writeAssembly(command, args)
		},
	}
	c.addOutputFlag(command, "write the assembly to `FILE` (default standard output)")
	command.Flags().BoolVar(&offsets, "offsets", false, "list each instruction with its offset and bytes, and mark any damage")
	return command
}

func (c *cli) graphCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "graph FILE",
		Short: "Draw the control flow, with stacks and faults",
		Example: `  m2go graph prog.m > prog.dot
  m2go graph prog.m -o prog.svg     also .png and .pdf; these need Graphviz`,
		Args: oneFile,
		RunE: c.converter(nil, func(p *translate.Program) ([]byte, error) { return draw(p.Graph(), c.output) }),
	}
	c.addOutputFlag(command, "write the graph to `FILE` (default DOT on standard output)")
	return command
}

// draw returns a graph in the format that a path's extension names.
func draw(dot, path string) ([]byte, error) {
	format := strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), ".")
	if !slices.Contains([]string{"svg", "png", "pdf", "jpg", "jpeg", "gif"}, format) {
		return []byte(dot), nil
	}
	graphviz := exec.Command("dot", "-T"+format)
	graphviz.Stdin, graphviz.Stderr = bytes.NewBufferString(dot), os.Stderr
	picture, err := graphviz.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return nil, errors.New("drawing needs Graphviz's dot, from https://graphviz.org/download/; -o with a .dot file needs nothing")
	} else if err != nil {
		return nil, fmt.Errorf("dot failed: %w", err)
	}
	return picture, nil
}

func (c *cli) defsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "defs",
		Short: "Print M's opcode numbers as a C header",
		Example: `  m2go defs > machinedefs.h       the built-in numbering
  m2go defs --defs course.h       what m2go reads from a course's header`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return c.printDefs() },
	}
}

func (c *cli) printDefs() error {
	if c.load.DefsFile == "" {
		return writeStdout([]byte(translate.DefsHeader()))
	}
	header, warnings, err := translate.DefsHeaderFrom(c.load.DefsFile)
	if err != nil {
		return err
	}
	for _, warning := range warnings {
		say("warning: " + warning)
	}
	return writeStdout([]byte(header))
}
