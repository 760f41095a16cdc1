package plan

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func unlimited() *work.Meter { return work.New(context.Background(), work.Unlimited) }

func listAll(p *ground.Problem, options Options) ([][]int64, error) {
	var listed [][]int64
	err := New(p, options).Enumerate(unlimited(), func(s ground.Solution) bool {
		listed = append(listed, slices.Clone(s.Ints))
		return true
	})
	slices.SortFunc(listed, slices.Compare)
	return listed, err
}

func disagreement(p *ground.Problem, options Options, want [][]int64) error {
	listed, listErr := listAll(p, options)
	count, countErr := New(p, options).Count(unlimited())
	result, solveErr := New(p, options).Solve(unlimited(), nil)
	switch err := errors.Join(listErr, countErr, solveErr); {
	case err != nil:
		return err
	case !slices.EqualFunc(listed, want, slices.Equal):
		return fmt.Errorf("listed %v, want %v", listed, want)
	case count.Cmp(big.NewInt(int64(len(want)))) != 0:
		return fmt.Errorf("counted %v, want %d", count, len(want))
	case len(want) == 0 && result.Status == engine.Unsat:
	case len(want) > 0 && p.Objective == nil && result.Status == engine.Sat:
	case len(want) > 0 && result.Status == engine.Optimal && p.Objective.Eval(result.Solution.Ints) == groundtest.Optimum(p, want):
	default:
		return fmt.Errorf("solved as %v at %v", result.Status, result.Solution.Ints)
	}
	return nil
}

func TestPlansAgreeWithBruteForce(t *testing.T) {
	shapes := []groundtest.Shape{{Vars: 6, Constraints: 4, Arity: 2}, {Vars: 5, Constraints: 9, Arity: 2}, {Vars: 6, Constraints: 6, Arity: 4}}
	for seed := range uint64(600) {
		p := groundtest.Random(seed, shapes[seed%3])
		want := groundtest.Solutions(p)
		forced := Options{Method: engine.Methods[seed/3%uint64(len(engine.Methods))]}
		// With one byte no table fits and no solutionIterator remembers, so auto must fall back and find solutions again.
		for _, options := range []Options{{}, {Memory: 1}, forced}[:min(3, 1+2000/(len(want)+1))] {
			var shape *engine.ShapeError
			err := disagreement(p, options, want)
			if err != nil && (!errors.As(err, &shape) || options.Method != engine.Tree && options.Method != engine.Temporal) {
				t.Fatalf("seed %d, %+v: %v\n%s", seed, options, err, groundtest.Describe(p))
			}
		}
	}
}

func problemOf(t *testing.T, source string) *ground.Problem {
	return &loadtest.Model(t, source).Problem
}

const pigeons = `
	var p[1..40] in 1..39
	for i in 1..40, j in 1..40 where i < j { constraint (p[i] - p[j]) * (p[i] + p[j]) * p[1] != 0 }
`

func TestEasyPartSettlesHardOne(t *testing.T) {
	p := problemOf(t, pigeons+"var a, b in 0..3 constraint a * b == 5")
	if result, err := New(p, Options{}).Solve(work.New(t.Context(), work.Second), nil); result.Status != engine.Unsat {
		t.Errorf("got %v, %v", result.Status, err)
	}
}

func TestStoppedPlanClaimsNothing(t *testing.T) {
	p := problemOf(t, pigeons+"var a, b in 0..3 constraint a * b == 6")
	budget := func() *work.Meter { return work.New(t.Context(), 20*work.Millisecond) }
	if result, err := New(p, Options{}).Solve(budget(), nil); result.Status != engine.Unknown || !work.Stopped(err) {
		t.Errorf("solved as %v, %v", result.Status, err)
	}
	if count, err := New(p, Options{}).Count(budget()); count.Sign() != 0 || !work.Stopped(err) {
		t.Errorf("counted %v, %v", count, err)
	}
}

func TestManyPartsAreListedOnceEach(t *testing.T) {
	// All but three pairs have one solution, and most are too far down the odometer to be kept open.
	p := problemOf(t, `
		var a[1..100], b[1..100] in 1..3
		for i in 1..100 { constraint a[i] * b[i] == if i % 33 == 1 and i < 100 then 6 else 4 }`)
	listed, err := listAll(p, Options{})
	if distinct := slices.CompactFunc(slices.Clone(listed), slices.Equal); err != nil || len(listed) != 8 || len(distinct) != 8 {
		t.Errorf("listed %d, of which %d distinct: %v", len(listed), len(distinct), err)
	}
}

func TestAnswersRepeat(t *testing.T) {
	p := problemOf(t, `
		var q[1..3, 1..9] in 1..9
		for b in 1..3 {
			constraint alldifferent(q[b]) and alldifferent(q[b, i] + i for i in 1..9) and alldifferent(q[b, i] - i for i in 1..9)
		}
		maximize sum(q[b, i] * i for b in 1..3, i in 1..9)`)
	trail := func() (solutions [][]int64) {
		result, err := New(p, Options{}).Solve(unlimited(), func(s ground.Solution) { solutions = append(solutions, slices.Clone(s.Ints)) })
		if err != nil || result.Status != engine.Optimal || !slices.Equal(result.Solution.Ints, solutions[len(solutions)-1]) {
			t.Fatalf("got %v, %v", result, err)
		}
		return solutions
	}
	if diff := cmp.Diff(trail(), trail()); diff != "" {
		t.Error(diff)
	}
}

func TestSimplifyingUncoversATree(t *testing.T) {
	const ring = "var x[1..4] in 1..3 for i in 1..4 { constraint x[i] != x[i % 4 + 1] }\n"
	for source, want := range map[string]int64{
		ring + "constraint x[1] == 2":                                                     6,
		"var a, b in 1..3 constraint a != b constraint a + b != 4":                        4,
		"var a, b, c in {1, 2, 4, 8} constraint a < b constraint b < c constraint a != c": 4,
	} {
		if count, err := New(problemOf(t, source), Options{Method: engine.Tree}).Count(unlimited()); err != nil || count.Int64() != want {
			t.Errorf("%s: counted %v, %v; want %d", source, count, err, want)
		}
	}
	var refusal *Refusal
	if _, err := New(problemOf(t, ring), Options{Method: engine.Tree}).Count(unlimited()); !errors.As(err, &refusal) {
		t.Errorf("a ring: %v", err)
	}
}

func TestUnboundedParts(t *testing.T) {
	const impossible = " var a, b in 0..3 constraint a * b == 5"
	for source, want := range map[string]engine.Status{
		"var x in int minimize x":              engine.Unbounded,
		"var x in int minimize x" + impossible: engine.Unsat,
	} {
		if result, err := New(problemOf(t, source), Options{}).Solve(unlimited(), nil); err != nil || result.Status != want {
			t.Errorf("%s: %v, %v", source, result.Status, err)
		}
	}
	if count, err := New(problemOf(t, "var x in int"+impossible), Options{}).Count(unlimited()); err != nil || count.Sign() != 0 {
		t.Errorf("infinitely many times none: %v, %v", count, err)
	}
	bounded := problemOf(t, "var x, y in int constraint 0 <= x < y <= 4")
	if count, err := New(bounded, Options{Method: engine.Search}).Count(unlimited()); err != nil || count.Int64() != 10 {
		t.Errorf("points that their constraints bound: %v, %v", count, err)
	}
	open := problemOf(t, "var x, y in real constraint x > 1 constraint y >= 2 minimize x + y + 4")
	if result, err := New(open, Options{}).Solve(unlimited(), nil); err != nil || result.Status != engine.Sat || result.Unattained.Cmp(big.NewRat(7, 1)) != 0 {
		t.Errorf("an open bound: %+v, %v", result, err)
	}
}

func TestChoicesInAHugeDomainAreReadOffTheirForm(t *testing.T) {
	for condition, want := range map[string]int64{
		"x == 5 or x == 999_999_999":                   2,
		"x < 3 or x > 7 and x != 9 and x <= 11":        6,
		"not (x == 0 or x in 2..999_999_998 or x < 0)": 3,
		"x == -1 or x > 5 and x < 5":                   0,
	} {
		p := problemOf(t, "var x in 0..1_000_000_000 constraint "+condition)
		count, err := New(p, Options{Method: engine.Tree}).Count(work.New(t.Context(), work.Millisecond))
		if err != nil || count.Int64() != want {
			t.Errorf("%s: counted %v, %v; want %d", condition, count, err, want)
		}
	}
}

func TestManyHardPartsKeepToABudget(t *testing.T) {
	p := &Plan{split: &split{parts: make([]*part, 100*batchSize)}}
	m := work.New(context.Background(), slice)
	err := p.eachPart(m, func(m *work.Meter, _ int, _ int64) error {
		for m.Spend(work.Millisecond) {
		}
		return m.Err()
	}, func() {})
	if most := 2 * batchSize * slice; !errors.Is(err, work.ErrExhausted) || m.Used() > most {
		t.Errorf("stopped with %v after %d units, want the budget's end within %d", err, m.Used(), most)
	}
}
