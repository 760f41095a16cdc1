package query

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func unlimited() *work.Meter { return work.New(context.Background(), work.Unlimited) }

// bestOf is brute force for the solutions of a space.
func bestOf(p *ground.Problem) [][]int64 {
	all := groundtest.Solutions(p)
	if p.Objective == nil || len(all) == 0 {
		return all
	}
	best := groundtest.Optimum(p, all)
	return slices.DeleteFunc(all, func(s []int64) bool { return p.Objective.Eval(s) != best })
}

func projected(solution []int64, over []bool) string {
	var kept []int64
	for v, value := range solution {
		if over == nil || over[v] {
			kept = append(kept, value)
		}
	}
	return fmt.Sprint(kept)
}

func checkValues(s *Space, want [][]int64, details []Detail, counting bool) error {
	got, err := s.Values(unlimited(), details, counting)
	if err != nil || (got.Status == engine.Unsat) != (len(want) == 0) {
		return errors.Join(err, fmt.Errorf("values are %v, of %d solutions", got.Status, len(want)))
	}
	for v, values := range got.ByVar {
		var column []int64
		counts := map[int64]int64{}
		for _, solution := range want {
			column = append(column, solution[v])
			counts[solution[v]]++
		}
		domain := ground.DomainOf(column...)
		if details[v] == OnlyEnds && (values.Found.Min() != domain.Min() || values.Found.Max() != domain.Max()) ||
			details[v] == EachValue && !slices.Equal(values.Found, domain) || len(values.Open) > 0 {
			return fmt.Errorf("variable %d has %+v, want %v", v, values, domain)
		}
		for i, value := range slices.Collect(domain.Values()) {
			if counting && details[v] == EachValue && values.Counts[i].Int64() != counts[value] {
				return fmt.Errorf("variable %d has the counts %v, want %v", v, values.Counts, counts)
			}
		}
	}
	return nil
}

func checkSpace(s *Space, want [][]int64, random *rand.Rand) error {
	details, over := make([]Detail, len(s.vars)), make([]bool, len(s.vars))
	for v := range over {
		details[v], over[v] = Detail(random.IntN(4)/3), random.IntN(2) == 0
	}
	for _, counting := range []bool{false, true} {
		if err := checkValues(s, want, details, counting); err != nil {
			return err
		}
	}
	for _, over := range [][]bool{nil, over} {
		distinct := map[string]bool{}
		for _, solution := range want {
			distinct[projected(solution, over)] = true
		}
		if count, err := s.Count(unlimited(), over, nil); err != nil || count.Int64() != int64(len(distinct)) {
			return errors.Join(err, fmt.Errorf("counted %v over %v, want %d", count, over, len(distinct)))
		}
	}
	sampler, err := s.Sampler(unlimited(), random, nil)
	if err != nil || len(want) == 0 {
		return err
	}
	var stranger error
	err = sampler.Each(unlimited(), 2, func(sample ground.Solution) bool {
		if !slices.ContainsFunc(want, func(s []int64) bool { return slices.Equal(s, sample.Ints) }) {
			stranger = fmt.Errorf("drew %v", sample.Ints)
		}
		return true
	})
	return errors.Join(err, stranger)
}

func TestQueriesAgreeWithBruteForce(t *testing.T) {
	shapes := []groundtest.Shape{{Vars: 5, Constraints: 4, Arity: 2}, {Vars: 5, Constraints: 7, Arity: 2}, {Vars: 5, Constraints: 4, Arity: 4}}
	for seed := range uint64(360) {
		p, random := groundtest.Random(seed, shapes[seed%3]), rand.New(rand.NewPCG(seed, 1))
		want, method := bestOf(p), engine.Methods[seed/3%uint64(len(engine.Methods))]
		for _, options := range []plan.Options{{}, {Method: method}}[:min(2, 1+300/(len(want)+1))] {
			s, err := NewSpace(unlimited(), p, options)
			if err == nil {
				err = checkSpace(s, want, random)
			}
			if v := ground.VarID(random.IntN(len(p.Vars))); err == nil && len(want) > 0 && s.Reusable(unlimited()) {
				allowed := ground.DomainOf(want[0][v]).Complement()
				narrow := narrowed(p, v, p.Vars[v].Domain.Intersect(allowed))
				err = checkSpace(s.Within(map[ground.VarID]ground.Domain{v: allowed}), bestOf(narrow), random)
			}
			_, refused := errors.AsType[*engine.ShapeError](err)
			if err != nil && (!refused || options.Method != engine.Tree && options.Method != engine.Temporal) {
				t.Fatalf("seed %d, %q: %v\n%s", seed, options.Method, err, groundtest.Describe(p))
			}
		}
	}
}

// Real models have the long counts, wide domains, tables and helper variables that small random ones lack.
func TestJoinTreeAgreesWithSearch(t *testing.T) {
	for _, source := range []string{
		"var x[1..45] in 1..5 for i in 2..45 { constraint x[i] != x[i / 2] and x[i] + x[i / 2] != 7 }",
		"var x[1..9] in 0..3 constraint sum(i * x[i] for i in 1..9) == 17 minimize sum(x)",
		"var x[1..4] in 0..70 for i in 1..4 { constraint (x[i], x[i % 4 + 1]) in [(a, (3 * a + b) % 71) for a in 0..70, b in 0..1] }",
	} {
		p := &loadtest.Model(t, source).Problem
		var tables [2]string
		for i, method := range []engine.Method{engine.Cluster, engine.Search} {
			s, _ := NewSpace(unlimited(), p, plan.Options{Method: method})
			table, err := s.Values(unlimited(), make([]Detail, len(p.Vars)), true)
			if tables[i] = fmt.Sprint(table); err != nil || table.Status != engine.Sat {
				t.Fatal(source, table.Status, err)
			}
		}
		if tables[0] != tables[1] {
			t.Errorf("%s:\n%s\n%s", source, tables[0], tables[1])
		}
	}
}

func TestStoppedValuesClaimNothingFalse(t *testing.T) {
	p := &loadtest.Model(t, "var q[1..6] in 1..6 constraint alldifferent(q) and alldifferent(q[i] + i for i in 1..6) and alldifferent(q[i] - i for i in 1..6)").Problem
	want, partial := groundtest.Solutions(p), 0
	for budget := int64(100); ; budget += budget / 4 {
		s, _ := NewSpace(unlimited(), p, plan.Options{Method: engine.Search})
		got, err := s.Values(work.New(t.Context(), budget), make([]Detail, len(p.Vars)), false)
		for v, values := range got.ByVar {
			var column []int64
			for _, solution := range want {
				column = append(column, solution[v])
			}
			if truth := ground.DomainOf(column...); len(values.Found.Without(truth)) > 0 || len(truth.Without(values.Found).Without(values.Open)) > 0 {
				t.Fatalf("within %d, variable %d has %+v, want %v", budget, v, values, truth)
			}
		}
		if err == nil {
			break
		}
		if got.Status == engine.Sat {
			partial++
		}
	}
	if partial == 0 {
		t.Error("no run was stopped half-way")
	}
}

func TestSamplesAreUniform(t *testing.T) {
	// A sampler that chose each variable's value evenly would favour a large x[1] many times over.
	const skewed = "var x[1..5] in 1..%d var spare in bool for i in 1..4 { constraint x[i] <= x[i + 1] } "
	for _, c := range []struct {
		source string
		method engine.Method
		over   []bool
	}{
		{fmt.Sprintf(skewed, 4), engine.Auto, nil},
		{fmt.Sprintf(skewed, 6) + "minimize x[3] % 2", engine.Auto, nil},
		{fmt.Sprintf(skewed, 4), engine.Auto, []bool{true, false, false, false, true, false}},
		{fmt.Sprintf(skewed, 9), engine.PseudoTree, nil}, // too many to list, so it is cut in halves
		{fmt.Sprintf(skewed, 9), engine.Search, nil},
	} {
		p := &loadtest.Model(t, c.source).Problem
		seen := map[string]float64{}
		for _, solution := range bestOf(p) {
			seen[projected(solution, c.over)] = 0
		}
		const each = 12
		cells := len(seen)
		s, _ := NewSpace(unlimited(), p, plan.Options{Method: c.method})
		sampler, err := s.Sampler(unlimited(), rand.New(rand.NewPCG(1, 2)), c.over)
		if err != nil || !sampler.Uniform {
			t.Fatal(c.source, err)
		}
		err = sampler.Each(unlimited(), int64(each*cells), func(s ground.Solution) bool { seen[projected(s.Ints, c.over)]++; return true })
		chiSquared, freedom := 0.0, float64(cells-1)
		for _, times := range seen {
			chiSquared += (times - each) * (times - each) / each
		}
		if err != nil || len(seen) != cells || math.Abs(chiSquared-freedom) > 4*math.Sqrt(2*freedom) {
			t.Errorf("%s by %s: chi-squared is %.0f with %.0f degrees of freedom, %v", c.source, c.method, chiSquared, freedom, err)
		}
	}
}
