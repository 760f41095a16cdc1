package cutset

import (
	"context"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/graphtest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func improve(t *testing.T, m *work.Meter, h *graph.Hypergraph, g *graph.Graph) Bounds {
	t.Helper()
	found := Improve(m, g, Bounds{Best: graph.Identity(h.Nodes)}, work.Second)
	if err := graphtest.CheckCutset(h, found.Best); err != nil {
		t.Fatal(err)
	}
	return found
}

func TestSmallGraphsAreExact(t *testing.T) {
	for seed := range 800 {
		h := graphtest.Random(seed, 13)
		g, want := graphtest.Plain(h), graphtest.SmallOf(h).Cutset()
		if found := improve(t, graphtest.Meter(), h, g); found.Lower != want || len(found.Best) != want {
			t.Fatalf("seed %d: %d to %d, want %d", seed, found.Lower, len(found.Best), want)
		}
		stopped := improve(t, work.New(context.Background(), int64(2*seed)), h, g)
		if whole := improve(t, graphtest.Meter(), h, graphtest.Primal(h, 2)); max(stopped.Lower, whole.Lower) > want {
			t.Fatalf("seed %d: at least %d when stopped and %d with cliques, but it is %d", seed, stopped.Lower, whole.Lower, want)
		}
		b := branching{graph.Identity(h.Nodes)}
		unreduced := newMultigraph(graphtest.Meter(), h.Nodes, g.Listed)
		unreduced.pending = graph.Identity(h.Nodes)
		if b.search(unreduced); len(b.best) != want || graphtest.CheckCutset(h, b.best) != nil {
			t.Fatalf("seed %d: branching alone gives %v, want %d nodes", seed, b.best, want)
		}
	}
}

func TestGreedyIsMinimal(t *testing.T) {
	for seed := range 300 {
		h := graphtest.Random(seed, 20)
		cut := Greedy(graphtest.Meter(), graphtest.Primal(h, 2+seed%4), nil)
		if err := graphtest.CheckCutset(h, cut); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for i := range cut {
			if graphtest.CheckCutset(h, slices.Delete(slices.Clone(cut), i, i+1)) == nil {
				t.Fatalf("seed %d: %v does not need %d", seed, cut, cut[i])
			}
		}
	}
}

func TestGreedyPrefersLightNodes(t *testing.T) {
	cut := Greedy(graphtest.Meter(), graphtest.Plain(graphtest.Letters("AB BC CD DA")), []float64{5, 5, 1, 5})
	if !slices.Equal(cut, graphtest.Nodes("C")) {
		t.Errorf("got %v", cut)
	}
}

func TestAnnealingAgreesWithBranching(t *testing.T) {
	for seed := range 25 {
		h := graphtest.Sparse(seed, 45, 80+2*seed)
		g, m, random := graphtest.Plain(h), graphtest.Meter(), graph.Random(seed)
		exact := improve(t, m, h, g)
		p := &piece{lower: exact.Lower, best: graph.Identity(h.Nodes)}
		for v := range int32(h.Nodes) {
			p.ends.Add(g.Listed(v)...)
		}
		p.anneal(m, 50*work.Millisecond, &random)
		if err := graphtest.CheckCutset(h, p.best); err != nil || len(p.best) != exact.Lower || len(exact.Best) != exact.Lower {
			t.Fatalf("seed %d: annealing gives %d, and the bounds are %d to %d; %v", seed, len(p.best), exact.Lower, len(exact.Best), err)
		}
	}
}
