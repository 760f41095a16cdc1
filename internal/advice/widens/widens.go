// Package widens finds the statements that make an easy model hard, and offers another way to write them.
//
// Treewidth picks the candidates. But a wide table may cost no more than its rows, and may prune what the rest has to
// try, so a statement is named only if the planner's forecast also falls without it.
package widens

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/check/load"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

const (
	leastSaving = 2 // the factor by which the forecast has to fall
	// A model of tables is as easy as it can be if solving takes no more than this many times reading them.
	tableReadings = 8
	// A forecast may take this much work, and so much more for each constraint.
	forecastWork, forecastWorkEach = 50 * work.Millisecond, 500
)

// Find returns the effects of the statements without which the model is both narrower and cheaper, in their order in the source.
func Find(m *work.Meter, model *ground.Model, r *structure.Report) []structure.Effect {
	culprits := r.Culprits(m, model)
	if len(culprits) == 0 {
		return nil
	}
	parts := ground.NewExtractor(model.Unranked())
	return slices.DeleteFunc(culprits, func(e structure.Effect) bool {
		return makesBlocks(model, r, e.Statement) || !lowersForecast(m, model, parts.Extract(touched(model, r, e.Statement)), e.Statement)
	})
}

// makesBlocks reports whether a statement ties blocks together, or joins the pairs within them. That is
// the nature of the problem rather than a way of putting it, and the line on structure has said so.
func makesBlocks(model *ground.Model, r *structure.Report, s *ground.Statement) bool {
	at := slices.IndexFunc(model.Constraints, func(c ground.Constraint) bool { return model.Instances[c.Instance].Statement == s && len(c.Scope) > 1 })
	found := r.Components[r.ComponentOf(model.Constraints[at].Scope[0])].Blocks
	wide := func(c ground.Constraint) bool { return model.Instances[c.Instance].Statement == s && len(c.Scope) > 2 }
	return found != nil && (slices.ContainsFunc(found.Linking, func(l blocks.Link) bool { return l.Statement == s }) || !slices.ContainsFunc(model.Constraints[at:], wide))
}

// touched joins the components that a statement has a part in.
func touched(model *ground.Model, r *structure.Report, s *ground.Statement) (all ground.Component) {
	for i := range r.Components {
		c := &r.Components[i]
		if slices.ContainsFunc(c.Constraints, func(at int32) bool { return model.Instances[model.Constraints[at].Instance].Statement == s }) {
			all = ground.Component{Vars: append(all.Vars, c.Vars...), Constraints: append(all.Constraints, c.Constraints...), Terms: append(all.Terms, c.Terms...)}
		}
	}
	slices.Sort(all.Vars)
	slices.Sort(all.Constraints)
	slices.Sort(all.Terms)
	return all
}

func lowersForecast(m *work.Meter, model *ground.Model, p *ground.Problem, s *ground.Statement) bool {
	rest, onlyTables := *p, true
	rest.Constraints = nil
	for _, c := range p.Constraints {
		if model.Instances[c.Instance].Statement != s {
			rest.Constraints = append(rest.Constraints, c)
		} else if c.Expr.Op != ground.OpInTable {
			onlyTables = false
		}
	}
	with, without := forecast(m, p), forecast(m, &rest)
	if onlyTables && with.Work <= tableReadings*with.Reading {
		return false
	}
	return leastSaving*without.Work < with.Work
}

// forecast counts a problem as hopeless if even estimating it takes too long.
func forecast(m *work.Meter, p *ground.Problem) (f plan.Forecast) {
	m.Within(forecastWork+forecastWorkEach*int64(len(p.Constraints)), func(m *work.Meter) {
		var err error
		if f, err = plan.ForecastOf(m, p); err != nil {
			f = plan.Forecast{Work: math.Inf(1)}
		}
	})
	return f
}

// Diagnostics returns an info line for each of the statements that Find does, with a rewrite where one is known.
func Diagnostics(m *work.Meter, loaded *load.Result, r *structure.Report) (found []diag.Diagnostic) {
	for _, effect := range Find(m, loaded.Model, r) {
		d := diag.Diagnostic{Location: loaded.Model.At(effect.Statement.Node.Span()), Severity: diag.Info, Code: structure.CodeWidens, Message: effect.String()}
		if d.Fix = nameRunningSum(loaded, effect.Statement.Node); d.Fix != nil {
			d.Help = "give the running sum a variable for each step, so that a constraint needs only two neighbouring steps"
		}
		found = append(found, d)
	}
	return found
}
