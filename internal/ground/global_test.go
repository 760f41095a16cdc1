package ground_test

import (
	"math/rand/v2"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func eachPart(e *ground.Expr, visit func(*ground.Expr)) {
	visit(e)
	for _, arg := range e.Args {
		eachPart(arg, visit)
	}
}

func randomValues(p *ground.Problem, random *rand.Rand) []int64 {
	values := make([]int64, len(p.Vars))
	for v := range values {
		hull := p.Hull(ground.VarID(v))
		values[v] = hull.Lo + random.Int64N(hull.Hi-hull.Lo+1)
	}
	return values
}

// decomposedAt returns the value of a global's decomposition, in which each helper is a new variable with the value that defines it.
func decomposedAt(t *testing.T, p *ground.Problem, e *ground.Expr, values []int64) int64 {
	var bounds []ground.Interval
	for v := range p.Vars {
		bounds = append(bounds, p.Hull(ground.VarID(v)))
	}
	d := ground.Decomposer{Builder: new(ground.Builder), Meter: work.New(t.Context(), work.Unlimited)}
	d.Bounds = func(v ground.VarID) ground.Interval { return bounds[v] }
	d.Define = func(step *ground.Expr) *ground.Expr {
		within, _ := step.Range(d.Bounds)
		values, bounds = append(values, step.Eval(values)), append(bounds, within)
		if step.Bool {
			return d.Var(ground.VarID(len(values)-1), ground.Bool)
		}
		return d.Var(ground.VarID(len(values)-1), ground.Int)
	}
	decomposition := d.Decompose(e)
	return decomposition.Eval(values)
}

func TestGlobalsEqualTheirDecompositions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	zero, other := map[ground.Op]bool{}, map[ground.Op]bool{}
	for seed := range uint64(1500) {
		p := groundtest.Random(seed, groundtest.Shape{Vars: 5, Constraints: 4, Arity: 5})
		for _, c := range p.Constraints {
			eachPart(c.Expr, func(e *ground.Expr) {
				for i := 0; e.IsGlobal() && i < 12; i++ {
					values := randomValues(p, random)
					want := e.Eval(values)
					within, _ := e.Range(p.Hull)
					if got := decomposedAt(t, p, e, values); got != want || want < within.Lo || want > within.Hi {
						t.Fatalf("seed %d: at %v %s is %d, its decomposition %d and its range %v, in\n%s",
							seed, values, e.Op.Global().Traits().Name, want, got, within, groundtest.Describe(p))
					}
					zero[e.Op], other[e.Op] = zero[e.Op] || want == 0, other[e.Op] || want != 0
				}
			})
		}
	}
	for op := ground.OpAllDifferent; op <= ground.OpRegular; op++ {
		if !zero[op] || !other[op] {
			t.Errorf("the random problems do not make %s both zero and not", op.Global().Traits().Name)
		}
	}
}

// The automaton for "the 14th item from the end is 1" has no small DFA.
func TestRegularWithoutADFA(t *testing.T) {
	const back, length = 14, 20
	moves := &ground.Table{Arity: 3, Cells: []int64{0, ground.Any, 0, 0, 1, 1}}
	for state := int64(1); state < back; state++ {
		moves.Cells = append(moves.Cells, state, ground.Any, state+1)
	}
	automaton := ground.Automaton{Moves: moves, Last: ground.DomainOf(back)}
	if automaton.Deterministic() != nil {
		t.Fatal("the subset construction did not give up")
	}
	var b ground.Builder
	var items []*ground.Expr
	p := &ground.Problem{}
	for v := range ground.VarID(length) {
		p.Vars, items = append(p.Vars, ground.Var{Domain: ground.Between(0, 1)}), append(items, b.Var(v, ground.Int))
	}
	e, random := b.Regular(automaton, items...), rand.New(rand.NewPCG(2, 2))
	for range 30 {
		values := randomValues(p, random)
		if want := values[length-back]; e.Eval(values) != want || decomposedAt(t, p, e, values) != want {
			t.Fatalf("wrong at %v", values)
		}
	}
}

func TestDecompositionsDoNotGrowWithTheHorizon(t *testing.T) {
	size := func(horizon int64) (total uint32) {
		d := ground.Decomposer{Builder: new(ground.Builder), Meter: work.New(t.Context(), work.Unlimited)}
		d.Bounds = func(ground.VarID) ground.Interval { return ground.Interval{Hi: horizon} }
		var tasks []ground.Task
		var items []ground.Item
		for v := range ground.VarID(5) {
			x := d.Var(v, ground.Int)
			tasks, items = append(tasks, ground.Task{Start: x, Length: d.Const(horizon / 9), Need: d.Const(2)}), append(items, ground.Item{Values: []*ground.Expr{x}})
		}
		for _, e := range []*ground.Expr{d.NoOverlap(tasks...), d.Cumulative(tasks...), d.CountDistinct(items...)} {
			total += d.Decompose(e).Size
		}
		return total
	}
	if short, long := size(100), size(1e12); short != long {
		t.Errorf("%d nodes for a short horizon, and %d for a long one", short, long)
	}
}

func TestEntailmentIsSound(t *testing.T) {
	random, decided := rand.New(rand.NewPCG(3, 3)), 0
	for seed := range uint64(1000) {
		p := groundtest.Random(seed, groundtest.Shape{Vars: 4, Constraints: 4, Arity: 3})
		judge := ground.Entailment{Bounds: p.Hull, Collect: seed%2 == 0}
		for _, c := range p.Constraints {
			for _, want := range []bool{false, true} {
				for i := 0; i < 10 && judge.Sure(c.Expr, want); i++ {
					decided++
					if values := randomValues(p, random); c.Expr.Holds(values) != want {
						t.Fatalf("seed %d: a constraint is said to be always %v, but is not at %v, in\n%s", seed, want, values, groundtest.Describe(p))
					}
				}
			}
		}
	}
	if decided < 1000 {
		t.Errorf("only %d checks, so the test is weak", decided)
	}
}
