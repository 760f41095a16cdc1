package graph

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// MaximalCliques calls visit with each maximal clique of any graph, in no particular order, until it returns false.
// It is Bron and Kerbosch's search with pivots, started from each node among its earlier neighbours in an ordering of
// least width. For a chordal graph, the bags of a perfect elimination are the same cliques at less cost.
func (g *Graph) MaximalCliques(m *work.Meter, visit func(clique []int32) bool) error {
	_, order, err := g.MinWidth(m)
	if err != nil {
		return err
	}
	position, w := Positions(order), g.Walker(m)
	search := cliqueSearch{g, m, visit}
	for _, v := range order {
		var earlier, later []int32
		for _, u := range w.Neighbours(v) {
			if position[u] < position[v] {
				earlier = append(earlier, u)
			} else {
				later = append(later, u)
			}
		}
		if !search.extend([]int32{v}, earlier, later) {
			break
		}
	}
	return m.Err()
}

type cliqueSearch struct {
	g     *Graph
	m     *work.Meter
	visit func([]int32) bool
}

// extend visits the maximal cliques that add some of open to clique, and that none of closed could join.
func (s cliqueSearch) extend(clique, open, closed []int32) bool {
	if len(open) == 0 {
		return len(closed) > 0 || s.visit(clique)
	}
	pivot, most := None, -1
	for _, u := range slices.Concat(closed, open) {
		if count := len(s.near(u, open)); count > most {
			pivot, most = u, count
		}
		if s.m.Err() != nil {
			return false
		}
		if most >= len(open)-1 {
			break
		}
	}
	for i := len(open) - 1; i >= 0; i-- {
		v := open[i]
		if s.g.Adjacent(pivot, v) {
			continue
		}
		open = slices.Delete(open, i, i+1)
		if !s.extend(append(clique, v), s.near(v, open), s.near(v, closed)) {
			return false
		}
		closed = append(closed, v)
	}
	return true
}

func (s cliqueSearch) near(v int32, among []int32) []int32 {
	s.m.Spend(int64(3*len(among) + 5))
	return slices.DeleteFunc(slices.Clone(among), func(u int32) bool { return !s.g.Adjacent(u, v) })
}
