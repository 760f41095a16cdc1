package redundancy

import (
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func meter() *work.Meter { return work.New(context.Background(), work.Unlimited) }

type comparison struct {
	x  ground.VarID
	op ground.Op
	y  ground.VarID
}

func problem(domains []ground.Domain, comparisons ...comparison) *ground.Problem {
	var b ground.Builder
	p := &ground.Problem{}
	for _, d := range domains {
		p.Vars = append(p.Vars, ground.Var{Domain: d})
	}
	for i, c := range comparisons {
		p.Constraints = append(p.Constraints, b.Constraint(b.Binary(c.op, b.Var(c.x, ground.Int), b.Var(c.y, ground.Int)), int32(i)))
	}
	return p
}

func alike(n int, lo, hi int64) []ground.Domain {
	return slices.Repeat([]ground.Domain{ground.Between(lo, hi)}, n)
}

func only(p *ground.Problem, keep func(int32) bool) *ground.Problem {
	rest := &ground.Problem{Vars: p.Vars, Objective: p.Objective}
	for i, c := range p.Constraints {
		if keep(int32(i)) {
			rest.Constraints = append(rest.Constraints, c)
		}
	}
	return rest
}

func without(p *ground.Problem, dropped []int32) *ground.Problem {
	return only(p, func(c int32) bool { return !slices.Contains(dropped, c) })
}

func TestDroppable(t *testing.T) {
	const lt, eq, ne = ground.OpLt, ground.OpEq, ground.OpNe
	for name, test := range map[string]struct {
		problem *ground.Problem
		want    []int32
	}{
		"a short cut":          {problem(alike(3, 1, 5), comparison{0, lt, 1}, comparison{1, lt, 2}, comparison{0, lt, 2}), []int32{2}},
		"each through another": {problem(alike(3, 1, 5), comparison{0, eq, 1}, comparison{1, eq, 2}, comparison{0, eq, 2}), []int32{1}},
		"a true triangle":      {problem(alike(3, 1, 3), comparison{0, ne, 1}, comparison{1, ne, 2}, comparison{0, ne, 2}), nil},
		"a bridge that forbids nothing": {problem(append(alike(3, 1, 3), alike(3, 4, 6)...),
			comparison{0, ne, 1}, comparison{1, ne, 2}, comparison{0, ne, 2}, comparison{2, lt, 3},
			comparison{3, ne, 4}, comparison{4, ne, 5}, comparison{3, ne, 5}), []int32{3}},
		"redundant, but a cycle would remain": {problem(alike(5, 1, 9),
			comparison{0, lt, 1}, comparison{1, lt, 2}, comparison{0, lt, 2},
			comparison{2, ne, 3}, comparison{3, ne, 4}, comparison{2, ne, 4}), nil},
	} {
		if got := Droppable(meter(), test.problem); !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

func randomProblem(seed uint64) *ground.Problem {
	if seed%2 == 0 {
		return groundtest.Random(seed, groundtest.Shape{Vars: 5, Constraints: 9, Arity: 2 + int(seed%8/6)})
	}
	r := rand.New(rand.NewPCG(seed, 2))
	var comparisons []comparison
	for range 3 + r.IntN(6) {
		x := r.Int32N(4)
		comparisons = append(comparisons, comparison{ground.VarID(x), ground.OpEq + ground.Op(r.IntN(4)), ground.VarID(x + 1 + r.Int32N(4-x))})
	}
	return problem(alike(5, 1, 4), comparisons...)
}

func TestDroppableKeepsTheSolutionsAndSimplifies(t *testing.T) {
	found := 0
	for seed := range uint64(3000) {
		p := randomProblem(seed)
		dropped := Droppable(meter(), p)
		if len(dropped) == 0 {
			continue
		}
		found++
		rest := without(p, dropped)
		if !reflect.DeepEqual(groundtest.Solutions(p), groundtest.Solutions(rest)) {
			t.Fatalf("seed %d: dropping %v changes the solutions of\n%s", seed, dropped, groundtest.Describe(p))
		}
		isTree := func(c ground.Component) bool {
			pairs := map[[2]ground.VarID]bool{}
			for _, i := range c.Constraints {
				if scope := rest.Constraints[i].Scope; len(scope) == 2 {
					pairs[[2]ground.VarID(scope)] = true
				}
			}
			return len(c.Vars) > 1 && len(pairs) < len(c.Vars)
		}
		if len(rest.Components()) == len(p.Components()) && !slices.ContainsFunc(rest.Components(), isTree) {
			t.Fatalf("seed %d: dropping %v gains nothing in\n%s", seed, dropped, groundtest.Describe(p))
		}
	}
	if found < 300 {
		t.Errorf("only %d problems had anything to drop", found)
	}
}

func TestProverGivesTrueReasons(t *testing.T) {
	found := 0
	for seed := range uint64(1500) {
		p := randomProblem(seed)
		prover := NewProver(p)
		var dropped []int32
		for c := range int32(len(p.Constraints)) {
			through, implied := prover.Drop(meter(), []int32{c})
			if !implied {
				continue
			}
			found++
			dropped = append(dropped, c)
			for _, solution := range groundtest.Solutions(only(p, func(c int32) bool { return slices.Contains(through, c) })) {
				if !p.Constraints[c].Expr.Holds(solution) {
					t.Fatalf("seed %d: %v do not imply %d in\n%s", seed, through, c, groundtest.Describe(p))
				}
			}
		}
		if !reflect.DeepEqual(groundtest.Solutions(p), groundtest.Solutions(without(p, dropped))) {
			t.Fatalf("seed %d: dropping %v changes the solutions of\n%s", seed, dropped, groundtest.Describe(p))
		}
	}
	if found < 1000 {
		t.Errorf("only %d constraints were implied", found)
	}
}

func TestImpliedDistanceNeedsNoBounds(t *testing.T) {
	const lt = ground.OpLt
	p := problem(alike(4, ground.NegInf, ground.PosInf), comparison{0, lt, 1}, comparison{1, lt, 2}, comparison{2, lt, 3}, comparison{0, lt, 3})
	prover := NewProver(p)
	if _, implied := prover.Drop(meter(), []int32{1}); implied {
		t.Error("a link of the chain is not implied")
	}
	if through, implied := prover.Drop(meter(), []int32{3}); !implied || !slices.Equal(through, []int32{0, 1, 2}) {
		t.Errorf("got %v, %v; want the whole chain", through, implied)
	}
}

func grid(side ground.VarID) *ground.Problem {
	var comparisons []comparison
	for v := range side * side {
		if v%side > 0 {
			comparisons = append(comparisons, comparison{v - 1, ground.OpNe, v})
		}
		if v >= side {
			comparisons = append(comparisons, comparison{v - side, ground.OpNe, v})
		}
	}
	return problem(alike(int(side*side), 1, 100), comparisons...)
}

func TestDroppableIsCheapWhenNothingIs(t *testing.T) {
	p, m := grid(100), meter()
	if dropped := Droppable(m, p); dropped != nil || m.Used() > 30*int64(len(p.Constraints)) {
		t.Errorf("dropped %v for %d units of work", dropped, m.Used())
	}
}

func BenchmarkDroppable(b *testing.B) {
	p := grid(300)
	for b.Loop() {
		Droppable(meter(), p)
	}
}

func TestDroppableOnLargeProblems(t *testing.T) {
	const links = 2000
	var comparisons []comparison
	for v := ground.VarID(0); v < 2*links; v += 2 {
		comparisons = append(comparisons, comparison{v, ground.OpEq, v + 1}, comparison{v + 1, ground.OpNe, v + 2}, comparison{v, ground.OpNe, v + 2})
	}
	if dropped := Droppable(meter(), problem(alike(2*links+1, 1, 3), comparisons...)); len(dropped) != links {
		t.Errorf("dropped %d edges of a chain of %d triangles", len(dropped), links)
	}

	// The first variable hangs from two others by constraints that forbid nothing.
	p := grid(60)
	p.Vars[0].Domain = ground.Between(200, 201)
	if dropped := Droppable(meter(), p); len(dropped) != 2 || len(without(p, dropped).Components()) != 2 {
		t.Errorf("dropped %v, want the two edges at the corner", dropped)
	}
}
