package pipeline

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func unlimited() *work.Meter { return work.New(context.Background(), work.Unlimited) }

func modelOf(t testing.TB, source string) *Model {
	t.Helper()
	model, err := Accept(loadtest.Result(t, source))
	if err != nil {
		t.Fatal(err, "\n", source)
	}
	return model
}

// byEachMethod returns auto and one forced method, which is another for each seed.
func byEachMethod(seed uint64) []Options {
	var forced Options
	forced.Method = engine.Methods[1+seed%uint64(len(engine.Methods)-1)]
	return []Options{{}, forced}
}

func refused(err error, options Options) bool {
	_, is := errors.AsType[*engine.ShapeError](err)
	return is && (options.Method == engine.Tree || options.Method == engine.Temporal)
}

// A rule is a condition on x[1..3] in 0..3, with its miss in tenths worked out by hand.
type rule struct {
	text string
	miss func(x []int64) int64
}

func randomRule(random *rand.Rand) rule {
	a, b, n := random.IntN(3), random.IntN(3), random.Int64N(9)-2
	text := func(format string) string {
		return strings.NewReplacer("A", fmt.Sprintf("x[%d]", a+1), "B", fmt.Sprintf("x[%d]", b+1), "N", fmt.Sprint(n)).Replace(format)
	}
	unless := func(holds bool) int64 { return 10 - 10*ground.Truth(holds).Val }
	abs := func(n int64) int64 { return max(n, -n) }
	rules := []rule{
		{text("A + B >= N"), func(x []int64) int64 { return 10 * max(0, n-x[a]-x[b]) }},
		{text("A + 1 < B"), func(x []int64) int64 { return 10 * max(0, x[a]+2-x[b]) }},
		{text("not (A * B > N)"), func(x []int64) int64 { return 10 * max(0, x[a]*x[b]-n) }},
		{text("2 * A == B + N"), func(x []int64) int64 { return 10 * abs(2*x[a]-x[b]-n) }},
		{text("1.5 * A <= B - 0.4"), func(x []int64) int64 { return max(0, 15*x[a]-10*x[b]+4) }},
		{text("A - B in N..N + 1"), func(x []int64) int64 { return 10 * max(0, n-x[a]+x[b], x[a]-x[b]-n-1) }},
		{text("A not in -1..2"), func(x []int64) int64 { return 10 * min(x[a]+2, 3-x[a]) }},
		{text("A in B + 1..B + 2"), func(x []int64) int64 { return 10 * max(0, x[b]+1-x[a], x[a]-x[b]-2) }},
		{text("A != B"), func(x []int64) int64 { return unless(x[a] != x[b]) }},
		{text("A > 2 or B < N"), func(x []int64) int64 { return unless(x[a] > 2 || x[b] < n) }},
		{text("Grade[A + 1] == gold"), func(x []int64) int64 { return unless(x[a] == 3) }},
		{text("count(A == i for i in 1..0) >= N"), func([]int64) int64 { return 10 * max(0, n) }},
	}
	return rules[random.IntN(len(rules))]
}

func assignments(yield func([]int64) bool) {
	for i := range int64(64) {
		yield([]int64{i / 16, i / 4 % 4, i % 4})
	}
}

func TestRelaxAndVerifyAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(250) {
		model, random := newRuleModel(t, seed), rand.New(rand.NewPCG(seed, 1))
		rules, source := model.rules, model.source
		score := func(x []int64) []int64 { return score(rules, x) }
		allowed := RelaxOptions{ByAmount: seed%2 == 0, Keep: []string{"r0"}[:seed/2%2]}
		var want []int64
		for x := range assignments {
			next := score(x)
			if allowed.ByAmount {
				slices.Reverse(next)
			}
			if (len(allowed.Keep) == 0 || rules[0].miss(x) == 0) && (want == nil || slices.Compare(next, want) < 0) {
				want = next
			}
		}
		if allowed.ByAmount {
			slices.Reverse(want)
		}
		for _, options := range byEachMethod(seed) {
			r, err := model.Relax(unlimited(), options, allowed)
			switch {
			case refused(err, options), want == nil && r.Status == engine.Unsat:
			case r.Status != engine.Optimal || !slices.Equal(score(r.Solution.Ints), want) || r.Miss.Cmp(big.NewRat(want[1], 10)) != 0:
				t.Fatalf("%+v by %q: %+v, %v; want %v\n%s", allowed, options.Method, r.Answer, err, want, source)
			}
		}

		x := []int64{random.Int64N(4), random.Int64N(4), random.Int64N(4)}
		verdict, err := model.Verify(unlimited(), Options{}, []Given{{Var: 0, Int: x[0]}, {Var: 1, Int: x[1]}, {Var: 2, Int: x[2]}})
		total := new(big.Rat)
		for _, violation := range verdict.Violations {
			total.Add(total, violation.Amount)
		}
		if want := score(x); err != nil || int64(len(verdict.Violations)) != want[0] || total.Cmp(big.NewRat(want[1], 10)) != 0 || (verdict.Status == Violated) != (want[0] > 0) {
			t.Fatalf("verifying %v: %+v, %v; want %v\n%s", x, verdict, err, want, source)
		}
	}
}

func TestNearAndListsAgreeWithBruteForce(t *testing.T) {
	for seed := range uint64(250) {
		sample, random := loadtest.Random(seed), rand.New(rand.NewPCG(seed, 0))
		model, solutions := modelOf(t, sample.Source), sample.Solutions()
		if len(solutions) == 0 || len(solutions) > 40 {
			continue
		}
		given, over := []Given{}, make([]bool, len(model.Vars))
		for v := range ground.VarID(len(model.Vars)) {
			given, over[v] = append(given, Given{Var: v, Int: model.Vars[v].Domain.Random(random)}), random.IntN(3) > 0
		}
		beaten := func(solution []int64) (by int64) {
			for _, other := range solutions {
				by += ground.Truth(sample.Better(other, solution)).Val
			}
			return by
		}
		score := func(solution []int64) []int64 {
			changed := slices.DeleteFunc(slices.Clone(given), func(g Given) bool { return !over[g.Var] || g.Int == solution[g.Var] })
			return []int64{int64(len(changed)), beaten(solution)}
		}
		labelling := func(solution []int64) (key string) {
			for v, value := range solution {
				if over[v] {
					key += fmt.Sprint(value, " ")
				}
			}
			return key
		}
		nearest := score(slices.MinFunc(solutions, func(a, b []int64) int { return slices.Compare(score(a), score(b)) }))
		var best []string
		for _, solution := range solutions {
			if beaten(solution) == 0 {
				best = append(best, labelling(solution))
			}
		}
		slices.Sort(best)
		for _, options := range byEachMethod(seed) {
			options.Over, options.AtBest = over, true
			var listed []string
			_, listErr := model.List(unlimited(), options, true, func(s ground.Solution) bool { listed = append(listed, labelling(s.Ints)); return true })
			options.Near = given
			run, err := model.Solve(unlimited(), options)
			slices.Sort(listed)
			switch err = errors.Join(err, listErr); {
			case refused(err, options):
			case err != nil || !slices.Equal(listed, slices.Compact(slices.Clone(best))):
				t.Fatalf("seed %d by %q: listed %q, want %q, %v\n%s", seed, options.Method, listed, best, err, sample.Source)
			case run.Status != engine.Optimal || !slices.Equal(score(run.Solution.Ints), nearest) || int64(len(run.Changed)) != nearest[0]:
				t.Fatalf("seed %d by %q: near %v is %+v, want %v\n%s", seed, options.Method, given, run, nearest, sample.Source)
			}
		}
	}
}

func TestRelaxOnUnboundedAndRealVariables(t *testing.T) {
	for source, want := range map[string]string{
		"var a, b in 0..inf constraint a + 7 <= b constraint b <= 4":                                  "optimal: 1 constraint given up, missing by 3 in all",
		"var a, b in real constraint 3 * a >= 1 constraint a + 2.5 <= b constraint b in 0..2":         "optimal: 1 constraint given up, missing by 5/6 in all",
		"var x[1..2] in 4..9 var total in int constraint total == x[1] * x[2] constraint total <= 10": "optimal: 1 constraint given up, missing by 6 in all",
		"var a, b in real constraint a < b constraint b < a + 1":                                      "optimal: nothing need be given up",
		"var a, b in real constraint a < b constraint b <= a":                                         "sat: 1 constraint given up, missing by 0 in all; not proved",
	} {
		r, err := modelOf(t, source).Relax(unlimited(), Options{}, RelaxOptions{})
		if got := fmt.Sprintf("%s: %s", r.Status, r.Summary()); err != nil || !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, %v", source, got, err)
		}
	}
}

const packing = `
	var take[1..40] in bool
	for k in 1..4 { constraint sum((i * i * k % 37 + 20) * take[i] for i in 1..40) <= 500 }
	maximize 7 + sum((i * 7 % 23 + 30) * take[i] for i in 1..40)`

func TestBoundsCloseInAndTheGapStopsThem(t *testing.T) {
	model := modelOf(t, packing)
	var standings []Standing
	best, err := model.Solve(unlimited(), Options{Progress: func(s Standing) { standings = append(standings, s) }})
	if err != nil || best.Standing.Gap().Sign() != 0 {
		t.Fatal(best.Standing, err)
	}
	for _, s := range standings {
		if s.Bound.Cmp(best.Standing.Objective) < 0 {
			t.Errorf("the bound %v is below the optimum %v", s.Bound, best.Standing.Objective)
		}
	}
	var answers [2]string
	for i := range answers {
		options := Options{Gap: Gap{big.NewRat(1, 2), true}}
		options.Workers = 1 + i
		run, err := model.Solve(unlimited(), options)
		if !run.WithinGap || run.Stop != nil || err != nil || run.Standing.RelativeGap().Cmp(options.Gap.Size) > 0 {
			t.Errorf("stopped at %v, %v", run.Standing, err)
		}
		answers[i] = fmt.Sprint(run.Standing, run.Solution)
	}
	if answers[0] != answers[1] {
		t.Errorf("one worker and two differ: %q", answers)
	}
}

func TestSeedsGiveOtherAnswersThatAreAsGood(t *testing.T) {
	model := modelOf(t, "var x[1..8] in 1..4 for i in 1..7 { constraint x[i] != x[i + 1] } minimize x[1] * x[2]")
	answers := map[string]bool{}
	for seed := range uint64(5) {
		var options Options
		options.Seed = seed
		run, err := model.Solve(unlimited(), options)
		if err != nil || run.Standing.String() != "objective 2" {
			t.Fatal(run.Standing, err)
		}
		answers[fmt.Sprint(run.Solution)] = true
	}
	if len(answers) < 4 {
		t.Errorf("five seeds gave %v", answers)
	}
}
