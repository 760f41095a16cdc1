package treewidth

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A separation cuts a graph at those separators of an elimination that are safe: that can be made cliques without
// raising the treewidth. A separator is, if all but one of its nodes form a clique, and on each side
// that node has paths to the others, for then each side can be contracted to supply the missing edges to the other.
type separation struct {
	m          *work.Meter
	e          *graph.Elimination
	neighbours [][]int32 // ascending
	gone       []bool
	inside     *graph.Marks // the separator in hand
	seen       *graph.Marks
	local      []int32
}

// separate returns the atoms, each with its part of the elimination. If m stops, they are incomplete.
func separate(m *work.Meter, g *graph.Graph, e *graph.Elimination) (atoms []*atom) {
	n := g.Len()
	s := separation{m, e, make([][]int32, n), make([]bool, n), graph.NewMarks(n), graph.NewMarks(n), graph.Filled(n, graph.None)}
	for v := range int32(n) {
		s.neighbours[v] = g.Listed(v)
	}
	// The tree of an elimination that was cut short may have subtrees that are not connected, so it is made afresh.
	e, err := g.Eliminate(m, e.Order)
	if err != nil {
		return nil
	}
	s.e = e
	children := e.Children()
	for _, v := range slices.Backward(e.Order) {
		if m.Err() != nil {
			return nil
		}
		if parent := e.Parent(v); parent != graph.None && len(e.Earlier[v]) > len(e.Earlier[parent]) || !s.makeClique(v) {
			continue
		}
		nodes := append(slices.Clone(e.Earlier[v]), v)
		for at := len(nodes) - 1; at < len(nodes); at++ {
			s.gone[nodes[at]] = true
			for _, child := range children.At(nodes[at]) {
				if !s.gone[child] {
					nodes = append(nodes, child)
				}
			}
		}
		a := &atom{Graph: graph.Induce(nodes, s.local, func(v int32) []int32 { return s.neighbours[v] }), names: nodes}
		for _, u := range nodes {
			m.Spend(int64(len(s.neighbours[u]) / 2))
		}
		if a.best, err = a.Eliminate(m, graph.Identity(len(nodes))); err != nil {
			return nil
		}
		atoms = append(atoms, a)
	}
	return atoms
}

// makeClique reports whether the separator above v is safe, and if so adds its missing edges.
func (s *separation) makeClique(v int32) bool {
	separator := s.e.Earlier[v]
	s.inside.Reset(separator...)
	odd, strangers, ends := graph.None, []int32(nil), 0
	for _, u := range separator {
		missing := slices.DeleteFunc(slices.Clone(separator), func(w int32) bool {
			_, joined := slices.BinarySearch(s.neighbours[u], w)
			return joined || w == u
		})
		if len(missing) > len(strangers) {
			odd, strangers = u, missing
		}
		ends += len(missing)
		if !s.m.Spend(int64(2*len(separator))) || ends > 2*len(separator) {
			return false
		}
	}
	if ends != 2*len(strangers) || len(strangers) > 0 && !s.reachesBeyond(v, odd, strangers) {
		return false
	}
	for _, u := range strangers {
		s.link(u, odd)
		s.link(odd, u)
	}
	return true
}

func (s *separation) link(from, to int32) {
	at, _ := slices.BinarySearch(s.neighbours[from], to)
	s.neighbours[from] = slices.Insert(s.neighbours[from], at, to)
}

// reachesBeyond reports whether start has paths to all the targets that avoid the separator and v's subtree.
func (s *separation) reachesBeyond(v, start int32, targets []int32) bool {
	const farthest = 2000
	s.seen.Reset(start)
	queue := []int32{start}
	for at := 0; at < min(len(queue), farthest) && s.m.Err() == nil; at++ {
		for _, u := range s.neighbours[queue[at]] {
			// Only the first step could enter the subtree.
			if !s.gone[u] && (at > 0 || !s.below(u, v)) && s.seen.Add(u) && !s.inside.Has(u) {
				queue = append(queue, u)
			}
		}
		s.m.Spend(int64(len(s.neighbours[queue[at]])/2 + len(targets)))
		if !slices.ContainsFunc(targets, func(u int32) bool { return !s.seen.Has(u) }) {
			return true
		}
	}
	return false
}

func (s *separation) below(u, v int32) bool {
	for u != graph.None && s.e.Position[u] > s.e.Position[v] && s.m.Spend(1) {
		u = s.e.Parent(u)
	}
	return u == v
}
