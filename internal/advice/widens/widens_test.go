package widens_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/advice/widens"
	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/diag"
)

// advise returns the advice on a model, and how many statements its treewidth alone would blame.
func advise(t *testing.T, source string) (found []diag.Diagnostic, culprits int) {
	loaded, m := loadtest.Result(t, source), work.New(t.Context(), work.Unlimited)
	if loaded.Model == nil {
		t.Fatalf("%v\n%s", loaded.Diagnostics, source)
	}
	report, err := structure.AnalyzeModel(m, loaded.Model, structure.Options{Quick: true})
	if err != nil {
		t.Fatal(err)
	}
	described, err := plan.Describe(m, &loaded.Model.Problem)
	found = widens.Diagnostics(m, loaded, report, described)
	if afresh := widens.Diagnostics(m, loaded, report, plan.Description{}); err != nil || len(afresh) != len(found) {
		t.Errorf("%v with the plan's orderings, %v without, %v", found, afresh, err)
	}
	return found, len(report.Culprits(m, loaded.Model))
}

func count(t *testing.T, source string) string {
	n, err := plan.New(&loadtest.Model(t, source).Problem, plan.Options{}).Count(work.New(t.Context(), work.Unlimited))
	if err != nil {
		t.Fatal(err)
	}
	return n.String()
}

const yard = "domain Month = 1..8\nvar x[Month] in 0..3\nfor m in 2..8 { constraint abs(x[m] - x[m - 1]) <= 1 }\n"

func TestTheRunningSumRewriteKeepsTheSolutions(t *testing.T) {
	for _, source := range []string{
		yard + "for m in 1..8 {\n  constraint sum(x[k] - 1 for k in 1..m) in 0..4\n}\n",
		yard + "param running = 2\nfor m in Month { constraint running * sum(x[k] == 2 for k in 1..m) <= m }\n",
		yard + "param from = 2\nfor m in from..8 { constraint sum(if k > 4 then x[k] else 1 - x[k] for k in from..m) != 3 }\n",
		"var y[1..2, 1..8] in 0..2\nfor p in 1..2 {\nfor m in 2..8 {\nconstraint y[p, m] != y[p, m - 1]\nconstraint sum(p * y[p, k] for k in 1..m) <= 2 * m\n}\n}\n",
	} {
		found, _ := advise(t, source)
		if len(found) != 1 || found[0].Fix == nil {
			t.Fatalf("got %v, without a rewrite, for\n%s", found, source)
		}
		fixed := source
		for _, edit := range slices.Backward(found[0].Fix.Edits) {
			fixed = fixed[:edit.Span.Start] + edit.Text + fixed[edit.Span.End:]
		}
		if got, want := count(t, fixed), count(t, source); got != want {
			t.Errorf("%s solutions rather than %s:\n%s", got, want, fixed)
		}
		if again, _ := advise(t, fixed); slices.ContainsFunc(again, func(d diag.Diagnostic) bool { return d.Fix != nil }) {
			t.Errorf("still %v:\n%s", again, fixed)
		}
	}
}

func TestAPreferenceIsBlamedUnlessAnotherJoinsTheSameVariables(t *testing.T) {
	const budget = "prefer sum(k * x[k] for k in Month) <= 30\n"
	if found, _ := advise(t, yard+budget); len(found) != 1 || found[0].Message != "without this, treewidth falls from 7 to 1" {
		t.Errorf("got %v", found)
	}
	if found, _ := advise(t, yard+budget+"prefer sum(x) >= 3\n"); len(found) != 0 {
		t.Errorf("got %v", found)
	}
}

func TestOtherSumsAreNotRewritten(t *testing.T) {
	for _, sum := range []string{
		"sum(m * x[k] for k in 1..m)", "sum(rate[k] * x[k] for k in 1..m)", "sum(x[k] for k in 1..m where k != 2)",
		"sum(6 / x[k] for k in 1..m)", "sum(x[k] for k in m..8)", "sum(x[k] for k in 3..m)",
	} {
		found, _ := advise(t, yard+"param rate[k in Month] = 0.5 * k\nfor m in 1..8 { constraint "+sum+" <= 9 }\n")
		if len(found) != 1 || found[0].Fix != nil {
			t.Errorf("%s: got %v", sum, found)
		}
	}
}

func TestAWideTableThatCostsOnlyItsRowsIsNotBlamed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	table := func(first, arity, length int) string {
		var columns, rows []string
		for i := range arity {
			columns = append(columns, fmt.Sprintf("x[%d]", first+i))
		}
		for range length {
			rows = append(rows, strings.ReplaceAll(strings.Trim(fmt.Sprint(random.Perm(arity)), "[]"), " ", ", "))
		}
		return fmt.Sprintf("constraint (%s) in {(%s)}\n", strings.Join(columns, ", "), strings.Join(rows, "), ("))
	}
	source := "var x[1..25] in 0..12\n" + table(1, 13, 200)
	for first := 1; first <= 21; first += 2 {
		source += table(first, 5, 100)
	}
	if found, culprits := advise(t, source); len(found) != 0 || culprits != 1 {
		t.Errorf("got %v, where treewidth blames %d", found, culprits)
	}
}
