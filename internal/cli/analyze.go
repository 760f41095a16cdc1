package cli

import (
	"context"
	"errors"

	"github.com/cspc-lang/cspc/internal/pipeline"
)

type analyzeCommand struct {
	modelFlags
	effortFlag
	JSON  bool `name:"json" help:"Print JSON, with the decomposition and the cutset that prove the bounds."`
	Watch bool `help:"Analyze again whenever the model or its data changes."`
}

func (*analyzeCommand) Help() string {
	return `The structure is which variables share a constraint. It bounds the work of solving, whatever the constraints say. A figure such as "4 to 5" is a proven lower and upper bound.

Exit code: 0 if done, 2 for an error, 3 if stopped early, with the bounds so far.`
}

func (c *analyzeCommand) Validate() error {
	return errors.Join(c.limitFlags.Validate(), c.effortFlag.Validate())
}

// An analysis is what analyze prints.
type analysis struct {
	*job
	pipeline.Analysis
}

func (c *analyzeCommand) Run(ctx context.Context, con *console) error {
	return c.withModel(ctx, con, modelUse{json: c.JSON, watch: c.Watch}, func(j *job) error {
		progress := startProgress(con, "Analyzing")
		found, err := j.model.Analyze(j.meter, c.Effort)
		progress.stop()
		if err != nil {
			return err
		}
		a := analysis{j, found}
		if c.JSON {
			err = a.printJSON()
		} else {
			a.printText()
		}
		if a.Stop != nil {
			return errors.Join(err, exitStopped)
		}
		return err
	})
}
