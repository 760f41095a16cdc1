// Package mincut finds the light cuts of a weighted graph.
//
// It contracts the edges that some lightest cut does not cross (Padberg and Rinaldi), and where there is none, the last
// two vertices of a maximum adjacency order (Stoer and Wagner). Each vertex that a contraction makes is a cut to look at.
package mincut

import "slices"

// An Edge joins two vertices. Parallel edges add up.
type Edge struct {
	U, V   int32
	Weight float64
}

// An Arc is an edge as seen from one end.
type Arc struct {
	To     int32
	Weight float64
}

// A Graph is being contracted. Its slices are by vertex, and a vertex that has gone has no members.
type Graph struct {
	Arcs    [][]Arc
	Members [][]int32 // the original vertices
	Degree  []float64 // the weight of the arcs
	Work    int64     // steps taken
	left    int
}

// Reset makes g the graph with n vertices and these edges.
func (g *Graph) Reset(n int, edges []Edge) {
	if len(g.Arcs) != n {
		g.Arcs, g.Members, g.Degree = make([][]Arc, n), make([][]int32, n), make([]float64, n)
	}
	for v := range g.Arcs {
		g.Arcs[v], g.Members[v], g.Degree[v] = g.Arcs[v][:0], append(g.Members[v][:0], int32(v)), 0
	}
	for _, e := range edges {
		if e.U != e.V {
			g.join(e.U, e.V, e.Weight)
			g.join(e.V, e.U, e.Weight)
		}
	}
	g.left = n
	g.Work += int64(n + 2*len(edges))
}

func (g *Graph) join(from, to int32, weight float64) {
	g.Degree[from] += weight
	for i := range g.Arcs[from] {
		if arc := &g.Arcs[from][i]; arc.To == to {
			arc.Weight += weight
			return
		}
	}
	g.Arcs[from] = append(g.Arcs[from], Arc{to, weight})
}

// Contract makes v part of u.
func (g *Graph) Contract(u, v int32) {
	for _, arc := range g.Arcs[v] {
		back := g.Arcs[arc.To]
		back[slices.IndexFunc(back, func(a Arc) bool { return a.To == v })] = back[len(back)-1]
		g.Arcs[arc.To] = back[:len(back)-1]
		g.Degree[arc.To] -= arc.Weight
		if arc.To != u {
			g.join(u, arc.To, arc.Weight)
			g.join(arc.To, u, arc.Weight)
		}
	}
	g.Work += int64(2 + 3*len(g.Arcs[v]))
	g.Members[u] = append(g.Members[u], g.Members[v]...)
	g.Arcs[v], g.Members[v] = g.Arcs[v][:0], g.Members[v][:0]
	g.left--
}

// CutsBelow contracts the whole graph, and returns one side of some cuts that weigh less than limit: at least one, if there is any.
func (g *Graph) CutsBelow(limit float64) (sides [][]int32) {
	look := func(v int32) {
		if g.left > 1 && g.Degree[v] < limit {
			sides = append(sides, slices.Clone(g.Members[v]))
		}
	}
	for v := range g.Arcs {
		look(int32(v))
	}
	for g.left > 2 {
		before := g.left
		for u := range int32(len(g.Arcs)) {
			if v := g.heavyNeighbour(u); v >= 0 && g.left > 2 {
				g.Contract(u, v)
				look(u)
			}
		}
		if g.left == before {
			u, v := g.lastInAdjacencyOrder()
			g.Contract(u, v)
			look(u)
		}
	}
	return sides
}

// heavyNeighbour returns a vertex whose edge to u has half the weight at both ends, or -1.
func (g *Graph) heavyNeighbour(u int32) int32 {
	const tolerance = 1e-9
	for _, arc := range g.Arcs[u] {
		if 2*arc.Weight+tolerance >= max(g.Degree[u], g.Degree[arc.To]) {
			return arc.To
		}
	}
	return -1
}

// lastInAdjacencyOrder returns two vertices that no cut separates more lightly than the one around the second.
func (g *Graph) lastInAdjacencyOrder() (u, v int32) {
	var waiting []int32
	for w, members := range g.Members {
		if len(members) > 0 {
			waiting = append(waiting, int32(w))
		}
	}
	g.Work += int64(len(g.Arcs)/2 + len(waiting)*len(waiting)/8)
	attached := make([]float64, len(g.Arcs))
	for len(waiting) > 0 {
		best := 0
		for i, w := range waiting {
			if attached[w] > attached[waiting[best]] {
				best = i
			}
		}
		u, v = v, waiting[best]
		waiting[best] = waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		for _, arc := range g.Arcs[v] {
			attached[arc.To] += arc.Weight
		}
	}
	return u, v
}
