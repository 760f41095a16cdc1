package order

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Kernel is what is left of a graph after the eliminations that cannot be mistakes.
// The graph's treewidth is the greater of Lower and the kernel's.
type Kernel struct {
	*graph.Graph
	Names      []int32 // what each of its nodes is in the graph
	Eliminated []int32 // the other nodes, first to go first
	Lower      int
}

// Reduce finds the kernel of a plain graph whose treewidth is at least lower, or returns nil if m stops.
//
// A node whose neighbours form a clique can go, and its degree is a lower bound. So can one whose neighbours but one
// do, if its degree is within the lower bound: eliminating it is contracting an edge, which never raises treewidth.
func Reduce(m *work.Meter, g *graph.Graph, lower int) *Kernel {
	f := newFilling(m, g)
	if f == nil {
		return nil
	}
	k := &Kernel{Names: graph.Identity(g.Len()), Lower: lower}
	var pending []int32
	queued := make([]bool, g.Len())
	recheck := func(nodes []int32) {
		for _, v := range nodes {
			if !queued[v] {
				queued[v], pending = true, append(pending, v)
			}
		}
	}
	for checkedAt := -1; checkedAt < k.Lower; {
		checkedAt = k.Lower
		for recheck(k.Names); len(pending) > 0; pending = pending[1:] {
			v := pending[0]
			queued[v] = false
			if f.fill(v) == 0 || int(f.degree[v]) <= k.Lower && f.almostSimplicial(v) {
				k.Lower, k.Eliminated = max(k.Lower, int(f.degree[v])), append(k.Eliminated, v)
				f.eliminate(v)
				recheck(f.changed)
			}
			if !m.Spend(2) {
				return nil
			}
		}
		k.Names = slices.DeleteFunc(k.Names, func(v int32) bool { return f.gone[v] })
		if len(k.Names) > 0 {
			k.Lower = max(k.Lower, int(f.degree[slices.MinFunc(k.Names, func(a, b int32) int { return int(f.degree[a] - f.degree[b]) })]))
		}
	}
	k.Graph = graph.Induce(k.Names, graph.Filled(g.Len(), graph.None), f.live)
	return k
}

// almostSimplicial reports whether one neighbour of v is in every pair of its neighbours that are not joined.
func (f *filling) almostSimplicial(v int32) bool {
	neighbours, fill := f.live(v), f.fill(v)
	if fill >= int64(len(neighbours)) {
		return false
	}
	f.m.Spend(int64(len(neighbours) * len(neighbours)))
	return slices.ContainsFunc(neighbours, func(u int32) bool {
		missing := int64(0)
		for _, w := range neighbours {
			if w != u && !f.edges.has(u, w) {
				missing++
			}
		}
		return missing == fill
	})
}
