package local

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/route/routetest"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver/subsolvertest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

var alone = subsolver.Subsolver{Name: "local", Run: Run}

// wander makes and undoes moves at random, and compares the graph with the plain evaluator after each.
func wander(t *testing.T, p *ground.Problem, steps int) {
	t.Helper()
	if slices.ContainsFunc(p.Vars, func(v ground.Var) bool { return len(v.Domain) == 0 }) {
		return
	}
	subsolvertest.Alone(t, subsolver.Subsolver{Run: func(c *subsolver.Context) error {
		s := newSearcher(c)
		moves := s.moves()
		for _, f := range s.fleets {
			moves = append(moves, f.ruinAndRecreate)
		}
		for ; steps > 0 && len(moves) > 0; steps-- {
			before := s.mark()
			if pick(s.random, moves)(math.Inf(1)) && s.penalty > 0 && s.random.IntN(3) > 0 {
				s.undo(before)
			}
			s.accept()
			values := s.values[:len(p.Vars)]
			if err := p.Verify(ground.Solution{Ints: values}); (err == nil) != (len(s.violated) == 0) || err == nil && s.values[s.cost] != c.CostOf(values) {
				t.Errorf("at %v: %d violated, cost %d; the evaluator says %v\n%s", values, len(s.violated), s.values[s.cost], err, groundtest.Describe(p))
				break
			}
		}
		return nil
	}}, p, nil, work.Second)
}

// fleetRules are ways to tie the subcircuits of vans together. Node 0 is their depot.
var fleetRules = []string{
	"",
	"for v in Van { constraint next[v, 0] != 0 }",
	`var at[i in Node] in 7 * i % 50..7 * i % 50 + 40
	for v in Van, i in Node where next[v, i] != i and next[v, i] != 0 { constraint at[next[v, i]] >= at[i] + km[i, next[v, i]] }
	for v in Van { constraint next[v, 0] != 0 }`,
	`var van[Stop] in Van
	for v in Van, i in Stop { constraint van[i] == v iff next[v, i] != i }`,
}

func fleetOf(vans, stops int, rule string) string {
	return fmt.Sprintf(`domain Van = 1..%d
		domain Stop = 1..%d
		domain Node = 0..len(Stop)
		param km[i in Node, j in Node] = abs(5 * i %% 7 - 5 * j %% 7) + abs(i %% 3 - j %% 3)
		var next[Van, Node] in Node
		for v in Van { constraint subcircuit(next[v]) and count(next[v, i] != i for i in Stop) <= len(Stop) / len(Van) + 1 }
		for i in Stop { constraint count(next[v, i] != i for v in Van) == 1 }
		minimize sum(km[i, next[v, i]] for v in Van, i in Node)
		%s`, vans, stops, rule)
}

func TestVansWithATripEachSoonFindARound(t *testing.T) {
	for _, rule := range fleetRules {
		if result := subsolvertest.Alone(t, alone, &loadtest.Model(t, fleetOf(4, 24, rule)).Problem, nil, 100*work.Millisecond); result.Status != engine.Sat {
			t.Errorf("%s under %s", result.Status, rule)
		}
	}
}

func TestTheGraphAgreesWithTheEvaluator(t *testing.T) {
	for seed := range uint64(900) {
		p := groundtest.Random(seed, groundtest.Shape{Vars: 5, Constraints: 3, Arity: 4})
		for v := range p.Vars {
			// Wide variables have no tables.
			if variable := &p.Vars[v]; seed%3 == 0 && variable.Kind == ground.Int {
				variable.Domain = ground.Union(append(slices.Clone(variable.Domain), ground.Interval{Lo: 70, Hi: 70}))
			}
		}
		wander(t, p, 40)
	}
	for _, spelling := range routetest.Spellings {
		wander(t, &loadtest.Model(t, spelling.Model(t, 1, 5)).Problem, 500)
	}
	for _, rule := range fleetRules {
		wander(t, &loadtest.Model(t, fleetOf(3, 4, rule)).Problem, 1500)
	}
}

func TestSmallProblemsAreNearlyAlwaysSolvedToTheBest(t *testing.T) {
	var solvable, solved int
	for seed := range uint64(300) {
		p := groundtest.Random(seed, groundtest.Shape{Vars: 6, Constraints: 6, Arity: 3})
		solutions := groundtest.Solutions(p)
		if _, best := subsolvertest.Check(t, alone, p, solutions, work.Millisecond); len(solutions) > 0 {
			solvable, solved = solvable+1, solved+int(bit(best))
		}
	}
	if solved < solvable*97/100 {
		t.Errorf("solved %d of %d", solved, solvable)
	}
}

func TestFirstSolutionsComeSoon(t *testing.T) {
	for name, source := range map[string]string{
		"rota": `var on[1..40, 1..14] in 0..3
			for d in 1..14, s in 1..3 { constraint count(on[e, d] == s for e in 1..40) >= 11 }
			for e in 1..40, w in 0..1 { constraint count(on[e, 7 * w + d] == 0 for d in 1..7) >= 1 }
			for e in 1..40, d in 1..13 { constraint not (on[e, d] == 3 and on[e, d + 1] == 1) }`,
		"queens": `var q[1..100] in 1..100
			constraint alldifferent(q) and alldifferent(q[i] + i for i in 1..100) and alldifferent(q[i] - i for i in 1..100)`,
		"machine": `var at[1..20] in 0..1_000_000
			constraint no_overlap((at[i], 4000 * i) for i in 1..20)`,
		"crew": `var at[1..20] in 0..60
			constraint cumulative((at[i], 1 + i % 9, 1 + i % 4) for i in 1..20) <= 5`,
		"automaton": `var x[1..30] in 0..1
			constraint regular(x, [(0, 0, 0), (0, 1, 1), (1, 1, 2), (2, 0, 0)], 0, {0}) and sum(x) == 18`,
		"duplex": `var f[1..40] in 0..900
			for i in 1..20 { constraint abs(f[2 * i] - f[2 * i - 1]) == 238 }
			for i in 1..40, j in 1..i - 1 { constraint abs(f[i] - f[j]) > 12 }`,
	} {
		if result := subsolvertest.Alone(t, alone, &loadtest.Model(t, source).Problem, nil, 200*work.Millisecond); result.Status != engine.Sat {
			t.Errorf("%s: %s", name, result.Status)
		}
	}
}
