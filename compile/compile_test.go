package compile_test

import (
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/compile"
	"github.com/cspc-lang/cspc/lang/check"
	"github.com/cspc-lang/cspc/lang/diag"
	"github.com/cspc-lang/cspc/solver"
)

func TestSolutionGivesEachKindOfValue(t *testing.T) {
	result, err := planFor(`
		enum Nurse = {ana, "Zoë Ng"}
		var on[Nurse] in bool
		var lead in Nurse
		var t in real
		constraint on["Zoë Ng"] and not on[ana] and on[lead]
		constraint t == 2.5`).Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	s := result.Solution
	on, err1 := s.Bool(`on["Zoë Ng"]`)
	lead, err2 := s.Member("lead")
	at, err3 := s.Real("t")
	if err := errors.Join(err1, err2, err3); err != nil || !on || lead != "Zoë Ng" || at.Cmp(big.NewRat(5, 2)) != 0 || s.Objective() != nil {
		t.Errorf("got %v, %q, %v, %v", on, lead, at, err)
	}
	if text, _ := json.Marshal(s); string(text) != `{"on":[false,true],"lead":"Zoë Ng","t":2.5}` {
		t.Errorf("JSON is %s", text)
	}
	for _, name := range []string{"lead", "nobody"} {
		if _, err := s.Int(name); err == nil {
			t.Errorf("%s was read as an integer", name)
		}
	}
}

func TestCancelledPlanKnowsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	plan := planFor("var x[1..4] in 1..3 constraint alldifferent(x)")
	if result, err := plan.Solve(ctx); result.Status != solver.Unknown || !errors.Is(err, context.Canceled) {
		t.Errorf("Solve: %v, %v", result.Status, err)
	}
	var last error
	for _, err := range plan.Solutions(ctx) {
		last = err
	}
	if !errors.Is(last, context.Canceled) {
		t.Errorf("Solutions ended with %v", last)
	}
	if result, err := plan.Solve(t.Context()); result.Status != solver.Unsat || err != nil {
		t.Errorf("used again: %v, %v", result.Status, err)
	}
}

func TestErrors(t *testing.T) {
	if _, err := planFor("var x in int").Count(t.Context()); !errors.Is(err, solver.ErrInfinite) {
		t.Errorf("counting all integers: %v", err)
	}
	if _, err := compile.New(nil, compile.Options{Method: "guess"}); err == nil {
		t.Error("an unknown method was accepted")
	}
}

func TestRefusalHasItsPlace(t *testing.T) {
	source := &diag.File{Name: "ring.csp", Text: "var a, b, c in 0..5\nconstraint a != b and b != c and c != a"}
	model, _ := check.Source(t.Context(), source, check.Options{})
	plan, _ := compile.New(model, compile.Options{Method: solver.Tree})
	_, err := plan.Solve(t.Context())
	if refusal, _ := errors.AsType[diag.Diagnostic](err); refusal.Code != "method-refused" || refusal.Location.String() != "ring.csp:1:5" {
		t.Errorf("got %v", err)
	}
}

func TestWatchSeesEverBetterSolutions(t *testing.T) {
	var seen []*big.Rat
	result, err := planFor("var x[1..6] in 1..9 constraint alldifferent(x) maximize sum(i * x[i] for i in 1..6)").Watch(t.Context(), func(better solver.Result) {
		seen = append(seen, better.Solution.Objective())
	})
	if err != nil || len(seen) == 0 || !slices.IsSortedFunc(seen, (*big.Rat).Cmp) || seen[len(seen)-1].Cmp(result.Solution.Objective()) != 0 {
		t.Errorf("saw %v, and then %v", seen, err)
	}
}
