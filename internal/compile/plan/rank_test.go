package plan_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func TestRankedObjectivesUnderEveryMethod(t *testing.T) {
	for seed, tried := uint64(0), 0; tried < 30; seed++ {
		sample := loadtest.Random(seed)
		model := loadtest.Model(t, sample.Source)
		if len(model.Tiebreaks) == 0 {
			continue
		}
		solutions := groundtest.Solutions(&model.Problem)
		if len(solutions) < 2 {
			continue
		}
		tried++
		for _, method := range engine.Methods {
			var last []int64
			result, err := plan.New(&model.Problem, plan.Options{Method: method}).Solve(work.New(t.Context(), work.Unlimited), func(s ground.Solution) {
				if last != nil && !sample.Better(s.Ints, last) {
					t.Errorf("seed %d by %s: %v is no better than %v", seed, method, s.Ints, last)
				}
				last = slices.Clone(s.Ints)
			})
			if _, refused := errors.AsType[*plan.Refusal](err); refused {
				continue
			}
			beats := func(s []int64) bool { return sample.Better(s, result.Solution.Ints) }
			if err != nil || result.Status != engine.Optimal || slices.ContainsFunc(solutions, beats) {
				t.Fatalf("seed %d by %s: got %+v, %v, of\n%s", seed, method, result, err, sample.Source)
			}
		}
	}
}

func TestRankedObjectives(t *testing.T) {
	for _, test := range []struct{ name, source, want string }{
		{"a tree stays a tree", `var x[1..300] in 0..3
			for i in 2..300 { prefer apart: x[i] != x[i - 1] }
			minimize penalties(apart) minimize sum(x)`, "optimal [0/1 150/1] [tree]"},
		{"only what no objective mentions comes last", `var x in 0..9
			prefer low: x <= 2 penalty 0.5 * (x - 2)
			prefer high: x >= 5 penalty 3
			prefer x == 6
			def cost = penalties(high)
			minimize cost`, "optimal [0/1 2/1]"},
		{"reals are held at a fraction", `var a, b, c in real
			constraint 0 <= a and 3 * b - 3 * a >= 1 and b <= c <= 5
			minimize b maximize c - a`, "optimal [1/3 5/1] [temporal]"},
		{"weights would overflow", `var x, y, z in 0..1000000000000
			constraint x + y + z == 1500000000000 and x != y
			maximize x minimize z maximize y`, "optimal [1000000000000/1 0/1 500000000000/1]"},
		{"a later objective is unbounded", "var x, y in int\nconstraint 0 <= x <= y\nminimize x maximize y", "unbounded"},
		{"a later objective is not attained", "var x, y in real\nconstraint 0 <= x < y\nminimize x minimize y", "sat [0/1 "},
	} {
		model := loadtest.Model(t, test.source)
		p := plan.New(&model.Problem, plan.Options{})
		result, err := p.Solve(work.New(t.Context(), 10*work.Second), nil)
		got := string(result.Status)
		if result.Solution.Ints != nil {
			got += fmt.Sprint(" ", model.ObjectiveValues(result.Solution), " ", p.Methods())
		}
		if err != nil || !strings.HasPrefix(got, test.want) {
			t.Errorf("%s: got %s, %v, want %s", test.name, got, err, test.want)
		}
	}
}

// The first objective, a Golomb ruler, is far from proved when the work runs out. The second is easy, but must be looked at.
func TestAStoppedRunHasNotNeglectedItsTiebreaks(t *testing.T) {
	model := loadtest.Model(t, `var mark[1..13] in 0..400
		var spare in 0..50
		for i in 1..12 { constraint mark[i] < mark[i + 1] }
		constraint alldifferent(mark[j] - mark[i] for i in 1..13, j in i + 1..13)
		minimize mark[13] minimize abs(spare - 17)`)
	var settled bool
	m := work.New(t.Context(), 3*work.Second)
	result, err := plan.New(&model.Problem, plan.Options{}).Solve(m, func(s ground.Solution) {
		if !settled && s.Ints[13] == 17 {
			settled = true
			m.StopAfter(0)
		}
	})
	if !settled || result.Status != engine.Sat || !work.Stopped(err) {
		t.Errorf("got %+v, %v", result, err)
	}
}
