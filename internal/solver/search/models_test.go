package search

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func problemOf(t testing.TB, source string) *ground.Problem {
	return &loadtest.Model(t, source).Problem
}

func queens(n int) string {
	return fmt.Sprintf(`param n = %d var q[1..n] in 1..n
		constraint alldifferent(q)
		constraint alldifferent(q[i] + i for i in 1..n)
		constraint alldifferent(q[i] - i for i in 1..n)`, n)
}

func golomb(marks int) string {
	return fmt.Sprintf(`param n = %d var m[1..n] in 0..n * n
		constraint m[1] == 0
		for i in 2..n { constraint m[i - 1] < m[i] }
		constraint alldifferent(m[j] - m[i] for i in 1..n, j in i + 1..n)
		minimize m[n]`, marks)
}

func pigeons(n int) string {
	return fmt.Sprintf(`param n = %d var sits[1..n + 1, 1..n] in bool
		for p in 1..n + 1 { constraint any(sits[p, h] for h in 1..n) }
		for h in 1..n, p in 1..n, q in p + 1..n + 1 { constraint not sits[p, h] or not sits[q, h] }`, n)
}

// answer spells the status, and the objective if there is one.
func answer(t *testing.T, p *ground.Problem, budget int64) string {
	t.Helper()
	result, err := New(p, engine.Options{}).Solve(work.New(t.Context(), budget), nil)
	if err == nil && result.Status != engine.Unsat {
		err = p.Verify(result.Solution)
	}
	switch {
	case err != nil:
		return err.Error()
	case result.Status == engine.Optimal:
		return fmt.Sprint(p.Objective.Eval(result.Solution.Ints))
	}
	return string(result.Status)
}

// Stepping through these domains would take thousands of times the work allowed.
func TestWorkDoesNotGrowWithTheDomains(t *testing.T) {
	for constraints, want := range map[string]string{
		"x < y and y < x":                                          "unsat",
		"x < y and (y < x or z < 0)":                               "unsat",
		"x < y and y < z and (y < x or z < x)":                     "unsat",
		"x < y and (y < x or z == 7)":                              "sat",
		"(x < y or x < z) and y < x and z <= x":                    "unsat",
		"x + z < y and y < x":                                      "unsat",
		"2 * x <= 3 * y and 3 * y < 2 * x":                         "unsat",
		"x == 2 * y and x == 2 * z + 1":                            "unsat",
		"x + y < z and z < x + y":                                  "unsat",
		"max(x, y) == z and x < z and y < z":                       "unsat",
		"abs(x - y) < x - y":                                       "unsat",
		"[x, y][z] < min(x, y)":                                    "unsat",
		"x * y == z and z < x and y > 0":                           "unsat",
		"x % 2 == 0 and x % 4 == 1":                                "unsat",
		"x != y and x <= y and y <= x":                             "unsat",
		"alldifferent(x, y, z) and x + y == z":                     "sat",
		"x * x == 999950884 and y / 7 == x":                        "sat",
		"x * y == 1022117 and x > 1 and y > 1":                     "sat",
		"1000000 * x <= 999999 * y and y <= x and x > 0":           "unsat",
		"x + y <= z maximize x + 2 * y":                            "2000000000",
		"(x + 5 <= y or y + 9 <= x) and z >= x maximize x + y - z": "1000000000",
		"x * y <= 1000 and x > 2 maximize y":                       "333",
	} {
		p := problemOf(t, "var x, y, z in 0..1_000_000_000 constraint "+constraints)
		if got := answer(t, p, 100*work.Millisecond); got != want {
			t.Errorf("%s: got %s, want %s", constraints, got, want)
		}
	}
}

func TestStructureInPlainConstraintsIsFound(t *testing.T) {
	for name, source := range map[string]string{
		"a clique": `var x[1..30] in 1..29 for i in 1..30, j in 1..i - 1 { constraint x[i] != x[j] } minimize x[1] + 2 * x[2]`,
		"a machine": `var s[1..25] in 0..300
			for i in 1..25, j in 1..i - 1 { constraint s[i] + i <= s[j] or s[j] + j <= s[i] }
			for i in 1..25 { constraint s[i] + i <= 324 }`,
		"interchangeable values": `var x[1..12], y[0..4] in 1..14
			constraint alldifferent(x)
			for i in 0..4 { constraint y[i] != y[(i + 1) % 5] for j in 1..12 { constraint y[i] != x[j] } }`,
	} {
		if got := answer(t, problemOf(t, source), 10*work.Millisecond); got != "unsat" {
			t.Errorf("%s: got %s, want unsat", name, got)
		}
	}
}

func TestKnownAnswers(t *testing.T) {
	for source, want := range map[string]string{golomb(7): "25", pigeons(6): "unsat", queens(70): "sat"} {
		if got := answer(t, problemOf(t, source), work.Unlimited); got != want {
			t.Errorf("%s: got %s, want %s", source, got, want)
		}
	}
}

func TestKnownCounts(t *testing.T) {
	for source, want := range map[string]string{
		queens(9):  "352",
		pigeons(6): "0",
		"var x[1..13] in 1..13 constraint alldifferent(x)":                            "6227020800",
		"var x[1..80] in bool constraint sum(x) == 40":                                "107507208733336176461620",
		"var x[0..99] in 1..3 for i in 0..99 { constraint x[i] != x[(i + 1) % 100] }": "1267650600228229401496703205378",
		"var x in 0..1_000_000_000_000 var b in bool constraint b implies x > 10":     "1999999999991",
	} {
		for _, workers := range []int{1, 2} {
			n, err := New(problemOf(t, source), engine.Options{Workers: workers}).Count(work.New(t.Context(), 2*work.Second))
			if err != nil || n.String() != want {
				t.Errorf("%s with %d workers: got %v, %v; want %s", source, workers, n, err, want)
			}
		}
	}
}

func TestSecondCoreChangesNothing(t *testing.T) {
	quicken(t, 5000)
	// The least energy of a sequence of 13 is that of Barker's code, 6.
	p := problemOf(t, `var s[1..13] in {-1, 1}
		def c(k) = sum(s[i] * s[i + k] for i in 1..13 - k)
		minimize sum(c(k) * c(k) for k in 1..12)`)
	run := func(workers int) (history []string) {
		var stats engine.Stats
		m := unlimited(t)
		result, err := New(p, engine.Options{Workers: workers, Stats: &stats}).Solve(m, func(s ground.Solution) {
			history = append(history, fmt.Sprint(s.Ints))
		})
		if err != nil || result.Status != engine.Optimal || p.Objective.Eval(result.Solution.Ints) != 6 {
			t.Errorf("got %v, %v; want the optimum 6", result, err)
		}
		return append(history, fmt.Sprint(stats, m.Used()))
	}
	if one, two := run(1), run(2); !slices.Equal(one, two) {
		t.Errorf("one core gives %v, and two give %v", one, two)
	}
}

func TestStoppingKeepsWhatIsKnown(t *testing.T) {
	p := problemOf(t, golomb(12))
	result, err := New(p, engine.Options{}).Solve(work.New(t.Context(), 20*work.Millisecond), nil)
	if !errors.Is(err, work.ErrExhausted) || result.Status != engine.Sat || p.Verify(result.Solution) != nil {
		t.Errorf("Solve gives %v, %v; want an unproved solution", result, err)
	}
	n, err := New(problemOf(t, queens(12)), engine.Options{}).Count(work.New(t.Context(), 10*work.Millisecond))
	if !errors.Is(err, work.ErrExhausted) || n.Sign() <= 0 || n.Int64() >= 14200 {
		t.Errorf("Count gives %v, %v; want a lower bound", n, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err = New(problemOf(t, pigeons(12)), engine.Options{}).Solve(work.New(ctx, work.Unlimited), nil)
	if !errors.Is(err, context.Canceled) || result.Status != engine.Unknown {
		t.Errorf("Solve gives %v, %v; want unknown", result, err)
	}
}

func TestPropagateNarrowsDomains(t *testing.T) {
	p := problemOf(t, "var a, b in {1, 3} var c in 1..4 var d in 0..1000000 constraint alldifferent(a, b, c) constraint d <= 10 * c")
	if domains, err := Propagate(unlimited(t), p); err != nil || fmt.Sprint(domains) != "[{1, 3} {1, 3} {2, 4} 0..40]" {
		t.Errorf("got %v, %v", domains, err)
	}
}

func TestInfiniteDomainsAreRefused(t *testing.T) {
	_, err := New(problemOf(t, "var x, y in int constraint x < y"), engine.Options{}).Solve(unlimited(t), nil)
	if shape := new(engine.ShapeError); !errors.As(err, &shape) {
		t.Errorf("got %v, want a ShapeError", err)
	}
}
