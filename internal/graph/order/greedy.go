package order

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/heap"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// leastFill eliminates the node of a plain graph that adds the fewest edges, again and again. With weights, a heavy node
// goes sooner; with noise, each node's fill counts for a little more or less. It returns nil if m stops or the width passes limit.
func leastFill(m *work.Meter, g *graph.Graph, weights []float64, limit int, random *graph.Random, noise bool) []int32 {
	f := newFilling(m, g)
	if f == nil {
		return nil
	}
	n := g.Len()
	queue, scale := heap.New(n), wholeWeights(n, weights)
	for v := range int32(n) {
		factor := int64(256)
		if noise {
			factor += int64(random.Below(128))
		}
		scale[v] = max(factor*16/scale[v], 1)
	}
	rank := func(v int32) {
		cost := min(f.fill(v)*scale[v], 1<<34-1)
		if int(f.degree[v]) > limit {
			cost = 1 << 34
		}
		tie := int64(min(f.degree[v], 1<<12-1)) << 16
		if noise {
			tie = 0
		}
		queue.Set(v, cost<<28|tie|int64(random.Below(1<<16)))
	}
	for v := range int32(n) {
		rank(v)
	}
	order := make([]int32, n)
	for at := n - 1; at >= 0; at-- {
		v := queue.Pop()
		if int(f.degree[v]) > limit {
			return nil
		}
		f.eliminate(v)
		if m.Err() != nil {
			return nil
		}
		order[at] = v
		for _, u := range f.changed {
			rank(u)
		}
	}
	return order
}

// sweep eliminates a plain graph from one far end as a single front, taking next the node of the front that brings the
// fewest new nodes into it. That suits long, narrow graphs such as grids, where greedy fronts that start in many places
// meet badly. It returns nil if m stops or the front passes limit.
func sweep(m *work.Meter, g *graph.Graph, limit int, random *graph.Random) []int32 {
	n := g.Len()
	fresh := make([]int64, n) // neighbours that the front has not reached
	for v := range fresh {
		fresh[v] = int64(g.Degree(int32(v)))
	}
	arrival, arrived := make([]int64, n), int64(0)
	front, seen := heap.New(n), graph.NewMarks(n)
	reach := func(v int32) {
		arrived++
		arrival[v] = arrived
		front.Set(v, fresh[v]<<32|arrived)
		for _, u := range g.Listed(v) {
			fresh[u]--
			if front.Has(u) {
				front.Set(u, fresh[u]<<32|arrival[u])
			}
		}
		m.Spend(int64(2*g.Degree(v) + 8))
	}
	order := make([]int32, n)
	start := random.Below(n)
	for at := n - 1; at >= 0; at-- {
		if front.Len() == 0 {
			for arrival[start] != 0 {
				start = (start + 1) % int32(n)
			}
			reach(farthest(m, g, farthest(m, g, start, seen), seen))
		}
		order[at] = front.Pop()
		for _, u := range g.Listed(order[at]) {
			if arrival[u] == 0 {
				reach(u)
			}
		}
		if front.Len() > limit || m.Err() != nil {
			return nil
		}
	}
	return order
}

// farthest returns a node of least degree among those at the greatest distance from start.
func farthest(m *work.Meter, g *graph.Graph, start int32, seen *graph.Marks) int32 {
	seen.Reset(start)
	level := []int32{start}
	var next []int32
	for {
		for _, v := range level {
			for _, u := range g.Listed(v) {
				if seen.Add(u) {
					next = append(next, u)
				}
			}
			m.Spend(int64(g.Degree(v)/2 + 1))
		}
		if len(next) == 0 {
			return slices.MinFunc(level, func(a, b int32) int { return g.Degree(a) - g.Degree(b) })
		}
		level, next = next, level[:0]
	}
}
