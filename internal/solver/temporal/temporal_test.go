package temporal

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
)

var seeds = flag.Uint64("seeds", 1500, "random problems for each property")

func unlimited() *work.Meter { return work.New(context.Background(), work.Unlimited) }

func newEngine(p *ground.Problem) engine.Engine {
	return New(p, engine.Options{Stats: &engine.Stats{}})
}

func solutionText(s ground.Solution) string {
	values := make([]string, len(s.Ints))
	for v := range values {
		values[v] = wording.Number(s.Rat(ground.VarID(v)))
	}
	return strings.Join(values, " ")
}

func TestSolveAgreesWithFloydWarshall(t *testing.T) {
	for seed := range *seeds {
		d := randomProblem(seed, false)
		p, ends := &d.Problem, d.floydWarshall()
		got, err := newEngine(p).Solve(unlimited(), nil)
		ok := err == nil
		switch {
		case !ok:
		case ends == nil:
			ok = got.Status == engine.Unsat
		case p.Objective == nil:
			ok = got.Status == engine.Sat && p.Verify(got.Solution) == nil && isEarliest(got.Solution, ends)
		case d.best(ends).Value == nil:
			ok = got.Status == engine.Unbounded
		case d.best(ends).Open:
			ok = got.Status == engine.Sat && p.Verify(got.Solution) == nil && got.Unattained.Cmp(d.best(ends).Value) == 0
		default:
			ok = got.Status == engine.Optimal && p.Verify(got.Solution) == nil && p.ObjectiveAt(got.Solution).Cmp(d.best(ends).Value) == 0
		}
		if !ok {
			t.Fatalf("seed %d: %+v, %v\n%s", seed, got, err, groundtest.Describe(p))
		}
	}
}

// isEarliest holds s to the earliest schedule, if there is one in decimals.
func isEarliest(s ground.Solution, ends [][]End) bool {
	same := true
	for v := range ground.VarID(len(s.Ints)) {
		least := ends[v+1][0].Neg()
		if least.Value == nil || least.Open || strings.Contains(wording.Number(least.Value), "/") {
			return true
		}
		same = same && s.Rat(v).Cmp(least.Value) == 0
	}
	return same
}

func TestFiniteProblemsAgreeWithBruteForce(t *testing.T) {
	for seed := range *seeds {
		p := &randomProblem(seed, true).Problem
		want := groundtest.Solutions(p)
		var got [][]int64
		err := newEngine(p).Enumerate(unlimited(), func(s ground.Solution) bool {
			got = append(got, slices.Clone(s.Ints))
			return true
		})
		count, countErr := newEngine(p).Count(unlimited())
		if err != nil || countErr != nil || !slices.EqualFunc(got, want, slices.Equal) || count.Int64() != int64(len(want)) {
			t.Fatalf("seed %d: listed %d and counted %v of %d\n%s", seed, len(got), count, len(want), groundtest.Describe(p))
		}
	}
}

func TestSummingAgreesWithBranching(t *testing.T) {
	for seed := range *seeds / 5 {
		random := rand.New(rand.NewPCG(seed, 9))
		d := newTestProblem(2+random.IntN(5), ground.Var{Domain: ground.Between(0, 4+random.Int64N(12))})
		for range 2 * len(d.Vars) {
			d.bound(ground.VarID(random.IntN(len(d.Vars))), ground.VarID(random.IntN(len(d.Vars))), 1, random.Int64N(9)-1, false)
		}
		m := unlimited()
		n, _ := (&solver{problem: &d.Problem}).network(m)
		if n == nil {
			continue
		}
		f, _ := n.frame(m)
		l, _ := n.lattice(m, f)
		b := newBrancher(l, engine.Options{Stats: &engine.Stats{}, Memory: 2000})
		for _, part := range b.split(m, []int32{0, 1, 2, 3, 4, 5}[:len(d.Vars)]) {
			if got, _ := l.sum(m, part, 0); got.Cmp(b.count(m, part)) != 0 {
				t.Fatalf("seed %d: the sum is %v, not %v\n%s", seed, got, b.count(m, part), groundtest.Describe(&d.Problem))
			}
		}
	}
}

func TestInfiniteProblemsStreamDistinctSolutions(t *testing.T) {
	for seed := range *seeds {
		d := randomProblem(seed, false)
		p, ends, endless := &d.Problem, d.floydWarshall(), false
		for v := 1; v < len(ends); v++ {
			slack := Window{ends[v][0].Neg(), ends[0][v]}.Slack()
			endless = endless || slack == nil || slack.Sign() > 0 && d.Vars[v-1].Kind == ground.Real
		}
		const limit = 15
		seen := map[string]bool{}
		err := newEngine(p).Enumerate(unlimited(), func(s ground.Solution) bool {
			if p.Verify(s) != nil || seen[solutionText(s)] {
				t.Fatalf("seed %d: %s is wrong or repeated\n%s", seed, solutionText(s), groundtest.Describe(p))
			}
			seen[solutionText(s)] = true
			return len(seen) < limit
		})
		count, countErr := newEngine(p).Count(unlimited())
		infinite, _ := Infinite(unlimited(), p)
		if endless {
			count.SetInt64(limit)
		}
		if err != nil || infinite != endless || errors.Is(countErr, ErrInfinite) != endless || int64(len(seen)) != min(count.Int64(), limit) {
			t.Fatalf("seed %d: listed %d (%v), counted %v (%v)\n%s", seed, len(seen), err, count, countErr, groundtest.Describe(p))
		}
	}
}

func TestRealsGetShortDecimals(t *testing.T) {
	const origin = ground.Origin
	for want, write := range map[string]func(d *testProblem){
		"0 0.0001": func(d *testProblem) { d.bound(1, 0, 1, 0, true); d.bound(0, 1, 1000, 1, true) },
		"0.25 0":   func(d *testProblem) { d.bound(0, origin, 4, -1, false) },
		"0.4 0":    func(d *testProblem) { d.bound(0, origin, 3, -1, false); d.bound(origin, 0, 3, 2, false) },
		"1/3 0":    func(d *testProblem) { d.bound(0, origin, 3, -1, false); d.bound(origin, 0, 3, 1, false) },
		"4.999 0":  func(d *testProblem) { d.bound(origin, 0, 1, 5, true); d.goal(d.at(0), true) },
	} {
		d := newTestProblem(2, anyReal)
		write(d)
		if got, err := newEngine(&d.Problem).Solve(unlimited(), nil); err != nil || solutionText(got.Solution) != want {
			t.Errorf("got %s (%v), want %s", solutionText(got.Solution), err, want)
		}
	}
}

func TestPathsBeyond64Bits(t *testing.T) {
	d := newTestProblem(4, ground.Var{Domain: ground.Between(0, ground.PosInf)})
	for v := range ground.VarID(3) {
		d.within(v, v+1, math.MaxInt64-1, ground.PosInf)
	}
	table, _ := Windows(unlimited(), &d.Problem)
	if got := wording.Number(table.Windows[3].Min.Value); got != "27670116110564327418" {
		t.Errorf("the last point is at least %s", got)
	}
	var overflow *engine.OverflowError
	if _, err := newEngine(&d.Problem).Solve(unlimited(), nil); !errors.As(err, &overflow) {
		t.Errorf("solving gave %v", err)
	}
}

func TestCountingDoesNotDependOnTheHorizon(t *testing.T) {
	const points, horizon = 30, 1_000_000_000
	d := newTestProblem(points, ground.Var{Domain: ground.Between(1, horizon)})
	for v := range ground.VarID(points - 1) {
		d.within(v, v+1, 1, ground.PosInf)
	}
	got, err := newEngine(&d.Problem).Count(work.New(context.Background(), work.Second))
	if want := new(big.Int).Binomial(horizon, points); err != nil || got.Cmp(want) != 0 {
		t.Errorf("got %v (%v), want %v", got, err, want)
	}
}

func TestStoppedCountIsALowerBound(t *testing.T) {
	d := newTestProblem(7, ground.Var{Domain: ground.Between(0, 5)})
	for v := range ground.VarID(7) {
		d.within(v, (v+1)%7, -2, 3)
	}
	want := int64(len(groundtest.Solutions(&d.Problem)))
	for budget := int64(1); ; budget += 1 + budget/4 {
		got, err := newEngine(&d.Problem).Count(work.New(context.Background(), budget))
		if got.Int64() > want || err == nil && got.Int64() != want || err != nil && !work.Stopped(err) {
			t.Fatalf("with %d units: %v (%v) of %d", budget, got, err, want)
		}
		if err == nil {
			return
		}
	}
}

func TestCountingALongChainKeepsWithinMemory(t *testing.T) {
	const points, memory = 5000, 1 << 20
	d := newTestProblem(points, ground.Var{Domain: ground.Between(0, 3)})
	for v := range ground.VarID(points - 1) {
		d.within(v, v+1, -1, 1)
	}
	var refusal *engine.MemoryError
	got, err := New(&d.Problem, engine.Options{Memory: memory, Stats: &engine.Stats{}}).Count(work.New(t.Context(), work.Second/10))
	if !errors.As(err, &refusal) || refusal.Allowed != memory || got.Sign() <= 0 {
		t.Errorf("counted %v: %v", got, err)
	}
}

func TestOtherConstraintsAreLeftOut(t *testing.T) {
	d := newTestProblem(2, ground.Var{Domain: ground.Between(0, 9)})
	d.require(d.Binary(ground.OpNe, d.at(0), d.at(1)))
	var shape *engine.ShapeError
	if _, err := newEngine(&d.Problem).Solve(unlimited(), nil); !errors.As(err, &shape) {
		t.Errorf("solving gave %v", err)
	}
	if table, _ := Windows(unlimited(), &d.Problem); table.Exact() || table.LeftOut != 1 {
		t.Errorf("left out %d", table.LeftOut)
	}
}
