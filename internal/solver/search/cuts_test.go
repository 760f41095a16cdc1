package search

import (
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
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
