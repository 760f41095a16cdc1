package diagram

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// randomBlock returns a block with clauses, limits and outputs, and the same as a problem for brute force.
func randomBlock(random *rand.Rand) (*Block, *ground.Problem) {
	const layers = 6
	var b ground.Builder
	block, p := &Block{}, &ground.Problem{Vars: slices.Repeat([]ground.Var{{Domain: ground.Between(0, 2)}}, layers)}
	is := func(v int) *ground.Expr {
		return b.Binary(ground.OpEq, b.Var(ground.VarID(v%layers), ground.Int), b.Const(random.Int64N(3)))
	}
	for v := range layers {
		block.Vars = append(block.Vars, ground.VarID(v))
		block.Outputs = append(block.Outputs, Output{ground.Monomial{Coef: 1, Atom: is(v)}, int32(v)}, Output{ground.Monomial{Coef: 2, Atom: b.Or(is(v), is(v+2))}, int32(layers + v)})
		if random.IntN(2) == 0 {
			block.Constraints = append(block.Constraints, b.Not(b.And(is(v), is(v+1))))
			p.Constraints = append(p.Constraints, b.Constraint(block.Constraints[len(block.Constraints)-1], 0))
		}
	}
	for range 1 + random.IntN(3) {
		lo := random.Int64N(7) - 2
		limit := Limit{Interval: ground.Interval{Lo: lo, Hi: lo + []int64{0, 1, 3, 100}[random.IntN(4)]}}
		var terms []*ground.Expr
		for v := range layers {
			term := ground.Monomial{Coef: []int64{-1, 1, 1, 2, 3}[random.IntN(5)], Atom: is(v)}
			if random.IntN(4) == 0 {
				term.Atom = b.Or(term.Atom, is(v+1))
			}
			limit.Terms, terms = append(limit.Terms, term), append(terms, b.Scale(term.Coef, term.Atom))
		}
		block.Limits = append(block.Limits, limit)
		p.Constraints = append(p.Constraints, b.Constraint(b.InSet(b.Sum(0, terms...), ground.Domain{limit.Interval}), 0))
	}
	return block, p
}

// A pricing is a price for each output, and what that makes a diagram's labels and a block's solutions cost.
type pricing []int64

func (prices pricing) ofLabels(d *Diagram) []int64 {
	costs := make([]int64, len(d.Labels))
	for i, label := range d.Labels {
		for _, a := range label.Amounts {
			costs[i] += prices[a.Sum] * a.Value
		}
	}
	return costs
}

func (prices pricing) of(block *Block, values []int64) (cost int64) {
	for _, o := range block.Outputs {
		cost += prices[o.Sum] * o.Coef * o.Atom.Eval(values)
	}
	return cost
}

func TestCheapestAgainstBruteForce(t *testing.T) {
	inexact := 0
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		block, p := randomBlock(random)
		solutions := groundtest.Solutions(p)
		// No limit is built in, or some are, or all.
		d := NewCompiler(work.New(t.Context(), work.Unlimited), p, 1<<30).Compile(block, 1<<20, []int{0, 150, 1 << 20}[seed%3])
		for range 8 {
			prices, least := make(pricing, len(block.Outputs)), Infinite
			for i := range prices {
				prices[i] = random.Int64N(2001) - 1000
			}
			for _, values := range solutions {
				least = min(least, prices.of(block, values))
			}
			costs := prices.ofLabels(d)
			for _, width := range []int{1, 2, 1000} {
				got := d.Cheapest(costs, Infinite, width)
				if got.Bound > least || width == 1000 && (got.Bound != least || least != Infinite && got.Cost != least) {
					t.Fatalf("seed %d, width %d: got %+v, and the least is %d", seed, width, got, least)
				}
				if got.Bound < least {
					inexact++
				}
				var values []int64
				for _, label := range got.Path {
					values = append(values, d.Choices[d.Labels[label].Choice].Value)
				}
				if values != nil && (p.Verify(ground.Solution{Ints: values}) != nil || prices.of(block, values) != got.Cost) {
					t.Fatalf("seed %d, width %d: %v is no solution that costs %d", seed, width, values, got.Cost)
				}
			}
			cutoff := least + random.Int64N(1500)
			within := d.Within(costs, cutoff)
			for _, values := range solutions {
				if prices.of(block, values) < cutoff && within.PathOf(values) == nil {
					t.Fatalf("seed %d: pruning at %d loses %v", seed, cutoff, values)
				}
			}
			if random.IntN(8) == 0 {
				d.Tighten(4, 1000)
			}
		}
	}
	if inexact < 100 {
		t.Errorf("the beam was too narrow only %d times", inexact)
	}
}

// A compiler that is short of memory gives no diagram, or one that has every solution.
func TestCompilerKeepsToItsMemory(t *testing.T) {
	const blocks = 100
	refused := 0
	for seed := range uint64(blocks) {
		random := rand.New(rand.NewPCG(seed, 2))
		block, p := randomBlock(random)
		compiler := NewCompiler(work.New(t.Context(), work.Unlimited), p, random.Int64N(60_000))
		compiler.Compile(block, 1<<20, 0) // leaves its tables behind
		d := compiler.Compile(block, 1<<20, 0)
		if d == nil {
			refused++
			continue
		}
		if slices.ContainsFunc(groundtest.Solutions(p), func(values []int64) bool { return d.PathOf(values) == nil }) {
			t.Errorf("seed %d: a solution is lost", seed)
		}
	}
	if refused < blocks/10 || refused > blocks*9/10 {
		t.Errorf("%d of %d were refused", refused, blocks)
	}
}
