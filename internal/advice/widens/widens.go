// Package widens finds the statements that make an easy model hard, and offers another way to write them.
//
// Treewidth picks the candidates. But a wide table may cost no more than its rows, and may prune what the rest has to
// try, so a statement is named only if the planner's forecast also falls without it.
package widens

import (
	"fmt"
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
// The description, which may be the zero value, saves work.
func Find(m *work.Meter, model *ground.Model, r *structure.Report, described plan.Description) []structure.Effect {
	culprits := r.Culprits(m, model)
	if len(culprits) == 0 {
		return nil
	}
	parts, owners := ground.NewExtractor(model.Unranked()), structure.TermOwners(model)
	forecasts := map[string]plan.Forecast{} // of the whole, by its components
	return slices.DeleteFunc(culprits, func(e structure.Effect) bool {
		whole := joined(r, e.Components)
		rest := whole
		rest.Constraints, rest.Terms = nil, slices.DeleteFunc(slices.Clone(whole.Terms), func(at int32) bool { return owners[at] == e.Statement })
		onlyTables, onlyPairs := len(rest.Terms) == len(whole.Terms), len(rest.Terms) == len(whole.Terms)
		for _, at := range whole.Constraints {
			if c := &model.Constraints[at]; model.Instances[c.Instance].Statement != e.Statement {
				rest.Constraints = append(rest.Constraints, at)
			} else {
				onlyTables, onlyPairs = onlyTables && c.Expr.Op == ground.OpInTable, onlyPairs && len(c.Scope) <= 2
			}
		}
		// What ties blocks together, or joins the pairs within them, is the nature of the problem rather than a way of putting it.
		found := r.Components[e.Components[0]].Blocks
		if found != nil && (onlyPairs || slices.ContainsFunc(found.Linking, func(l blocks.Link) bool { return l.Statement == e.Statement })) {
			return true
		}
		key := fmt.Sprint(e.Components)
		with, known := forecasts[key]
		if !known {
			with = forecast(m, whole, func(m *work.Meter) (plan.Forecast, error) {
				return described.Forecast(m, e.Components, func() *ground.Problem { return parts.Extract(whole) })
			})
			forecasts[key] = with
		}
		if onlyTables && with.Work <= tableReadings*with.Reading {
			return true
		}
		without := forecast(m, rest, func(m *work.Meter) (plan.Forecast, error) { return plan.ForecastOf(m, parts.Extract(rest)) })
		return leastSaving*without.Work >= with.Work
	})
}

func joined(r *structure.Report, components []int) (all ground.Component) {
	for _, i := range components {
		c := &r.Components[i]
		all = ground.Component{Vars: append(all.Vars, c.Vars...), Constraints: append(all.Constraints, c.Constraints...), Terms: append(all.Terms, c.Terms...)}
	}
	slices.Sort(all.Vars)
	slices.Sort(all.Constraints)
	slices.Sort(all.Terms)
	return all
}

// forecast counts a component as hopeless if even estimating it takes too long.
func forecast(m *work.Meter, c ground.Component, estimate func(*work.Meter) (plan.Forecast, error)) (f plan.Forecast) {
	m.Within(forecastWork+forecastWorkEach*int64(len(c.Constraints)), func(m *work.Meter) {
		var err error
		f, err = estimate(m)
		if err != nil {
			f = plan.Forecast{Work: math.Inf(1)}
		}
	})
	return f
}

// Diagnostics returns an info line for each of the statements that Find does, with a rewrite where one is known.
func Diagnostics(m *work.Meter, loaded *load.Result, r *structure.Report, described plan.Description) (found []diag.Diagnostic) {
	for _, effect := range Find(m, loaded.Model, r, described) {
		d := diag.Diagnostic{Location: loaded.Model.At(effect.Statement.Node.Span()), Severity: diag.Info, Code: structure.CodeWidens, Message: effect.String()}
		d.Fix = nameRunningSum(loaded, effect.Statement.Node)
		if d.Fix != nil {
			d.Help = "give the running sum a variable for each step, so that a constraint needs only two neighbouring steps"
		}
		found = append(found, d)
	}
	return found
}
