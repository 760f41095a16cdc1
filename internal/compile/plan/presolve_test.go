package plan

import (
	"math/big"
	"testing"

	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func TestHardPartsArePresolved(t *testing.T) {
	for _, c := range []struct {
		source  string
		optimum int64
	}{
		{"var x[1..14] in 1..200 constraint alldifferent(x) minimize sum(x)", 105},
		{"var x[1..14] in 1..200 var total in 0..9000 constraint alldifferent(x) constraint total == sum(x) maximize total + 3", 2712},
		{"var who[1..30] in 1..7 minimize sum(pow(count(who[s] == e for s in 1..30), 2) for e in 1..7)", 130},
		{`var x[1..30, 1..5] in 0..1 var cost in 0..100000 minimize cost + 7
			constraint cost >= sum((r + i) * (x[r, i] == x[r, i % 5 + 1]) for r in 1..30, i in 1..5)`, 502},
	} {
		p, want := problemOf(t, c.source), big.NewRat(c.optimum, 1)
		options := Options{Bounded: func(_ int, bound *big.Rat) {
			if tighter(p.Objective, bound, want) {
				t.Errorf("the bound %v passes the optimum of %s", bound, c.source)
			}
		}}
		result, err := New(p, options).Solve(work.New(t.Context(), work.Second/2), nil)
		if result.Status != engine.Optimal || p.ObjectiveAt(result.Solution).Cmp(want) != 0 || result.Bound.Cmp(want) != 0 {
			t.Errorf("got %v, %v for %s", result, err, c.source)
		}
	}
}
