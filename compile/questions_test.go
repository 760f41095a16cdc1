package compile_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/cspc-lang/cspc/compile"
	"github.com/cspc-lang/cspc/lang/check"
	"github.com/cspc-lang/cspc/solver"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const crew = `
	enum Nurse = {ana, bo, cy}
	var on[1..3] in Nurse
	for d in 1..2 { constraint rest: on[d] != on[d + 1] }
	prefer quiet: on[1] == ana penalty 2
	output shifts[n in Nurse] = count(on[d] == n for d in 1..3)`

func TestOnePlanAnswersManyGoroutines(t *testing.T) {
	plan := planFor("var x[1..8] in 1..8 def after(i) = x[i + 1] for i in 1..7 { constraint x[i] <= after(i) }")
	var group sync.WaitGroup
	for limit := int64(1); limit <= 8; limit++ {
		group.Go(func() {
			chosen := must(plan.Assume(t.Context(), fmt.Sprintf("all(after(i) <= %d for i in 6..7)", limit)))
			values := must(chosen.Values(t.Context(), compile.ValuesOptions{Count: true}))
			first, want := must(values.Of("x[1]")), new(big.Int).Binomial(7+limit, 8)
			if int64(len(first.Values)) != limit || values.Total.Cmp(want) != 0 || must(chosen.Count(t.Context())).Cmp(want) != 0 {
				t.Errorf("up to %d: %v of %v solutions", limit, first.Values, values.Total)
			}
		})
	}
	group.Wait()
	if count := must(plan.Count(t.Context())); count.Int64() != 6435 {
		t.Errorf("the assumptions stayed: %v solutions", count)
	}
}

func TestFaultyAssumptions(t *testing.T) {
	plan := planFor(crew)
	for _, condition := range []string{"", "on[1]", "on[4] == ana", "on[1] == dee", `on[1] == "dee"`, "true var y in 1..2", "(", `len(csv("a.csv")) > 0`, "(on[1], on[2]) in {(ana, 3)}"} {
		_, err := plan.Assume(t.Context(), "on[2] != bo", condition)
		if invalid, is := errors.AsType[*check.InvalidError](err); !is || invalid.Diagnostics[0].Location.File.Name != "assumptions" {
			t.Errorf("%q gave %v", condition, err)
		}
	}
	if count := must(must(plan.Assume(t.Context(), "penalties() == 0")).Count(t.Context())); count.Int64() != 4 {
		t.Errorf("after the faults, there are %v solutions", count)
	}
}

func TestReplanning(t *testing.T) {
	ctx, plan := t.Context(), planFor(crew)
	given := must(plan.Given(ctx, map[string]any{"on": []string{"ana", "bo", "ana"}, "gone": 1}))
	if verdict := must(plan.Verify(ctx, given)); verdict.Status != solver.Sat || len(given.Warnings) != 1 {
		t.Errorf("got %+v, with %v", verdict, given.Warnings)
	}
	sick := must(plan.Assume(ctx, "on[1] != ana"))
	result := must(must(sick.Near(given)).Solve(ctx))
	if got := fmt.Sprintln(result.Changes, result.Bound, result.Solution.Objectives(), result.Solution.Broken()[0].Label); got != "[{on[1] ana cy}] 2/1 [2/1] quiet\n" {
		t.Errorf("got %s", got)
	}
	if outputs := must(result.Solution.Outputs(ctx)); string(outputs["shifts"]) != `{"ana":1,"bo":1,"cy":1}` {
		t.Errorf("the outputs are %s", outputs)
	}
	tired := must(plan.Given(ctx, map[string]any{"on": []string{"bo", "bo", "ana"}}))
	if verdict := must(plan.Verify(ctx, tired)); verdict.Status != solver.Unsat || len(verdict.Violated) != 1 || verdict.Violated[0].Bindings["d"] != "1" {
		t.Errorf("got %+v", verdict)
	}
	if _, err := planFor(crew).Near(given); err == nil {
		t.Error("values were taken for another model")
	}
	relaxed := must(must(plan.Assume(ctx, "on[2] == on[3]")).Relax(ctx, compile.RelaxOptions{}))
	if relaxed.Status != solver.Optimal || len(relaxed.Relaxed) != 1 || relaxed.Relaxed[0].Bindings["d"] != "2" {
		t.Errorf("got %+v", relaxed)
	}
	if count := must(must(plan.AtBest().Over("on[2]")).Count(ctx)); count.Int64() != 2 {
		t.Errorf("%v nurses can take the second day", count)
	}
	if samples, uniform, err := plan.Sample(ctx, 5); len(samples) != 5 || !uniform || err != nil {
		t.Errorf("drew %d, %v, %v", len(samples), uniform, err)
	}
}

// catalogue is a made-up product of 200 options with four variants each. Rules tie each option to some of the five before it.
func catalogue() string {
	var model strings.Builder
	model.WriteString("var option[1..200] in 1..4\n")
	for i := 2; i <= 200; i++ {
		for _, back := range []int{1 + i%2, 3 + i%3} {
			if i > back {
				fmt.Fprintf(&model, "constraint option[%d] == %d implies option[%d] != %d\n", i-back, 1+i*back%4, i, 1+(i/3+back)%4)
			}
		}
	}
	return model.String()
}

func BenchmarkConfigurator(b *testing.B) {
	for _, options := range []compile.ValuesOptions{{}, {Count: true}} {
		b.Run(fmt.Sprint("count=", options.Count), func(b *testing.B) {
			ctx, plan := context.Background(), planFor(catalogue())
			must(plan.Values(ctx, options))
			for i := 0; b.Loop(); i++ {
				chosen := must(plan.Assume(ctx, fmt.Sprintf("option[%d] == %d", 1+i*37%200, 1+i%4)))
				if must(chosen.Values(ctx, options)).Status != solver.Sat {
					b.Fatal("one choice left no product")
				}
			}
		})
	}
}

func TestASolveBeginsFromAFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "earlier.json")
	if err := os.WriteFile(path, []byte(`{"on": ["ana", "cy", "bo"]}`), 0o644); err != nil {
		t.Fatal(err)
	}
	plan := planFor(crew)
	given := must(plan.GivenFile(t.Context(), path))
	solution := must(json.Marshal(must(must(plan.From(given)).Solve(t.Context())).Solution))
	if want := `{"on":["ana","cy","bo"]}`; string(solution) != want {
		t.Errorf("got %s, want %s", solution, want)
	}
	if _, err := planFor(crew).From(given); err == nil {
		t.Error("another model took the values")
	}
}

func TestAConflictReadsAsInTheTerminal(t *testing.T) {
	conflict := must(must(planFor(crew).Assume(t.Context(), "on[2] == on[3]")).Explain(t.Context()))
	if text := conflict.String(); !strings.Contains(text, "on[d] != on[d + 1]") || !strings.Contains(text, "on[2] == on[3]") {
		t.Errorf("got\n%s", text)
	}
}

func TestAnUndefinedObjectiveHasNoValue(t *testing.T) {
	plan := planFor("var x in 0..3\nminimize 6 / x\n")
	solution := func(x int) *solver.Solution {
		return must(plan.Verify(t.Context(), must(plan.Given(t.Context(), map[string]int{"x": x})))).Solution
	}
	if s := solution(0); s.Objective() != nil || s.Objectives() != nil {
		t.Errorf("6 / 0 is %v, %v", s.Objective(), s.Objectives())
	}
	if got := solution(2).Objective(); got.RatString() != "3" {
		t.Errorf("6 / 2 is %v", got)
	}
}
