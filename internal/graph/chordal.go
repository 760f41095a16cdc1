package graph

import "github.com/cspc-lang/cspc/internal/util/work"

// Perfect returns an elimination that adds no edge, or nil if there is none: if the graph is not chordal.
// Its Width is the treewidth, and its bags are the maximal cliques.
func (g *Graph) Perfect(m *work.Meter) (*Elimination, error) {
	if g.Plain() && g.edges < int64(g.Len()) {
		if e := g.rootedForest(m); e != nil || m.Err() != nil {
			return e, m.Err()
		}
	}
	order, chordal, err := g.perfectOrder(m)
	if !chordal {
		return nil, err
	}
	return g.Eliminate(m, order)
}

// rootedForest returns the breadth-first elimination of a forest, or nil if it meets a cycle.
func (g *Graph) rootedForest(m *work.Meter) *Elimination {
	n := g.Len()
	e := &Elimination{Order: make([]int32, 0, n), Position: Filled(n, None), Earlier: make([][]int32, n), Width: int(min(g.edges, 1))}
	for at, root := 0, int32(0); at < n; at++ {
		for ; at == len(e.Order); root++ {
			if e.Position[root] == None {
				e.Position[root], e.Order = int32(at), append(e.Order, root)
			}
		}
		neighbours := g.Listed(e.Order[at])
		for _, u := range neighbours {
			if e.Position[u] == None {
				e.Position[u], e.Earlier[u] = int32(len(e.Order)), e.Order[at:at+1:at+1]
				e.Order = append(e.Order, u)
			} else if int(e.Position[u]) > at {
				return nil
			}
		}
		if !m.Spend(int64(4*len(neighbours) + 4)) {
			return nil
		}
	}
	return e
}

// perfectOrder returns an ordering in which each node's earlier neighbours form a clique.
// There is one exactly when the graph is chordal.
func (g *Graph) perfectOrder(m *work.Meter) (order []int32, chordal bool, err error) {
	if !g.Plain() {
		// The search below would walk each clique's edges, so first try what does not.
		switch tree, err := g.source.JoinTree(m); {
		case err != nil:
			return nil, false, err
		case tree != nil:
			return tree.Nodes, true, nil
		case g.showsHole(m):
			return nil, false, nil
		}
	}
	n := g.Len()
	order = make([]int32, 0, n)
	w, waiting := g.Walker(m), newTally(n)
	latest := Filled(n, None) // the last of a node's neighbours to be placed before it
	for range n {
		v := waiting.takeGreatest()
		order = append(order, v)
		for _, u := range w.Neighbours(v) {
			if waiting.raise(u) {
				latest[u] = v
			} else if u != latest[v] && !g.Adjacent(u, latest[v]) {
				return nil, false, nil
			}
		}
		if !m.Spend(int64(g.degree[v])) {
			return nil, false, m.Err()
		}
	}
	return order, true, nil
}

// showsHole looks from a few nodes for a cycle without a chord: two of the node's neighbours that are not joined,
// but both touch one piece of what lies beyond its neighbours.
func (g *Graph) showsHole(m *work.Meter) bool {
	const probes = 8
	w, near := g.Walker(m), NewMarks(g.Len())
	for probe := range probes {
		v := int32(probe * (g.Len() - 1) / (probes - 1))
		neighbours := w.Neighbours(v)
		near.Reset(neighbours...)
		near.Add(v)
		beyond := g.Grow()
		for u := range int32(g.Len()) {
			if !near.Has(u) {
				beyond.Add(u)
			}
		}
		first := Filled(g.Len(), None) // by piece: a neighbour that touches it
		for _, u := range neighbours {
			for _, far := range beyond.Touched(u) {
				piece := beyond.Find(far)
				if first[piece] == None {
					first[piece] = u
				} else if first[piece] != u && !g.Adjacent(first[piece], u) {
					return true
				}
			}
		}
		if !m.Spend(g.Size()) {
			break
		}
	}
	return false
}

// KTreeEdges returns the number of edges of a k-tree on n nodes. No graph of treewidth k has more, and one
// that has as many is a k-tree.
func KTreeEdges(n, k int) int64 { return int64(k)*int64(n) - int64(k)*int64(k+1)/2 }
