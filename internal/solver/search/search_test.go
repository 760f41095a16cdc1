package search

import (
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver/subsolvertest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

var effort = flag.Uint64("effort", 1, "multiplies the number of random problems")

func unlimited(t testing.TB) *work.Meter { return work.New(t.Context(), work.Unlimited) }

// quicken shares the work out in rounds of the given length from the start, until the test ends.
func quicken(t *testing.T, beat int64) {
	usual := pace
	t.Cleanup(func() { pace = usual })
	pace.Beat, pace.Encodings = beat, 0
}

// agree checks every way of asking about p against its known solutions.
func agree(t *testing.T, name string, p *ground.Problem, solutions [][]int64) {
	t.Helper()
	fail := func(format string, args ...any) {
		t.Helper()
		t.Fatalf("%s: %s\n%s", name, fmt.Sprintf(format, args...), groundtest.Describe(p))
	}
	defer func() {
		if r := recover(); r != nil {
			t.Log(name, groundtest.Describe(p))
			panic(r)
		}
	}()
	meter := func() *work.Meter { return work.New(t.Context(), 10*work.Second) }

	result, err := New(p, engine.Options{}).Solve(meter(), nil)
	want := engine.Sat
	if len(solutions) == 0 {
		want = engine.Unsat
	} else if p.Objective != nil {
		want = engine.Optimal
	}
	if err != nil || result.Status != want {
		fail("Solve gives %s, %v; want %s", result.Status, err, want)
	}
	if want != engine.Unsat && p.Verify(result.Solution) != nil {
		fail("Solve gives %v: %v", result.Solution.Ints, p.Verify(result.Solution))
	}
	if want == engine.Optimal && p.Objective.Eval(result.Solution.Ints) != groundtest.Optimum(p, solutions) {
		fail("Solve gives %v, but the optimum is %d", result.Solution.Ints, groundtest.Optimum(p, solutions))
	}

	var listed [][]int64
	err = New(p, engine.Options{}).Enumerate(meter(), func(s ground.Solution) bool {
		listed = append(listed, slices.Clone(s.Ints))
		return true
	})
	slices.SortFunc(listed, slices.Compare)
	if err != nil || !slices.EqualFunc(listed, solutions, slices.Equal) {
		fail("Enumerate gives %d solutions, %v; want %d", len(listed), err, len(solutions))
	}

	if n, err := New(p, engine.Options{Workers: 2}).Count(meter()); err != nil || n.Int64() != int64(len(solutions)) {
		fail("Count gives %v, %v; want %d", n, err, len(solutions))
	}

	for _, s := range subsolvers {
		budget := work.Millisecond / 20
		complete := s.Name == "degree" || s.Name == "depth-first"
		if complete {
			budget = 10 * work.Second
		}
		if _, best := subsolvertest.Check(t, s, p, solutions, budget); complete && !best {
			fail("%s alone does not finish", s.Name)
		}
	}

	if err := checkRelaxation(meter(), p, solutions); err != nil {
		fail("%v", err)
	}

	domains, err := Propagate(meter(), p)
	for _, solution := range solutions {
		for v, value := range solution {
			if err != nil || domains == nil || !domains[v].Contains(value) {
				fail("Propagate gives %v, %v, which loses %v", domains, err, solution)
			}
		}
	}
}

// widened returns p with some domains grown to -reach..reach and cut back by constraints, so that they are
// encoded as wide variables are. It returns nil if some arithmetic could then overflow.
func widened(p *ground.Problem, reach int64, which uint64) *ground.Problem {
	var b ground.Builder
	wide := &ground.Problem{Vars: slices.Clone(p.Vars), Constraints: slices.Clone(p.Constraints), Objective: p.Objective}
	for i, v := range p.Vars {
		if v.Kind == ground.Int && which>>(i%64)&1 != 0 {
			wide.Vars[i].Domain = ground.Union(append(slices.Clone(v.Domain), ground.Interval{Lo: -reach, Hi: -20}, ground.Interval{Lo: -10, Hi: reach}))
			wide.Constraints = append(wide.Constraints, b.Constraint(b.InSet(b.Var(ground.VarID(i), v.Kind), v.Domain), 0))
		}
	}
	return unlessOverflowing(wide)
}

// displaced returns p and its solutions with every number variable's values moved to offset + factor * value.
func displaced(p *ground.Problem, solutions [][]int64, offset, factor int64) (*ground.Problem, [][]int64) {
	var b ground.Builder
	far := &ground.Problem{Vars: slices.Clone(p.Vars)}
	move := func(v int, value int64) int64 {
		if p.Vars[v].Kind == ground.Bool {
			return value
		}
		return offset + factor*value
	}
	back := func(v *ground.Expr) *ground.Expr {
		switch {
		case v.Bool:
			return v
		case factor == 1:
			return b.Sum(-offset, v)
		}
		return b.Binary(ground.OpDiv, b.Sum(-offset, v), b.Const(factor))
	}
	for v := range far.Vars {
		var values []int64
		for value := range p.Vars[v].Domain.Values() {
			values = append(values, move(v, value))
		}
		far.Vars[v].Domain = ground.DomainOf(values...)
	}
	for _, c := range p.Constraints {
		far.Constraints = append(far.Constraints, b.Constraint(b.Substitute(c.Expr, back), 0))
	}
	moved := make([][]int64, len(solutions))
	for i, solution := range solutions {
		for v, value := range solution {
			moved[i] = append(moved[i], move(v, value))
		}
	}
	return unlessOverflowing(far), moved
}

func unlessOverflowing(p *ground.Problem) *ground.Problem {
	var b ground.Builder
	var all []*ground.Expr
	for _, term := range p.Terms() {
		all = append(all, term.Expr)
	}
	all = []*ground.Expr{b.Sum(100, all...)}
	for _, c := range p.Constraints {
		all = append(all, c.Expr)
	}
	for _, e := range all {
		if _, overflow := e.Range(p.Hull); overflow != nil {
			return nil
		}
	}
	return p
}

// agreeAtEveryWidth is agree for p as it is, and with its variables paged, wide, huge and far from zero.
func agreeAtEveryWidth(t *testing.T, seed uint64, p *ground.Problem) {
	t.Helper()
	quicken(t, []int64{100, work.Millisecond}[seed%2])
	solutions := groundtest.Solutions(p)
	agree(t, fmt.Sprint("seed ", seed), p, solutions)
	reach := []int64{70, 70, 200, 3000, 1_000_000_000, 1 << 60, 1<<63 - 200}[seed%7]
	which := ^uint64(0)
	if seed%3 == 0 {
		which = seed * 0x9E3779B97F4A7C15 >> 20
	}
	if wide := widened(p, reach, which); wide != nil {
		agree(t, fmt.Sprintf("seed %d widened to %d", seed, reach), wide, solutions)
	}
	move := [][2]int64{{1<<63 - 30, 1}, {-1<<63 + 30, 1}, {1 << 60, 1}, {0, 1 << 59}, {1 << 40, 1 << 33}}[seed%5]
	if far, moved := displaced(p, solutions, move[0], move[1]); far != nil && seed%4 == 1 {
		agree(t, fmt.Sprintf("seed %d displaced by %d", seed, move), far, moved)
	}
}

func TestRandomProblems(t *testing.T) {
	for seed := range 300 * *effort {
		shape := []groundtest.Shape{{Vars: 4, Constraints: 3, Arity: 3}, {Vars: 6, Constraints: 8, Arity: 5}, {Vars: 8, Constraints: 16, Arity: 4}}[seed/7%3]
		agreeAtEveryWidth(t, seed, groundtest.Random(seed, shape))
	}
}
