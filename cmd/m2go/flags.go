package main

import (
	"errors"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/m2go/m2go/translate"
)

// cli holds the flags of one run of the command.
type cli struct {
	load      translate.LoadOptions
	maxSteps  int64
	maxMemory size
	output    string
	level     int
	lines     bool

	started bool // the command line was accepted
}

func (c *cli) addSharedFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.StringVar(&c.load.Machine, "machine", "", "the file's machine, by `NAME`: "+strings.Join(translate.Machines(), ", "))
	flags.StringVar(&c.load.DefsFile, "defs", "", "take M's opcodes and sizes from a course's C header `FILE`")
	flags.Int64Var(&c.maxSteps, "max-steps", 0, "trap after about `N` instructions (default no limit)")
	flags.Var(&c.maxMemory, "max-memory", "trap when live arrays pass `SIZE`, such as 64M (default 1G)")
	// It fails only for a flag that does not exist.
	_ = root.RegisterFlagCompletionFunc("machine", cobra.FixedCompletions(translate.Machines(), cobra.ShellCompDirectiveNoFileComp))
	root.PersistentPreRunE = c.validate
}

func (c *cli) addTranslationFlags(command *cobra.Command) {
	command.Flags().IntVarP(&c.level, "optimise", "O", 1, "`LEVEL` 0 runs every instruction on the stack, without the optimiser")
	command.Flags().BoolVar(&c.lines, "lines", false, "add //line directives, so that debuggers and profiles show the source")
}

func (c *cli) addOutputFlag(command *cobra.Command, usage string) {
	command.Flags().StringVarP(&c.output, "output", "o", "", usage)
}

func (c *cli) validate(command *cobra.Command, _ []string) error {
	switch {
	case c.load.Machine != "" && !slices.Contains(translate.Machines(), c.load.Machine):
		return usagef("unknown machine " + strconv.Quote(c.load.Machine) + "; --machine takes " + strings.Join(translate.Machines(), ", "))
	case command.Flags().Changed("max-steps") && c.maxSteps <= 0:
		return usagef("--max-steps must be at least 1")
	case c.level < 0:
		return usagef("-O takes 0, or 1 for the default")
	case command.Flags().Changed("output") && c.output == "":
		return usagef("-o needs the name of a file")
	}
	c.started = true
	return nil
}

func (c *cli) limits() translate.Limits {
	return translate.Limits{MaxSteps: c.maxSteps, MaxMemory: int64(c.maxMemory)}
}

func (c *cli) goOptions() translate.GoOptions {
	return translate.GoOptions{Unoptimised: c.level == 0, Limits: c.limits(), Lines: c.lines}
}

// standardStream stands for standard input or output in place of a file.
const standardStream = "-"

func (c *cli) loadProgram(path string) (*translate.Program, error) {
	if path == standardStream {
		return translate.Load("stdin", os.Stdin, c.load)
	}
	return translate.LoadFile(path, c.load)
}

// size is a number of bytes, as a flag.
type size int64

var sizePattern = regexp.MustCompile(`(?i)^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$`)

func (s *size) Set(text string) error {
	match := sizePattern.FindStringSubmatch(text)
	if match == nil {
		return errors.New("a size is a number of bytes, or has K, M or G after it")
	}
	bytes, _ := strconv.ParseFloat(match[1], 64) // out of range it is infinite
	if match[2] != "" {
		bytes = math.Ldexp(bytes, 10+10*strings.Index("kmgt", strings.ToLower(match[2])))
	}
	if bytes < 1 || bytes > 1<<60 {
		return errors.New("the size is out of range")
	}
	*s = size(bytes)
	return nil
}

func (s *size) String() string { return strconv.FormatInt(int64(*s), 10) }

func (*size) Type() string { return "size" }
