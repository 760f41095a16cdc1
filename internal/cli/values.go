package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
)

type valuesCommand struct {
	modelFlags
	assumeFlag
	Show   []string `placeholder:"A,B" help:"Find the values of only these variables or outputs."`
	Count  bool     `help:"Also say in how many solutions each value occurs."`
	AtBest bool     `help:"Look only at the best solutions."`
	methodFlags
}

func (*valuesCommand) Help() string {
	return `Each value that is listed occurs in some solution, and no other does. A variable with over 1,000 values gets its exact ends.

Exit code: 0 if there is a solution, 1 if there is none, 2 for an error, 3 if stopped early, with the values so far.

Examples:

    cspc values bicycle.csp --assume 'frame == steel' --count
    cspc values plan.csp --show start --at-best`
}

func (c *valuesCommand) Validate() error {
	return errors.Join(c.limitFlags.Validate(), c.methodFlags.Validate())
}

func (c *valuesCommand) Run(ctx context.Context, con *console) error {
	stopped := func(reason error) error {
		var nothing pipeline.Values
		nothing.Status, nothing.Stop = engine.Unknown, reason
		return c.print(con, nothing)
	}
	return c.withModel(ctx, con, modelUse{json: c.JSON, assume: c.Assume, stopped: stopped}, func(j *job) error {
		model, marks, err := j.model.MarksWithOutputs(j.meter.Context(), wholeNames(c.Show))
		if err != nil {
			return fmt.Errorf("--show: %w", err)
		}
		progress, options := startProgress(con, "Finding values"), c.options()
		options.AtBest, options.Explain = c.AtBest, true
		values, err := model.Values(j.meter, options, marks, c.Count)
		progress.stop()
		if err != nil {
			return err
		}
		return c.print(con, values)
	})
}

func (c *valuesCommand) print(con *console, values pipeline.Values) error {
	outcome := outcomeOf(values.Status, values.Stop)
	if c.JSON {
		return cmp.Or(values.WriteJSON(con.out), con.out.WriteByte('\n'), outcome)
	}
	switch {
	case values.Status == engine.Unknown:
		con.printStatus(values.Status, "%s before a solution was found or ruled out", stopReason(values.Stop))
	case values.Status == engine.Unsat:
		con.printStatus(values.Status, "there is no solution")
		con.printNextSteps(c.Model, values.Conflict)
	case values.Stop != nil:
		con.printStatus(values.Status, "%s; incomplete, as it was %s", values.Summary(), stopReason(values.Stop))
	default:
		con.printStatus(values.Status, "%s", values.Summary())
	}
	if values.Status == engine.Sat {
		values.WriteText(con.out, con.style)
	}
	return outcome
}
