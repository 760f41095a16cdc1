package cli

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"os"

	"github.com/alecthomas/kong"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/work"
)

type windowsCommand struct {
	modelFlags
	assumeFlag
	Between  pointPair `placeholder:"A B" help:"Also give the tightest bounds on distance(A, B)."`
	AtBest   bool      `help:"Hold the objective at its best, so that a plan shows its critical path."`
	Timeline bool      `help:"Draw the timeline even when not writing to a terminal."`
	JSON     bool      `name:"json" help:"Print JSON."`
}

func (*windowsCommand) Help() string {
	return `Every number variable is a time point. Only distance constraints and the ends of domains are used; where the model has more, the true windows may be narrower.

Exit code: 0 if they are consistent, 1 if not, 2 for an error, 3 if stopped early.

Examples:

    cspc windows plan.csp --at-best
    cspc windows plan.csp --between 'start[walls]' finish`
}

// A pointPair is a flag that takes two names, or is nil.
type pointPair []string

func (p *pointPair) Decode(ctx *kong.DecodeContext) error {
	*p = make(pointPair, 2)
	for i := range *p {
		if ctx.Scan.PopValueInto("point", &(*p)[i]) != nil {
			return errors.New("it takes two time points, as in --between start finish")
		}
	}
	return nil
}

// A windowsAnswer is the timetable of a consistent model.
type windowsAnswer struct {
	pipeline.Windows
	model   *ground.Model
	between []ground.VarID // with --between
}

func (c *windowsCommand) Run(ctx context.Context, con *console) error {
	return c.withModel(ctx, con, modelUse{json: c.JSON, assume: c.Assume}, func(j *job) error {
		var between []ground.VarID
		for _, name := range c.Between {
			point, err := findPoint(j.model, name)
			if err != nil {
				return fmt.Errorf("--between: %w", err)
			}
			between = append(between, point)
		}
		found, err := j.model.Windows(j.meter, c.AtBest, between)
		if err != nil {
			return err
		}
		if found.Cycle != nil {
			return printNoSchedule(j, found, c.JSON)
		}
		a := &windowsAnswer{found, j.model.Model, between}
		switch {
		case c.JSON:
			return a.printJSON(j)
		case con.terminal:
			return a.printText(j, columns(os.Stdout))
		case c.Timeline:
			return a.printText(j, defaultColumns)
		}
		return a.printText(j, 0)
	})
}

func printNoSchedule(j *job, found pipeline.Windows, json bool) error {
	outcome := outcomeOf(engine.Unsat, found.Stop)
	if json {
		return errors.Join(j.printJSON(explainDocument{engine.Unsat, found.Conflict}), outcome)
	}
	j.printStatus(engine.Unsat, "there is no schedule")
	if found.Conflict != nil {
		fmt.Fprintln(j.out)
		found.Conflict.Write(j.out, j.style)
	}
	return outcome
}

func (a *windowsAnswer) status() engine.Status {
	if a.Exact() {
		return engine.Sat
	}
	return engine.Unknown
}

func isTimePoint(d *ground.Declaration) bool { return d.Kind == ground.Int || d.Kind == ground.Real }

// points yields each time point's name and window, in order of declaration, until the meter stops.
func (a *windowsAnswer) points(m *work.Meter) iter.Seq2[string, temporal.Window] {
	const printingWork = 100
	return func(yield func(string, temporal.Window) bool) {
		for _, d := range a.model.Declarations {
			for v := d.First; isTimePoint(d) && v < d.First+ground.VarID(d.Len); v++ {
				if !m.Spend(printingWork) || !yield(d.VarName(v), a.Timetable.Windows[v]) {
					return
				}
			}
		}
	}
}

func findPoint(model *pipeline.Model, name string) (ground.VarID, error) {
	v, err := model.FindVariable(name)
	if err == nil && !isTimePoint(model.DeclarationOf(v)) {
		err = fmt.Errorf("`%s` is not a time point, since it is not a number", model.DeclarationOf(v).Name)
	}
	return v, err
}
