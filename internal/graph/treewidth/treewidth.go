// Package treewidth proves bounds on treewidth.
//
// Safe reductions shrink the graph to a kernel, and safe separators cut that into atoms; the treewidth is the greatest
// of theirs. Each atom is a minor of the graph, so any lower bound on one holds for the whole. The widest atom gets
// the work, in rounds that grow: annealing for the upper bound, contraction and exact search for the lower.
package treewidth

import (
	"context"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/order"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Bounds say that the treewidth is at least Lower, and at most the Width of Best.
type Bounds struct {
	Lower int
	Best  *graph.Elimination
}

// Work allowed for each unit of the graph's size, besides the budget: for preparing, and for putting the answer together.
const passes = 40

// Improve returns bounds that are no worse than those given, for about budget units of work or until m stops.
func Improve(m *work.Meter, g *graph.Graph, known Bounds, budget int64) Bounds {
	if known.Lower >= known.Best.Width || !g.Plain() {
		return known
	}
	s := solver{m: m, lower: known.Lower, upper: known.Best.Width}
	end := m.Used() + budget
	m.Within(budget/2+passes*g.Size(), func(m *work.Meter) { s.prepare(m, g, known.Best) })
	if s.kernel == nil {
		return Bounds{s.lower, known.Best}
	}
	s.narrow(end)
	known.Lower = s.lower
	if s.width() < known.Best.Width {
		if e, err := s.assemble(s.lenient(), g); err == nil {
			known.Best = e
		}
	}
	return known
}

type solver struct {
	m            *work.Meter
	lower, upper int
	kernel       *order.Kernel // nil until there are atoms too
	atoms        []*atom
	random       graph.Random
}

// An atom is a connected part of the kernel, with its separators made cliques.
type atom struct {
	*graph.Graph
	names     []int32 // in the kernel
	best      *graph.Elimination
	round     int
	minorSize int // of the next minor to search exactly
	annealer  *annealer
}

func (s *solver) prepare(m *work.Meter, g *graph.Graph, known *graph.Elimination) {
	kernel := &order.Kernel{Graph: g, Names: graph.Identity(g.Len()), Lower: -1}
	for kernel.Lower < s.lower {
		next := order.Reduce(m, kernel.Graph, s.lower)
		if next == nil {
			return
		}
		next.Eliminated = slices.Concat(kernel.Eliminated, graph.Renamed(next.Eliminated, kernel.Names))
		next.Names = graph.Renamed(next.Names, kernel.Names)
		kernel = next
		s.lower = kernel.Lower
		if s.lower < s.upper {
			s.lower = max(s.lower, newMinor(m, kernel.Graph).contractAll(&s.random))
		}
		if s.lower >= s.upper {
			return
		}
	}
	best := known
	if kernel.Len() < g.Len() {
		best = order.Find(m, kernel.Graph, order.Options{Hurried: true})
		restricted := graph.Identity(kernel.Len())
		slices.SortFunc(restricted, func(a, b int32) int { return int(known.Position[kernel.Names[a]] - known.Position[kernel.Names[b]]) })
		if e, err := kernel.Eliminate(m, restricted); err == nil && e.Width < best.Width {
			best = e
		}
	}
	s.atoms = separate(m, kernel.Graph, best)
	if m.Err() == nil {
		s.kernel = kernel
	}
}

// lenient returns the meter, or a short one in its place if it has stopped: what has been found is worth a moment to keep.
func (s *solver) lenient() *work.Meter {
	if s.m.Err() != nil {
		return work.New(context.Background(), 30*work.Millisecond)
	}
	return s.m
}

func (s *solver) widest() *atom {
	return slices.MaxFunc(s.atoms, func(a, b *atom) int { return a.best.Width - b.best.Width })
}

// width returns what assemble would reach.
func (s *solver) width() int {
	if len(s.atoms) == 0 {
		return s.lower
	}
	return max(s.lower, s.widest().best.Width)
}

// narrow works on the widest atom, and on the next when that one is no longer, until the meter reads end.
func (s *solver) narrow(end int64) {
	for s.lower < min(s.upper, s.width()) && s.m.Used() < end && s.m.Spend(int64(len(s.atoms))) {
		a := s.widest()
		slice := min(firstSlice*int64(a.Len())<<min(a.round/2, 30), end-s.m.Used())
		a.round++
		s.m.Within(slice/lowerShare, func(m *work.Meter) { s.raise(m, a) })
		if a.best.Width > s.lower {
			s.shrink(a, slice-slice/lowerShare)
		}
	}
}

const (
	firstSlice = 1000 // work for each node
	lowerShare = 5
)

// raise tries to prove that an atom is wider than the lower bound, again and again.
func (s *solver) raise(m *work.Meter, a *atom) {
	open := func() bool { return s.lower < min(s.upper, a.best.Width) && m.Err() == nil }
	for a.Len() > surelySmall && open() && newMinor(m, a.Graph).exceeds(s.lower, &s.random) {
		s.lower++
	}
	for again := true; again && open(); {
		again = s.searchExactly(m, a)
	}
}

// assemble joins the atoms' decompositions at their separators, and puts back what was reduced.
func (s *solver) assemble(m *work.Meter, g *graph.Graph) (*graph.Elimination, error) {
	bags := graph.Hypergraph{Nodes: s.kernel.Len()}
	for _, a := range s.atoms {
		d := a.best.Decomposition()
		for i := range int32(d.Bags.Len()) {
			bag := graph.Renamed(d.Bags.At(i), a.names)
			slices.Sort(bag)
			bags.Edges.Add(bag...)
		}
	}
	tree, err := bags.JoinTree(m)
	if err != nil {
		return nil, err
	}
	ordering := graph.Renamed(tree.Nodes, s.kernel.Names)
	for _, v := range slices.Backward(s.kernel.Eliminated) {
		ordering = append(ordering, v)
	}
	return g.Eliminate(m, ordering)
}
