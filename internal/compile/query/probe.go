package query

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A prober finds solutions of one problem within ever different ranges. It asks one search, which keeps
// what it learns. A hard question it also gives to a fresh plan, which has every method and subsolver.
type prober struct {
	problem *ground.Problem
	options plan.Options
	oracle  *search.Oracle
}

// prepare makes the oracle, if it is of use and not yet made.
func (p *prober) prepare(m *work.Meter) (err error) {
	method := p.options.WithDefaults().Method
	if p.oracle == nil && (method == engine.Auto || method == engine.Search) && p.problem.Finite() {
		p.oracle, err = search.NewOracle(m, p.problem, nil)
	}
	return err
}

// solve returns a solution, whose Ints are nil if there is none. Wishes are the values to try first.
func (p *prober) solve(m *work.Meter, ranges []search.Range, wishes []engine.Hint) (solution ground.Solution, err error) {
	const firstBudget, growth = 50 * work.Millisecond, 4
	if err := p.prepare(m); err != nil {
		return solution, err
	}
	if p.oracle == nil {
		return p.afresh(m, ranges, wishes)
	}
	for budget := firstBudget; ; budget = min(growth*budget, work.Unlimited/growth) {
		m.Within(budget, func(m *work.Meter) { solution.Ints, err = p.oracle.SolveWithin(m, ranges, wishes) })
		if !work.Stopped(err) || m.Err() != nil {
			return solution, err
		}
		m.Within(budget, func(m *work.Meter) { solution, err = p.afresh(m, ranges, wishes) })
		if !work.Stopped(err) || m.Err() != nil {
			return solution, err
		}
		wishes = nil
	}
}

func (p *prober) afresh(m *work.Meter, ranges []search.Range, wishes []engine.Hint) (ground.Solution, error) {
	problem, options := *p.problem, p.options
	problem.Vars, options.Start = slices.Clone(problem.Vars), wishes
	for _, r := range ranges {
		problem.Vars[r.Var].Domain = problem.Vars[r.Var].Domain.Intersect(ground.Domain{r.Interval})
	}
	m.Spend(int64(len(problem.Vars)))
	result, err := plan.New(&problem, options).Solve(m, nil)
	if err != nil || result.Status != engine.Sat {
		return ground.Solution{}, err
	}
	return result.Solution, nil
}
