package structure

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph/order"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Splits says how a shape can be taken apart.
type Splits struct {
	Cliques       int // maximal ones, counted only if it is not chordal
	LargestClique int
	AllCliques    bool // the count came to its end within its budget

	Bags    int   // clusters in the decomposition
	Overlap int   // the most variables that two of them share
	Fill    int64 // edges that the decomposition adds to the primal graph

	Height int // of a pseudo-tree

	Separator    int // variables that leave a stable set of Groups, none larger than LargestGroup
	Groups       int
	LargestGroup int
}

const cliqueBudget = 30 * work.Millisecond

// Splits counts the cliques, and finds a pseudo-tree and a stable set from the decomposition.
func (s *Shape) Splits(m *work.Meter) (Splits, error) {
	d := s.elimination.Decomposition()
	splits := Splits{Bags: d.Bags.Len(), Fill: s.elimination.Edges() - s.Edges}
	for bag := range int32(d.Bags.Len()) {
		splits.Overlap = max(splits.Overlap, len(d.Shared(bag)))
	}
	if !s.Chordal {
		m.Within(cliqueBudget, func(m *work.Meter) {
			err := s.graph.MaximalCliques(m, func(clique []int32) bool {
				splits.Cliques, splits.LargestClique = splits.Cliques+1, max(splits.LargestClique, len(clique))
				return true
			})
			splits.AllCliques = err == nil
		})
	}
	if !m.Spend(s.graph.Size()) {
		return splits, m.Err()
	}
	splits.Height = min(s.elimination.Height(), s.graph.Height(order.Shallow(d)))
	if !m.Spend(10 * s.graph.Size()) {
		return splits, m.Err()
	}
	stable := order.Stable(m, s.graph, s.elimination, nil)
	splits.Separator, splits.Groups = len(stable.Separator), stable.Groups.Len()
	splits.LargestGroup = int(stable.Cost) - splits.Separator
	return splits, m.Err()
}

// FillEdges returns the pairs of variables that share a cluster but no constraint.
func (c *Component) FillEdges() (pairs [][]ground.VarID) {
	for _, edge := range c.elimination.Fill(c.graph) {
		pairs = append(pairs, slices.Sorted(slices.Values(c.variables(edge[:]))))
	}
	slices.SortFunc(pairs, slices.Compare)
	return pairs
}
