package core_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// extends reports whether the values can be carried on to all variables without making a nogood hold.
func extends(values []int64, vars int, nogoods [][]core.Literal) bool {
	holds := func(f core.Literal) bool {
		if int(f.Var()) >= len(values) {
			return false
		}
		value := values[f.Var()]
		if f.IsSet() {
			return f.Mask()>>value&1 != 0
		}
		return f.Slot == f.Var().Plus() && value <= f.Val || f.Slot == f.Var().Minus() && -value <= f.Val
	}
	if slices.ContainsFunc(nogoods, func(literals []core.Literal) bool {
		return !slices.ContainsFunc(literals, func(f core.Literal) bool { return !holds(f) })
	}) {
		return false
	}
	return len(values) == vars || slices.ContainsFunc([]int64{0, 1, 2}, func(v int64) bool { return extends(append(values, v), vars, nogoods) })
}

// solve is the plainest search, which thins its clauses out after every conflict.
func solve(s *core.Solver) (values []int64) {
	for {
		if s.Propagate() == core.Conflict {
			learned := s.Analyse(0)
			if learned == nil {
				return nil
			}
			s.Backtrack(learned.Back)
			s.Learn()
			s.Reduce()
			continue
		}
		for values = nil; s.Fixed(core.Var(len(values))); {
			if values = append(values, s.Value(core.Var(len(values)))); len(values) == s.Vars() {
				return values
			}
		}
		x := core.Var(len(values)).Plus()
		s.Decide(s.AtMost(x, s.Min(x)))
	}
}

func TestDeletingClausesKeepsTheAnswer(t *testing.T) {
	const vars = 10
	answers := map[bool]int{}
	for seed := range uint64(80) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := core.New(work.New(t.Context(), work.Unlimited), vars)
		for range vars / 2 {
			s.NewSmall([]int64{0, 1, 2})
			s.NewWide(0, 2)
		}
		nogoods := make([][]core.Literal, 70)
		for i := range nogoods {
			for _, v := range random.Perm(vars)[:3] {
				f := s.AtMost(core.Var(v+1).Plus(), random.Int64N(2))
				if f.IsSet() {
					f = f.Var().In(1 << random.IntN(3))
				}
				nogoods[i] = append(nogoods[i], []core.Literal{f, f.Not()}[random.IntN(2)])
			}
			s.Forbid(slices.Clone(nogoods[i])...)
		}
		s.Seal()
		values := solve(s)
		if answers[values != nil]++; values != nil && !extends(values, s.Vars(), nogoods) || values == nil && extends([]int64{0}, s.Vars(), nogoods) {
			t.Fatalf("seed %d: the answer %v is wrong", seed, values)
		}
	}
	if answers[true] < 10 || answers[false] < 10 {
		t.Errorf("the problems are one-sided: %v", answers)
	}
}
