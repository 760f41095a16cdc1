package estimate_test

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/compile/estimate"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

var tabling = []engine.Method{engine.KTree, engine.Cluster, engine.Bounded}

// count returns the number of solutions, with the counters and the work that it took.
func count(t *testing.T, method engine.Method, p *ground.Problem) (*big.Int, engine.Stats, int64) {
	t.Helper()
	var stats engine.Stats
	m := work.New(t.Context(), 20*work.Second)
	n, err := estimate.New(p).Engine(method, engine.Options{GroupSize: 2, Stats: &stats}).Count(m)
	if err != nil {
		t.Fatalf("%s: %v", method, err)
	}
	return n, stats, m.Used()
}

func solve(t *testing.T, method engine.Method, p *ground.Problem, j int) (engine.Stats, int64) {
	t.Helper()
	var stats engine.Stats
	m := work.New(t.Context(), 20*work.Second)
	result, err := estimate.New(p).Engine(method, engine.Options{GroupSize: j, Stats: &stats}).Solve(m, nil)
	if err != nil || result.Status == engine.Unsat || p.Verify(result.Solution) != nil {
		t.Fatalf("%s: %s, %v", method, result.Status, err)
	}
	return stats, m.Used()
}

func plantedKTree(vars, k int) *ground.Problem {
	g := newMaker(1, vars, ground.Between(0, 3))
	g.kTree(k, func(u, v int) { g.require(g.table([]int{u, v}, 22, 0)) })
	return &g.p
}

func TestOnlyTreeDeclinesACycle(t *testing.T) {
	_, err := estimate.New(grid(2, 2, 3)).Engine(engine.Tree, engine.Options{Stats: &engine.Stats{}}).Count(unlimited(t))
	if !declined(err) {
		t.Errorf("tree on a square: %v", err)
	}
	if n, _, _ := count(t, engine.Tree, grid(1, 200, 3)); n.Cmp(new(big.Int).Lsh(big.NewInt(3), 199)) != 0 {
		t.Errorf("a path has %v colourings", n)
	}
}

func TestGridColourings(t *testing.T) {
	for _, method := range []engine.Method{engine.KTree, engine.Cluster} {
		if n, _, _ := count(t, method, grid(8, 40, 3)); n.String() != "25718586475981850112052424198906730306036504011362775512324467258" {
			t.Errorf("%s counts %v", method, n)
		}
	}
}

func TestLongSumsAreCounted(t *testing.T) {
	g := newMaker(0, 100, ground.Between(0, 1))
	g.require(g.Binary(ground.OpEq, g.Sum(0, g.xs(g.Perm(100))...), g.Const(50)))
	for _, method := range append(tabling, engine.PseudoTree) {
		if n, _, _ := count(t, method, &g.p); n.Cmp(new(big.Int).Binomial(100, 50)) != 0 {
			t.Errorf("%s counts %v", method, n)
		}
	}
}

func TestCutsetSolvesATreeForEachLabellingAtMost(t *testing.T) {
	// Two hubs are joined to all of a path: 4 * 3 ways to colour them, and then two for the path.
	g := newMaker(0, 30, ground.Between(1, 4))
	g.differ(0, 1)
	for v := 2; v < 30; v++ {
		g.differ(0, v)
		if g.differ(1, v); v > 2 {
			g.differ(v-1, v)
		}
	}
	if n, stats, _ := count(t, engine.Cutset, &g.p); n.Int64() != 24 || stats.TreeSolves != 12 || stats.TableRows != 0 {
		t.Errorf("count %v with %+v", n, stats)
	}
}

func TestStableSearchesEachGroupAlone(t *testing.T) {
	// Forty triangles hang from one hub. Searched together they would take 6^40 nodes.
	g := newMaker(0, 121, ground.Between(1, 4))
	for v := 1; v <= 120; v++ {
		g.differ(0, v)
		g.differ(v, v-(v-1)%3+v%3)
	}
	want := new(big.Int).Exp(big.NewInt(6), big.NewInt(40), nil)
	if n, stats, _ := count(t, engine.Stable, &g.p); n.Cmp(want.Lsh(want, 2)) != 0 || stats.Nodes > 40*4*4*4*4 || stats.CacheHits != 0 {
		t.Errorf("count %v with %+v", n, stats)
	}
}

func TestPseudoTreeRemembersSubtrees(t *testing.T) {
	// A ladder has 6 * 3^(rungs-1) colourings.
	const rungs = 500
	want := new(big.Int).Exp(big.NewInt(3), big.NewInt(rungs), nil)
	if n, stats, _ := count(t, engine.PseudoTree, grid(2, rungs, 3)); n.Cmp(want.Lsh(want, 1)) != 0 || stats.Nodes > 2*rungs*27 || stats.CacheHits == 0 {
		t.Errorf("a wrong count, or too much search: %+v", stats)
	}
}

func TestPseudoTreeGoesDeeperThanOneStack(t *testing.T) {
	if stats, _ := solve(t, engine.PseudoTree, grid(1, 20_000, 3), 0); stats.Backtracks > 0 {
		t.Errorf("a path made it backtrack: %+v", stats)
	}
}

func TestBoundedTradesBacktrackingForTables(t *testing.T) {
	// Cliques of five in a chain, which share one variable: groups of four need tables on that one only.
	g := newMaker(3, 201, ground.Between(0, 4))
	for v := 1; v <= 200; v++ {
		for u := (v - 1) / 4 * 4; u < v; u++ {
			g.require(g.Not(g.InTable(&ground.Table{Arity: 2, Cells: []int64{0, g.Int64N(4), g.Int64N(4), 0, g.Int64N(4), g.Int64N(5), g.Int64N(5), g.Int64N(4)}}, g.x(u), g.x(v))))
		}
	}
	single, _ := solve(t, engine.Bounded, &g.p, 1)
	grouped, _ := solve(t, engine.Bounded, &g.p, 4)
	if single.Backtracks != 0 || grouped.Reconsidered == 0 || grouped.Reconsidered >= 4 || grouped.TableRows*10 > single.TableRows {
		t.Errorf("with j = 1: %+v\nwith j = 4: %+v", single, grouped)
	}
}

func TestAcyclicTablesCostTheirRows(t *testing.T) {
	const tables, arity, rows = 20, 10, 200
	g := newMaker(0, 2+tables*(arity-2), ground.Between(0, 99))
	names := g.Perm(len(g.p.Vars))
	for i := range tables {
		g.require(g.table(names[i*(arity-2):][:arity], rows, 0))
	}
	if stats, spent := solve(t, engine.Cluster, &g.p, 0); stats.LargestTable > rows || stats.Backtracks > 0 || spent > 30*tables*arity*rows {
		t.Errorf("%d units of work, with %+v", spent, stats)
	}
	if best := estimate.New(&g.p).Estimates(unlimited(t), engine.Counting, engine.Options{Memory: 1 << 30})[0]; best.Method != engine.Cluster || best.Work > 30*tables*arity*rows {
		t.Errorf("the first estimate is %+v", best)
	}
}

func TestWorkIsLinearAtFixedWidth(t *testing.T) {
	for method, k := range map[engine.Method]int{engine.Tree: 1, engine.KTree: 3, engine.Cluster: 3, engine.Bounded: 3, engine.PseudoTree: 3} {
		_, small := solve(t, method, plantedKTree(300, k), 2)
		if stats, large := solve(t, method, plantedKTree(3000, k), 2); large > 15*small || checkPromise(method, engine.Options{GroupSize: 2, Stats: &stats}) != nil {
			t.Errorf("%s took %d units and then %d, with %+v", method, small, large, stats)
		}
	}
}

func TestMemoryIsRefused(t *testing.T) {
	refused := func(method engine.Method, p *ground.Problem, memory int64) {
		var refusal *engine.MemoryError
		_, err := estimate.New(p).Engine(method, engine.Options{Memory: memory, GroupSize: 2, Stats: &engine.Stats{}}).Count(work.New(t.Context(), 5*work.Second))
		if !errors.As(err, &refusal) || refusal.Needed <= float64(memory) || refusal.Allowed != memory {
			t.Errorf("%s in %d bytes: %v", method, memory, err)
		}
	}
	for _, method := range structural {
		refused(method, grid(1, 3, 1e8), 1<<30)
		refused(method, grid(1, 3, 1e18), 1<<30)
	}
	for _, method := range tabling {
		refused(method, grid(7, 7, 9), 1<<20)
	}
}

// Wherever the meter stops a method, it must not claim more than it knows.
func TestStoppingIsHonest(t *testing.T) {
	g := newMaker(5, 9, ground.Between(0, 2))
	g.kTree(2, func(u, v int) { g.require(g.table([]int{u, v}, 14, 0)) })
	g.require(g.wideTruth())
	g.p.Objective = g.Objective(g.Sum(0, g.xs(g.Perm(9))...), true)
	path := *grid(1, 9, 3)
	path.Objective = g.p.Objective
	for _, method := range structural {
		p := map[bool]*ground.Problem{true: &path, false: &g.p}[method == engine.Tree]
		exact, _, _ := count(t, method, p)
		options := engine.Options{GroupSize: 2, Stats: &engine.Stats{}}
		best, _ := estimate.New(p).Engine(method, options).Solve(unlimited(t), nil)
		shared, done := estimate.New(p), false
		for budget := int64(1); !done; budget += 1 + budget/16 {
			n, countErr := shared.Engine(method, options).Count(work.New(t.Context(), budget))
			result, solveErr := shared.Engine(method, options).Solve(work.New(t.Context(), budget), nil)
			done = countErr == nil && solveErr == nil
			switch {
			case slices.ContainsFunc([]error{countErr, solveErr}, func(err error) bool { return err != nil && !work.Stopped(err) }),
				n.Cmp(exact) > 0, countErr == nil && n.Cmp(exact) != 0,
				result.Status == engine.Unsat, solveErr != nil && result.Status == engine.Optimal,
				result.Status != engine.Unknown && p.Verify(result.Solution) != nil,
				solveErr == nil && p.Objective.Eval(result.Solution.Ints) != p.Objective.Eval(best.Solution.Ints):
				t.Fatalf("%s with a budget of %d: count %v, %v; %s, %v", method, budget, n, countErr, result.Status, solveErr)
			}
		}
	}
}

func TestARingOfTablesCostsItsMatches(t *testing.T) {
	const tables, rows = 12, 1000
	g := newMaker(0, 2*tables, ground.Between(0, 99))
	for i := range tables {
		next := 2 * (i + 1) % len(g.p.Vars)
		g.require(g.table([]int{2 * i, 2*i + 1, next, next + 1}, rows, 0))
	}
	if n, _, spent := count(t, engine.Cluster, &g.p); n.Sign() == 0 || spent > 100*tables*rows {
		t.Errorf("%v solutions in %d units of work", n, spent)
	}
}

func TestEstimatesFollowTheStructure(t *testing.T) {
	// Three hubs of few values break every cycle of a path of many.
	hubs := newMaker(0, 40, ground.Between(1, 3000))
	for v := range 40 {
		if v < 3 {
			hubs.p.Vars[v].Domain = ground.Between(1, 3)
			continue
		}
		for _, u := range []int{0, 1, 2, v - 1} {
			hubs.differ(u, v)
		}
	}
	options := engine.Options{Memory: 1 << 30, GroupSize: 2}
	for reason, p := range map[string]*ground.Problem{
		"its graph is a tree":                       grid(1, 9, 3),
		"its graph is a 3-tree":                     plantedKTree(50, 3),
		"its graph is part of a 2-tree":             grid(2, 9, 3),
		"without 3 variables its graph is a forest": &hubs.p,
	} {
		s := estimate.New(p)
		estimates := s.Estimates(unlimited(t), engine.Counting, options)
		if s.Dense(unlimited(t), engine.Counting, options) || !slices.ContainsFunc(estimates, func(e estimate.Estimate) bool { return strings.HasPrefix(e.Reason, reason) }) {
			t.Errorf("want %q among %+v", reason, estimates)
		}
	}
	clique := newMaker(0, 30, ground.Between(1, 30))
	clique.require(clique.AllDifferent(clique.xs(clique.Perm(30))...))
	if !estimate.New(&clique.p).Dense(unlimited(t), engine.Solving, options) {
		t.Error("a clique of 30 is not found dense")
	}
}

func TestTheForecastIsNearTheWork(t *testing.T) {
	kTree := newMaker(0, 100, ground.Between(1, 7))
	kTree.kTree(4, kTree.differ)
	for name, p := range map[string]*ground.Problem{"grid": grid(7, 20, 3), "4-tree": &kTree.p} {
		s, options := estimate.New(p), engine.Options{Memory: 1 << 30, Stats: &engine.Stats{}}
		s.Refine(unlimited(t), engine.Counting, options, work.Millisecond)
		best, m := s.Estimates(unlimited(t), engine.Counting, options)[0], unlimited(t)
		if _, err := s.Engine(best.Method, options).Count(m); err != nil || float64(m.Used()) > 4*best.Work || float64(m.Used()) < best.Work/4 {
			t.Errorf("%s: %d units against %+v; %v", name, m.Used(), best, err)
		}
	}
}
