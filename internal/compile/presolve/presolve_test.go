package presolve

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func unlimited(t *testing.T) *work.Meter { return work.New(t.Context(), work.Unlimited) }

// In these, each # is a random variable and each @ a small number.
var (
	shapes = []string{
		"@ * # + @ * # == @ * # + @", "2 * # + 4 * # == 6 * # + @", "# == #", "# == # + @", "# == @ - #", "# == # * # + @", "y == # + 2 * # - #",
		"y >= # + #", "y <= # - #", "# == [2, 0, 1, 3][#]", "b == (# < #)", "b or # <= @", "b == #", "alldifferent(x)", "alldifferent(#, #, y)",
		"sum(x) <= 3 + @", "x[1] + 2 * x[2] + 3 * x[3] > y + 9 + @", "x[1] + x[2] - x[3] - x[4] == @", "(# + @) * x[2] % x[2] == @", "(@ * # + 4) % 2 == 0",
		"count_distinct(#, #, #) > @", "count_distinct(#, #, y) == 1", "max(#, #) <= # * # + @", "(if b then # else #) < #", "2 * abs(# - #) == 4 * # + @",
	}
	objectives = []string{"", "minimize y", "maximize y", "minimize -2 * y", "minimize sum(x)", "maximize 3 * x[1] + x[2] - y + 5", "minimize y * y - # + b"}
)

// sample returns, by turns, a problem of any operations and one of the shapes that presolve looks for.
func sample(t *testing.T, seed uint64) *ground.Problem {
	if seed%3 == 0 {
		return groundtest.Random(seed, groundtest.Shape{Vars: 5, Constraints: 4, Arity: 3})
	}
	random := rand.New(rand.NewPCG(seed, 0))
	source := "var x[1..4] in -1..2 var b in bool var y in " + []string{"-2..4", "{-2, 0, 1, 4}", "0..2"}[random.IntN(3)]
	for range 1 + random.IntN(3) {
		source += "\nconstraint " + shapes[random.IntN(len(shapes))]
	}
	source += "\n" + objectives[random.IntN(len(objectives))]
	for strings.ContainsAny(source, "#@") {
		source = strings.Replace(source, "#", fmt.Sprintf("x[%d]", 1+random.IntN(4)), 1)
		source = strings.Replace(source, "@", fmt.Sprint(random.IntN(6)-2), 1)
	}
	return &loadtest.Model(t, source).Problem
}

func solutionsOf(p *ground.Problem) [][]int64 {
	if p == nil {
		return nil
	}
	return groundtest.Solutions(p)
}

func valueOf(p *ground.Problem, solution []int64) int64 {
	if p.Objective == nil {
		return 0
	}
	return p.Objective.Eval(solution)
}

func TestPresolveAgreesWithBruteForce(t *testing.T) {
	var replaced int
	for seed := range uint64(1000) {
		p := sample(t, seed)
		fail := func(format string, args ...any) {
			t.Fatalf("seed %d: %s\n%s", seed, fmt.Sprintf(format, args...), groundtest.Describe(p))
		}
		want := groundtest.Solutions(p)
		tight, _ := Simplify(unlimited(t), p)
		if tight != nil {
			tight, _ = Tighten(unlimited(t), tight)
		}
		if !slices.EqualFunc(solutionsOf(tight), want, func(a, b []int64) bool { return slices.Equal(a, b) && valueOf(tight, a) == valueOf(p, a) }) {
			fail("Tighten changes the solutions or their values")
		}
		if tight == nil {
			continue
		}
		options := Options{Dominance: seed%4 > 0, Probe: search.Shaver([]int64{1, 1, 1500, work.Second}[seed/4%4], engine.Options{})}
		if len(want) > 0 && p.Objective != nil {
			options.Incumbent = want[int(seed)%len(want)]
			optimum := groundtest.Optimum(p, want)
			if bound, ok := Bound(unlimited(t), tight); ok && bound != optimum && (bound > optimum) != p.Objective.Maximize {
				fail("the bound %d passes the optimum %d", bound, optimum)
			}
		}
		reduction, err := Reduce(unlimited(t), tight, options)
		if err == nil {
			err = checkReduction(p, want, reduction, options.Incumbent)
		}
		if err != nil {
			fail("%v", err)
		}
		replaced += len(reduction.definitions)
	}
	if replaced < 50 {
		t.Errorf("only %d variables were replaced", replaced)
	}
}

func checkReduction(p *ground.Problem, want [][]int64, r *Reduction, incumbent []int64) error {
	got := solutionsOf(r.Problem)
	if len(got) == 0 != (len(want) == 0) {
		return fmt.Errorf("%d solutions become %d", len(want), len(got))
	}
	for _, values := range got {
		if restored := r.Restore(ground.Solution{Ints: values}); p.Verify(restored) != nil || valueOf(p, restored.Ints) != valueOf(r.Problem, values) {
			return fmt.Errorf("%v is restored as %v", values, restored.Ints)
		}
	}
	if incumbent == nil {
		return nil
	}
	if before, after := groundtest.Optimum(p, want), groundtest.Optimum(r.Problem, got); before != after {
		return fmt.Errorf("the optimum %d becomes %d", before, after)
	}
	var start ground.Solution
	for v, value := range incumbent {
		start.Ints = append(start.Ints, r.Hints([]engine.Hint{{Var: ground.VarID(v), Value: value}})[0].Value)
	}
	if r.Verify(start) != nil || p.Better(ground.Solution{Ints: incumbent}, r.Restore(start)) {
		return fmt.Errorf("the incumbent %v becomes %v", incumbent, start.Ints)
	}
	return nil
}

func TestTightenRefutesWhatPropagationCannot(t *testing.T) {
	for _, source := range []string{
		"var x[1..12] in 1..100 constraint alldifferent(x) constraint sum(x) <= 77",
		"var x[1..12] in 1..100 constraint alldifferent(x) constraint sum(i * x[i] for i in 1..12) > 7514",
		"var x, y in -10000..10000 constraint y != 0 and (x - 1) * y % y == 1",
		"var x, y, z in 0..1_000_000_000 constraint x + y == 2 * z constraint x - y == 1",
		"var w, x, y, z in 0..1_000_000 constraint 6 * x + 15 * y == 7 * w + 1 constraint 7 * w == 9 * z",
	} {
		if p, err := Tighten(unlimited(t), &loadtest.Model(t, source).Problem); p != nil || err != nil {
			t.Errorf("%s is not refuted: %v", source, err)
		}
	}
}

func TestEachReductionFindsSomething(t *testing.T) {
	for _, c := range []struct {
		source  string
		options Options
		open    int // variables
	}{
		{"var x[1..40] in 0..9 for i in 2..40 { constraint x[i] == x[i - 1] } constraint x[1] * x[40] != x[7]", Options{}, 1},
		{"var x[1..5] in 0..9 var total in 0..99 constraint alldifferent(x) constraint total >= sum(x) minimize total", Options{}, 5},
		{"var x, y, z in 0..9 constraint x != y constraint x + y <= z", Options{Dominance: true}, 2},
		{"var x, y, z in 0..9 constraint x != y constraint x + y <= z", Options{Dominance: true, Keep: []ground.VarID{2}}, 3},
		{"var a, b, c in bool constraint a or b constraint b implies c constraint c implies a constraint a != b or c", Options{Probe: search.Shaver(work.Second, engine.Options{})}, 2},
	} {
		r, err := Reduce(unlimited(t), &loadtest.Model(t, c.source).Problem, c.options)
		if err != nil {
			t.Fatal(err)
		}
		if open := slices.DeleteFunc(slices.Clone(r.Vars), func(v ground.Var) bool { return v.Domain.Size() == 1 }); len(open) != c.open {
			t.Errorf("%s keeps %d variables open, want %d", c.source, len(open), c.open)
		}
	}
}

func TestPresolveStopsWithItsMeter(t *testing.T) {
	const budget = 500
	p := &loadtest.Model(t, "var x[1..3000] in 0..9 for i in 2..3000 { constraint x[i] == x[i - 1] }").Problem
	for name, step := range map[string]func(*work.Meter) error{
		"Tighten": func(m *work.Meter) error { _, err := Tighten(m, p); return err },
		"Reduce": func(m *work.Meter) error {
			_, err := Reduce(m, p, Options{Probe: search.Shaver(work.Second, engine.Options{})})
			return err
		},
	} {
		m := work.New(t.Context(), budget)
		if err := step(m); !work.Stopped(err) || m.Used() > work.Millisecond {
			t.Errorf("%s gives %v after %d steps", name, err, m.Used())
		}
	}
}

func TestAnEquivalenceWithAZeroOneVariableDefinesIt(t *testing.T) {
	for source, definitions := range map[string]int{"0..1": 1, "0..2": 0, "-1..1": 0} {
		p := &loadtest.Model(t, "var x in 1..5 var y in "+source+" constraint y == 1 iff x in {2, 4}").Problem
		tight, err := Tighten(unlimited(t), p)
		if err != nil || !slices.EqualFunc(groundtest.Solutions(tight), groundtest.Solutions(p), slices.Equal) {
			t.Fatalf("y in %s: the solutions have changed (%v)", source, err)
		}
		if got := len(tight.Definitions(func(ground.VarID) bool { return true })); got != definitions {
			t.Errorf("y in %s: got %d definitions, want %d", source, got, definitions)
		}
	}
}

func TestStopsOfARouteKeepTheirOwnAttributes(t *testing.T) {
	const source = `var next[1..6] in 1..6
		var van[1..6] in 1..9
		constraint %s(next) and van[3] == van[4]
		for i in 1..6 where next[i] > 2 { constraint van[next[i]] == van[i] }`
	for global, want := range map[string]int{"circuit": 0, "alldifferent": 1} {
		p, _ := Simplify(unlimited(t), &loadtest.Model(t, fmt.Sprintf(source, global)).Problem)
		if r, err := Reduce(unlimited(t), p, Options{}); err != nil || len(r.definitions) != want {
			t.Errorf("under %s, %d variables are replaced, want %d; %v", global, len(r.definitions), want, err)
		}
	}
}
