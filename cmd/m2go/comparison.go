package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/m2go/m2go/translate"
)

// comparison is the work of diff.
type comparison struct {
	sides  [2]side
	locate locator // nil if the sides are two engines that run one program
}

func (c comparison) isOfOneProgram() bool { return c.locate == nil }

type locator func(ctx context.Context, stdin []byte) (*translate.Fault, error)

// verdict is the result for one input.
type verdict struct {
	Input   string           `json:"input"`
	Same    bool             `json:"same"`
	Message string           `json:"message"`
	Sides   []shownSide      `json:"sides,omitempty"`
	Fault   *translate.Fault `json:"fault,omitempty"`

	differs bool // for certain, and not just perhaps, beyond a limit that ended both runs
}

// shownSide is what one side has at the first difference.
type shownSide struct {
	Name string `json:"name"`
	Has  string `json:"has"`
}

// report compares the sides on each input, and shows the verdicts.
func (c comparison) report(ctx context.Context, inputs []input, asJSON bool) error {
	var failure error
	var verdicts []verdict
	for _, in := range inputs {
		v, err := c.compare(ctx, in)
		if err != nil {
			return err
		}
		if !v.Same {
			failure = exitStatus(statusFailed)
		}
		if !asJSON {
			err = v.print() // The search for the fault may take longer than the runs did.
		}
		if err == nil && v.differs && !c.isOfOneProgram() {
			v.Fault, err = c.locate(ctx, in.data)
		}
		if err != nil {
			return err
		}
		if !asJSON && v.Fault != nil {
			fmt.Fprint(os.Stderr, v.Fault)
		}
		verdicts = append(verdicts, v)
	}
	if asJSON {
		encoder := json.NewEncoder(os.Stdout)
		encoder.SetIndent("", "  ")
		err := encoder.Encode(verdicts)
		if err != nil {
			return err
		}
	}
	return failure
}

// compare runs both sides on an input.
func (c comparison) compare(ctx context.Context, in input) (verdict, error) {
	var results [2]outcome
	for i, s := range c.sides {
		var err error
		results[i], err = s.run(ctx, in.data)
		if err != nil || ctx.Err() != nil {
			return verdict{}, errors.Join(err, ctx.Err())
		}
	}
	d := firstDifference(&results[0], &results[1], c.isOfOneProgram())
	if d.what == "" {
		return verdict{Input: in.name, Same: true, Message: "the same (" + summary(&results[0], &results[1]) + ")"}, nil
	}
	return verdict{
		Input: in.name, Message: d.what, Sides: []shownSide{{c.sides[0].name, d.shown[0]}, {c.sides[1].name, d.shown[1]}},
		differs: !d.uncertain,
	}, nil
}

func (v verdict) print() error {
	if v.Same {
		_, err := fmt.Printf("%s: %s\n", v.Input, v.Message)
		return err
	}
	width := max(len(v.Sides[0].Name), len(v.Sides[1].Name)) + 1
	fmt.Fprintf(os.Stderr, "%s: %s\n", v.Input, v.Message)
	for _, side := range v.Sides {
		fmt.Fprintf(os.Stderr, "    %-*s %s\n", width, side.Name+":", side.Has)
	}
	return nil
}
