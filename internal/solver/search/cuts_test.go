package search

import (
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// integerProgram has weighted rows, some of them equations, over truth values and small integers that may be negative.
func integerProgram(seed uint64) *ground.Problem {
	s := newSketch(seed)
	vars := append(s.vars(5, 0, 1), s.vars(3, -int64(seed%3), 3)...)
	weighted := func(least, spread int64) *ground.Expr {
		var terms []*ground.Expr
		for _, v := range vars {
			terms = append(terms, s.Scale(least+s.Int64N(spread), v))
		}
		return s.Sum(0, terms...)
	}
	for range 3 {
		s.require(s.le(weighted(-5, 40), s.Const(40+s.Int64N(40))))
	}
	if seed%4 == 0 {
		s.require(s.eq(weighted(0, 6), s.Const(9)))
	}
	s.problem.Objective = s.Objective(weighted(1, 30), true)
	return &s.problem
}

func TestCuttingPlanesLoseNoSolution(t *testing.T) {
	var cuts int64
	for seed := range 80 * *effort {
		p := integerProgram(seed)
		if err := checkRelaxation(unlimited(t), p, groundtest.Solutions(p)); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, groundtest.Describe(p))
		}
		if e, err := encode.New(unlimited(t), p, encode.Options{Optimise: true, Relax: true}, encode.NewCache()); err == nil && e.Relaxation != nil {
			e.Propagate()
			cuts += e.Relaxation.Cuts
		}
	}
	if cuts < 200 {
		t.Errorf("only %d cuts were made", cuts)
	}
}

// lotSizing meets each period's demand from stock, or by making some at a cost for setting up.
func lotSizing(seed uint64, periods int, most int64) *ground.Problem {
	s := newSketch(seed)
	made, stock := s.vars(periods, 0, most), append([]*ground.Expr{s.Const(0)}, s.vars(periods, 0, most)...)
	var costs []*ground.Expr
	for t := range periods {
		s.require(s.eq(s.Sum(0, stock[t], made[t]), s.Sum(s.Int64N(most/4+2), stock[t+1])))
		costs = append(costs, s.Scale(most/2+s.Int64N(most), s.lt(s.Const(0), made[t])), s.Scale(1+s.Int64N(2), stock[t+1]))
	}
	s.minimize(s.Sum(0, costs...))
	return &s.problem
}

func TestCutsAlongPathsLoseNoSolution(t *testing.T) {
	for seed := range 30 * *effort {
		p := lotSizing(seed, 3, 5+int64(seed%3))
		if err := checkRelaxation(unlimited(t), p, groundtest.Solutions(p)); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, groundtest.Describe(p))
		}
	}
}

// The plain relaxation of lot sizing pays next to nothing for setting up.
func TestCutsAlongPathsNearlyCloseTheGap(t *testing.T) {
	for seed := range uint64(5) {
		p := lotSizing(seed, 20, 400)
		best, err := New(p, engine.Options{}).Solve(work.New(t.Context(), work.Second), nil)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		e, err := encode.New(unlimited(t), p, encode.Options{Optimise: true, Relax: true}, encode.NewCache())
		if err != nil {
			t.Fatal(err)
		}
		e.Propagate()
		if bound, optimum := e.Min(e.Cost), p.Objective.Cost(best.Solution.Ints); bound > optimum || bound < optimum*93/100 {
			t.Errorf("seed %d: the bound is %d, and the optimum %d", seed, bound, optimum)
		}
	}
}
