package cli

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

// An answer is all that a run has to say at its end.
type answer struct {
	pipeline.Run
	model    *ground.Model    // nil if the run was stopped before there was one
	document *report.Document // likewise
	stats    *statsDocument
	listing  bool
	sampling bool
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
		a := &answer{listing: listing, sampling: c.Sample != nil}
		a.Status, a.Stop, a.Methods = engine.Unknown, reason, []engine.Method{}
		return finish(printer, a)
	}
	return c.withModel(ctx, con, modelUse{json: json, xcsp3: c.Format == "xcsp3", watch: c.Watch, inputs: c.solutionFiles(), assume: c.Assume, stopped: stopped}, func(j *job) error {
		if err := errors.Join(c.check(j.model.Model, c.Format == "csv" || c.wantsCSV()), c.guardInputs(j, append(c.solutionFiles(), c.Model)...)); err != nil {
			return err
		}
		find := c.solve
		if listing {
			find = c.list
		}
		options, err := c.question(j)
		if err != nil {
			return err
		}
		progress := startProgress(con, "Solving")
		options.Explaining = func() { progress.note("no solution; looking for the reason", false) }
		run, err := find(j, options, printer, progress)
		progress.stop()
		if err != nil {
			return err
		}
		a := &answer{Run: run, model: j.model.Model, stats: c.stats(j, run.Effort), listing: listing, sampling: c.Sample != nil}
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
	document.Status, document.Summary, document.Bound = a.Status, a.summary(), a.Standing.Bound
	j.model.ReportChanges(document, a.Changed)
	if a.Conflict != nil {
		document.Lists = append(document.Lists, report.Conflict(a.model, a.Conflict.Entries))
	}
	return document
}

func finish(printer runPrinter, a *answer) error {
	return cmp.Or(printer.answer(a), outcomeOf(a.Status, a.Stop))
}

func (c *runCommand) solve(j *job, options pipeline.Options, printer runPrinter, progress *progress) (pipeline.Run, error) {
	var failure error
	options.Improved = func(solution ground.Solution) {
		if j.model.Objective != nil {
			progress.update(func() { failure = printer.improved(j.model.Model, solution) }, nil)
		}
	}
	options.Progress = func(standing pipeline.Standing) {
		detail := standing.String()
		if gap := standing.Gap(); gap != nil && gap.Sign() == 0 {
			detail += ", bound " + wording.Number(standing.Bound)
		}
		progress.note(detail, c.Progress)
	}
	run, err := j.model.Solve(j.meter, options)
	return run, cmp.Or(failure, err)
}

func (c *runCommand) list(j *job, options pipeline.Options, printer runPrinter, progress *progress) (pipeline.Run, error) {
	var failure error
	var listed int64
	detail := func() string { return wording.Count(listed, "solution") + " so far" }
	show := func(solution ground.Solution) bool {
		progress.update(func() {
			listed++
			failure = printer.listed(j, listed, solution)
		}, detail)
		return failure == nil && (c.Limit == nil || listed < *c.Limit)
	}
	if c.Sample != nil {
		run, err := j.model.Sample(j.meter, options, *c.Sample, show)
		return run, cmp.Or(failure, err)
	}
	run, err := j.model.List(j.meter, options, c.Limit == nil, show)
	return run, cmp.Or(failure, err)
}

func objectiveText(model *ground.Model, solution ground.Solution) string {
	return wording.Number(model.ObjectiveAsWritten(solution))
}
