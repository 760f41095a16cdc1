package ground_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func TestDomainsAreSets(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	some := func() (ground.Domain, map[int64]bool) {
		values, has := make([]int64, random.IntN(9)), map[int64]bool{}
		for i := range values {
			values[i] = random.Int64N(11) - 5
			has[values[i]] = true
		}
		return ground.DomainOf(values...), has
	}
	for range 500 {
		a, inA := some()
		b, inB := some()
		both, either, rest := a.Intersect(b), ground.Union(slices.Concat(a, b)), a.Complement()
		for v := int64(-7); v <= 7; v++ {
			if both.Contains(v) != (inA[v] && inB[v]) || either.Contains(v) != (inA[v] || inB[v]) || rest.Contains(v) == inA[v] {
				t.Fatalf("%v and %v are wrong about %d", a, b, v)
			}
		}
		if values := slices.Collect(a.Values()); a.Size() != int64(len(inA)) || len(values) != len(inA) || !slices.IsSorted(values) {
			t.Fatalf("%v has the size %d and the values %v", a, a.Size(), values)
		}
	}
}

func TestTablesMatchRowByRow(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	table := &ground.Table{Arity: 3}
	for range 3 * 40 {
		table.Cells = append(table.Cells, []int64{0, 1, 2, 3, 4, 5, ground.Any}[random.IntN(7)])
	}
	for n := range int64(6 * 6 * 6) {
		tuple, want := []int64{n % 6, n / 6 % 6, n / 36}, false
		for row := range slices.Chunk(table.Cells, 3) {
			want = want || slices.EqualFunc(row, tuple, func(cell, v int64) bool { return cell == v || cell == ground.Any })
		}
		if table.Contains(tuple) != want {
			t.Fatalf("wrong about %v", tuple)
		}
	}
}

func TestTablesGroupTheirRowsByWildcards(t *testing.T) {
	const a = ground.Any
	table := &ground.Table{Arity: 2, Cells: []int64{1, a, 2, 2, 0, a, a, a, 3, a, 1, 1}}
	var firsts []int64
	var counts []int
	for row, alike := range table.Patterns() {
		firsts, counts = append(firsts, row...), append(counts, alike)
	}
	if !slices.Equal(firsts, []int64{1, a, 2, 2, a, a}) || !slices.Equal(counts, []int{3, 2, 1}) {
		t.Errorf("the patterns start with %v, and have %v rows", firsts, counts)
	}
}

func TestLongTablesWithWildcardsAreSearched(t *testing.T) {
	const values = 300
	random, table := rand.New(rand.NewPCG(5, 6)), &ground.Table{Arity: 3}
	written := map[[3]int64]bool{}
	for range 20_000 {
		row := [3]int64{random.Int64N(values), random.Int64N(values), random.Int64N(values)}
		row[random.IntN(3)] = ground.Any
		table.Cells, written[row] = append(table.Cells, row[:]...), true
	}
	for range 20_000 {
		x, y, z := random.Int64N(values), random.Int64N(values), random.Int64N(values)
		want := written[[3]int64{ground.Any, y, z}] || written[[3]int64{x, ground.Any, z}] || written[[3]int64{x, y, ground.Any}]
		if table.Contains([]int64{x, y, z}) != want {
			t.Fatalf("wrong about (%d, %d, %d)", x, y, z)
		}
	}
}

func eachNode(e *ground.Expr, visit func(*ground.Expr)) {
	if e.Op != ground.OpList {
		visit(e)
	}
	for _, arg := range e.Args {
		eachNode(arg, visit)
	}
}

func TestRangeAndSubstituteAgreeWithEval(t *testing.T) {
	for seed := range uint64(150) {
		p := &loadtest.Model(t, loadtest.RandomSource(seed)).Problem
		for _, values := range groundtest.Solutions(&ground.Problem{Vars: p.Vars}) {
			var b ground.Builder
			for _, c := range p.Constraints {
				eachNode(c.Expr, func(e *ground.Expr) {
					if in, overflow := e.Range(p.Hull); overflow != nil || e.Eval(values) < in.Lo || e.Eval(values) > in.Hi {
						t.Fatalf("seed %d: the value %d at %v is outside %v", seed, e.Eval(values), values, in)
					}
				})
				folded := b.Substitute(c.Expr, func(v *ground.Expr) *ground.Expr { return b.Const(values[v.Val]) })
				if !folded.IsConst(c.Expr.Eval(values)) {
					t.Fatalf("seed %d: substituting %v gives %+v", seed, values, folded)
				}
			}
		}
	}
}

func TestComponentsMultiply(t *testing.T) {
	for seed := range uint64(200) {
		p := &loadtest.Model(t, loadtest.RandomSource(seed)).Problem
		if slices.ContainsFunc(p.Constraints, func(c ground.Constraint) bool { return len(c.Scope) == 0 }) {
			continue
		}
		product, extractor := 1, ground.NewExtractor(p)
		for _, c := range p.Components() {
			product *= len(groundtest.Solutions(extractor.Extract(c)))
		}
		if want := len(groundtest.Solutions(p)); product != want {
			t.Fatalf("seed %d: the components give %d solutions, and the whole %d", seed, product, want)
		}
	}
}

func TestDistancesInEverySpelling(t *testing.T) {
	for spelling, isDistance := range map[string]bool{
		"distance(x, y) in 1..2": true, "x + 3 <= y": true, "not (x < y)": true, "y == x + 2": true, "abs(x - y) <= 1": true,
		"2 * y - 2 * x > 3": true, "0.5 * x < 1": true, "x + y - y >= 1": true, "x not in 1..inf": true, "x in y..y + 1": true,
		"abs(x - y) in 0..2": true, "3 > 2 * abs(x + 1)": true, "x in 1..0": true,
		"x != y": false, "x + y <= 1": false, "2 * x <= y": false, "abs(x - y) >= 1": false, "x - y in {0, 2}": false, "x < y or y < x": false,
	} {
		p := &loadtest.Model(t, "var x, y in -3..3 constraint "+spelling).Problem
		e := p.Constraints[0].Expr
		distances, ok := ground.AppendDistances(nil, e)
		if ok != isDistance {
			t.Errorf("%s: got %v", spelling, ok)
		}
		for _, values := range groundtest.Solutions(&ground.Problem{Vars: p.Vars}) {
			at := append([]int64{0}, values...) // the origin is variable -1
			broken := slices.ContainsFunc(distances, func(d ground.Distance) bool { return at[d.To+1]-at[d.From+1] > d.IntegerBound() })
			if ok && broken == e.Holds(values) {
				t.Errorf("%s is not %v at %v", spelling, distances, values)
			}
		}
	}
}

func TestInferredBoundsKeepEverySolution(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	bounded := 0
	for range 300 {
		var b ground.Builder
		box := ground.Var{Domain: ground.Between(-8, 8)}
		p := &ground.Problem{Vars: []ground.Var{{Domain: ground.Between(0, ground.PosInf)}, {Domain: ground.Between(ground.NegInf, ground.PosInf)}}}
		for range 4 {
			term := func(v ground.VarID) *ground.Expr { return b.Scale(random.Int64N(7)-3, b.Var(v, ground.Int)) }
			op := []ground.Op{ground.OpLe, ground.OpLt}[random.IntN(2)]
			p.Constraints = append(p.Constraints, b.Constraint(b.Binary(op, b.Sum(0, term(0), term(1)), b.Const(random.Int64N(13)-3)), 0))
		}
		vars := ground.InferBounds(work.New(t.Context(), work.Unlimited), p)
		if (&ground.Problem{Vars: vars}).Finite() {
			bounded++
		}
		for _, s := range groundtest.Solutions(&ground.Problem{Vars: []ground.Var{{Domain: ground.Between(0, 8)}, box}, Constraints: p.Constraints}) {
			if !vars[0].Domain.Contains(s[0]) || !vars[1].Domain.Contains(s[1]) {
				t.Fatalf("%v loses the solution %v of\n%s", vars, s, groundtest.Describe(p))
			}
		}
	}
	if bounded < 60 {
		t.Errorf("only %d problems were bounded", bounded)
	}
}
