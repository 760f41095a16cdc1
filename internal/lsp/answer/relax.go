package answer

import (
	"github.com/cspc-lang/cspc/internal/advice/relax"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
)

func (j *job) relax() (Answer, error) {
	model, progress := j.model, j.follow(nil)
	relaxed, err := model.Relax(j.meter, pipeline.Options{}, pipeline.Leeway{
		Progress: func(standing relax.Standing) { progress.say(standing.String()) },
	})
	progress.end()
	switch {
	case err != nil:
		return Answer{}, err
	case relaxed.Status == engine.Unknown:
		return j.verdict(engine.Unknown, "Stopped before a way to relax the model was found"), nil
	case relaxed.Status == engine.Unsat:
		return j.verdict(engine.Unsat, "There is no solution, whichever constraints are given up"), nil
	}
	entries, document := model.Entries(relaxed.Misses), model.ReportRelaxation(relaxed)
	answer := Answer{Status: relaxed.Status, Summary: "Solvable: " + relaxed.Summary(), Solved: j.valuesOf(relaxed.Solution)}
	if len(entries) == 0 {
		const nothing = "Nothing need be given up"
		answer.Summary, document.Verdict, document.Summary = nothing, nothing, "The model has a solution as it is"
	} else if relaxed.Status == engine.Optimal {
		document.Summary = "No fewer will do"
	}
	if relaxed.Effort.Stop != nil {
		answer.Summary, document.Summary = answer.Summary+"; stopped", document.Summary+"; stopped"
	}
	for _, entry := range entries {
		answer.Relaxed = j.withRange(answer.Relaxed, model.At(entry.Instance.Statement.Node.Span()))
	}
	j.noteEntries(answer.Solved, entries, "given up", "by")
	return j.exportable(answer, document), nil
}
