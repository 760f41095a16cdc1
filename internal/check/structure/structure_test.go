package structure_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/graphtest"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// problemOf returns a problem with a constraint for each hyperedge. Only the scopes are real.
func problemOf(h *graph.Hypergraph) *ground.Problem {
	p := &ground.Problem{Vars: slices.Repeat([]ground.Var{{Kind: ground.Bool}}, h.Nodes)}
	for e := range int32(h.Edges.Len()) {
		var scope []ground.VarID
		for _, v := range h.Edges.At(e) {
			scope = append(scope, ground.VarID(v))
		}
		p.Constraints = append(p.Constraints, ground.Constraint{Expr: ground.False, Scope: scope})
	}
	return p
}

func analyze(t testing.TB, m *work.Meter, p *ground.Problem, options structure.Options) *structure.Report {
	t.Helper()
	r, err := structure.Analyze(m, p, options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func checkProofs(t *testing.T, h *graph.Hypergraph, r *structure.Report) {
	t.Helper()
	bags, links := r.Decomposition()
	width, err := graphtest.CheckBags(h, bags, links)
	if err != nil || width != r.Treewidth.Upper || len(links) != len(bags)-1 {
		t.Fatalf("%d bags and %d links of width %d, for treewidth %v: %v", len(bags), len(links), width, r.Treewidth, err)
	}
	if cut := r.CutsetVars(); len(cut) != r.Cutset.Upper || graphtest.CheckCutset(h, cut) != nil {
		t.Fatalf("%v is no cutset of size %v", cut, r.Cutset)
	}
}

func TestAgainstBruteForce(t *testing.T) {
	for seed := range 700 {
		h := graphtest.Random(seed, 10)
		p, small := problemOf(h), graphtest.SmallOf(h)
		r := analyze(t, graphtest.Meter(), p, structure.Options{Details: true, Quick: seed%2 == 0})
		checkProofs(t, h, r)
		treewidth, cutset := small.Treewidth(), small.Cutset()
		want := structure.Measures{
			Edges: small.Edges(), Tree: cutset == 0, KTree: small.KTree(), Chordal: small.Chordal(), Acyclic: graphtest.Acyclic(h),
			Treewidth: structure.Bounds{Lower: treewidth, Upper: treewidth}, Cutset: structure.Bounds{Lower: cutset, Upper: cutset},
			Conformal: graphtest.Conformal(h), Width: small.Width(),
		}
		var order []int32
		for _, v := range r.Ordering() {
			order = append(order, int32(v))
		}
		for j := range want.JWidth {
			for at := range order {
				want.JWidth[j] = max(want.JWidth[j], small.JWidth(order, at, j+1))
			}
		}
		if diff := cmp.Diff(want, r.Measures); diff != "" || want.JWidth[0] != want.Width {
			t.Fatalf("seed %d, ordering %v: %s", seed, order, diff)
		}
		for i, c := range p.Components() {
			if got := r.Components[i].Component; fmt.Sprint(got) != fmt.Sprint(c) || r.ComponentOf(c.Vars[0]) != i {
				t.Fatalf("seed %d: component %v, want %v", seed, got, c)
			}
		}
	}
}

func TestStoppingKeepsWhatIsProved(t *testing.T) {
	h := graphtest.Sparse(1, 60, 150)
	p, reports := problemOf(h), 0
	full := analyze(t, graphtest.Meter(), p, structure.Options{Quick: true})
	for limit := int64(1); limit < 10*work.Millisecond; limit += 1 + limit/4 {
		r, err := structure.Analyze(work.New(context.Background(), limit), p, structure.Options{Details: true})
		if !errors.Is(err, work.ErrExhausted) {
			t.Fatalf("limit %d: error %v", limit, err)
		}
		if r == nil {
			continue
		}
		reports++
		checkProofs(t, h, r)
		if r.Treewidth.Lower > full.Treewidth.Upper || r.Cutset.Lower > full.Cutset.Upper {
			t.Fatalf("limit %d: %s contradicts %s", limit, r.Figures(), full.Figures())
		}
	}
	if reports < 10 {
		t.Errorf("only %d reports", reports)
	}
}

func TestWideConstraintsDoNotCostTheirEdges(t *testing.T) {
	const n = 10_000
	for _, h := range []*graph.Hypergraph{graphtest.New(n, graph.Identity(n)), graphtest.Comb(n)} {
		m := graphtest.Meter()
		r := analyze(t, m, problemOf(h), structure.Options{Details: true})
		checkProofs(t, h, r)
		edges := int64(n*(n-1)/2 + 2*(h.Nodes-n))
		if r.Edges != edges || r.Treewidth.Lower != n-1 || r.Cutset.Lower != n-2 || !r.Conformal || m.Used() > edges/10 {
			t.Errorf("%+v for %d units of work", r.Measures, m.Used())
		}
	}
}

func TestWorkGrowsInProportion(t *testing.T) {
	for _, k := range []int{1, 5} {
		used := func(n int) int64 {
			m := graphtest.Meter()
			if r := analyze(t, m, problemOf(graphtest.PartialKTree(1, n, k, 1)), structure.Options{Details: true, Quick: true}); r.KTree != k {
				t.Fatalf("a %d-tree is taken for a %d-tree", k, r.KTree)
			}
			return m.Used()
		}
		if small, large := used(1000), used(10_000); large > 11*small {
			t.Errorf("a %d-tree takes %d units of work, and ten times the size %d", k, small, large)
		}
	}
}

func TestEffortBuysWork(t *testing.T) {
	p := problemOf(graphtest.Sparse(1, 50, 220))
	used := func(options structure.Options) int64 {
		m := graphtest.Meter()
		analyze(t, m, p, options)
		return m.Used()
	}
	if quick, usual, more := used(structure.Options{Quick: true}), used(structure.Options{}), used(structure.Options{Effort: 2}); quick >= usual || usual >= more {
		t.Errorf("work of %d, %d and %d", quick, usual, more)
	}
}

func BenchmarkAnalyze(b *testing.B) {
	for name, build := range map[string]func() *graph.Hypergraph{
		"tree-100000":        func() *graph.Hypergraph { return graphtest.PartialKTree(1, 100_000, 1, 1) },
		"tree-1000000":       func() *graph.Hypergraph { return graphtest.PartialKTree(1, 1_000_000, 1, 1) },
		"5-tree-10000":       func() *graph.Hypergraph { return graphtest.PartialKTree(1, 10_000, 5, 1) },
		"5-tree-100000":      func() *graph.Hypergraph { return graphtest.PartialKTree(1, 100_000, 5, 1) },
		"alldifferent-10000": func() *graph.Hypergraph { return graphtest.New(10_000, graph.Identity(10_000)) },
		"quick-random-10000": func() *graph.Hypergraph { return graphtest.Sparse(1, 5000, 10_000) },
		"quick-random-30":    func() *graph.Hypergraph { return graphtest.Sparse(1, 15, 30) },
	} {
		b.Run(name, func(b *testing.B) {
			p, quick := problemOf(build()), strings.HasPrefix(name, "quick")
			for b.Loop() {
				analyze(b, graphtest.Meter(), p, structure.Options{Quick: quick, Details: !quick})
			}
		})
	}
}
