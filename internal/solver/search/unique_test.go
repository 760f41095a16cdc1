package search_test

import (
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// The decompositions alone take exponential work on these.
func TestDistinctItemsAreCounted(t *testing.T) {
	for source, want := range map[string]engine.Status{
		"var slot[1..21] in 1..5\nvar room[1..21] in 1..4\nconstraint unique((slot[t], room[t]) for t in 1..21)": engine.Unsat,
		"var x[i in 1..30] in (i <= 21)..20\nconstraint alldifferent(v for v in x where v != 0)":                 engine.Unsat,
		"var x[1..60] in 1..60\nconstraint count_distinct(x) == 20":                                              engine.Sat,
	} {
		p := &loadtest.Model(t, source).Problem
		result, err := plan.New(p, plan.Options{Method: engine.Search}).Solve(work.New(t.Context(), 300*work.Millisecond), nil)
		if err != nil || result.Status != want {
			t.Errorf("got %v, %v, want %v, of\n%s", result.Status, err, want, source)
		}
	}
}
