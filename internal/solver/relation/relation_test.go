package relation_test

import (
	"errors"
	"fmt"
	"maps"
	"testing"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func checkMatrix(t *testing.T, r *relation.Matrix, c ground.Constraint, x, y *relation.Values) {
	t.Helper()
	values, allowed := make([]int64, c.Scope[1]+1), 0
	for row := range int32(x.Len()) {
		for col := range int32(y.Len()) {
			values[c.Scope[0]], values[c.Scope[1]] = x.At(row), y.At(col)
			want := c.Expr.Holds(values)
			if r.Has(row, col) != want || r.Transposed().Has(col, row) != want {
				t.Fatalf("at %v the matrix or its transpose does not say %v", values, want)
			}
			if want {
				allowed++
			}
		}
	}
	if r.Words.Count() != allowed || r.Transposed().Words.Count() != allowed {
		t.Fatal("there are bits beyond the last label")
	}
}

// One tabulator serves every problem, so that a shape shared wrongly would show.
func TestRelationsAgreeWithTheEvaluator(t *testing.T) {
	m, tabulator := work.New(t.Context(), work.Unlimited), relation.NewTabulator(&relation.Ledger{})
	for seed := range uint64(3000) {
		p := groundtest.Random(seed, groundtest.Shape{Vars: 4, Constraints: 6, Arity: 3})
		for _, c := range p.Constraints {
			var domains []*relation.Values
			for _, v := range c.Scope {
				domains = append(domains, must(tabulator.Values(p.Vars[v].Domain)))
			}
			if len(c.Scope) == 0 {
				continue
			}
			if len(c.Scope) == 2 {
				checkMatrix(t, must(tabulator.Matrix(m, c.Expr, c.Scope[0], c.Scope[1], domains[0], domains[1])), c, domains[0], domains[1])
			}
			got, want := map[string]bool{}, map[string]bool{}
			tuples := must(tabulator.Tuples(m, c.Expr, c.Scope, domains))
			for i := range tuples.Len() {
				var row []int64
				for place, label := range tuples.Row(i) {
					row = append(row, domains[place].At(label))
				}
				got[fmt.Sprint(row)] = true
			}
			alone := ground.NewExtractor(&ground.Problem{Vars: p.Vars, Constraints: []ground.Constraint{c}})
			for _, row := range groundtest.Solutions(alone.Extract(ground.Component{Vars: c.Scope, Constraints: []int32{0}})) {
				want[fmt.Sprint(row)] = true
			}
			if !maps.Equal(got, want) {
				t.Fatalf("seed %d: tuples %v, want %v", seed, got, want)
			}
		}
	}
}

func TestWideMatricesAndSharing(t *testing.T) {
	m, tabulator := work.New(t.Context(), work.Unlimited), relation.NewTabulator(&relation.Ledger{})
	var b ground.Builder
	apart := func(x, y ground.VarID) ground.Constraint {
		return b.Constraint(b.Binary(ground.OpLt, b.Const(40), b.Abs(b.Sub(b.Var(x, ground.Int), b.Var(y, ground.Int)))), 0)
	}
	for _, size := range []int64{1, 5, 33, 64, 65, 200} {
		x, y := must(tabulator.Values(ground.Between(-30, size-31))), must(tabulator.Values(ground.Between(1, 131)))
		first := must(tabulator.Matrix(m, apart(0, 1).Expr, 0, 1, x, y))
		checkMatrix(t, first, apart(0, 1), x, y)
		if must(tabulator.Matrix(m, apart(4, 7).Expr, 4, 7, x, y)) != first {
			t.Error("two constraints of one shape do not share a matrix")
		}
	}
}

func TestEachPatternOfWildcardsIsCharged(t *testing.T) {
	const arity = 8
	var b ground.Builder
	table, args := &ground.Table{Arity: arity}, make([]*ground.Expr, arity)
	for column := range args {
		args[column] = b.Sum(int64(column), b.Var(0, ground.Int), b.Var(1, ground.Int))
	}
	for pattern := range 1<<arity - 1 {
		for column := range arity {
			table.Cells = append(table.Cells, []int64{-1, ground.Any}[pattern>>column&1])
		}
	}
	m, tabulator := work.New(t.Context(), work.Unlimited), relation.NewTabulator(&relation.Ledger{})
	ten := must(tabulator.Values(ground.Between(0, 9)))
	r := must(tabulator.Matrix(m, b.InTable(table, args...), 0, 1, ten, ten))
	if least := int64(10 * 10 * table.Len()); r.Words.Count() != 0 || m.Used() < least {
		t.Errorf("%d pairs for %d units of work, where %d rows were read", r.Words.Count(), m.Used(), least)
	}
}

func TestRefusesBeforeAllocating(t *testing.T) {
	m, tabulator := work.New(t.Context(), work.Unlimited), relation.NewTabulator(&relation.Ledger{Allowed: 1 << 30})
	var b ground.Builder
	var refusal *engine.MemoryError
	d := must(tabulator.Values(ground.Between(1, 1e9)))
	_, err := tabulator.Matrix(m, b.Binary(ground.OpNe, b.Var(0, ground.Int), b.Var(1, ground.Int)), 0, 1, d, d)
	if !errors.As(err, &refusal) || refusal.Needed < 1e17 {
		t.Errorf("a matrix of 10^18 pairs: %v", err)
	}
	if _, err := tabulator.Values(ground.Between(1, 1e15)); !errors.As(err, &refusal) {
		t.Errorf("a domain of 10^15 values: %v", err)
	}
}
