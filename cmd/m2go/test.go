package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/m2go/m2go/cmd/m2go/internal/grade"
	"github.com/m2go/m2go/translate"
)

type testFlags struct {
	compiler string
	timeout  duration
	jobs     count
	reports  []string
}

func (c *cli) testCommand() *cobra.Command {
	flags := testFlags{timeout: duration(10 * time.Second)}
	command := &cobra.Command{
		Use:   "test DIR...",
		Short: "Run folders of programs, or grade a compiler on them",
		Long: `Test interprets every program in the folders, with NAME.in as its input. The right
answer is NAME.out, or else what m2go's own compiler makes of the source.

The verdicts are pass, wrong output, trap, refused, compiler failed, timeout,
step limit and bad test. The status is 1 unless all pass.`,
		Example: `  m2go test tests
  m2go test tests --compiler './cmc {in} {out}' --report results.json`,
		Args: func(_ *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				return errors.New("test needs at least one folder of programs")
			}
			return nil
		},
		RunE: func(command *cobra.Command, paths []string) error {
			grader, err := c.grader(flags, command.Flags().Changed("compiler"))
			if err != nil {
				return err
			}
			return c.test(command.Context(), grader, paths, flags.reports)
		},
	}
	command.Flags().StringVar(&flags.compiler, "compiler", "", "first compile each source with `COMMAND`, in which {in} is the source and {out} the code")
	command.Flags().Var(&flags.timeout, "timeout", "stop a compiler or a program after this `TIME`; 0 is no limit")
	command.Flags().Var(&flags.jobs, "jobs", "run `N` tests at once (default one for each processor)")
	command.Flags().StringArrayVar(&flags.reports, "report", nil, "write a report to `FILE`: .xml for JUnit, .json for Gradescope, or .csv; may be repeated")
	return command
}

func (c *cli) grader(flags testFlags, hasCompiler bool) (*grade.Grader, error) {
	grader := &grade.Grader{
		Load: c.load, Limits: c.limits(), ExitStatus: c.exitStatus, Timeout: time.Duration(flags.timeout), Jobs: runtime.GOMAXPROCS(0),
	}
	grader.Explain = func(ctx context.Context, failure grade.Failure) string {
		return c.explainFailure(ctx, failure, grader.Timeout)
	}
	if flags.jobs > 0 {
		grader.Jobs = int(flags.jobs)
	}
	if c.load.DefsFile != "" {
		// A fault in the header would otherwise be held against every program.
		if _, _, err := translate.DefsHeaderFrom(c.load.DefsFile); err != nil {
			return nil, err
		}
	}
	if hasCompiler {
		words, err := grade.SplitCommand(flags.compiler)
		if err != nil {
			return nil, usagef("--compiler: " + err.Error())
		}
		grader.Compiler = &grade.Compiler{Words: words, Run: runWithChildren}
	}
	return grader, nil
}

func (c *cli) test(ctx context.Context, grader *grade.Grader, paths, reportPaths []string) error {
	tests, err := grade.Find(paths, grader.Compiler != nil)
	if err != nil {
		return err
	}
	if len(tests) == 0 {
		return fmt.Errorf("there is no program to test in %s", strings.Join(paths, " or "))
	}
	reports, err := c.planReports(reportPaths, tests)
	if err != nil {
		return err
	}
	err = supervise(ctx, func(ctx context.Context) error {
		results, err := runTests(ctx, grader, tests)
		if err != nil {
			return err
		}
		return conclude(results, reports, reportPaths)
	})
	if errors.Is(err, syscall.EPIPE) {
		return signalled{syscall.SIGPIPE}
	}
	return err
}

// conclude writes the reports and the summary. One report that fails does not cost the others.
func conclude(results []grade.Result, reports []grade.Report, paths []string) error {
	var failure error
	for i, report := range reports {
		data, err := report(results)
		if err == nil {
			err = writeFile(paths[i], data, 0o666)
		}
		failure = errors.Join(failure, err)
	}
	failure = errors.Join(failure, writeStdout([]byte(grade.Summary(results)+"\n")))
	if failure == nil && grade.Count(results, grade.Pass) < len(results) {
		return exitStatus(statusFailed)
	}
	return failure
}

// planReports finds what would keep a report from being written, before the tests take their time.
func (c *cli) planReports(paths []string, tests []grade.Test) ([]grade.Report, error) {
	inputs := []string{c.load.DefsFile}
	for _, test := range tests {
		inputs = append(inputs, test.Files()...)
	}
	var reports []grade.Report
	for _, path := range paths {
		report, err := grade.ReportFor(path)
		if err != nil {
			return nil, usageError{err}
		}
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return nil, describeFailure(path, err)
		}
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			return nil, fmt.Errorf("%s is a folder; name a file for the report", path)
		}
		if refuseSources(path, inputs) != nil {
			return nil, fmt.Errorf("%s leads to a program or to a test's file, and is not overwritten; name another report", path)
		}
		reports = append(reports, report)
	}
	return reports, nil
}

// runTests prints each result as it comes.
func runTests(ctx context.Context, grader *grade.Grader, tests []grade.Test) ([]grade.Result, error) {
	if grader.Compiler != nil {
		folder, err := makeScratchFolder("")
		if err != nil {
			return nil, fmt.Errorf("cannot make a scratch folder: %w", err)
		}
		defer removeFolder(folder)
		grader.Compiler.Scratch = folder
	}
	// A closed pipe must not end this process before it has ended its compilers.
	brokenPipes := make(chan os.Signal, 1)
	signal.Notify(brokenPipes, syscall.SIGPIPE)
	defer signal.Stop(brokenPipes)

	var terminal io.Writer
	if isTerminal(os.Stderr) {
		terminal = os.Stderr
	}
	printer := grade.NewPrinter(os.Stdout, terminal, len(tests))
	defer printer.HideProgress()
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	results := grader.Run(ctx, tests, func(index int, result grade.Result) {
		err := printer.Add(index, result)
		if err != nil {
			cancel(describeFailure("standard output", err))
		}
	})
	return results, context.Cause(ctx)
}

// isTerminal reports whether a stream is a device that shows what it gets.
func isTerminal(stream *os.File) bool {
	info, err := stream.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}
