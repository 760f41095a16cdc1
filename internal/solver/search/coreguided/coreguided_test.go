package coreguided

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cspc-lang/cspc/internal/check/load/loadtest"
	"github.com/cspc-lang/cspc/internal/ground/groundtest"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver/subsolvertest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

var cores = subsolver.Subsolver{Name: "cores", Run: Run}

// preferences returns a model whose wishes clash often, with terms of every kind that is read differently.
func preferences(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	penalties := []string{"1", "7", "30", "10 * x[%d]", "[1, 9, 40, 41][x[%d]]", "x[%d] * 25 + 1"}
	var source strings.Builder
	source.WriteString("var x[1..5] in 1..4\nconstraint x[1] != x[2]\n")
	for range 4 + random.IntN(14) {
		a := random.IntN(5)
		penalty := strings.ReplaceAll(penalties[random.IntN(len(penalties))], "%d", fmt.Sprint(1+random.IntN(5)))
		fmt.Fprintf(&source, "prefer wish: x[%d] %s x[%d] + %d penalty %s\n",
			1+a, []string{"<", "==", "!=", ">"}[random.IntN(4)], 1+(a+1+random.IntN(4))%5, random.IntN(3)-1, penalty)
	}
	source.WriteString([]string{"", "maximize 3 * x[1] + x[2] - penalties(wish)", "minimize penalties(wish) - 4 * x[3] * x[4] + x[5]"}[seed%3])
	return source.String()
}

func TestCoresAloneProveTheOptimum(t *testing.T) {
	for seed := range uint64(400) {
		p := groundtest.Random(seed, groundtest.Shape{Vars: 6, Constraints: 5, Arity: 3})
		if seed%2 == 0 {
			p = &loadtest.Model(t, preferences(seed)).Problem
		}
		if len(p.Terms()) < 2 {
			continue
		}
		result, _ := subsolvertest.Check(t, cores, p, groundtest.Solutions(p), work.Second)
		if result.Status != engine.Optimal && result.Status != engine.Unsat {
			t.Fatalf("seed %d: got %v for\n%s", seed, result, groundtest.Describe(p))
		}
	}
}

// Branch and bound must try every way to break one wish of each ring, while each ring is one core.
func TestIndependentClashesAddUp(t *testing.T) {
	p := &loadtest.Model(t, `var x[1..60, 1..5] in 0..1
		for r in 1..60, i in 1..5 { prefer x[r, i] != x[r, i % 5 + 1] penalty 100 * (r + i) }`).Problem
	if result := subsolvertest.Alone(t, cores, p, nil, 50*work.Millisecond); result.Status != engine.Optimal || result.Bound.RatString() != "189000" {
		t.Errorf("got %v with the bound %v, want the optimum 189000", result.Status, result.Bound)
	}
}

// Each core of such wishes has two members, and takes the bound only one step nearer to "all but one".
func TestWishesThatExcludeEachOtherAreTakenTogether(t *testing.T) {
	p := &loadtest.Model(t, `var x[1..60] in bool
		for i in 1..60 { prefer x[i] }
		for i in 1..60, j in 1..i - 1 where i % 2 == j % 2 { constraint not x[i] or not x[j] }`).Problem
	if result := subsolvertest.Alone(t, cores, p, nil, 5*work.Millisecond); result.Status != engine.Optimal || result.Bound.RatString() != "58" {
		t.Errorf("got %v with the bound %v, want the optimum 58", result.Status, result.Bound)
	}
}
