package load_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func TestRandomModelsAreSolved(t *testing.T) {
	for seed := range *seeds / 3 {
		sample := loadtest.Random(seed)
		model, want := loadtest.Model(t, sample.Source), sample.Solutions()
		for _, method := range []engine.Method{engine.Auto, engine.Search} {
			meter, options := work.New(t.Context(), work.Unlimited), plan.Options{Method: method}
			var got [][]int64
			err := plan.New(&model.Problem, options).Enumerate(meter, func(s ground.Solution) bool {
				got = append(got, slices.Clone(s.Ints))
				return true
			})
			if err != nil || !sameSolutions(got, want) {
				t.Fatalf("seed %d by %s: got %v, %v\nwant %v\nof\n%s", seed, method, got, err, want, sample.Source)
			}
			count, err := plan.New(&model.Problem, options).Count(meter)
			if err != nil || count.Cmp(big.NewInt(int64(len(want)))) != 0 {
				t.Fatalf("seed %d by %s: counted %v, %v, want %d, of\n%s", seed, method, count, err, len(want), sample.Source)
			}
			result, err := plan.New(&model.Problem, options).Solve(meter, nil)
			if err != nil || !isBest(sample, want, result) {
				t.Fatalf("seed %d by %s: got %+v, %v, of\n%s", seed, method, result, err, sample.Source)
			}
		}
	}
}

func isBest(sample *loadtest.Sample, solutions [][]int64, result engine.Result) bool {
	if len(solutions) == 0 {
		return result.Status == engine.Unsat
	}
	if !slices.ContainsFunc(solutions, func(s []int64) bool { return slices.Equal(s, result.Solution.Ints) }) {
		return false
	}
	if len(sample.Objectives(result.Solution.Ints)) == 0 {
		return result.Status == engine.Sat
	}
	return result.Status == engine.Optimal && !slices.ContainsFunc(solutions, func(s []int64) bool { return sample.Better(s, result.Solution.Ints) })
}
