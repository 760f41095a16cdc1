package plan_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func gridSource(rows, cols, colours string) string {
	return strings.NewReplacer("ROWS", rows, "COLS", cols, "COLOURS", colours).Replace(`
		var x[1..ROWS, 1..COLS] in 1..COLOURS
		for i in 1..ROWS, j in 2..COLS { constraint x[i, j] != x[i, j - 1] }
		for i in 2..ROWS, j in 1..COLS { constraint x[i, j] != x[i - 1, j] }
	`)
}

// workOf returns what a method takes to answer, or the limit if it fails to.
func workOf(t *testing.T, source string, counting bool, options plan.Options, limit int64) (int64, []engine.Method) {
	t.Helper()
	m, p := work.New(t.Context(), limit), plan.New(&loadtest.Model(t, source).Problem, options)
	var err error
	if counting {
		_, err = p.Count(m)
	} else {
		_, err = p.Solve(m, nil)
	}
	if err != nil {
		return limit, nil
	}
	return m.Used(), p.Methods()
}

func TestAutoIsCloseToTheBestMethod(t *testing.T) {
	for _, c := range []struct {
		name, source string
		counting     bool
	}{
		{"a narrow grid, counted", gridSource("7", "30", "3"), true},
		{"a wide grid, solved", gridSource("30", "30", "4"), false},
		{"a narrow grid, optimised", gridSource("4", "60", "4") + "minimize sum(x[i, j] * (i * j % 7) for i in 1..4, j in 1..60)", false},
		{"a knapsack", `
			var x[1..40] in 0..1
			constraint sum(x[i] * (20 + i * i * 37 % 83) for i in 1..40) <= 900
			maximize sum(x[i] * (30 + i * i * 37 % 83) for i in 1..40)`, false},
		{"queens", `
			var q[1..30] in 1..30
			constraint alldifferent(q) and alldifferent(q[i] + i for i in 1..30) and alldifferent(q[i] - i for i in 1..30)`, false},
		{"a tree of wide domains", `
			var x[1..100] in 1..5000
			for i in 2..100 { constraint 3 * x[i] + 2 * x[i / 2] != 700 + i }`, false},
	} {
		auto, _ := workOf(t, c.source, c.counting, plan.Options{}, work.Second)
		if auto == work.Second {
			t.Errorf("%s: auto gives no answer", c.name)
			continue
		}
		// A millisecond is less than the process takes to start.
		limit := (auto - work.Millisecond) / 3
		for _, method := range engine.Methods[1:] {
			if spent, _ := workOf(t, c.source, c.counting, plan.Options{Method: method}, max(limit, 1)); spent < limit {
				t.Errorf("%s: auto takes %d units and %s only %d", c.name, auto, method, spent)
			}
		}
	}
}

func TestAutoFallsBackWhenTablesDoNotFit(t *testing.T) {
	source := gridSource("5", "5", "3")
	if _, methods := workOf(t, source, true, plan.Options{}, work.Second); !slices.Contains(methods, engine.KTree) && !slices.Contains(methods, engine.Cluster) {
		t.Errorf("with room for tables it used %v", methods)
	}
	if _, methods := workOf(t, source, true, plan.Options{Memory: 8 << 10}, 10*work.Second); len(methods) == 0 {
		t.Error("with little memory it gave no answer")
	}
}

func TestSearchGoesFirstInAVastDomain(t *testing.T) {
	const source = "var x in 0..1_000_000_000 constraint x % 2 == 0 and x % 4 == 1"
	if used, methods := workOf(t, source, false, plan.Options{}, work.Second); used > 10*work.Millisecond {
		t.Errorf("%v took %d steps", methods, used)
	}
}
