package graph

import "github.com/cspc-lang/cspc/internal/util/work"

// A JoinTree arranges the hyperedges in a forest, so that those that hold any one node are connected.
type JoinTree struct {
	Order  []int32 // the hyperedges, each after its parent
	Parent []int32 // by hyperedge; None for the root of a component
	Nodes  []int32 // a perfect ordering of the primal graph: each node's earlier neighbours share a hyperedge with it
}

// JoinTree returns a join tree, or nil if the hypergraph is cyclic.
//
// This is Tarjan and Yannakakis's search: take next the hyperedge with the most nodes already seen. In an acyclic
// hypergraph those all lie in the hyperedge that brought in the latest of them.
func (h *Hypergraph) JoinTree(m *work.Meter) (*JoinTree, error) {
	count := h.Edges.Len()
	incident := h.Edges.Transpose(h.Nodes)
	t := &JoinTree{make([]int32, 0, count), Filled(count, None), make([]int32, 0, h.Nodes)}
	seen, waiting := make([]bool, h.Nodes), newTally(count)
	for range count {
		e := waiting.takeGreatest()
		t.Order = append(t.Order, e)
		for _, v := range h.Edges.At(e) {
			if seen[v] {
				if !holds(h.Edges.At(t.Parent[e]), v) {
					return nil, nil
				}
				continue
			}
			seen[v] = true
			t.Nodes = append(t.Nodes, v)
			for _, other := range incident.At(v) {
				if waiting.raise(other) {
					t.Parent[other] = e
				}
			}
		}
		if !m.Spend(int64(4*len(h.Edges.At(e)) + 1)) {
			return nil, m.Err()
		}
	}
	for v, placed := range seen {
		if !placed {
			t.Nodes = append(t.Nodes, int32(v))
		}
	}
	return t, nil
}

// A tally keeps items sorted by counts that only rise, for maximum cardinality search.
type tally struct {
	items []int32 // those waiting, by ascending count
	at    []int32 // by item: where it is in items
	count []int32
	end   []int32 // by count: where its run of items ends, unless that is past the last
}

func newTally(n int) *tally {
	t := &tally{items: make([]int32, n), at: make([]int32, n), count: make([]int32, n)}
	for i := range int32(n) {
		t.items[i], t.at[i] = int32(n)-1-i, int32(n)-1-i
	}
	return t
}

func (t *tally) takeGreatest() int32 {
	item := t.items[len(t.items)-1]
	t.items = t.items[:len(t.items)-1]
	return item
}

// raise adds one to the count of an item, and reports whether it is still waiting.
func (t *tally) raise(item int32) bool {
	waiting := int32(len(t.items))
	if t.at[item] >= waiting {
		return false
	}
	count := t.count[item]
	if int(count) == len(t.end) {
		t.end = append(t.end, waiting)
	}
	last := min(t.end[count], waiting) - 1
	other := t.items[last]
	t.items[t.at[item]], t.at[other] = other, t.at[item]
	t.items[last], t.at[item] = item, last
	t.end[count] = last
	t.count[item]++
	return true
}
