package distnet

import "github.com/cspc-lang/cspc/internal/util/work"

// Build returns a network in which edge i is bounds[i]. They are all in force,
// unless they close a negative cycle or the meter stops it.
func Build(m *work.Meter, points int, bounds []Bound) (n *Network, cycle []Edge, err error) {
	n = New(points, len(bounds))
	edges := make([]Edge, len(bounds))
	for i, b := range bounds {
		edges[i] = n.Define(b.From, b.To, b.Length)
	}
	cycle, err = n.AddAll(m, edges)
	return n, cycle, err
}
