package cli

import (
	"context"
	"errors"
	"math/big"

	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

type countCommand struct {
	modelFlags
	assumeFlag
	AtBest bool     `help:"Count only the best solutions."`
	Over   []string `placeholder:"A,B" help:"Count solutions that agree on these variables as one."`
	progressFlag
	solveFlags
}

func (*countCommand) Help() string {
	return `The objective is ignored, unless --at-best is given. Exit code: 0 if counted, even to none; 2 for an error; 3 if stopped early, with a lower bound.`
}

func (c *countCommand) Validate() error {
	return errors.Join(c.limitFlags.Validate(), c.solveFlags.Validate())
}

const exact engine.Status = "exact"

type countDocument struct {
	Status  engine.Status   `json:"status"`
	Count   string          `json:"count,omitempty"`
	AtLeast string          `json:"at_least,omitempty"`
	Methods []engine.Method `json:"methods"`
	Stats   *statsDocument  `json:"stats,omitempty"`
}

func (c *countCommand) Run(ctx context.Context, con *console) error {
	stopped := func(reason error) error {
		return c.print(con, new(big.Int), reason, countDocument{Methods: []engine.Method{}})
	}
	return c.withModel(ctx, con, modelUse{json: c.JSON, assume: c.Assume, stopped: stopped}, func(j *job) error {
		over, err := j.marks("--over", c.Over)
		if err != nil {
			return err
		}
		progress, options := startProgress(con, "Counting"), c.options()
		options.AtBest, options.Over = c.AtBest, over
		if c.Progress || con.errTerminal {
			options.Counted = func(atLeast *big.Int) { progress.note("at least "+wording.Roughly(atLeast), c.Progress) }
		}
		count, err := j.model.Count(j.meter, options)
		progress.stop()
		if err != nil {
			return err
		}
		return c.print(con, count.Solutions, count.Stop, countDocument{Methods: count.Methods, Stats: c.stats(j, count.Effort)})
	})
}

// print writes a count, which is only a lower bound if there was a reason to stop.
func (c *countCommand) print(con *console, count *big.Int, stop error, document countDocument) error {
	digits, noun := count.String(), "solutions"
	if digits == "1" {
		noun = "solution"
	}
	var outcome error
	if stop == nil {
		document.Status, document.Count = exact, digits
	} else {
		document.Status, document.AtLeast, outcome = engine.Unknown, digits, exitStopped
	}
	switch {
	case c.JSON:
		return errors.Join(con.printJSON(document), outcome)
	case stop == nil:
		con.printStatus(exact, "%s %s%s", digits, noun, credit(document.Methods))
	default:
		con.printStatus(engine.Unknown, "at least %s %s; %s", digits, noun, stopReason(stop))
	}
	document.Stats.print(con.out, con.style)
	return outcome
}
