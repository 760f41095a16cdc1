package cli

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"os"

	"github.com/alecthomas/kong"

	"github.com/cspc-lang/cspc/internal/advice/explain"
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
	*temporal.Timetable
	model     *ground.Model
	objective *big.Rat // as written, with --at-best

	between  []ground.VarID // with --between
	distance temporal.Window
}

func (c *windowsCommand) Run(ctx context.Context, con *console) error {
	return c.withModel(ctx, con, outlet{json: c.JSON, assume: c.Assume}, func(j *job) (err error) {
		a := &windowsAnswer{model: j.model.Model}
		for _, name := range c.Between {
			point, err := findPoint(j.model, name)
			if err != nil {
				return fmt.Errorf("--between: %w", err)
			}
			a.between = append(a.between, point)
		}
		if a.Timetable, err = temporal.Windows(j.meter, &j.model.Problem); err != nil {
			return err
		}
		if a.Cycle != nil {
			return c.printConflict(j)
		}
		if err := c.refine(j.meter, a); err != nil {
			return err
		}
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

// refine answers --at-best and then --between.
func (c *windowsCommand) refine(m *work.Meter, a *windowsAnswer) (err error) {
	if c.AtBest {
		best, err := a.HoldAtBest(m)
		if _, refused := errors.AsType[*engine.ShapeError](err); refused {
			return fmt.Errorf("--at-best does not apply to this model: %w", err)
		} else if err != nil {
			return err
		}
		a.objective = a.model.AsWritten(best)
	}
	if a.between != nil {
		a.distance, err = a.Between(m, a.between[0], a.between[1])
	}
	return err
}

type inconsistentDocument struct {
	Status   engine.Status     `json:"status"`
	Conflict *explain.Conflict `json:"conflict,omitempty"`
}

func (c *windowsCommand) printConflict(j *job) error {
	conflict, err := explain.FindTemporal(j.meter, j.model.Model)
	if conflict == nil && err == nil {
		// The cycle runs through a bound that was inferred from constraints of other kinds.
		conflict, err = explain.Find(j.meter, j.model.Model)
	}
	outcome := exitNegative
	if work.Stopped(err) {
		outcome = exitStopped
	} else if err != nil {
		return err
	}
	if c.JSON {
		return errors.Join(j.printJSON(inconsistentDocument{engine.Unsat, conflict}), outcome)
	}
	j.printStatus(engine.Unsat, "there is no schedule")
	if conflict != nil {
		fmt.Fprintln(j.out)
		conflict.Write(j.out, j.style)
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
	return func(yield func(string, temporal.Window) bool) {
		for _, d := range a.model.Declarations {
			for v := d.First; isTimePoint(d) && v < d.First+ground.VarID(d.Len); v++ {
				if !m.Spend(100) || !yield(d.VarName(v), a.Windows[v]) {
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
