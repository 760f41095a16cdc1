// Package hypertree bounds the generalised hypertree width of a hypergraph: the fewest hyperedges that are enough to cover
// each bag of a tree decomposition. Where the hyperedges are tables, joining so many at a time solves the problem.
//
// The upper bound covers the bags of the decompositions that it is given, each by branch and bound.
package hypertree

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// workPerBag limits the search for a cover that beats the greedy one.
const workPerBag = work.Millisecond / 4

// Covers returns, for each bag, some hyperedges that hold all of its nodes, and the size of the largest such cover.
// Every node must be in a hyperedge. It returns nil if m stops it.
func Covers(m *work.Meter, h *graph.Hypergraph, d *graph.Decomposition) (covers [][]int32, width int) {
	c := coverer{h: h, incident: h.Edges.Transpose(h.Nodes), wanted: make([]int32, h.Nodes)}
	for bag := range int32(d.Bags.Len()) {
		c.bag, c.best, c.enough = d.Bags.At(bag), nil, max(width, 1)
		for _, v := range c.bag {
			c.wanted[v] = 1
		}
		c.end = m.Used() + workPerBag
		c.search(m, len(c.bag))
		for _, v := range c.bag {
			c.wanted[v] = 0
		}
		if m.Err() != nil {
			return nil, 0
		}
		covers, width = append(covers, c.best), max(width, len(c.best))
	}
	return covers, width
}

type coverer struct {
	h        *graph.Hypergraph
	incident graph.Lists
	bag      []int32
	wanted   []int32 // by node: 1 while it is in the bag and uncovered, and less otherwise

	chosen, best []int32
	enough       int   // a cover of this size does not raise the width
	end          int64 // the meter's reading at which to settle for the best
}

// search covers the uncovered node that is in the fewest hyperedges, by the most useful first.
func (c *coverer) search(m *work.Meter, uncovered int) {
	if uncovered == 0 {
		c.best = slices.Clone(c.chosen)
		return
	}
	rarest := graph.None
	for _, v := range c.bag {
		if c.wanted[v] == 1 && (rarest == graph.None || len(c.incident.At(v)) < len(c.incident.At(rarest))) {
			rarest = v
		}
	}
	type option struct{ edge, gain int32 }
	var options []option
	for _, e := range c.incident.At(rarest) {
		gain := int32(0)
		for _, v := range c.h.Edges.At(e) {
			gain += max(c.wanted[v], 0)
		}
		options = append(options, option{e, gain})
		m.Spend(int64(2 + len(c.h.Edges.At(e))/4))
	}
	slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(b.gain, a.gain) })
	for _, o := range options {
		if !m.Spend(int64(len(c.bag)/4)) || c.best != nil && (len(c.chosen)+1 >= len(c.best) || len(c.best) <= c.enough || m.Used() > c.end) {
			return
		}
		c.take(o.edge, 1)
		c.chosen = append(c.chosen, o.edge)
		c.search(m, uncovered-int(o.gain))
		c.chosen = c.chosen[:len(c.chosen)-1]
		c.take(o.edge, -1)
	}
}

func (c *coverer) take(edge, times int32) {
	for _, v := range c.h.Edges.At(edge) {
		c.wanted[v] -= times
	}
}

// Lower returns a lower bound for a cyclic hypergraph, given one on its treewidth: some bag has more nodes than that.
func Lower(h *graph.Hypergraph, treewidth int) int { return max(2, treewidth/h.Rank()+1) }
