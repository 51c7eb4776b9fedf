package main

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/m2go/m2go/translate"
)

// rootFlags are those of m2go without a subcommand.
type rootFlags struct {
	interpret   bool
	tracing     tracing
	packageName string
	noModule    bool
	meter       meter
}

func (c *cli) root() *cobra.Command {
	var flags rootFlags
	root := &cobra.Command{
		Use:   "m2go FILE",
		Short: "Translate a stack machine's byte code to Go",
		Long: `m2go translates a stack machine's byte code to Go, or interprets it.

FILE is byte code, assembly or source, and - is standard input:

` + formatsTable() + `
The exit status is 0 if the program ends, 1 if a file is refused or has a fault,
2 for wrong usage, and 3 if the program traps. With --exit-status, and for SysY,
a program that ends gives its own status.`,
		Example: `  m2go run sort.cm                       translate, build and run
  m2go prog.m -o prog.go && go build     write Go, and build it yourself
  m2go --interp prog.m                   run the reference interpreter
  m2go -t prog.m                         and trace every instruction
  m2go check prog.m                      find faults without running
  m2go test tests                        run a folder of programs
  m2go prog.m --defs machinedefs.h       use a course's own opcode numbers
  m2go gcd.cm --package gcd -o gcd.go    write a package to import`,
		Version:       version(),
		Args:          rootArguments,
		SilenceErrors: true,
		SilenceUsage:  true,
		// Cobra would offer only the subcommands.
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault),
		RunE: func(command *cobra.Command, args []string) error {
			if flags.interpret || flags.tracing.needsInterpreter() {
				return c.interpret(command, args[0], flags)
			}
			return c.writeGo(args[0], flags)
		},
		SuggestionsMinimumDistance: 2,
	}
	c.addSharedFlags(root)
	c.addTranslationFlags(root)
	c.addOutputFlag(root, "write the Go to `FILE` (default standard output)")
	root.Flags().BoolVar(&flags.interpret, "interp", false, "run the reference interpreter")
	flags.tracing.addFlags(root)
	root.Flags().StringVar(&flags.packageName, "package", "", "write an importable package with this `NAME`")
	root.Flags().BoolVar(&flags.noModule, "no-mod", false, "never write a go.mod")
	flags.meter.addFlags(root)
	root.AddCommand(c.buildCommand(), c.runCommand(), c.checkCommand(), c.diffCommand(), c.testCommand(),
		c.asmCommand(), c.disasmCommand(), c.graphCommand(), c.irCommand(), c.defsCommand())
	root.AddCommand(c.debugCommand())
	return root
}

func rootArguments(command *cobra.Command, args []string) error {
	switch {
	case len(args) == 0:
		return errors.New("name a program file, as in: m2go run prog.cm")
	case len(args) == 1:
		return nil
	}
	if near := command.SuggestionsFor(args[0]); len(near) > 0 {
		return fmt.Errorf("unknown command %q; did you mean %s?", args[0], near[0])
	}
	return fmt.Errorf("one file at a time, not %s; name the output with -o", strings.Join(args, " and "))
}

// oneFile is the arguments of most subcommands.
func oneFile(command *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one program file, not %d", command.Name(), len(args))
	}
	return nil
}

// releaseVersion is set by the linker, in the binaries that cmd/release builds.
var releaseVersion string

func version() string {
	if releaseVersion != "" {
		return releaseVersion + " " + runtime.Version()
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version + " " + info.GoVersion
	}
	return "unknown"
}

func (c *cli) interpret(command *cobra.Command, path string, flags rootFlags) error {
	for _, name := range []string{"output", "package"} {
		if command.Flags().Changed(name) {
			return usagef("the interpreter writes no Go, so --" + name + " does not go with it")
		}
	}
	program, err := c.loadProgram(path)
	if err != nil {
		return err
	}
	warn(program.Warnings())
	options := translate.RunOptions{Stdout: os.Stdout, Limits: c.limits()}
	flags.tracing.apply(command, &options)
	// An interrupted interpreter writes its pending output. This is how long a slow reader has to take it.
	const grace = time.Second
	return untilSignal(command.Context(), grace, func(ctx context.Context) error {
		options.Stdin = interruptibleReader{ctx, os.Stdin}
		return flags.tracing.run(ctx, program, options, c.withExitStatus(flags.meter.run))
	})
}

// withExitStatus makes a run that ends with a status of the program's own end the command with that.
func (c *cli) withExitStatus(run runner) runner {
	return func(ctx context.Context, program *translate.Program, options translate.RunOptions) (translate.RunResult, error) {
		result, err := run(ctx, program, options)
		if status := c.statusOf(program, result); err == nil && status != 0 {
			err = exitStatus(status)
		}
		return result, err
	}
}

func (c *cli) writeGo(path string, flags rootFlags) error {
	if flags.meter != (meter{}) {
		return usagef("--timeout and --count are for the interpreter; add --interp")
	}
	name := flags.packageName
	if name != "" && (!token.IsIdentifier(name) || name == "_") {
		return usagef(fmt.Sprintf("%q cannot be the name of a Go package", name))
	}
	options := c.goOptions()
	options.Package, options.Path = name, "main.go"
	goFile, toFile := c.outputFile()
	if toFile {
		options.Path = goFile
	}
	program, err := c.loadProgram(path)
	if err != nil {
		return err
	}
	warnOfFaults(program)
	code, vectors, err := program.GoFiles(options)
	if err != nil {
		return err
	}
	if !toFile {
		if vectors != nil {
			say("warning: the vector code needs a file of its own, and is left out; name the output with -o")
		}
		return c.writeOutput(code, c.inputsOf(path, program))
	}
	second, err := planVectorFile(goFile, vectors)
	if err != nil {
		return err
	}
	if err := c.writeOutput(code, c.inputsOf(path, program)); err != nil {
		return err
	}
	if err := second.write(); err != nil {
		return err
	}
	return prepareFolder(goFile, !flags.noModule)
}
