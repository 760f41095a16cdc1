package pipeline

import (
	"cmp"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/cspc-lang/cspc/internal/advice/expect"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A ruleModel is random rules, with their answers by brute force.
type ruleModel struct {
	*Model
	source string
	rules  []rule
}

func newRuleModel(t *testing.T, seed uint64) *ruleModel {
	random := rand.New(rand.NewPCG(seed, 0))
	r := &ruleModel{source: "enum Grade = {tin, bronze, silver, gold}\nvar x[1..3] in 0..3\n"}
	for i := range 2 + random.IntN(5) {
		r.rules = append(r.rules, randomRule(random))
		r.source += fmt.Sprintf("constraint r%d: %s\n", i, r.rules[i].text)
	}
	r.Model = modelOf(t, r.source)
	return r
}

// score returns how many rules some values break, and their miss in tenths.
func score(rules []rule, x []int64) []int64 {
	entriesAndMiss := make([]int64, 2)
	for _, r := range rules {
		entriesAndMiss[0] += min(1, r.miss(x))
		entriesAndMiss[1] += r.miss(x)
	}
	return entriesAndMiss
}

func leastScore(rules []rule) (least []int64) {
	for x := range assignments {
		if next := score(rules, x); least == nil || slices.Compare(next, least) < 0 {
			least = next
		}
	}
	return least
}

func (r *ruleModel) relax(m *work.Meter, options Options) (stop, fault error) {
	got, err := r.Relax(m, options, RelaxOptions{})
	want := leastScore(r.rules)
	bounds := func(bound *big.Rat, value, unit int64) bool {
		return bound == nil || bound.Cmp(big.NewRat(value, unit)) <= 0
	}
	right := bounds(got.FewestEntries, want[0], 1) && bounds(got.LeastMiss, want[1], 10)
	if got.Status == engine.Optimal {
		right = right && slices.Equal(score(r.rules, got.Solution.Ints), want)
	} else {
		right = right && got.Status != engine.Unsat && got.Effort.Stop != nil
	}
	return got.Effort.Stop, cmp.Or(err, unless(right, got.Answer))
}

func (r *ruleModel) explain(m *work.Meter, _ Options) (stop, fault error) {
	got, err := r.Explain(m)
	holds := func(rules []rule) bool { return leastScore(rules)[0] == 0 }
	if got.Conflict == nil {
		return got.Stop, cmp.Or(err, unless(got.Status == engine.Sat && holds(r.rules) || got.Status == engine.Unknown && got.Stop != nil, got))
	}
	var conflict []rule
	for _, entry := range got.Conflict.Entries {
		position, _ := strconv.Atoi(r.Instances[entry].Statement.Label[1:])
		conflict = append(conflict, r.rules[position])
	}
	right := !holds(conflict) && (got.Conflict.Minimal || got.Stop != nil)
	for i := range conflict {
		right = right && (!got.Conflict.Minimal || holds(slices.Delete(slices.Clone(conflict), i, i+1)))
	}
	return got.Stop, cmp.Or(err, unless(right, got.Conflict.Entries, got.Conflict.Minimal))
}

func TestStoppedConflictsAndRelaxationsClaimNothingFalse(t *testing.T) {
	for seed := range *stopSeeds {
		r := newRuleModel(t, seed)
		sweep(t, r.source, byEachMethod(seed / 2)[seed%2], r.relax)
		sweep(t, r.source, Options{}, r.explain)
	}
}

func TestStoppedWindowsAndExpectationsClaimNothingFalse(t *testing.T) {
	const source = `
		var t[1..3] in 0..9 var a, b in 0..3
		constraint t[1] + 2 <= t[2] constraint t[2] + 3 <= t[3] constraint a + 1 <= b
		minimize t[3]
		expect solutions == 210 expect solutions > 5000 expect objective == 5 expect objective < 5 expect objective <= 7`
	model := modelOf(t, source)
	sweep(t, "windows", Options{}, func(m *work.Meter, _ Options) (stop, fault error) {
		got, err := model.Windows(m, true, []ground.VarID{0, 2})
		if work.Stopped(err) {
			return err, nil
		}
		five := big.NewRat(5, 1)
		return nil, cmp.Or(err, unless(got.Objective.Cmp(five) == 0 && got.Distance.Max.Value.Cmp(five) == 0 && got.Timetable.Windows[1].Slack().Sign() == 0, got))
	})
	met := []bool{true, false, true, false, true}
	sweep(t, "expect", Options{}, func(m *work.Meter, _ Options) (stop, fault error) {
		verdicts, err := expect.Judge(m, model.Model, 1)
		for _, v := range verdicts {
			at := slices.IndexFunc(model.Expectations, func(e ground.Expectation) bool { return e.Span == v.Span })
			fault = cmp.Or(fault, unless((v.Outcome == structure.Met) == met[at], v))
		}
		if work.Stopped(err) {
			return err, fault
		}
		return nil, cmp.Or(fault, err, unless(len(verdicts) == len(met), verdicts))
	})
}

// A stage that is stopped can still prove its own objective, here since the start meets the bound of the domains.
func TestAStoppedFirstRankProvesNothingOfTheSecond(t *testing.T) {
	model := modelOf(t, `
		var x[1..4] in 0..59
		constraint (x[1] * x[2] + x[3] * x[4]) % 7 == 0
		minimize x[1]
		minimize 1_000_000_000_000_000 * x[2]`) // too large to weigh the two as one
	var options Options
	options.Method, options.Start = engine.Cluster, plan.Hints(ground.Solution{Ints: []int64{0, 9, 0, 0}})
	run, err := model.Solve(work.New(t.Context(), 1), options)
	if err != nil || run.Stop == nil || run.Status != engine.Sat {
		t.Errorf("got %s, %v and %v", run.Status, run.Stop, err)
	}
}

func TestAStoppedRelaxationKeepsNoBoundThatHoldsOnlyOnItsGrid(t *testing.T) {
	model := modelOf(t, "var a, b in real constraint a < b constraint b <= a constraint a > 3")
	sweep(t, "relax", Options{}, func(m *work.Meter, options Options) (stop, fault error) {
		got, err := model.Relax(m, options, RelaxOptions{})
		return got.Effort.Stop, cmp.Or(err, unless(got.FewestEntries == nil && got.LeastMiss == nil, got.Standing))
	})
}
