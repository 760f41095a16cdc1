// Package cutset finds cycle cutsets, the sets of nodes without which a graph is a forest, and proves bounds on their size.
//
// Reductions shrink the graph to a kernel, whose pieces are independent. Each piece gets a lower bound from its degrees
// and from disjoint cycles, and then, in rounds that double, annealing and an exact search by branch and bound.
package cutset

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Bounds say that no cycle cutset has fewer than Lower nodes, and that Best is one.
type Bounds struct {
	Lower int
	Best  []int32
}

const (
	passes     = 40   // work allowed for each unit of the graph's size, besides the budget
	firstSlice = 1000 // work for each node of a piece
	exactShare = 4
)

// Improve returns bounds that are no worse than those given, for about budget units of work or until m stops.
func Improve(m *work.Meter, g *graph.Graph, known Bounds, budget int64) Bounds {
	if !g.Plain() {
		return Bounds{max(known.Lower, cliqueBound(m, g)), known.Best}
	}
	if known.Lower >= len(known.Best) {
		return known
	}
	end := m.Used() + budget
	kernel := newMultigraph(m, g.Len(), g.Listed)
	kernel.pending = graph.Identity(g.Len())
	kernel.reduce()
	if m.Err() != nil {
		return known
	}
	pieces := kernel.pieces()
	inKnown := graph.NewMarks(g.Len())
	inKnown.Reset(known.Best...)
	for _, p := range pieces {
		p.start(m, inKnown)
	}
	m.Within(budget/4+passes*g.Size(), func(m *work.Meter) {
		for _, p := range pieces {
			p.lower = newMultigraph(m, p.ends.Len(), p.ends.At).packingBound()
		}
	})
	narrow(m, pieces, end, known.Lower-len(kernel.cut))
	found := Bounds{len(kernel.cut), kernel.cut}
	for _, p := range pieces {
		found = Bounds{found.Lower + p.lower, append(found.Best, graph.Renamed(p.best, p.names)...)}
	}
	if len(found.Best) > len(known.Best) {
		found.Best = known.Best
	}
	return Bounds{max(known.Lower, found.Lower), found.Best}
}

// start gives a piece a first cutset, by growing a forest that takes the nodes of a known cutset last.
func (p *piece) start(m *work.Meter, known *graph.Marks) {
	n := p.ends.Len()
	forest, present, trees := graph.NewSets(n), make([]bool, n), graph.NewMarks(n)
	for _, late := range []bool{false, true} {
		for v := range int32(n) {
			if known.Has(p.names[v]) != late {
				continue
			}
			trees.Reset()
			if slices.ContainsFunc(p.ends.At(v), func(u int32) bool { return present[u] && !trees.Add(forest.Find(u)) }) {
				p.best = append(p.best, v)
				continue
			}
			present[v] = true
			for _, u := range p.ends.At(v) {
				if present[u] {
					forest.Join(u, v)
				}
			}
		}
	}
	m.Spend(int64(p.ends.Size()))
}

// narrow works on the pieces in turn until the meter reads end, or their cutsets have no more than enough nodes in all.
func narrow(m *work.Meter, pieces []*piece, end int64, enough int) {
	for _, p := range pieces {
		enough -= len(p.best)
	}
	random := graph.Random(0)
	open := slices.Clone(pieces)
	for round := 0; len(open) > 0 && enough < 0 && m.Used() < end && m.Err() == nil; round++ {
		nodes := int64(0)
		for _, p := range open {
			nodes += int64(p.ends.Len())
		}
		perNode := int64(firstSlice) << min(round, 30)
		if left := (end-m.Used())/nodes + 1; left < 2*perNode {
			perNode = left
		}
		for _, p := range open {
			slice, before := perNode*int64(p.ends.Len()), len(p.best)
			if p.ends.Len() <= mostExact && p.lower < len(p.best) {
				m.Within(slice/exactShare, p.searchExactly)
				slice -= slice / exactShare
			}
			if p.lower < len(p.best) {
				p.anneal(m, slice, &random)
			}
			enough += before - len(p.best)
		}
		open = slices.DeleteFunc(open, func(p *piece) bool { return p.lower >= len(p.best) })
	}
}

// cliqueBound counts all but two nodes of each clique that is kept whole, and no node twice.
func cliqueBound(m *work.Meter, g *graph.Graph) (bound int) {
	cliques := g.Cliques()
	bySize := graph.Identity(cliques.Len())
	slices.SortStableFunc(bySize, func(a, b int32) int { return len(cliques.At(b)) - len(cliques.At(a)) })
	used := graph.NewMarks(g.Len())
	var fresh []int32
	// Cliques that overlap none before them go first, so that a table counts by its rows and not by rows and columns.
	for _, overlapping := range []bool{false, true} {
		for _, c := range bySize {
			if overlapping || !slices.ContainsFunc(cliques.At(c), used.Has) {
				fresh = used.AppendNew(fresh[:0], cliques.At(c))
				bound += max(len(fresh)-2, 0)
			}
		}
	}
	m.Spend(int64(cliques.Size()))
	return bound
}
