package narrow_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/structural/narrow"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Random problems are too small to be split, so these are just wide enough.
func TestGlobalsSplitIntoTheSameSolutions(t *testing.T) {
	for _, global := range []string{
		"circuit(x)",
		"subcircuit(x)",
		"regular(x, {(1, _, 1), (1, 2, 2), (2, 3, 3), (3, _, 3)}, 1, {3})",
		"unique((x[i], x[i + 1]) for i in 1..5 where x[i] != 1)",
		"count_distinct(x) == 2",
		"no_overlap((2 * x[i], x[i + 3] - 2) for i in 1..3)",
		"cumulative((x[i], 2, x[i + 3]) for i in 1..3) <= 4",
		"[x[1], x[2], x[3]] < [x[4], x[5], x[6]]",
	} {
		for _, form := range []string{"%s", "not (%s)"} {
			source := "var x[i in 1..6] in {j for j in 1..6 where j != 7 - i}\nconstraint " + fmt.Sprintf(form, global)
			p := &loadtest.Model(t, source).Problem
			split, err := narrow.Problem(work.New(t.Context(), work.Unlimited), p, &relation.Ledger{})
			if err != nil {
				t.Fatal(err)
			}
			if split == p || split.Constraints[0].Expr == p.Constraints[0].Expr {
				t.Errorf("it is left whole:\n%s", source)
			}
			got, want := groundtest.Solutions(split), groundtest.Solutions(p)
			if len(want) == 0 || !slices.EqualFunc(got, want, func(a, b []int64) bool { return slices.Equal(a[:len(b)], b) }) {
				t.Errorf("%d solutions, want %d, of\n%s", len(got), len(want), source)
			}
		}
	}
}
