// Package partition splits a hypergraph into communities that few hyperedges cross, without being told how many.
//
// It is the Louvain method (Blondel, Guillaume, Lambiotte and Lefebvre) on the clique expansion, in which a hyperedge
// of k nodes joins each pair of them with weight 1/(k-1). Each node in turn moves to the neighbouring community that
// raises modularity most; then the communities become the nodes of a coarser hypergraph, until no node moves.
package partition

import (
	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

const (
	// widestEdge bounds the quadratic cost of a hyperedge. A wider one says little of any pair of its nodes.
	widestEdge = 128
	mostPasses = 8
)

// Communities returns the community of each node, numbered from 0 in order of their least nodes.
// If m stops it, they are those found so far.
func Communities(m *work.Meter, h *graph.Hypergraph) (label []int32, count int) {
	var edges graph.Lists
	degree := make([]float64, h.Nodes)
	for e := range int32(h.Edges.Len()) {
		if edge := h.Edges.At(e); len(edge) > 1 && len(edge) <= widestEdge {
			edges.Add(edge...)
			for _, v := range edge {
				degree[v]++
			}
		}
	}
	total := float64(edges.Size())
	label = graph.Identity(h.Nodes)
	for m.Err() == nil {
		coarse, communities := moveNodes(m, &edges, degree, total)
		if communities == len(degree) {
			break
		}
		label = graph.Renamed(label, coarse)
		edges, degree = contract(&edges, degree, coarse, communities)
	}
	return label, len(degree)
}

// moveNodes improves a partition into single nodes by moving one node at a time. An edge may hold a node several times.
func moveNodes(m *work.Meter, edges *graph.Lists, degree []float64, total float64) (label []int32, count int) {
	n := len(degree)
	incident, community := edges.Transpose(n), graph.Identity(n)
	volume, pull := append([]float64(nil), degree...), make([]float64, n)
	var met []int32
	for pass, moved := 0, true; moved && pass < mostPasses; pass++ {
		moved = false
		for v := int32(0); v < int32(n) && m.Spend(1); v++ {
			met = met[:0]
			for _, e := range incident.At(v) {
				edge := edges.At(e)
				m.Spend(int64(1 + len(edge)/2))
				for _, u := range edge {
					if u != v {
						if pull[community[u]] == 0 {
							met = append(met, community[u])
						}
						pull[community[u]] += 1 / float64(len(edge)-1)
					}
				}
			}
			best := community[v]
			volume[best] -= degree[v]
			gain := func(c int32) float64 { return pull[c] - degree[v]*volume[c]/total }
			for _, c := range met {
				if gain(c) > gain(best)+1e-9 {
					best, moved = c, true
				}
			}
			for _, c := range met {
				pull[c] = 0
			}
			community[v] = best
			volume[best] += degree[v]
		}
	}
	sets, first := graph.NewSets(n), graph.Filled(n, graph.None)
	for v, c := range community {
		if first[c] == graph.None {
			first[c] = int32(v)
		}
		sets.Join(first[c], int32(v))
	}
	return sets.Labels()
}

// contract makes a node of each community, and drops the edges that lie inside one.
func contract(edges *graph.Lists, degree []float64, label []int32, count int) (coarse graph.Lists, sums []float64) {
	sums = make([]float64, count)
	for v, c := range label {
		sums[c] += degree[v]
	}
	var edge []int32
	for e := range int32(edges.Len()) {
		crosses := false
		edge = edge[:0]
		for _, v := range edges.At(e) {
			edge = append(edge, label[v])
			crosses = crosses || label[v] != edge[0]
		}
		if crosses {
			coarse.Add(edge...)
		}
	}
	return coarse, sums
}
