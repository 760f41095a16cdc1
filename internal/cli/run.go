package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

type runCommand struct {
	modelFlags
	solveFlags
	showFlag
	outFlag
	All       bool   `help:"Print every solution, best or not."`
	Limit     *int64 `placeholder:"N" help:"Print at most N solutions, best or not."`
	NoExplain bool   `help:"Do not look for the conflict when there is no solution."`
	Format    string `enum:"text,json,csv,xcsp3" default:"text" placeholder:"F" help:"One of text, json, csv for the one thing shown, or xcsp3 for the solver competitions' s, o and v lines."`
	Watch     bool   `help:"Run again whenever the model or its data changes."`
}

func (*runCommand) Help() string {
	return `Exit code: 0 if there is a solution, 1 if there is none or the objective is unbounded, 2 for an error, 3 if stopped early.

Examples:

    cspc run model.csp
    cspc run model.csp --data week.json -D rest=3 --timeout 30s
    cspc run model.csp --out plan.xlsx --out plan.html
    cspc run model.csp --all --json`
}

func (c *runCommand) Validate() error {
	switch {
	case c.Limit != nil && *c.Limit < 1:
		return errors.New("--limit must be at least 1")
	case c.JSON && c.Format != "text" && c.Format != "json":
		return fmt.Errorf("--json and --format %s cannot be used together", c.Format)
	case c.listing() && (c.Format == "csv" || len(c.Out) > 0):
		return errors.New("--out and --format csv hold one solution; to keep several, use --json")
	}
	return errors.Join(c.limitFlags.Validate(), c.solveFlags.Validate(), c.outFlag.Validate())
}

func (c *runCommand) listing() bool { return c.All || c.Limit != nil }

// An answer is all that a run has to say at its end.
type answer struct {
	pipeline.Run
	model    *ground.Model    // nil if the run was stopped before there was one
	document *report.Document // likewise
	stats    *statsDocument
	listing  bool
}

// A runPrinter writes a run's output in one format.
type runPrinter interface {
	improved(model *ground.Model, solution ground.Solution) error
	listed(j *job, number int64, solution ground.Solution) error
	answer(a *answer) error
}

func (c *runCommand) Run(ctx context.Context, con *console) error {
	json, listing, printer := c.JSON || c.Format == "json", c.listing(), c.printer(con)
	stopped := func(reason error) error {
		a := &answer{listing: listing}
		a.Status, a.Stop, a.Methods = engine.Unknown, reason, []engine.Method{}
		return finish(printer, a)
	}
	return c.withModel(ctx, con, outlet{json: json, watch: c.Watch, stopped: stopped}, func(j *job) error {
		if err := errors.Join(c.showFlag.check(j.model.Model, c.Format == "csv" || c.wantsCSV()), c.guardInputs(j, c.Model)); err != nil {
			return err
		}
		find := c.solve
		if listing {
			find = c.list
		}
		progress, options := startProgress(con, "Solving"), c.options()
		options.Explain = !c.NoExplain && c.Format != "xcsp3"
		options.Explaining = func() { progress.say("no solution; looking for the reason") }
		run, err := find(j, options, printer, progress)
		progress.stop()
		if err != nil {
			return err
		}
		a := &answer{Run: run, model: j.model.Model, stats: c.stats(j, run.Effort), listing: listing}
		a.document = c.report(j, a)
		outcome := finish(printer, a)
		return cmp.Or(c.save(con, a.document, func(w io.Writer) error { return writeJSON(w, a.json()) }), outcome)
	})
}

func (c *runCommand) printer(con *console) runPrinter {
	switch {
	case c.JSON || c.Format == "json":
		return jsonPrinter{con, &c.showFlag}
	case c.Format == "csv":
		return csvPrinter{textPrinter{con, &c.showFlag, c.Model}}
	case c.Format == "xcsp3":
		return competitionPrinter{con}
	}
	return textPrinter{con, &c.showFlag, c.Model}
}

func (c *runCommand) report(j *job, a *answer) *report.Document {
	var solution *ground.Solution
	if a.hasSolution() {
		solution = &a.Solution
	}
	document := c.document(j, solution)
	document.Status, document.Summary = a.Status, a.summary()
	if a.Conflict != nil {
		document.Lists = append(document.Lists, report.Conflict(a.model, a.Conflict.Entries))
	}
	return document
}

func finish(printer runPrinter, a *answer) error {
	switch err := printer.answer(a); {
	case err != nil:
		return err
	case a.Stop != nil:
		return exitStopped
	case a.Status == engine.Unsat || a.Status == engine.Unbounded:
		return exitNegative
	}
	return nil
}

func (c *runCommand) solve(j *job, options pipeline.Options, printer runPrinter, progress *progress) (pipeline.Run, error) {
	var failure error
	options.Improved = func(solution ground.Solution) {
		best := objectiveText(j.model.Model, solution)
		progress.update(func() { failure = printer.improved(j.model.Model, solution) }, func() string { return "best so far " + best })
	}
	run, err := j.model.Solve(j.meter, options)
	return run, cmp.Or(failure, err)
}

func (c *runCommand) list(j *job, options pipeline.Options, printer runPrinter, progress *progress) (pipeline.Run, error) {
	if c.Limit == nil {
		if err := j.model.RequireFinite(j.meter); err != nil {
			return pipeline.Run{}, err
		}
	}
	var failure error
	var listed int64
	detail := func() string { return wording.Count(listed, "solution") + " so far" }
	run, err := j.model.List(j.meter, options, func(solution ground.Solution) bool {
		progress.update(func() {
			listed++
			failure = printer.listed(j, listed, solution)
		}, detail)
		return failure == nil && (c.Limit == nil || listed < *c.Limit)
	})
	return run, cmp.Or(failure, err)
}

func objectiveText(model *ground.Model, solution ground.Solution) string {
	return wording.Number(model.ObjectiveAsWritten(solution))
}
