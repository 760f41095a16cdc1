package cutset

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/heap"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Greedy returns a minimal cycle cutset, most useful node first, in about one pass over the graph.
// With weights, which are log2 of the nodes' numbers of values, it prefers light nodes.
// The result is always a cutset; if m stops first it is a poor one.
func Greedy(m *work.Meter, g *graph.Graph, weights []float64) []int32 {
	worth := func(v int32, degree int) float64 {
		if weights == nil {
			return float64(degree)
		}
		return float64(degree-1) / (weights[v] + 0.01)
	}
	if !g.Plain() {
		order := graph.Identity(g.Len())
		slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(worth(a, g.Degree(a)), worth(b, g.Degree(b))) })
		return leftOver(m, g, order)
	}
	n := g.Len()
	degree, queue := make([]int, n), heap.New(n)
	rank := func(v int32) {
		if degree[v] <= 1 {
			queue.Set(v, math.MinInt64)
		} else {
			queue.Set(v, -int64(min(worth(v, degree[v])*64, 1<<34))<<28|int64(v)&(1<<28-1))
		}
	}
	for v := range int32(n) {
		degree[v] = g.Degree(v)
		rank(v)
	}
	// Nodes that fall away as leaves go to the front, and those that are cut to the back.
	order, front, back := make([]int32, n), 0, n
	for queue.Len() > 0 {
		v := queue.Pop()
		if degree[v] <= 1 {
			order[front] = v
			front++
		} else {
			back--
			order[back] = v
		}
		if !m.Spend(int64(3*g.Degree(v) + 8)) {
			return graph.Identity(n)
		}
		for _, u := range g.Listed(v) {
			if queue.Has(u) {
				degree[u]--
				rank(u)
			}
		}
	}
	return leftOver(m, g, order)
}

// leftOver grows a forest from the nodes in the given order, and returns those that would close a cycle, last first.
func leftOver(m *work.Meter, g *graph.Graph, order []int32) []int32 {
	forest, trees, met := g.Grow(), graph.NewMarks(g.Len()), graph.NewMarks(g.Len())
	kept := make([]int8, g.Cliques().Len())
	closesCycle := func(v int32) bool {
		trees.Reset()
		met.Reset()
		return slices.ContainsFunc(g.CliquesOf(v), func(c int32) bool { return kept[c] == 2 }) ||
			slices.ContainsFunc(forest.Touched(v), func(u int32) bool { return met.Add(u) && !trees.Add(forest.Find(u)) })
	}
	var cut []int32
	for _, v := range order {
		if !m.Spend(int64(len(g.Listed(v))+len(g.CliquesOf(v))+2)) || closesCycle(v) {
			cut = append(cut, v)
			continue
		}
		forest.Add(v)
		for _, c := range g.CliquesOf(v) {
			kept[c]++
		}
	}
	slices.Reverse(cut)
	return cut
}
