package graph

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// Conformal reports whether every clique of two or more nodes in the primal graph lies within a hyperedge.
// Any ordering of the nodes will do, and one of least width is fastest.
//
// In a smallest clique that does not, all but the last node v lie within some hyperedge. So it is enough that
// whatever a hyperedge has of v's earlier neighbours, one of v's own hyperedges has too.
func (h *Hypergraph) Conformal(m *work.Meter, order []int32) (bool, error) {
	incident := h.Edges.Transpose(h.Nodes)
	var ordered Lists
	for _, v := range order {
		ordered.Add(incident.At(v)...)
	}
	c := conformity{m: m, edges: ordered.Transpose(h.Edges.Len()), earlier: NewMarks(h.Nodes), tried: NewMarks(h.Edges.Len())}
	c.wider = Group(h.Nodes, func(add func(v, e int32)) {
		for e := range int32(c.edges.Len()) {
			if edge := c.edges.At(e); len(edge) > 2 {
				for _, v := range edge {
					add(v, e)
				}
			}
		}
	})
	c.pairs = Group(h.Nodes, func(add func(v, e int32)) {
		for e := range int32(c.edges.Len()) {
			if edge := c.edges.At(e); len(edge) == 2 {
				add(edge[1], e)
			}
		}
	})
	for v := range int32(h.Nodes) {
		if !c.holdsAt(v, ordered.At(v)) || m.Err() != nil {
			return false, m.Err()
		}
	}
	return true, nil
}

// conformity names nodes by their positions.
type conformity struct {
	m       *work.Meter
	edges   Lists
	wider   Lists // by node: its hyperedges of three or more
	pairs   Lists // by node: the hyperedges of two in which it is the later, so that a hub has few
	earlier *Marks
	tried   *Marks

	prefixes     [][]int32
	rest, common []int32
}

func (c *conformity) holdsAt(v int32, edges []int32) bool {
	c.prefixes = c.prefixes[:0]
	var longest []int32
	for _, e := range edges {
		edge := c.edges.At(e)
		if at, _ := slices.BinarySearch(edge, v); at > 0 {
			c.prefixes = append(c.prefixes, edge[:at])
			if at > len(longest) {
				longest = edge[:at]
			}
		}
	}
	c.m.Spend(int64(len(edges) + 1))
	c.earlier.Reset()
	c.rest = c.rest[:0]
	for _, prefix := range c.prefixes {
		if &prefix[0] == &longest[0] {
			continue
		}
		for _, u := range prefix {
			if !holds(longest, u) && c.earlier.Add(u) {
				c.rest = append(c.rest, u)
			}
		}
		c.m.Spend(int64(len(prefix)))
	}
	if len(c.rest) == 0 {
		return true
	}
	for _, u := range longest {
		c.earlier.Add(u)
	}
	c.m.Spend(int64(len(longest) / 4))
	c.tried.Reset(edges...)
	for _, u := range c.rest {
		if !c.covers(c.wider.At(u)) || !c.covers(c.pairs.At(u)) {
			return false
		}
	}
	return !slices.ContainsFunc(longest, func(u int32) bool { return !c.covers(c.pairs.At(u)) })
}

// covers reports whether what each of the hyperedges has of the earlier neighbours is within one prefix.
func (c *conformity) covers(edges []int32) bool {
	for _, e := range edges {
		if !c.tried.Add(e) {
			continue
		}
		c.common = c.common[:0]
		for _, u := range c.edges.At(e) {
			if c.earlier.Has(u) {
				c.common = append(c.common, u)
			}
		}
		if !c.m.Spend(int64(len(c.edges.At(e))/4 + len(c.common) + 1)) {
			return false
		}
		if len(c.common) > 1 && !slices.ContainsFunc(c.prefixes, func(prefix []int32) bool { return within(c.common, prefix) }) {
			return false
		}
	}
	return true
}
