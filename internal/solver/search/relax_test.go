package search

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/count"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// relaxedFindings counts what linear relaxations have found in checkRelaxation.
var relaxedFindings int64

// checkRelaxation runs the linear subsolver alone, which small problems end too soon for. It then lists
// the better solutions with the relaxation in force, since an optimum can hide the loss of one.
func checkRelaxation(m *work.Meter, p *ground.Problem, solutions [][]int64) error {
	options := encode.Options{Optimise: p.Objective != nil, Relax: true}
	e, err := newEncoding(m, p, options, encode.NewCache())
	if err != nil || e.Relaxation == nil {
		return err
	}
	var costs []int64
	for _, solution := range solutions {
		if costs = append(costs, 0); options.Optimise {
			costs[len(costs)-1] = p.Objective.Cost(solution)
		}
	}
	slices.Sort(costs)
	alone := portfolio()
	alone.Subsolvers = []subsolver.Subsolver{{Name: "linear", Run: runLinear}}
	result, err := alone.Solve(m, p, engine.Options{}, options.Optimise, nil)
	if costs == nil && result.Status == engine.Unsat {
		return nil
	}
	if costs == nil || result.Status == engine.Unsat || err != nil || p.Verify(result.Solution) != nil || options.Optimise && p.Objective.Cost(result.Solution.Ints) != costs[0] {
		return fmt.Errorf("the linear subsolver gives %v where the costs are %v: %w", result, costs, err)
	}

	ceiling, listed := costs[min(len(costs)-1, 20)], 0
	walker := count.NewWalker(e, engine.Options{Stats: &engine.Stats{}}, func(ground.Solution) bool { listed++; return true })
	walker.Demand = func() core.Literal { return e.AtMost(e.Cost, ceiling) }
	walker.Walk(work.Unlimited)
	relaxedFindings += e.Relaxation.Findings
	if want, _ := slices.BinarySearch(costs, ceiling+1); listed != want {
		return fmt.Errorf("the relaxation leaves %d solutions that cost at most %d; want %d", listed, ceiling, want)
	}
	return nil
}

// understaffed is a roster whose days need one more shift than the people may work.
func understaffed(people, days int) *sketch {
	const off, shifts, each = 0, 3, 2
	s := newSketch(1)
	plan := make([][]*ground.Expr, people)
	left := int64(days*shifts*each - 1)
	for i := range plan {
		plan[i] = s.vars(days, off, shifts)
		var works []*ground.Expr
		for _, shift := range plan[i] {
			works = append(works, s.ne(shift, s.Const(off)))
		}
		most := left / int64(people-i)
		left -= most
		s.require(s.le(s.Sum(0, works...), s.Const(most)))
	}
	for day := range days {
		for shift := range int64(shifts) {
			var takes []*ground.Expr
			for i := range plan {
				takes = append(takes, s.eq(plan[i][day], s.Const(1+shift)))
			}
			s.require(s.le(s.Const(each), s.Sum(0, takes...)))
		}
	}
	return s
}

func TestTheOracleFindsACountingArgument(t *testing.T) {
	s := understaffed(9, 10)
	needed := len(s.problem.Constraints)
	s.require(s.ne(s.Var(0, ground.Int), s.Var(1, ground.Int)))
	var groups []int32
	for i := range s.problem.Constraints {
		groups = append(groups, int32(i))
	}
	oracle, err := NewOracle(unlimited(t), &s.problem, groups)
	if err != nil {
		t.Fatal(err)
	}
	if _, conflict, err := oracle.Solve(work.New(t.Context(), work.Second), groups); !slices.Equal(conflict, groups[:needed]) {
		t.Errorf("the conflict is %v, %v; want the first %d", conflict, err, needed)
	}
}

func TestCountingArgumentsAreFound(t *testing.T) {
	pigeons := newSketch(1)
	var in [][]*ground.Expr
	for range 15 {
		holes := pigeons.vars(14, 0, 1)
		pigeons.require(pigeons.le(pigeons.Const(1), pigeons.Sum(0, holes...)))
		for _, other := range in {
			for hole := range holes {
				pigeons.require(pigeons.le(pigeons.Sum(0, holes[hole], other[hole]), pigeons.Const(1)))
			}
		}
		in = append(in, holes)
	}
	for name, s := range map[string]*sketch{"pigeons": pigeons, "roster": understaffed(9, 10)} {
		if result, err := New(&s.problem, engine.Options{}).Solve(work.New(t.Context(), work.Second), nil); result.Status != engine.Unsat {
			t.Errorf("%s: got %s, %v", name, result.Status, err)
		}
	}
}

// nonlinearProgram has products of either sign, indexed values and small relations in a sum to optimise.
func nonlinearProgram(seed uint64) *ground.Problem {
	s := newSketch(seed)
	picks, numbers := s.vars(3, 0, 2), append(s.vars(1, -s.among(0, 2, 70), 2), s.vars(1, -s.among(0, 3), s.among(1, 4))...)
	terms := []*ground.Expr{
		s.Binary(ground.OpMul, numbers[0], s.Sum(0, numbers[1], s.any(picks))),
		s.Binary(ground.OpMul, s.Sum(0, picks...), s.Sum(0, numbers...)),
		s.lookup(s.Sum(0, s.Scale(3, picks[0]), picks[1]), 0, 9, -9, 9, 1),
		s.Element(picks[2], 0, s.List(numbers[0], s.Const(5), numbers[1])),
	}
	for range 2 {
		pair := s.some(2, picks)
		s.require(s.ne(s.Binary(ground.OpMul, pair[0], s.Sum(1, pair[1])), s.Const(s.Int64N(5))))
	}
	s.require(s.le(s.weighted(append(picks, numbers...)), s.Const(3)))
	s.problem.Objective = s.Objective(s.weighted(terms), s.oneIn(2))
	return &s.problem
}

func TestNonlinearRowsLoseNoSolution(t *testing.T) {
	before := relaxedFindings
	for seed := range 40 * *effort {
		p := nonlinearProgram(seed)
		if err := checkRelaxation(unlimited(t), p, groundtest.Solutions(p)); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, groundtest.Describe(p))
		}
	}
	if found := relaxedFindings - before; found < 40 {
		t.Errorf("the relaxation has found only %d things", found)
	}
}

// Of each group, one at most is taken, in either of two ways. Only relations on pairs say so.
func TestRelationsOnPairsBoundTheObjective(t *testing.T) {
	const groups, size = 5, 8
	s := newSketch(1)
	var left []*ground.Expr
	for range groups {
		ways := s.vars(size, 0, 2)
		for i, way := range ways {
			left = append(left, s.eq(way, s.Const(0)))
			for _, other := range ways[:i] {
				s.require(s.eq(s.Binary(ground.OpMul, way, other), s.Const(0)))
			}
		}
	}
	s.minimize(s.Sum(0, left...))
	e, err := encode.New(unlimited(t), &s.problem, encode.Options{Optimise: true, Relax: true}, encode.NewCache())
	if err != nil {
		t.Fatal(err)
	}
	if e.Propagate(); e.Min(e.Cost) != groups*(size-1) {
		t.Errorf("the bound is %d, want %d", e.Min(e.Cost), groups*(size-1))
	}
}
