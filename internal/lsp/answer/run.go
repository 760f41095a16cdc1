package answer

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/lsp/phrase"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
)

func (j *job) run() (Answer, error) {
	model := j.model
	near, warnings, err := j.earlierSolution()
	if err != nil {
		return Answer{}, err
	}
	progress := j.follow(nil, func(best *ground.Solution, bound *big.Rat) Answer {
		document := model.Report(best)
		document.Status, document.Bound, document.Verdict = engine.Sat, bound, "Best so far"
		return j.withDocument(Answer{Status: engine.Sat, Summary: "Best so far"}, document)
	})
	options := pipeline.Options{
		Improved:   progress.improved,
		Progress:   progress.record,
		Near:       near,
		Explain:    true,
		Explaining: func() { progress.say("no solution; looking for the reason") },
	}
	options.Start = j.Start.hints(model.Model)
	run, err := model.Solve(j.meter, options)
	trace := progress.end()
	by := credit(run.Methods)
	switch {
	case err != nil:
		return Answer{}, err
	case run.Status == engine.Unknown:
		return j.verdict(run.Status, "Stopped before a solution was found or ruled out"), nil
	case run.Status == engine.Unbounded:
		return j.verdict(run.Status, "The objective can be improved without end"+by), nil
	case run.Status == engine.Unsat:
		return j.unsolvable(by, run.Conflict), nil
	}
	answer := Answer{Status: run.Status, Summary: j.summary(run) + by, Trace: trace, Solved: j.solved(run.Solution)}
	if run.Stop != nil {
		answer.Start = startFrom(model.Model, run.Solution)
	}
	document := model.Report(&run.Solution)
	document.Status, document.Bound, document.Summary = run.Status, run.Standing.Bound, j.effort(run.Effort)
	if run.Unattained != nil {
		document.Summary = answer.Summary
	}
	if near != nil {
		document.Verdict, document.Warnings = repairVerdict(run), append(document.Warnings, warnings...)
		answer.Summary = document.Verdict + by
		model.ReportChanges(document, run.Changed)
	}
	return j.exportable(answer, document), nil
}

func (j *job) summary(run pipeline.Run) string {
	if j.model.Objective == nil {
		return "Found a solution"
	}
	objective := wording.Number(j.model.ObjectiveAsWritten(run.Solution))
	switch {
	case run.Stop != nil:
		return fmt.Sprintf("Stopped at objective %s, which is not proved the best", objective)
	case run.Unattained != nil:
		limit := j.model.Goals[run.UnattainedRank].AsWritten(run.Unattained)
		value := j.model.ObjectiveValues(run.Solution)[run.UnattainedRank]
		return fmt.Sprintf("Objective %s, which can come ever closer to %s but never reach it", wording.Number(value), wording.Number(limit))
	case run.Status != engine.Optimal:
		return fmt.Sprintf("Objective %s, which is not proved the best", objective)
	}
	return "Optimal: objective " + objective
}

// effort says how a solution was reached, below a verdict that says what it is.
func (j *job) effort(e pipeline.Effort) string {
	took := fmt.Sprintf("%.1f s", e.Took.Seconds())
	if e.Took.Seconds() < 1 {
		took = fmt.Sprintf("%d ms", max(1, e.Took.Milliseconds()))
	}
	text := "Found in " + took
	if e.Stop != nil {
		text = "Stopped after " + took
	}
	if j.Start != nil {
		text += ", going on from the run before"
	}
	return text + credit(e.Methods)
}

// exportable completes an answer that has a solution.
func (j *job) exportable(answer Answer, document *report.Document) Answer {
	var text strings.Builder
	for _, warning := range document.Warnings {
		render.Diagnostic(&text, render.Style{}, phrase.ForEditor(warning))
	}
	document.WriteText(&text, render.Style{})
	answer.Text, answer.document, answer.Tables = j.shortPaths(text.String()), document, tablesOf(j.model.Model)
	answer.Inputs = append([]string{j.Name, j.Near}, j.model.Loaded.Files...)
	return j.withDocument(answer, document)
}

// A Start is a solution by the names of its declarations, so that it can outlast an edit of the model.
type Start map[string][]int64

func startFrom(model *ground.Model, solution ground.Solution) Start {
	start := Start{}
	for _, d := range model.Declarations {
		if d.Kind != ground.Real {
			start[d.Name] = solution.Ints[d.First:][:d.Len]
		}
	}
	return start
}

func (s Start) hints(model *ground.Model) (hints []engine.Hint) {
	for _, d := range model.Declarations {
		if len(s[d.Name]) != d.Len || d.Kind == ground.Real {
			continue
		}
		for i, value := range s[d.Name] {
			hints = append(hints, engine.Hint{Var: d.First + ground.VarID(i), Value: value})
		}
	}
	return hints
}
