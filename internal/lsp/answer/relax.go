package answer

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/advice/relax"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A leewayForm is the controls above each page of Relax, which say what it may give up.
type leewayForm struct {
	Labels            []labelButton
	Keeping, ByAmount bool
	Any               bool // no label is picked
}

type labelButton struct {
	Label  string
	Picked bool
}

func (j *job) relax() (Answer, error) {
	if !j.Panel {
		return j.findRelaxation(nil)
	}
	// The panel remembers its picks, so they can outlast their labels.
	labels := j.constraintLabels()
	gone := func(label string) bool { return !slices.Contains(labels, label) }
	j.Only, j.Keep = slices.DeleteFunc(j.Only, gone), slices.DeleteFunc(j.Keep, gone)

	form := leewayForm{Keeping: len(j.Keep) > 0, ByAmount: j.By == ByAmount, Any: len(j.Only)+len(j.Keep) == 0}
	for _, label := range labels {
		form.Labels = append(form.Labels, labelButton{label, slices.Contains(j.Only, label) || slices.Contains(j.Keep, label)})
	}
	withForm := func(answer Answer) Answer {
		answer.HTML = fragment("leeway", form) + answer.HTML
		return answer
	}
	answer, err := j.findRelaxation(new(withForm(j.verdict(engine.Unknown, "Looking for the least to give up"))))
	return withForm(answer), err
}

func (j *job) constraintLabels() (labels []string) {
	for _, statement := range j.model.Statements {
		if _, is := statement.Node.(*ast.Constraint); is && statement.Label != "" && !slices.Contains(labels, statement.Label) {
			labels = append(labels, statement.Label)
		}
	}
	return labels
}

func (j *job) findRelaxation(placeholder *Answer) (Answer, error) {
	model, progress := j.model, j.follow(placeholder, nil)
	relaxed, err := model.Relax(j.meter, pipeline.Options{}, pipeline.RelaxOptions{
		Only: j.Only, Keep: j.Keep, ByAmount: j.By == ByAmount,
		Progress: func(standing relax.Standing) { progress.say(standing.String()) },
	})
	progress.end()
	switch {
	case err != nil:
		return Answer{}, err
	case relaxed.Status == engine.Unknown && relaxed.Effort.Stop != nil:
		return j.verdict(engine.Unknown, "Stopped before a way to relax the model was found"), nil
	case relaxed.Status == engine.Unknown:
		return j.verdict(engine.Unknown, "No answer: "+relaxed.Summary()), nil
	case relaxed.Status == engine.Unsat && j.leeway() != "":
		return j.verdict(engine.Unsat, "There is no solution"+j.leeway()), nil
	case relaxed.Status == engine.Unsat:
		return j.verdict(engine.Unsat, "There is no solution, whichever constraints are given up"), nil
	}
	entries, document := model.Entries(relaxed.Misses), model.ReportRelaxation(relaxed)
	answer := Answer{Status: relaxed.Status, Summary: "Solvable: " + relaxed.Summary(), Solved: j.valuesOf(relaxed.Solution)}
	switch {
	case len(entries) == 0:
		const nothing = "Nothing need be given up"
		answer.Summary, document.Verdict, document.Summary = nothing, nothing, "The model has a solution as it is"
	case relaxed.Status == engine.Optimal && j.By == ByAmount:
		document.Summary = "No smaller miss will do" + j.leeway()
	case relaxed.Status == engine.Optimal:
		document.Summary = "No fewer will do" + j.leeway()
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

// leeway ends a sentence with what may be given up, unless that is anything.
func (j *job) leeway() string {
	var conditions []string
	if len(j.Only) > 0 {
		conditions = append(conditions, "only "+wording.List(j.Only, "and")+" may be given up")
	}
	if len(j.Keep) > 0 {
		conditions = append(conditions, wording.List(j.Keep, "and")+" must hold")
	}
	if conditions == nil {
		return ""
	}
	return " if " + wording.List(conditions, "and")
}
