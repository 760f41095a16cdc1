package load_test

import (
	"flag"
	"math/big"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
)

var seeds = flag.Uint64("seeds", 900, "how many random models each property test tries")

func sameSolutions(a, b [][]int64) bool {
	slices.SortFunc(a, slices.Compare)
	slices.SortFunc(b, slices.Compare)
	return slices.EqualFunc(a, b, slices.Equal)
}

func TestRandomModelsMeanWhatTheySay(t *testing.T) {
	var satisfiable uint64
	for seed := range *seeds {
		sample := loadtest.Random(seed)
		model := loadtest.Model(t, sample.Source)
		got, want := groundtest.Solutions(&model.Problem), sample.Solutions()
		if !sameSolutions(got, want) {
			t.Fatalf("seed %d: got the solutions\n%v\nwant\n%v\nof\n%s", seed, got, want, sample.Source)
		}
		for _, solution := range want {
			got, want := model.ObjectiveValues(ground.Solution{Ints: solution}), sample.Objectives(solution)
			if !slices.EqualFunc(got, want, func(r *big.Rat, n int64) bool { return r.Cmp(big.NewRat(n, 1)) == 0 }) {
				t.Fatalf("seed %d: the objectives at %v are %v, want %v, in\n%s", seed, solution, got, want, sample.Source)
			}
		}
		satisfiable += uint64(min(len(want), 1))
	}
	if satisfiable < *seeds/3 {
		t.Errorf("only %d of %d models have a solution, so the test is weak", satisfiable, *seeds)
	}
}
