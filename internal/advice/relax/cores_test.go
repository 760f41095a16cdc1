package relax

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// The plan settles small problems before the cores get a turn, so here they run alone.
func TestCoresAloneFindTheFewestEntries(t *testing.T) {
	for seed := range uint64(150) {
		p := groundtest.Random(seed, groundtest.Shape{Vars: 4, Constraints: 10, Arity: 2})
		q := Question{Problem: p, Units: &ground.Units{}, MayGiveUp: func(int32) bool { return true }}
		for i, c := range p.Constraints {
			p.Constraints[i].Instance, q.Instances = int32(i), append(q.Instances, ground.Instance{})
			if len(c.Expr.Args) == 2 && !c.Expr.Args[0].Bool {
				q.Units.Note(c.Expr, 0)
			}
		}
		m := work.New(t.Context(), work.Unlimited)
		grid, _ := query.NewGrid(p.Vars, nil, nil)
		soft, err := soften(m, q, grid)
		assignments := groundtest.Solutions(&ground.Problem{Vars: p.Vars})
		if err != nil || len(assignments) == 0 {
			continue
		}
		s := &search{Question: q, soft: soft, bounds: []*big.Rat{new(big.Rat), new(big.Rat)}}
		if err := s.byCores(m); err != nil {
			t.Fatal(err)
		}
		fewest := len(p.Constraints)
		for _, values := range assignments {
			broken := slices.DeleteFunc(slices.Clone(p.Constraints), func(c ground.Constraint) bool { return c.Expr.Holds(values) })
			fewest = min(fewest, len(broken))
			if soft.amountRank >= 0 && soft.Ranked()[1].At(ground.Solution{Ints: values}).Cmp(s.bounds[1]) < 0 {
				t.Fatalf("seed %d: %v misses by less than the bound %v", seed, values, s.bounds[1])
			}
		}
		for budget := int64(0); seed%10 == 0 && budget < m.Used(); budget += 100 + budget/2 {
			stopped := &search{Question: q, soft: soft, bounds: []*big.Rat{new(big.Rat), new(big.Rat)}}
			err := stopped.byCores(work.New(t.Context(), budget))
			if err != nil && !work.Stopped(err) || stopped.bounds[0].Cmp(s.bounds[0]) > 0 || stopped.bounds[1].Cmp(s.bounds[1]) > 0 {
				t.Fatalf("seed %d, within %d: the bounds are %v, and in the end %v; %v", seed, budget, stopped.bounds, s.bounds, err)
			}
		}
		if len(s.answer.Misses) != fewest || s.bounds[0].Cmp(big.NewRat(int64(fewest), 1)) != 0 {
			t.Fatalf("seed %d: %v, want %d\n%s", seed, s.answer.Standing, fewest, groundtest.Describe(p))
		}
	}
}

func TestCyclesBoundTheMiss(t *testing.T) {
	proved := 0
	for seed := range uint64(200) {
		random, source := rand.New(rand.NewPCG(seed, 0)), "var t[1..4] in 0..5\n"
		for range 4 {
			form := []string{"t[%d] - t[%d] >= %d", "t[%d] - t[%d] >= %d", "t[%d] > t[%d] + %d", "t[%d] - t[%d] in %d..9", "3 * (t[%d] - t[%d]) >= %d"}[random.IntN(5)]
			source += fmt.Sprintf("constraint "+form+"\n", 1+random.IntN(4), 1+random.IntN(4), random.IntN(6)-2)
		}
		model, units, _ := loadtest.Result(t, source).WithUnits(t.Context())
		q := Question{Problem: &model.Problem, Instances: model.Instances, Units: units, MayGiveUp: func(int32) bool { return true }}
		m := work.New(t.Context(), work.Unlimited)
		grid, _ := query.NewGrid(model.Vars, nil, nil)
		soft, _ := soften(m, q, grid)
		s := &search{Question: q, soft: soft, bounds: []*big.Rat{new(big.Rat), new(big.Rat)}}
		if err := s.byCores(m); err != nil {
			t.Fatal(err)
		}
		if soft.amountRank < 0 {
			continue
		}
		byAmount := soft.WithObjectives(soft.Tiebreaks[0])
		least := big.NewRat(groundtest.Optimum(byAmount, groundtest.Solutions(byAmount)), 1)
		if s.bounds[1].Cmp(least) > 0 {
			t.Fatalf("the bound is %v, and the least miss %v\n%s", s.bounds[1], least, source)
		}
		if least.Sign() > 0 && s.provedRanks() == 2 {
			proved++
		}
	}
	if proved < 50 {
		t.Errorf("only %d were proved", proved)
	}
}
