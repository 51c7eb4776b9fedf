package main

import (
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/m2go/m2go/translate"
)

// cli holds the flags of one run of the command.
type cli struct {
	load       translate.LoadOptions
	maxSteps   count
	maxMemory  size
	output     string
	level      level
	skipped    []string
	lines      bool
	exitStatus bool

	started bool // the command line was accepted
}

func (c *cli) addSharedFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.StringVar(&c.load.Machine, "machine", "", "the file's machine, by `NAME`: "+strings.Join(translate.Machines(), ", "))
	flags.StringVar(&c.load.DefsFile, "defs", "", "take M's opcodes and sizes from a course's C header `FILE`")
	flags.Var(&c.maxSteps, "max-steps", "trap after about `N` instructions (default no limit)")
	flags.Var(&c.maxMemory, "max-memory", "trap when live arrays pass `SIZE`, such as 64M (default 1G)")
	flags.BoolVar(&c.exitStatus, "exit-status", false, "make the start function's integer result the exit status, as SysY always does")
	// It fails only for a flag that does not exist.
	_ = root.RegisterFlagCompletionFunc("machine",
		cobra.FixedCompletions(translate.Machines(), cobra.ShellCompDirectiveNoFileComp))
	root.PersistentPreRunE = c.validate
}

func (c *cli) addTranslationFlags(command *cobra.Command) {
	c.addOptimiserFlags(command)
	command.Flags().BoolVar(&c.lines, "lines", false, "add //line directives, so that debuggers and profiles show the source")
}

func (c *cli) addOptimiserFlags(command *cobra.Command) {
	command.Flags().VarP(&c.level, "optimise", "O", "`LEVEL` 2 adds vector instructions, g writes Go for people, and 0 runs every instruction on the stack")
	command.Flags().StringSliceVar(&c.skipped, "skip-pass", nil, "leave out the optimiser's pass `NAME`; m2go ir --passes lists them")
}

func (c *cli) addOutputFlag(command *cobra.Command, usage string) {
	command.Flags().StringVarP(&c.output, "output", "o", "", usage)
}

func (c *cli) validate(command *cobra.Command, _ []string) error {
	c.load.Machine = strings.ToLower(c.load.Machine)
	switch {
	case c.load.Machine != "" && !slices.Contains(translate.Machines(), c.load.Machine):
		return usagef("unknown machine " + strconv.Quote(c.load.Machine) +
			"; --machine takes " + strings.Join(translate.Machines(), ", "))
	case command.Flags().Changed("output") && c.output == "":
		return usagef("-o needs the name of a file")
	}
	for _, name := range c.skipped {
		if !slices.ContainsFunc(translate.Passes(), func(pass translate.Pass) bool { return pass.Name == name }) {
			return usagef("there is no pass " + strconv.Quote(name) + " to skip; m2go ir --passes lists them")
		}
	}
	c.started = true
	return nil
}

func (c *cli) limits() translate.Limits {
	return translate.Limits{MaxSteps: int64(c.maxSteps), MaxMemory: int64(c.maxMemory)}
}

func (c *cli) goOptions() translate.GoOptions {
	return translate.GoOptions{
		Unoptimised: c.level == levelOnStack, Readable: c.level == levelReadable, Vectors: c.level == levelVectors,
		SkipPasses: strings.Join(c.skipped, ","), Limits: c.limits(), Lines: c.lines, ExitStatus: c.exitStatus,
	}
}

// statusOf returns the exit status of a program that has run to its end.
func (c *cli) statusOf(program *translate.Program, result translate.RunResult) int {
	if c.exitStatus || program.ImpliesExitStatus() {
		return int(uint8(result.Value))
	}
	return 0
}

// standardStream stands for standard input or output in place of a file.
const standardStream = "-"

func (c *cli) loadProgram(path string) (*translate.Program, error) {
	if path == standardStream {
		return translate.Load("stdin", os.Stdin, c.load)
	}
	return translate.LoadFile(path, c.load)
}
