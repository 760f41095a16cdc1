package relax

import (
	"math/big"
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
		if len(s.answer.Misses) != fewest || s.bounds[0].Cmp(big.NewRat(int64(fewest), 1)) != 0 {
			t.Fatalf("seed %d: %v, want %d\n%s", seed, s.answer.Standing, fewest, groundtest.Describe(p))
		}
	}
}

func TestCyclesBoundTheMiss(t *testing.T) {
	// The steps need 4 + 5 + 6 and may take 9, and the second cycle is 2 over.
	model, units, _ := loadtest.Result(t, `
		var t[1..4], a, b in 0..inf
		for i in 1..3 { constraint t[i + 1] >= t[i] + 3 + i }
		constraint t[4] < 10
		constraint distance(a, b) in 7..8
		constraint b <= 5`).WithUnits(t.Context())
	q := Question{Problem: &model.Problem, Instances: model.Instances, Units: units, MayGiveUp: func(int32) bool { return true }}
	m := work.New(t.Context(), work.Unlimited)
	grid, _ := query.NewGrid(model.Vars, model.Constraints, nil)
	soft, _ := soften(m, q, grid)
	s := &search{Question: q, soft: soft, bounds: make([]*big.Rat, 2)}
	if err := s.byCores(m); err != nil || s.provedRanks() != 2 || s.answer.String() != "2 constraints given up, missing by 8 in all" {
		t.Errorf("got %v, %v", s.answer.Standing, err)
	}
}
