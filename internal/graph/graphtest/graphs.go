// Package graphtest makes graphs for tests, and checks answers about them by plain means that share no code with the analyses.
package graphtest

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Meter returns a meter that never stops.
func Meter() *work.Meter { return work.New(context.Background(), work.Unlimited) }

// New returns a hypergraph of hyperedges given in any order.
func New(nodes int, edges ...[]int32) *graph.Hypergraph {
	h := &graph.Hypergraph{Nodes: nodes}
	for _, edge := range edges {
		h.Edges.Add(slices.Compact(slices.Sorted(slices.Values(edge)))...)
	}
	return h
}

// Letters returns the hypergraph written as in "ABC CD", in which A is node 0.
func Letters(text string) *graph.Hypergraph {
	var edges [][]int32
	for word := range strings.FieldsSeq(text) {
		edges = append(edges, Nodes(word))
	}
	return New(int(slices.Max(slices.Concat(edges...)))+1, edges...)
}

// Nodes returns the nodes that Letters gives the letters of a word.
func Nodes(word string) (nodes []int32) {
	for _, letter := range word {
		nodes = append(nodes, letter-'A')
	}
	return nodes
}

// Primal returns the primal graph, with hyperedges of more than limit nodes kept whole.
func Primal(h *graph.Hypergraph, limit int) *graph.Graph {
	g, _ := h.PrimalListing(Meter(), limit)
	return g
}

// Plain returns the primal graph with every edge listed.
func Plain(h *graph.Hypergraph) *graph.Graph { return Primal(h, h.Nodes) }

// Random returns a hypergraph of at most so many nodes. Its density and rank vary with the seed, and it may have
// several components, and hyperedges that are empty or repeated.
func Random(seed, most int) *graph.Hypergraph {
	r := rand.New(rand.NewPCG(uint64(seed), 1))
	n, rank := max(r.IntN(most), r.IntN(most))+1, 2+r.IntN(2)*r.IntN(4)
	if seed%8 == 0 {
		return PartialKTree(seed, n, min(r.IntN(5), n-1), 1-0.2*float64(r.IntN(2)))
	}
	edges := make([][]int32, r.IntN(n*(2+n/2)/(rank-1)/(rank-1)+3))
	for i := range edges {
		size := 2
		if rank > 2 {
			size = r.IntN(rank + 1)
		}
		for range size {
			edges[i] = append(edges[i], r.Int32N(int32(n)))
		}
	}
	return New(n, edges...)
}

// Sparse returns a graph with about so many random edges.
func Sparse(seed, nodes, edges int) *graph.Hypergraph {
	r := rand.New(rand.NewPCG(uint64(seed), 2))
	pairs := make([][]int32, edges)
	for i := range pairs {
		pairs[i] = []int32{r.Int32N(int32(nodes)), r.Int32N(int32(nodes))}
	}
	return New(nodes, pairs...)
}

// PartialKTree returns a random k-tree, numbered at random, in which each edge is kept with the given chance.
func PartialKTree(seed, n, k int, keep float64) *graph.Hypergraph {
	r := rand.New(rand.NewPCG(uint64(seed), 3))
	var cliques, edges [][]int32
	var first []int32
	for _, name := range r.Perm(n) {
		v, base := int32(name), first
		if len(first) <= k {
			first = append(first, v)
			cliques = [][]int32{first}
		} else {
			drop := r.IntN(k + 1)
			base = slices.Delete(slices.Clone(cliques[r.IntN(len(cliques))]), drop, drop+1)
			cliques = append(cliques, append(base, v))
		}
		for _, u := range base {
			if r.Float64() < keep {
				edges = append(edges, []int32{u, v})
			}
		}
	}
	return New(n, edges...)
}

// Grid returns a grid, numbered at random.
func Grid(seed, rows, columns int) *graph.Hypergraph {
	names := rand.New(rand.NewPCG(uint64(seed), 4)).Perm(rows * columns)
	var edges [][]int32
	for at, name := range names {
		if at%columns > 0 {
			edges = append(edges, []int32{int32(name), int32(names[at-1])})
		}
		if at >= columns {
			edges = append(edges, []int32{int32(name), int32(names[at-columns])})
		}
	}
	return New(len(names), edges...)
}

// Comb returns one hyperedge on n nodes, each of which is also joined to its own node of a ring of n more.
func Comb(n int) *graph.Hypergraph {
	edges := [][]int32{graph.Identity(n)}
	for v := range int32(n) {
		edges = append(edges, []int32{v, int32(n) + v}, []int32{int32(n) + v, int32(n) + (v+1)%int32(n)})
	}
	return New(2*n, edges...)
}
