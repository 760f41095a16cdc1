// Package subsolvertest checks a subsolver on its own against brute force.
package subsolvertest

import (
	"math/big"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Alone runs only s on p, for at most so much work. The start may be nil.
func Alone(t testing.TB, s subsolver.Subsolver, p *ground.Problem, start []int64, budget int64) engine.Result {
	t.Helper()
	var options engine.Options
	for v, value := range start {
		options.Start = append(options.Start, engine.Hint{Var: ground.VarID(v), Value: value})
	}
	portfolio := subsolver.Portfolio{Subsolvers: []subsolver.Subsolver{s}, Pace: subsolver.Pace{Beat: min(budget/4+4, work.Millisecond)}, NewEncoding: encode.New}
	result, err := portfolio.Solve(work.New(t.Context(), budget), p, options, p.Objective != nil, func(found ground.Solution) {
		if err := p.Verify(found); err != nil {
			t.Fatalf("%s reports %v: %v\n%s", s.Name, found.Ints, err, groundtest.Describe(p))
		}
	})
	if err != nil && !work.Stopped(err) {
		t.Fatalf("%s: %v\n%s", s.Name, err, groundtest.Describe(p))
	}
	return result
}

// Check runs s alone on a problem whose solutions are given, and fails the test if it claims anything false.
// One that only improves solutions starts from the worst. It reports whether s came to a best solution, or proved that there is none.
func Check(t testing.TB, s subsolver.Subsolver, p *ground.Problem, solutions [][]int64, budget int64) (result engine.Result, best bool) {
	t.Helper()
	cost := func(values []int64) int64 {
		switch {
		case p.Objective == nil:
			return 0
		case p.Objective.Maximize:
			return ^p.Objective.Eval(values)
		}
		return p.Objective.Eval(values)
	}
	var optimum, worst []int64
	for i, values := range solutions {
		if i == 0 || cost(values) < cost(optimum) {
			optimum = values
		}
		if s.Improves && (i == 0 || cost(values) > cost(worst)) {
			worst = values
		}
	}
	if s.Improves && (len(worst) == 0 || p.Objective == nil) {
		return engine.Result{Status: engine.Unknown}, false
	}
	result = Alone(t, s, p, worst, budget)
	solved := result.Status == engine.Sat || result.Status == engine.Optimal
	best = solved && cost(result.Solution.Ints) == cost(optimum) || result.Status == engine.Unsat && len(solutions) == 0
	if !best && (result.Status == engine.Optimal || result.Status == engine.Unsat) {
		t.Fatalf("%s says %s with %v, but a best solution is %v\n%s", s.Name, result.Status, result.Solution.Ints, optimum, groundtest.Describe(p))
	}
	if result.Bound != nil && len(solutions) > 0 {
		order := result.Bound.Cmp(big.NewRat(p.Objective.Eval(optimum), 1))
		if order != 0 && (order > 0) != p.Objective.Maximize {
			t.Fatalf("%s proves the bound %v, which %v beats\n%s", s.Name, result.Bound, optimum, groundtest.Describe(p))
		}
	}
	return result, best
}
