package cli

import (
	"context"
	"errors"
	"time"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
)

type runCommand struct {
	modelFlags
	solveFlags
	All       bool   `help:"Print every solution, best or not."`
	Limit     *int64 `placeholder:"N" help:"Print at most N solutions, best or not."`
	NoExplain bool   `help:"Do not look for the conflict when there is no solution."`
	Format    string `enum:"text,json,xcsp3" default:"text" placeholder:"F" help:"One of text, json, or xcsp3 for the solver competitions' s, o and v lines."`
	Watch     bool   `help:"Run again whenever the model or its data changes."`
}

func (*runCommand) Help() string {
	return `Exit code: 0 if there is a solution, 1 if there is none or the objective is unbounded, 2 for an error, 3 if stopped early.

Examples:

    cspc run model.csp
    cspc run model.csp --data week.json -D rest=3 --timeout 30s
    cspc run model.csp --all --json`
}

func (c *runCommand) Validate() error {
	switch {
	case c.Limit != nil && *c.Limit < 1:
		return errors.New("--limit must be at least 1")
	case c.JSON && c.Format == "xcsp3":
		return errors.New("--json and --format xcsp3 cannot be used together")
	}
	return errors.Join(c.limitFlags.Validate(), c.solveFlags.Validate())
}

// An answer is all that a run has to say at its end.
type answer struct {
	engine.Result
	model    *ground.Model // nil if the run was stopped before there was one
	stop     error         // what cut the work short, if anything did
	methods  []engine.Method
	conflict *explain.Conflict
	stats    *statsDocument

	listing  bool
	listed   int64
	complete bool // all solutions were listed
}

// A runPrinter writes a run's output in one format.
type runPrinter interface {
	improved(model *ground.Model, solution ground.Solution) error
	listed(model *ground.Model, number int64, solution ground.Solution) error
	answer(a *answer) error
}

func (c *runCommand) Run(ctx context.Context, con *console) error {
	json, listing := c.JSON || c.Format == "json", c.All || c.Limit != nil
	var printer runPrinter = textPrinter{con, c.Model}
	if json {
		printer = &jsonPrinter{console: con}
	} else if c.Format == "xcsp3" {
		printer = competitionPrinter{con}
	}
	stopped := func(reason error) error {
		return finish(printer, &answer{Result: engine.Result{Status: engine.Unknown}, stop: reason, listing: listing, methods: []engine.Method{}})
	}
	return c.withModel(ctx, con, outlet{json: json, watch: c.Watch, stopped: stopped}, func(j *job) error {
		a, p, start := &answer{model: j.model, listing: listing}, c.plan(j), time.Now()
		if listing {
			a.stop = c.list(j, p, printer, a)
		} else {
			a.Result, a.stop = solve(j, p, printer)
		}
		if a.stop != nil && !work.Stopped(a.stop) {
			return a.stop
		}
		a.methods, a.stats = p.Methods(), c.stats(j, p, time.Since(start))
		if a.Status == engine.Unsat && !c.NoExplain && c.Format != "xcsp3" {
			a.conflict = quickConflict(j)
		}
		return finish(printer, a)
	})
}

func finish(printer runPrinter, a *answer) error {
	switch err := printer.answer(a); {
	case err != nil:
		return err
	case a.stop != nil:
		return exitStopped
	case a.Status == engine.Unsat || a.Status == engine.Unbounded:
		return exitNegative
	}
	return nil
}

func solve(j *job, p *plan.Plan, printer runPrinter) (engine.Result, error) {
	progress := startProgress(j.console, "Solving")
	defer progress.stop()
	if j.model.Objective == nil {
		return p.Solve(j.meter, nil)
	}
	var failure error
	result, err := p.Solve(j.meter, func(solution ground.Solution) {
		best := objectiveText(j.model, solution)
		progress.update(func() { failure = printer.improved(j.model, solution) }, func() string { return "best so far " + best })
	})
	if failure != nil {
		return result, failure
	}
	return result, err
}

func (c *runCommand) list(j *job, p *plan.Plan, printer runPrinter, a *answer) error {
	a.Status = engine.Unknown
	if c.Limit == nil {
		if err := plan.RequireFinite(j.meter, &j.model.Problem); err != nil {
			return err
		}
	}
	progress := startProgress(j.console, "Listing")
	defer progress.stop()
	var failure error
	detail := func() string { return wording.Count(a.listed, "solution") + " so far" }
	reachedLimit := func() bool { return c.Limit != nil && a.listed == *c.Limit }
	err := p.Enumerate(j.meter, func(solution ground.Solution) bool {
		progress.update(func() {
			a.Status, a.listed = engine.Sat, a.listed+1
			failure = printer.listed(j.model, a.listed, solution)
		}, detail)
		return failure == nil && !reachedLimit()
	})
	if failure != nil {
		return failure
	}
	if a.complete = err == nil && !reachedLimit(); a.complete && a.listed == 0 {
		a.Status = engine.Unsat
	}
	return err
}

// quickConflict returns a minimal conflict if finding it takes only a moment, or no more than the proof did.
func quickConflict(j *job) (conflict *explain.Conflict) {
	const moment = 150 * work.Millisecond
	progress := startProgress(j.console, "No solution; looking for the reason")
	defer progress.stop()
	j.meter.Within(max(moment, j.meter.Used()), func(m *work.Meter) {
		if found, err := explain.Find(m, j.model); err == nil {
			conflict = found
		}
	})
	return conflict
}

func objectiveText(model *ground.Model, solution ground.Solution) string {
	return wording.Number(model.ObjectiveAsWritten(solution))
}
