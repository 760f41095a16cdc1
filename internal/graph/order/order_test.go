package order_test

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/graphtest"
	"github.com/cspc-lang/cspc/internal/graph/order"
	"github.com/cspc-lang/cspc/internal/util/work"
)

func weightsFor(seed, n int) []float64 {
	if seed%2 == 0 {
		return nil
	}
	weights, random := make([]float64, n), graph.Random(seed)
	for v := range weights {
		weights[v] = math.Log2(float64(1 + random.Below(9)))
	}
	return weights
}

func TestFindIsValidHoweverEarlyItStops(t *testing.T) {
	for seed := range 600 {
		h := graphtest.Random(seed, 30)
		g := graphtest.Primal(h, []int{h.Nodes, h.Nodes, 2}[seed%3])
		options := order.Options{Weights: weightsFor(seed, h.Nodes), Budget: 5000, Limit: seed % 5 * 2}
		for _, limit := range []int64{int64(seed * 10), work.Unlimited} {
			if err := graphtest.CheckElimination(h, order.Find(work.New(context.Background(), limit), g, options)); err != nil {
				t.Fatalf("seed %d, limit %d: %v", seed, limit, err)
			}
		}
	}
}

func TestFindKnownWidths(t *testing.T) {
	for name, c := range map[string]struct {
		h    *graph.Hypergraph
		want int
	}{
		"partial 6-tree": {graphtest.PartialKTree(1, 3000, 6, 0.9), 7},
		"grid":           {graphtest.Grid(1, 8, 40), 8},
		"comb":           {graphtest.Comb(5000), 5001},
	} {
		g, _ := c.h.Primal(graphtest.Meter())
		if got := order.Find(graphtest.Meter(), g, order.Options{}).Width; got > c.want {
			t.Errorf("%s: width %d, want at most %d", name, got, c.want)
		}
	}
}

func TestWeightsKeepLargeDomainsApart(t *testing.T) {
	g := graphtest.Plain(graphtest.Letters("AB BC CD DA"))
	for _, weights := range [][]float64{{10, 1, 10, 1}, {1, 10, 1, 10}} {
		fill := order.Find(graphtest.Meter(), g, order.Options{Weights: weights}).Fill(g)
		if len(fill) != 1 || weights[fill[0][0]] != 1 {
			t.Errorf("weights %v: fill %v, want the two light nodes joined", weights, fill)
		}
	}
}

func TestReduceKeepsTreewidth(t *testing.T) {
	for seed := range 500 {
		h := graphtest.Random(seed, 10)
		kernel := order.Reduce(graphtest.Meter(), graphtest.Plain(h), 0)
		small := make(graphtest.Small, kernel.Len())
		for v := range small {
			small[v] = graphtest.Set(kernel.Listed(int32(v)))
		}
		if got, want := max(kernel.Lower, small.Treewidth()), graphtest.SmallOf(h).Treewidth(); got != want {
			t.Fatalf("seed %d: treewidth %d after reducing, want %d", seed, got, want)
		}
	}
}

func TestSplits(t *testing.T) {
	for seed := range 300 {
		h, m := graphtest.Random(seed, 40), graphtest.Meter()
		g, small, weights := graphtest.Primal(h, 2+seed%3), graphtest.SmallOf(h), weightsFor(seed, h.Nodes)
		e := order.Find(m, g, order.Options{})
		if height := g.Height(order.Shallow(e.Decomposition())); height > (e.Width+1)*bits.Len(uint(h.Nodes)) {
			t.Fatalf("seed %d: height %d at width %d", seed, height, e.Width)
		}
		split := order.Stable(m, g, e, weights)
		all, heaviest := slices.Clone(split.Separator), 0.0
		for i := range int32(split.Groups.Len()) {
			group := split.Groups.At(i)
			if small.Near(graphtest.Set(group))&^graphtest.Set(split.Separator) != 0 {
				t.Fatalf("seed %d: the group %v touches another", seed, group)
			}
			all, heaviest = append(all, group...), max(heaviest, graph.Weight(group, weights))
		}
		cost := graph.Weight(split.Separator, weights) + heaviest
		if slices.Sort(all); !slices.Equal(all, graph.Identity(h.Nodes)) || math.Abs(cost-split.Cost) > 1e-6 {
			t.Fatalf("seed %d: nodes %v, cost %v, said to be %v", seed, all, cost, split.Cost)
		}
	}
}

func TestStableSplitsAStarAtItsHub(t *testing.T) {
	g := graphtest.Plain(graphtest.Letters("AD BD CD DE DF"))
	split := order.Stable(graphtest.Meter(), g, order.Find(graphtest.Meter(), g, order.Options{}), nil)
	if !slices.Equal(split.Separator, graphtest.Nodes("D")) || split.Groups.Len() != 5 {
		t.Errorf("got %+v", split)
	}
}

func BenchmarkFindOnPartial6Tree(b *testing.B) {
	g := graphtest.Plain(graphtest.PartialKTree(1, 3000, 6, 0.9))
	for b.Loop() {
		order.Find(graphtest.Meter(), g, order.Options{})
	}
}
