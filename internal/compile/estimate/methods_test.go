package estimate_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/compile/estimate"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

var structural = []engine.Method{engine.Tree, engine.KTree, engine.Cutset, engine.Stable, engine.PseudoTree, engine.Cluster, engine.Bounded}

func unlimited(t *testing.T) *work.Meter { return work.New(t.Context(), work.Unlimited) }

// agree checks every answer of every method against brute force, and every promise about backtracking.
func agree(t *testing.T, name string, p *ground.Problem, options engine.Options) {
	t.Helper()
	want, s := groundtest.Solutions(p), estimate.New(p)
	for _, method := range structural {
		options.Stats = &engine.Stats{}
		err := errors.Join(
			checkSolve(t, s.Engine(method, options), p, want),
			checkCount(t, s.Engine(method, options), want),
			checkList(t, s.Engine(method, options), want),
			checkPromise(method, options),
		)
		if err != nil {
			t.Fatalf("%s, %s: %v\n%s", name, method, err, groundtest.Describe(p))
		}
	}
	for _, question := range []engine.Question{engine.Solving, engine.Counting, engine.Listing} {
		estimates := s.Estimates(unlimited(t), question, options)
		if len(estimates) == 0 || slices.ContainsFunc(estimates, func(e estimate.Estimate) bool { return !(e.Work >= 0 && e.Memory >= 0) }) {
			t.Fatalf("%s: estimates %v", name, estimates)
		}
	}
}

func declined(err error) bool {
	var shape *engine.ShapeError
	return errors.As(err, &shape)
}

func checkSolve(t *testing.T, e engine.Engine, p *ground.Problem, want [][]int64) error {
	var announced []int64
	result, err := e.Solve(unlimited(t), func(s ground.Solution) { announced = slices.Clone(s.Ints) })
	status := engine.Sat
	switch {
	case declined(err):
		return nil
	case err != nil:
		return err
	case len(want) == 0:
		status = engine.Unsat
	case p.Objective != nil:
		status = engine.Optimal
	}
	switch got := result.Solution.Ints; {
	case result.Status != status:
		return fmt.Errorf("status %s, want %s", result.Status, status)
	case status == engine.Unsat:
		return nil
	case !slices.Equal(announced, got):
		return fmt.Errorf("announced %v and returned %v", announced, got)
	case status == engine.Optimal && p.Objective.Eval(got) != groundtest.Optimum(p, want):
		return fmt.Errorf("optimum %d, want %d", p.Objective.Eval(got), groundtest.Optimum(p, want))
	}
	return p.Verify(result.Solution)
}

func checkCount(t *testing.T, e engine.Engine, want [][]int64) error {
	count, err := e.Count(unlimited(t))
	if declined(err) || err == nil && count.Cmp(big.NewInt(int64(len(want)))) == 0 {
		return nil
	}
	return errors.Join(err, fmt.Errorf("count %v, want %d", count, len(want)))
}

func checkList(t *testing.T, e engine.Engine, want [][]int64) error {
	var got [][]int64
	err := e.Enumerate(unlimited(t), func(s ground.Solution) bool {
		got = append(got, slices.Clone(s.Ints))
		return true
	})
	slices.SortFunc(got, slices.Compare)
	if declined(err) || err == nil && slices.EqualFunc(got, want, slices.Equal) {
		return nil
	}
	return errors.Join(err, fmt.Errorf("listed %d solutions, which are not the %d wanted", len(got), len(want)))
}

func checkPromise(method engine.Method, options engine.Options) error {
	switch stats := options.Stats; method {
	case engine.Tree, engine.KTree, engine.Cluster:
		if stats.Backtracks > 0 || stats.Reconsidered > 0 {
			return fmt.Errorf("it backtracked: %+v", stats)
		}
	case engine.Bounded:
		if stats.Reconsidered >= int64(options.GroupSize) {
			return fmt.Errorf("it reconsidered %d labels with j = %d", stats.Reconsidered, options.GroupSize)
		}
	default:
	}
	return nil
}

func TestRandomProblems(t *testing.T) {
	for _, shape := range []groundtest.Shape{{Vars: 7, Constraints: 6, Arity: 2}, {Vars: 8, Constraints: 16, Arity: 2}, {Vars: 7, Constraints: 9, Arity: 4}} {
		for seed := range seeds(200) {
			agree(t, fmt.Sprint(shape, " seed ", seed), groundtest.Random(seed, shape), engine.Options{GroupSize: 1 + int(seed%4)})
		}
	}
}

func TestNothingToSolve(t *testing.T) {
	options := engine.Options{GroupSize: 2}
	agree(t, "no variables", &ground.Problem{}, options)
	agree(t, "a false constraint", &ground.Problem{Constraints: []ground.Constraint{{Expr: ground.False}}}, options)
	agree(t, "a constant objective", &ground.Problem{Objective: &ground.Objective{Offset: 3}}, options)
	agree(t, "an empty domain", &ground.Problem{Vars: []ground.Var{{Domain: ground.Between(1, 3)}, {}}}, options)
}

func TestWideConstraints(t *testing.T) {
	for seed := range seeds(45) {
		g := newMaker(seed, 7, ground.Between(-1, 2))
		g.kTree(1, func(u, v int) { g.require(g.table([]int{u, v}, 12, 0)) })
		if g.require(g.wideTruth()); seed%3 == 0 {
			g.p.Objective = g.Objective(g.Abs(g.wideNumber()), seed%2 == 0)
		}
		agree(t, fmt.Sprint("seed ", seed), &g.p, engine.Options{GroupSize: 2})
	}
}

func TestPartialKTrees(t *testing.T) {
	for seed := range seeds(60) {
		g := newMaker(seed, 12, ground.Between(0, 2))
		g.kTree(1+int(seed%4), func(u, v int) {
			if g.IntN(10) > 0 {
				g.require(g.table([]int{u, v}, 5+3*int(seed%4), 0))
			}
		})
		g.randomObjective()
		// In so little memory the cache of pseudotree has to forget.
		agree(t, fmt.Sprint("seed ", seed), &g.p, engine.Options{GroupSize: 1 + int(seed%5), Memory: 24 << 10})
	}
}

func TestDomainsOfSeveralWords(t *testing.T) {
	for seed := range seeds(6) {
		g := newMaker(seed, 4, ground.Union([]ground.Interval{{Lo: -20, Hi: 50}, {Lo: 51 + int64(seed%2), Hi: 110}}))
		g.p.Vars[seed%4].Domain = ground.Between(0, 4)
		g.kTree(1+int(seed%3), func(u, v int) {
			switch g.IntN(3) {
			case 0:
				g.require(g.InSet(g.Sub(g.x(u), g.x(v)), ground.DomainOf(0, 1, 65, -g.Int64N(9))))
			case 1:
				g.require(g.table([]int{u, v}, 50, 0.02))
			default:
				g.require(g.table([]int{u, v}, 600, 0))
			}
		})
		if seed%3 == 1 {
			g.require(g.table(g.Perm(4)[:3], 400, 0.3))
		}
		g.randomObjective()
		agree(t, fmt.Sprint("seed ", seed), &g.p, engine.Options{GroupSize: 2})
	}
}

func TestRingsOfSparseTables(t *testing.T) {
	for seed := range seeds(12) {
		g := newMaker(seed, 8, ground.Between(0, 11))
		for first := 0; first < 8; first += 2 {
			g.require(g.table([]int{first, first + 1, (first + 2) % 8, (first + 3) % 8}, 150, 0))
		}
		g.differ(0, 1+int(seed%3))
		g.randomObjective()
		agree(t, fmt.Sprint("seed ", seed), &g.p, engine.Options{GroupSize: 2})
	}
}

// With little memory no chain of totals fits, so these constraints and terms stay whole.
func TestConstraintsTooWideToNarrow(t *testing.T) {
	for seed := range seeds(12) {
		g := newMaker(seed, 4, ground.Between(0, 21))
		g.p.Vars[3].Domain = ground.Between(0, 1)
		weighed := func() *ground.Expr {
			return g.Sum(0, g.Scale(1+g.Int64N(3), g.x(0)), g.Scale(-1-g.Int64N(3), g.x(1)), g.Scale(1+g.Int64N(3), g.x(2)))
		}
		if g.require(g.Binary(ground.OpEq+ground.Op(seed%4), weighed(), g.Const(g.Int64N(9)))); seed%3 == 0 {
			g.require(g.InSet(weighed(), ground.Between(3, 9)))
		}
		if g.require(g.table([]int{0, 1}, 40, 0)); seed%2 == 0 {
			g.p.Objective = g.Objective(g.Abs(weighed()), seed%4 == 0)
		}
		g.differ(2, 3)
		agree(t, fmt.Sprint("seed ", seed), &g.p, engine.Options{GroupSize: 2, Memory: 48 << 10})
	}
}
