package treewidth

import (
	"context"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/graphtest"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func improve(t *testing.T, m *work.Meter, h *graph.Hypergraph, budget int64) Bounds {
	t.Helper()
	found := Improve(m, graphtest.Plain(h), Bounds{Best: graph.OneBag(h.Nodes)}, budget)
	if err := graphtest.CheckElimination(h, found.Best); err != nil {
		t.Fatal(err)
	}
	return found
}

func TestSmallGraphsAreExact(t *testing.T) {
	for seed := range 500 {
		h := graphtest.Random(seed, 12)
		want := graphtest.SmallOf(h).Treewidth()
		if found := improve(t, graphtest.Meter(), h, work.Second); found.Lower != want || found.Best.Width != want {
			t.Fatalf("seed %d: %d to %d, want %d", seed, found.Lower, found.Best.Width, want)
		}
		if found := improve(t, work.New(context.Background(), int64(20*seed)), h, work.Second); found.Lower > want {
			t.Fatalf("seed %d, stopped early: at least %d, but it is %d", seed, found.Lower, want)
		}
	}
}

// The reductions settle most small graphs, so each later step is also tried alone.
func TestEachStepAgainstBruteForce(t *testing.T) {
	for seed := range 500 {
		h := graphtest.Random(seed, 11)
		g, want, m, random := graphtest.Plain(h), graphtest.SmallOf(h).Treewidth(), graphtest.Meter(), graph.Random(seed)
		if newMinor(m, g).contractAll(&random) > want || newMinor(m, g).exceeds(want, &random) {
			t.Fatalf("seed %d: contraction proves more than %d", seed, want)
		}
		if ordering, decided := narrowOrder(m, g, want-1); ordering != nil || !decided {
			t.Fatalf("seed %d: an ordering %v narrower than %d", seed, ordering, want)
		}
		ordering, _ := narrowOrder(m, g, want)
		if e, _ := g.Eliminate(m, ordering); e.Width != want {
			t.Fatalf("seed %d: exact search gives %d, want %d", seed, e.Width, want)
		}
		shuffle(ordering, &random)
		e, _ := g.Eliminate(m, ordering)
		widest := 0
		for _, a := range separate(m, g, e) {
			small := make(graphtest.Small, a.Len())
			for v := range small {
				small[v] = graphtest.Set(a.Listed(int32(v)))
			}
			widest = max(widest, small.Treewidth())
		}
		if widest != want {
			t.Fatalf("seed %d: the atoms have treewidth %d, want %d", seed, widest, want)
		}
	}
}

func TestLargerGraphsAgreeWithExactSearch(t *testing.T) {
	for seed := range 60 {
		h := graphtest.Sparse(seed, 18+seed%8, 35+seed)
		g, want := graphtest.Plain(h), 0
		for ordering, _ := narrowOrder(graphtest.Meter(), g, 0); ordering == nil; {
			want++
			ordering, _ = narrowOrder(graphtest.Meter(), g, want)
		}
		if found := improve(t, graphtest.Meter(), h, work.Second); found.Lower != want || found.Best.Width != want {
			t.Fatalf("seed %d: %d to %d, want %d", seed, found.Lower, found.Best.Width, want)
		}
	}
}

func TestAnnealingFindsPlantedWidths(t *testing.T) {
	doubled := func(h *graph.Hypergraph) *graph.Hypergraph {
		var edges [][]int32
		for e := range int32(h.Edges.Len()) {
			u, v := h.Edges.At(e)[0], h.Edges.At(e)[1]
			edges = append(edges, []int32{2 * u, 2*u + 1, 2 * v, 2*v + 1})
		}
		return graphtest.New(2*h.Nodes, edges...)
	}
	for want, h := range map[int]*graph.Hypergraph{9: graphtest.Grid(1, 9, 9), 13: doubled(graphtest.Grid(2, 6, 12))} {
		g, s := graphtest.Plain(h), solver{m: graphtest.Meter(), lower: want}
		a := &atom{Graph: g, best: graph.OneBag(h.Nodes), round: 1}
		s.shrink(a, 200*work.Millisecond)
		if err := graphtest.CheckElimination(h, a.best); err != nil || a.best.Width != want {
			t.Errorf("width %d, want %d; %v", a.best.Width, want, err)
		}
	}
}

func TestBudgetHoldsAndResultsRepeat(t *testing.T) {
	const budget = 10 * work.Millisecond
	h, m := graphtest.Sparse(1, 200, 500), graphtest.Meter()
	first, second := improve(t, m, h, budget), improve(t, graphtest.Meter(), h, budget)
	if m.Used() > 2*budget || first.Lower != second.Lower || !slices.Equal(first.Best.Order, second.Best.Order) {
		t.Errorf("%d units of work; bounds %d to %d, then %d to %d", m.Used(), first.Lower, first.Best.Width, second.Lower, second.Best.Width)
	}
}
