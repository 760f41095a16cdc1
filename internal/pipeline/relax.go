package pipeline

import (
	"fmt"
	"slices"

	"github.com/cspc-lang/cspc/internal/advice/relax"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/output/report"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/ast"
)

// RelaxOptions says what Relax may give up. Assumptions always hold.
type RelaxOptions struct {
	Only, Keep []string // labels; if Only is empty, any constraint but those kept
	ByAmount   bool     // the least total miss first, then the fewest entries
	// Progress, if set, is told of each better solution or bound.
	Progress func(relax.Standing)
}

// A Relaxation is the answer of Relax.
type Relaxation struct {
	relax.Answer
	Effort Effort
}

// Relax gives up as little as it can for the model to have a solution.
func (m *Model) Relax(meter *work.Meter, options Options, allowed RelaxOptions) (Relaxation, error) {
	if err := m.requireLabels(slices.Concat(allowed.Only, allowed.Keep)); err != nil {
		return Relaxation{}, err
	}
	own := int32(len(m.Loaded.Model.Instances))
	return m.relax(meter, m.declared(), nil, relax.Question{
		Options: options.Options, ByAmount: allowed.ByAmount, Progress: allowed.Progress,
		MayGiveUp: func(instance int32) bool {
			statement := m.Instances[instance].Statement
			_, isConstraint := statement.Node.(*ast.Constraint)
			return instance < own && isConstraint && !slices.Contains(allowed.Keep, statement.Label) &&
				(len(allowed.Only) == 0 || slices.Contains(allowed.Only, statement.Label))
		},
	})
}

// declared returns a copy of the variables as written. A bound that was inferred from a constraint goes when that does.
func (m *Model) declared() []ground.Var {
	vars := slices.Clone(m.Vars)
	for v := range vars {
		vars[v].Domain = m.Declared[v].Domain
	}
	return vars
}

// relax completes a question with the model's constraints over some domains, and more constraints that must hold.
func (m *Model) relax(meter *work.Meter, vars []ground.Var, more []ground.Constraint, question relax.Question) (r Relaxation, err error) {
	r.Status = engine.Unknown
	r.Effort, err = m.unplanned(func() error {
		measured, units, err := m.Loaded.WithUnits(meter.Context())
		if err != nil {
			return err
		}
		problem := m.Problem
		problem.Vars, problem.Constraints = vars, slices.Concat(measured.Constraints, m.assumptions(), more)
		question.Problem, question.Units, question.Instances, question.Inferred = &problem, units, m.Instances, m.Vars
		r.Answer, err = relax.Find(meter, question)
		return err
	})
	r.Effort.Methods, r.Effort.Stats = append(r.Effort.Methods, r.Methods...), r.Stats
	return r, err
}

func (m *Model) requireLabels(labels []string) error {
	var known []string
	for _, statement := range m.Statements {
		if statement.Label != "" && !slices.Contains(known, statement.Label) {
			known = append(known, statement.Label)
		}
	}
	for _, label := range labels {
		if slices.Contains(known, label) {
			continue
		}
		help := "a label goes before the condition, as in `constraint cover: ...`"
		if meant := wording.Nearest(label, known); meant != "" {
			help = fmt.Sprintf("did you mean `%s`?", meant)
		} else if len(known) > 0 {
			help = "the labels are " + wording.Few(known, 10)
		}
		return fmt.Errorf("no constraint has the label `%s`; %s", label, help)
	}
	return nil
}

// Entries returns what a relaxation gives up, for report.Summarise.
func (m *Model) Entries(misses []relax.Miss) []report.Entry {
	entries := make([]report.Entry, len(misses))
	for i, miss := range misses {
		entries[i] = report.Entry{Instance: m.Instances[miss.Instance], Amount: miss.By}
	}
	return entries
}

// ReportRelaxation returns the document of a relaxation.
func (m *Model) ReportRelaxation(r Relaxation) *report.Document {
	var solution *ground.Solution
	if r.Status == engine.Sat || r.Status == engine.Optimal {
		solution = &r.Solution
	}
	document := m.Report(solution)
	document.Status, document.Summary = r.Status, r.Summary()
	if len(r.Misses) > 0 {
		given := report.Summarise(m.Model, report.GivenUp, m.Entries(r.Misses))
		document.Lists, document.ListsFirst = slices.Insert(document.Lists, 0, given), true
		document.Verdict = "Solvable by giving up " + wording.Count(len(r.Misses), "constraint")
	}
	return document
}
