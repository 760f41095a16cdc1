// Package graph holds graphs and hypergraphs, and the exact analyses of them. It knows nothing of models.
//
// Nodes are numbered from 0. An ordering lists them as a search would label them, so a node's width is
// its number of earlier neighbours, and elimination runs from the last node to the first.
//
// The packages below it search: order for good orderings and splits, treewidth and cutset for proven bounds.
package graph

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// None stands where there is no node, edge or bag, as for the parent of a root.
const None int32 = -1

// A Hypergraph is nodes and hyperedges. Each hyperedge is ascending; it may be empty, or repeat another.
type Hypergraph struct {
	Nodes int
	Edges Lists
}

// AddEdge appends a hyperedge, whose nodes must be ascending.
func AddEdge[Node ~int32](h *Hypergraph, nodes []Node) {
	for _, v := range nodes {
		h.Edges.items = append(h.Edges.items, int32(v))
	}
	h.Edges.Add()
}

// Rank returns the size of the largest hyperedge.
func (h *Hypergraph) Rank() int {
	rank := 0
	for e := range int32(h.Edges.Len()) {
		rank = max(rank, len(h.Edges.At(e)))
	}
	return rank
}

// A Part is a connected component as a hypergraph of its own.
type Part struct {
	Hypergraph
	NodeNames []int32 // what each of its nodes is in the whole, ascending
	EdgeNames []int32 // the same for its hyperedges
}

// Components returns the connected components, in order of their least nodes. Empty hyperedges are in none.
func (h *Hypergraph) Components() []Part {
	sets := NewSets(h.Nodes)
	for e := range int32(h.Edges.Len()) {
		JoinAll(sets, h.Edges.At(e))
	}
	nodes, label := sets.Lists()
	edges := Group(nodes.Len(), func(add func(part, e int32)) {
		for e := range int32(h.Edges.Len()) {
			if edge := h.Edges.At(e); len(edge) > 0 {
				add(label[edge[0]], e)
			}
		}
	})
	parts := make([]Part, nodes.Len())
	if len(parts) == 1 && edges.Size() == h.Edges.Len() {
		return []Part{{*h, nodes.At(0), edges.At(0)}}
	}
	local := label
	ends, items := make([]int32, h.Edges.Len()), make([]int32, h.Edges.Size())
	for i := range parts {
		part := &parts[i]
		part.NodeNames, part.EdgeNames = nodes.At(int32(i)), edges.At(int32(i))
		part.Nodes, part.Edges = len(part.NodeNames), Lists{ends[:0], items[:0]}
		for at, v := range part.NodeNames {
			local[v] = int32(at)
		}
		for _, e := range part.EdgeNames {
			for _, v := range h.Edges.At(e) {
				part.Edges.items = append(part.Edges.items, local[v])
			}
			part.Edges.Add()
		}
		part.Edges = Lists{slices.Clip(part.Edges.ends), slices.Clip(part.Edges.items)}
		ends, items = ends[part.Edges.Len():], items[part.Edges.Size():]
	}
	return parts
}

// byLabel lists the numbers that have each label below n.
func byLabel(n int, label []int32) Lists {
	return Group(n, func(add func(list, item int32)) {
		for v, list := range label {
			if list != None {
				add(list, int32(v))
			}
		}
	})
}

// Dual calls visit for each pair of hyperedges a < b that share nodes, with those nodes, until it returns false.
func (h *Hypergraph) Dual(m *work.Meter, visit func(a, b int32, shared []int32) bool) error {
	incident := h.Edges.Transpose(h.Nodes)
	shared := make([][]int32, h.Edges.Len())
	var met []int32
	for a := range int32(h.Edges.Len()) {
		met = met[:0]
		for _, v := range h.Edges.At(a) {
			edges := incident.At(v)
			at, _ := slices.BinarySearch(edges, a)
			for _, b := range edges[at+1:] {
				if len(shared[b]) == 0 {
					met = append(met, b)
				}
				shared[b] = append(shared[b], v)
			}
			if !m.Spend(int64(len(edges) - at)) {
				return m.Err()
			}
		}
		slices.Sort(met)
		for _, b := range met {
			if !visit(a, b, shared[b]) {
				return nil
			}
			shared[b] = shared[b][:0]
		}
	}
	return nil
}

// holds reports whether the ascending list has v.
func holds(list []int32, v int32) bool {
	_, found := slices.BinarySearch(list, v)
	return found
}

// within reports whether the ascending list whole has every member of part.
func within(part, whole []int32) bool {
	return len(part) <= len(whole) && !slices.ContainsFunc(part, func(v int32) bool { return !holds(whole, v) })
}
