package cli

import (
	"cmp"
	"context"
	"errors"

	"golang.org/x/sync/errgroup"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/util/work"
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

// An analysis is what analyze prints. If it was stopped, the bounds may be wide and the plan missing.
type analysis struct {
	*job
	report *structure.Report
	steps  []plan.Step
	stop   error
}

func (c *analyzeCommand) Run(ctx context.Context, con *console) error {
	return c.withModel(ctx, con, outlet{json: c.JSON, watch: c.Watch}, func(j *job) error {
		a, progress := analysis{job: j}, startProgress(con, "Analyzing")
		var planning errgroup.Group
		planning.Go(func() (err error) {
			a.steps, err = plan.Describe(work.New(j.meter.Context(), work.Unlimited), &j.model.Problem)
			return err
		})
		report, stop := structure.AnalyzeModel(j.meter, j.model.Model, structure.Options{Effort: c.Effort, Details: true})
		a.report, a.stop = report, cmp.Or(planning.Wait(), stop)
		progress.stop()
		if a.report == nil || a.stop != nil && !work.Stopped(a.stop) {
			return a.stop
		}
		var err error
		if c.JSON {
			err = a.printJSON()
		} else {
			a.printText()
		}
		if a.stop != nil {
			return errors.Join(err, exitStopped)
		}
		return err
	})
}
