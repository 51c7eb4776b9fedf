package translate

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/m2go/m2go/translate/internal/ir"
	"github.com/m2go/m2go/translate/internal/machine"
	"github.com/m2go/m2go/translate/internal/opt"
)

// lowering is the name of the step that comes before all passes.
const lowering = "lower"

// Pass is a pass of the optimiser. Passes are of interest to m2go's maintainers, and may change from release to release.
type Pass struct{ Name, Summary string }

// Passes returns the passes that [GoOptions.SkipPasses] takes, in the order of their first runs.
func Passes() []Pass {
	var passes []Pass
	for _, pass := range opt.Optional() {
		passes = append(passes, Pass{pass.Name, pass.Summary})
	}
	return passes
}

// IR returns the program in the translator's intermediate form, as it stands after a pass. The text is for
// m2go's maintainers, and may change from release to release.
//
// For a pass that runs several times, a name such as "number" means its last run, and "number:2" its second.
// The name "lower" stands for the program before any pass, and "" for the program after all.
func (p *Program) IR(options GoOptions, after string) (string, error) {
	steps := []string{lowering}
	for _, pass := range opt.Pipeline(options.optimiser()) {
		steps = append(steps, pass.Name)
	}
	left, err := findStep(steps, after)
	if err != nil {
		return "", err
	}
	reached := errors.New("reached")
	lowered, err := p.optimise(options, func(string, *ir.Program) error {
		left--
		if left < 0 {
			return reached
		}
		return nil
	})
	if !errors.Is(err, reached) {
		return "", err
	}
	return lowered.String(), nil
}

// findStep returns the index of the step that a name stands for.
func findStep(steps []string, wanted string) (int, error) {
	name, run, numbered := strings.Cut(wanted, ":")
	var runs []int
	for i, step := range steps {
		if step == name || wanted == "" {
			runs = append(runs, i)
		}
	}
	if len(runs) == 0 {
		return 0, fmt.Errorf("no pass %q runs at this level; those that do are %s", name, strings.Join(steps, ", "))
	}
	if !numbered {
		return runs[len(runs)-1], nil
	}
	n, err := strconv.Atoi(run)
	if err != nil || n < 1 || n > len(runs) {
		return 0, fmt.Errorf("the runs of the pass %s are numbered from 1 to %d", name, len(runs))
	}
	return runs[n-1], nil
}

func (o GoOptions) isPackage() bool { return o.Package != "" && o.Package != "main" }

func (o GoOptions) optimiser() opt.Options {
	options := opt.Options{Level: opt.Full, Interruptible: o.isPackage()}
	options.Skip = strings.FieldsFunc(o.SkipPasses, func(r rune) bool { return r == ',' })
	switch {
	case o.Unoptimised:
		options.Level = opt.None
	case o.Readable:
		options.Level = opt.Readable
	case o.Vectors:
		options.Level = opt.Vectorised
	}
	return options
}

// inspector sees the IR after each step, and stops the translation if it returns an error.
type inspector func(step string, lowered *ir.Program) error

// optimise lowers the program, and runs the passes on it. inspect may be nil.
func (p *Program) optimise(options GoOptions, inspect inspector) (*ir.Program, error) {
	passes := options.optimiser()
	for _, name := range passes.Skip {
		if !slices.ContainsFunc(Passes(), func(pass Pass) bool { return pass.Name == name }) {
			return nil, fmt.Errorf("there is no pass %q to skip", name)
		}
	}
	lowered := p.code.Lower(machine.Lowering{
		OnStack: options.Unoptimised, Package: options.isPackage(),
		MaxSteps: options.Limits.MaxSteps, MaxMemory: options.Limits.memory(),
		KeepsResult: p.hasResult() && (options.ExitStatus || p.impliesExitStatus),
	})
	after := func(step string) error {
		if inspect == nil {
			return nil
		}
		return inspect(step, lowered)
	}
	if err := after(lowering); err != nil {
		return lowered, err
	}
	return lowered, opt.Run(lowered, passes, after)
}
