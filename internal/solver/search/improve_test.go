package search

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver/subsolvertest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func named(t *testing.T, name string) subsolver.Subsolver {
	t.Helper()
	at := slices.IndexFunc(subsolvers, func(s subsolver.Subsolver) bool { return s.Name == name })
	if at < 0 {
		t.Fatalf("the portfolio has no subsolver %q", name)
	}
	return subsolvers[at]
}

// Made-up schedules, in which the numbers are scrambled by arithmetic.
const (
	jobShop = `param n = %d
		var start[1..n, 1..n], makespan in 0..2000
		def time(j, s) = 1 + (7 * j * j + 13 * s * j + 5 * s) %% 19
		for j in 1..n {
			constraint start[j, n] + time(j, n) <= makespan
			for s in 1..n - 1 { constraint start[j, s] + time(j, s) <= start[j, s + 1] }
		}
		for m in 0..n - 1 { constraint no_overlap((start[j, s], time(j, s)) for j in 1..n, s in 1..n where (s * (1 + j %% 3) + j * j) %% n == m) }
		minimize makespan`
	flexibleShop = `var start[1..12], end[1..12] in 0..200 var on[1..12] in 1..3
		param time = [[2 + (s * s + 5 * s * m) % 7 for m in 1..3] for s in 1..12]
		for s in 1..12 { constraint end[s] == start[s] + time[s, on[s]] }
		for s in 1..12 where s % 3 != 0 { constraint end[s] <= start[s + 1] }
		for m in 1..3 { constraint no_overlap((start[s], time[s, m]) for s in 1..12 where on[s] == m) }
		minimize max(end)`
	project = `var start[1..14] in {0..19, 22..300}
		def days(t) = 1 + t * t % 7
		for t in 1..9 { constraint start[t] + days(t) - t % 2 <= start[t + 5] }
		for r in 1..2 { constraint cumulative((start[t], days(t), 1 + (t * r + t / 3) % 4) for t in 1..14) <= 6 }
		`
)

func TestEachImproverAloneReachesTheOptimum(t *testing.T) {
	for _, c := range []struct{ name, source string }{
		{"tabu", fmt.Sprintf(jobShop, 7)},
		{"tabu", flexibleShop},
		{"genetic", project + "minimize max(start[t] + days(t) for t in 1..14)"},
		{"genetic", project + "constraint start[3] >= 2 * start[4] minimize start[10] + 3 * start[12] + start[14]"},
		{"neighbourhood", fmt.Sprintf(jobShop, 5)},
		{"neighbourhood", flexibleShop},
		{"neighbourhood", project + "minimize max(start[t] + days(t) for t in 1..14)"},
		{"neighbourhood", queens(8) + " maximize sum(q[i] * i * i for i in 1..8)"},
		{"linear-neighbourhood", `var on[1..16] in 1..3
			for m in 1..3 { constraint sum((5 + j * j * m % 17) * (on[j] == m) for j in 1..16) <= 62 }
			minimize sum((j * j * 7 + m * m * j) % 23 * (on[j] == m) for j in 1..16, m in 1..3)`},
		{"linear-neighbourhood", `var starting[0..6] in 0..20
			for h in 0..6 { constraint sum(starting[(h + k) % 7] for k in {0, 1, 3}) >= 9 + h * h % 7 }
			minimize sum((10 + h % 5) * starting[h] for h in 0..6)`},
	} {
		p := problemOf(t, c.source)
		optimum := subsolvertest.Alone(t, named(t, "activity"), p, nil, work.Second)
		var start []int64
		if s := named(t, c.name); s.Improves {
			start = subsolvertest.Alone(t, named(t, "activity"), &ground.Problem{Vars: p.Vars, Constraints: p.Constraints}, nil, work.Second).Solution.Ints
		}
		got := subsolvertest.Alone(t, named(t, c.name), p, start, 40*work.Millisecond)
		if optimum.Status != engine.Optimal || got.Solution.Ints == nil || p.Objective.Eval(got.Solution.Ints) != p.Objective.Eval(optimum.Solution.Ints) {
			t.Errorf("%s gives %v where the learner gives %v for\n%s", c.name, got, optimum, c.source)
		} else if start != nil && p.Objective.Eval(start) == p.Objective.Eval(got.Solution.Ints) {
			t.Errorf("%s had nothing to improve in\n%s", c.name, c.source)
		}
	}
}

// A long chain of small choices is easy a stretch at a time, and hard for a learner that must beat the whole sum at once.
func TestNeighbourhoodSearchEarnsItsPlace(t *testing.T) {
	unaudited(t)
	p := problemOf(t, `param n = 120 var x[1..n] in 0..4
		for i in 1..n - 2 { constraint (x[i] + 2 * x[i + 1] + x[i + 2] * i) % 5 != 1 and alldifferent(x[i], x[i + 1], x[i + 2]) }
		minimize sum((x[i] * 7 + x[i + 1] * (i % 11) + i * i) % 23 for i in 1..n - 1)`)
	cost := func(list ...subsolver.Subsolver) int64 {
		some := portfolio()
		some.Subsolvers = list
		result, _ := some.Solve(work.New(t.Context(), 150*work.Millisecond), p, engine.Options{}, true, nil)
		return p.Objective.Eval(result.Solution.Ints)
	}
	with, without := cost(subsolvers[0], named(t, "neighbourhood")), cost(subsolvers[0], named(t, "degree"))
	if with >= without {
		t.Errorf("the cost is %d with neighbourhood search, and %d without", with, without)
	}
}

func TestPiecemealSpellingsCostNoMore(t *testing.T) {
	const tasks = "var s[1..12] in 0..5000 var on[1..12] in 1..2 def d(t) = 100 + 10 * t\n"
	for _, spelling := range []string{
		`for t in 1..12 { constraint s[t] + d(t) <= 900
			constraint 1 + count(s[u] <= s[t] and s[t] < s[u] + d(u) for u in 1..12 where u != t) <= 2 }`,
		`for a in 1..12 { constraint on[a] == 1 and s[a] + d(a) <= 1900
			for b in 1..a - 1 { constraint on[a] == on[b] implies s[a] + d(a) <= s[b] or s[b] + d(b) <= s[a] } }`,
	} {
		if got := answer(t, problemOf(t, tasks+spelling), work.Millisecond); got != "unsat" {
			t.Errorf("got %s, want unsat at once for %s", got, spelling)
		}
	}
}

func TestBoundsRiseToTheOptimum(t *testing.T) {
	p := problemOf(t, strings.Replace(golomb(7), "minimize m[n]", "maximize 100 - 2 * m[n]", 1))
	var bounds []*big.Rat
	result, _ := New(p, engine.Options{Bounded: func(bound *big.Rat) { bounds = append(bounds, bound) }}).Solve(unlimited(t), nil)
	falling := slices.IsSortedFunc(bounds, func(a, b *big.Rat) int { return b.Cmp(a) })
	if len(bounds) < 2 || !falling || bounds[len(bounds)-1].RatString() != "50" || result.Bound.RatString() != "50" {
		t.Errorf("the bounds are %v, and in the end %v; want them to fall to 50", bounds, result.Bound)
	}
}

func TestSearchBeginsAtTheStart(t *testing.T) {
	p := problemOf(t, queens(8))
	for _, c := range []struct {
		why         string
		start, want []int64 // by queen; 0 for no hint
	}{
		{"whole", []int64{5, 3, 1, 7, 2, 8, 6, 4}, []int64{5, 3, 1, 7, 2, 8, 6, 4}},
		{"partial", []int64{5, 3, 1, 7, 0, 0, 0, 4}, []int64{5, 3, 1, 7, 2, 8, 6, 4}},
		{"invalid", []int64{5, 3, 1, 7, 2, 2, 99, 4}, []int64{5, 3, 1, 7, 2, 8, 6, 4}},
	} {
		var options engine.Options
		for v, value := range c.start {
			if value != 0 {
				options.Start = append(options.Start, engine.Hint{Var: ground.VarID(v), Value: value})
			}
		}
		if result, err := New(p, options).Solve(unlimited(t), nil); err != nil || !slices.Equal(result.Solution.Ints, c.want) {
			t.Errorf("a %s start gives %v, %v; want %v", c.why, result.Solution.Ints, err, c.want)
		}
	}
}

func TestSeedsGiveOtherAnswers(t *testing.T) {
	p, seen := problemOf(t, queens(8)), map[string]bool{}
	for seed := range uint64(8) {
		result, _ := New(p, engine.Options{Seed: seed}).Solve(unlimited(t), nil)
		again, _ := New(p, engine.Options{Seed: seed}).Solve(unlimited(t), nil)
		if p.Verify(result.Solution) != nil || !slices.Equal(result.Solution.Ints, again.Solution.Ints) {
			t.Fatalf("seed %d gives %v, and then %v", seed, result.Solution.Ints, again.Solution.Ints)
		}
		seen[fmt.Sprint(result.Solution.Ints)] = true
	}
	if len(seen) < 4 {
		t.Errorf("eight seeds give only %v", seen)
	}
}

// Each subsolver comes to the optimum of some of the small schedules, so the checks on it are not empty.
func TestSmallSchedulesSuitEveryImprover(t *testing.T) {
	for name, family := range map[string]string{"tabu": "flexible shop", "workload": "flexible shop", "genetic": "loads at starts", "neighbourhood": "no_overlap"} {
		reached := 0
		for seed := range 8 * *effort {
			s := newSketch(seed)
			families[family](s)
			solutions := groundtest.Solutions(&s.problem)
			if _, best := subsolvertest.Check(t, named(t, name), &s.problem, solutions, 2*work.Millisecond); best {
				reached++
			}
		}
		if reached < 2 {
			t.Errorf("%s solves %d of the schedules", name, reached)
		}
	}
}

// The shortest times add up to 261. If machine 3 has at most 88 of them, four steps take 1 longer elsewhere, and 265 is more than 3 * 88.
func TestWorkloadBoundsAFlexibleShop(t *testing.T) {
	p := problemOf(t, `var start[1..18], makespan in 0..1000 var on[1..18] in 1..3
		def time(s, m) = 5 + s + (s * m) % 3
		for s in 1..18 { constraint start[s] + [time(s, m) for m in 1..3][on[s]] <= makespan }
		for m in 1..3 { constraint no_overlap((start[s], time(s, m)) for s in 1..18 where on[s] == m) }
		minimize 2 * makespan`)
	result := subsolvertest.Alone(t, named(t, "workload"), p, nil, 200*work.Millisecond)
	if result.Status != engine.Optimal || result.Bound.RatString() != "178" {
		t.Errorf("got %v, want the optimum 178", result)
	}
}
