package distnet

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Direction says which way edges are followed.
type Direction bool

// Upper bounds travel Forward. Lower bounds, negated, travel Backward.
const (
	Forward  Direction = false
	Backward Direction = true
)

// Arcs returns the edges in force that leave each point, or, Backward, that enter it.
// The lists are valid until the network changes.
func (n *Network) Arcs(direction Direction) [][]Arc {
	if direction == Forward {
		return n.out
	}
	if n.in == nil {
		n.in = n.gather(Backward)
	}
	return n.in
}

// gather sorts the edges in force into a list for each point, oldest first, side by side in memory.
func (n *Network) gather(direction Direction) [][]Arc {
	ends := func(b *Bound) (own, other Point) {
		if direction == Forward {
			return b.From, b.To
		}
		return b.To, b.From
	}
	next := make([]int32, n.Points()+1) // where each point's next arc goes; small enough to stay in the cache
	for _, e := range n.inForce {
		own, _ := ends(&n.bounds[e])
		next[own+1]++
	}
	lists, arcs := make([][]Arc, n.Points()), make([]Arc, n.Len())
	for p := range lists {
		next[p+1] += next[p]
		lists[p] = slices.Clip(arcs[next[p]:next[p+1]])
	}
	for _, e := range n.inForce {
		own, other := ends(&n.bounds[e])
		arcs[next[own]] = Arc{n.bounds[e].Length, other, e}
		next[own]++
	}
	return lists
}

// Distances returns the length of the shortest path from p to each point, or, Backward, from each point to p.
func (n *Network) Distances(m *work.Meter, p Point, direction Direction) ([]Length, error) {
	labels := slices.Repeat([]Length{Infinite}, n.Points())
	labels[p] = Length{}
	return labels, n.Spread(m, labels, direction)
}

// Spread lowers each point's label to the least of any label plus the path from there.
// It is Dijkstra's algorithm, since no edge is negative when measured against the potential.
func (n *Network) Spread(m *work.Meter, labels []Length, direction Direction) error {
	arcs := n.Arcs(direction)
	key := func(p Point) Length {
		if direction == Forward {
			return labels[p].Minus(n.potential[p])
		}
		return labels[p].Plus(n.potential[p])
	}
	n.queue.Clear()
	for p, label := range labels {
		if label != Infinite {
			n.queue.Push(key(Point(p)), Point(p))
		}
	}
	for n.queue.Len() > 0 && m.Spend(10) {
		p := n.queue.Pop()
		m.Spend(int64(2 * len(arcs[p])))
		for _, arc := range arcs[p] {
			if reach := labels[p].Plus(arc.Length); reach.Less(labels[arc.Other]) {
				labels[arc.Other] = reach
				n.queue.Push(key(arc.Other), arc.Other)
			}
		}
	}
	return m.Err()
}
