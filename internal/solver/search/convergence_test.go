package search

import (
	"fmt"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Each constraint holds at a planted point with nothing to spare, or has another option that just misses it.
// Bounds converge slowly in such systems, and whatever cuts that short must not cut the point off.
func TestShortcutsKeepAPlantedSolution(t *testing.T) {
	solved := uint64(0)
	for seed := range 60 * *effort {
		s := newSketch(seed)
		x := s.vars(4, 0, 1_000_000_000)
		planted := []int64{s.Int64N(1e9), s.Int64N(1e9), s.Int64N(1e9), s.Int64N(1e9)}
		near := func(miss int64) *ground.Expr {
			v := s.some(3, x)
			e := []*ground.Expr{
				s.Sub(v[0], v[1]), s.Sub(v[0], v[1]), s.Sub(s.Scale(2, v[0]), s.Scale(3, v[1])), s.Sub(s.Scale(3, v[0]), s.Scale(2, v[1])),
				s.Sub(s.Sum(0, v[0], v[1]), v[2]), s.Sub(v[0], s.Extreme(ground.OpMax, v[1], v[2])), s.Binary(ground.OpMod, v[0], s.Const(4)),
			}[s.IntN(7)]
			return s.le(e, s.Const(e.Eval(planted)-miss))
		}
		for range 12 {
			if e := near(0); s.IntN(2) == 0 {
				s.require(e)
			} else {
				s.require(s.Or(near(1), e))
			}
		}
		switch result, err := New(&s.problem, engine.Options{}).Solve(work.New(t.Context(), 10*work.Millisecond), nil); {
		case err != nil:
		case result.Status != engine.Sat || s.problem.Verify(result.Solution) != nil:
			t.Fatalf("seed %d: got %v, though %v is a solution\n%s", seed, result, planted, groundtest.Describe(&s.problem))
		default:
			solved++
		}
	}
	if solved < 45**effort {
		t.Errorf("only %d were solved", solved)
	}
}

func TestLongChainsOfDistances(t *testing.T) {
	const chain = `param n = 3000 var x[0..n - 1] in 0..1_000_000_000
		def at(i) = x[i * 1237 % n]
		for i in 1..n - 1 { constraint at(i - 1) + 3 <= at(i) }
		`
	for rest, want := range map[string]string{
		"minimize at(n - 1)":                                          fmt.Sprint(3 * 2999),
		"constraint at(n - 1) - at(0) < 3 * (n - 1)":                  "unsat",
		"constraint at(n - 1) - at(0) < 3 * (n - 1) or at(9) < at(4)": "unsat",
	} {
		if got := answer(t, problemOf(t, chain+rest), 200*work.Millisecond); got != want {
			t.Errorf("%s: got %s, want %s", rest, got, want)
		}
	}
}
