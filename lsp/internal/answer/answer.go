// Package answer solves, counts and explains a model for an editor to show.
package answer

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/render"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/lsp/internal/document"
	"github.com/cspc-lang/cspc/lsp/internal/markdown"
)

// The statuses that the engines do not have.
const (
	Exact engine.Status = "exact"
	Error engine.Status = "error"
)

// longestText is in bytes. An editor is no place to read more.
const longestText = 1 << 20

// An Answer is the result of a command.
type Answer struct {
	Status   engine.Status    `json:"status"`
	Summary  string           `json:"summary"` // one line
	Text     string           `json:"text"`
	Conflict []protocol.Range `json:"conflict"`
	Version  int32            `json:"version"` // of the document
}

// A Question is put to a model. If the meter stops it, it answers with what it has.
// It may tell of its progress from any goroutine.
type Question func(m *work.Meter, model *pipeline.Model, progress func(string)) (Answer, error)

// Ask loads a model and puts a question to it, until ctx ends.
func Ask(ctx context.Context, file *diag.File, data []string, question Question, progress func(string)) Answer {
	model, err := pipeline.Load(ctx, file, load.Options{Data: data})
	if invalid, is := errors.AsType[*pipeline.InvalidError](err); is {
		return faulty("The model cannot be run as it is", invalid.Diagnostics...)
	}
	if err != nil {
		return Answer{Status: engine.Unknown, Summary: "Stopped while reading the model"}
	}
	answer, err := question(work.New(ctx, work.Unlimited), model, progress)
	if err != nil {
		if fault, located := errors.AsType[diag.Diagnostic](err); located {
			return faulty("The model cannot be solved", fault)
		}
		return Answer{Status: Error, Summary: "No answer: " + err.Error()}
	}
	answer.Text = markdown.Shorten(answer.Text, longestText)
	return answer
}

func faulty(summary string, faults ...diag.Diagnostic) Answer {
	var text strings.Builder
	for _, fault := range faults[:min(len(faults), 20)] {
		render.Diagnostic(&text, render.Style{}, fault)
	}
	if len(faults) > 0 {
		summary += ": " + faults[0].Message
	}
	return Answer{Status: Error, Summary: summary, Text: text.String()}
}

// Run finds a solution, or the best.
func Run(m *work.Meter, model *pipeline.Model, progress func(string)) (Answer, error) {
	objective := func(s ground.Solution) string { return wording.Number(model.ObjectiveAsWritten(s)) }
	result, err := model.Solve(m, pipeline.Options{
		Improved:   func(s ground.Solution) { progress("best so far " + objective(s)) },
		Explain:    true,
		Explaining: func() { progress("no solution; looking for the reason") },
	})
	if err != nil {
		return Answer{}, err
	}
	answer, by := Answer{Status: result.Status}, credit(result.Methods)
	switch {
	case result.Status == engine.Unknown:
		answer.Summary = "Stopped before a solution was found or ruled out"
	case result.Status == engine.Unbounded:
		answer.Summary = "The objective can be improved without end" + by
	case result.Status == engine.Unsat:
		answer.Summary, answer.Text = "There is no solution"+by, "Explain finds the constraints that conflict.\n"
		if result.Conflict != nil {
			answer.blame(result.Conflict)
		}
	case model.Objective == nil:
		answer.Summary = "Found a solution" + by
	case result.Stop != nil:
		answer.Summary = fmt.Sprintf("Stopped at objective %s, which is not proved the best", objective(result.Solution))
	case result.Unattained != nil:
		answer.Summary = fmt.Sprintf("Objective %s, which can come ever closer to %s but never reach it%s",
			objective(result.Solution), wording.Number(model.AsWritten(result.Unattained)), by)
	default:
		answer.Summary = "Optimal: objective " + objective(result.Solution) + by
	}
	if result.Status == engine.Sat || result.Status == engine.Optimal {
		var text strings.Builder
		render.Solution(&text, render.Style{}, model.Model, result.Solution)
		answer.Text = text.String()
	}
	return answer, nil
}

// Count counts the solutions.
func Count(m *work.Meter, model *pipeline.Model, _ func(string)) (Answer, error) {
	counted, err := model.Count(m, pipeline.Options{})
	if err != nil {
		return Answer{}, err
	}
	count := counted.Solutions
	var answer Answer
	amount := count.String() + " solutions"
	if digits := count.String(); count.IsInt64() {
		amount = wording.Count(count.Int64(), "solution")
	} else if len(digits) > 60 {
		amount, answer.Text = fmt.Sprintf("%s.%s… × 10^%d solutions", digits[:1], digits[1:6], len(digits)-1), digits+"\n"
	}
	answer.Status, answer.Summary = Exact, amount+credit(counted.Methods)
	if counted.Stop != nil {
		answer.Status, answer.Summary = engine.Unknown, "Stopped: there are at least "+amount
	}
	return answer, nil
}

// Explain finds a minimal set of conflicting constraints.
func Explain(m *work.Meter, model *pipeline.Model, _ func(string)) (Answer, error) {
	found, err := model.Explain(m)
	switch {
	case err != nil:
		return Answer{}, err
	case found.Conflict != nil:
		answer := Answer{Status: engine.Unsat, Summary: "There is no solution"}
		answer.blame(found.Conflict)
		return answer, nil
	case found.Stop != nil:
		return Answer{Status: engine.Unknown, Summary: "Stopped before a conflict was found or ruled out"}, nil
	}
	return Answer{Status: engine.Sat, Summary: "Nothing conflicts: the model has a solution"}, nil
}

// credit names the methods at the end of a summary.
func credit(methods []engine.Method) string {
	var names []string
	for _, method := range methods {
		names = append(names, string(method))
	}
	if names == nil {
		return ""
	}
	return ", by " + wording.List(names, "and")
}

func (a *Answer) blame(conflict *explain.Conflict) {
	var text strings.Builder
	conflict.Write(&text, render.Style{})
	model := conflict.Model
	a.Text = strings.ReplaceAll(text.String(), model.Source.Name, filepath.Base(model.Source.Name))
	for _, entry := range conflict.Entries {
		if at := document.Range(model.Source, model.Instances[entry].Statement.Node.Span()); !slices.Contains(a.Conflict, at) {
			a.Conflict = append(a.Conflict, at)
		}
	}
}
