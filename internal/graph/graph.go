package graph

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Graph is the primal graph of a hypergraph: two nodes are joined if they share a hyperedge.
//
// Its edges are listed at both ends, unless there would be too many. Then the wide hyperedges are kept
// whole, as cliques, and only the edges outside them are listed. Nodes that lie in the same cliques form a
// class, and algorithms count by classes, so that a clique of n nodes costs about n rather than n².
// A Graph never changes, and is safe for concurrent use.
type Graph struct {
	source *Hypergraph
	listed Lists
	degree []int32
	edges  int64

	cliques       Lists
	class         []int32 // by node; class 0 lies in no clique
	members       Lists   // by class
	classCliques  Lists
	cliqueClasses Lists
}

const (
	narrow       = 16      // a hyperedge of at most this size is always listed as edges
	listedAnyway = 1 << 20 // as are all of them, if they make about this many ends of edges at most
)

// Primal returns the primal graph. The hypergraph must not change afterwards.
func (h *Hypergraph) Primal(m *work.Meter) (*Graph, error) {
	ends := 0
	for e := range int32(h.Edges.Len()) {
		size := len(h.Edges.At(e))
		ends += size * (size - 1)
	}
	if ends <= listedAnyway {
		return h.PrimalListing(m, h.Nodes)
	}
	return h.PrimalListing(m, narrow)
}

// PrimalListing is Primal with the choice of what to list: hyperedges of more than limit nodes stay whole.
func (h *Hypergraph) PrimalListing(m *work.Meter, limit int) (*Graph, error) {
	g := &Graph{source: h, degree: make([]int32, h.Nodes)}
	for e := range int32(h.Edges.Len()) {
		if edge := h.Edges.At(e); len(edge) > limit {
			g.cliques.Add(edge...)
		}
	}
	g.classify()
	// Pairs, by far the commonest hyperedges, are listed directly, and the others through their numbers.
	incident := Group(h.Nodes, func(add func(v, item int32)) {
		for e := int32(0); int(e) < h.Edges.Len() && m.Spend(4); e++ {
			if edge := h.Edges.At(e); len(edge) == 2 && limit >= 2 {
				add(edge[0], edge[1])
				add(edge[1], edge[0])
			} else if len(edge) <= limit {
				for _, v := range edge {
					add(v, ^e)
				}
			}
		}
	})
	g.listed = Lists{make([]int32, 0, h.Nodes), make([]int32, 0, h.Edges.Size())}
	seen := NewMarks(h.Nodes)
	var near []int32
	for v := int32(0); int(v) < h.Nodes && m.Spend(int64(2*len(near)+2)); v++ {
		near = near[:0]
		seen.Reset(v)
		for _, item := range incident.At(v) {
			if item >= 0 {
				near = append(near, item)
			} else {
				near = seen.AppendNew(near, h.Edges.At(^item))
				m.Spend(int64(len(h.Edges.At(^item))))
			}
		}
		slices.Sort(near)
		g.listed.Add(slices.DeleteFunc(slices.Compact(near), func(u int32) bool { return g.shareClique(u, v) })...)
	}
	if m.Err() != nil {
		return nil, m.Err()
	}
	return g, g.countEdges(m)
}

// fromLists returns the graph in which node v has the given neighbours. The lists must be symmetric, without repeats.
func fromLists(neighbours Lists) *Graph {
	n := neighbours.Len()
	g := &Graph{listed: neighbours.Transpose(n), degree: make([]int32, n), edges: int64(neighbours.Size() / 2)}
	g.classify()
	for v := range int32(n) {
		g.degree[v] = int32(len(g.listed.At(v)))
	}
	return g
}

// classify splits the nodes by each clique in turn.
func (g *Graph) classify() {
	n := len(g.degree)
	g.class = make([]int32, n)
	if g.Plain() {
		return
	}
	type split struct{ by, into int32 }
	splits := []split{{by: None}}
	for c := range int32(g.cliques.Len()) {
		for _, v := range g.cliques.At(c) {
			if splits[g.class[v]].by != c {
				splits[g.class[v]] = split{c, int32(len(splits))}
				splits = append(splits, split{by: None})
			}
			g.class[v] = splits[g.class[v]].into
		}
	}
	number, count := make([]int32, len(splits)), int32(1)
	for v, class := range g.class {
		if class != 0 && number[class] == 0 {
			number[class] = count
			count++
		}
		g.class[v] = number[class]
	}
	g.members = byLabel(int(count), g.class)
	for c := range int32(g.cliques.Len()) {
		for _, v := range g.cliques.At(c) {
			if g.members.At(g.class[v])[0] == v {
				g.cliqueClasses.items = append(g.cliqueClasses.items, g.class[v])
			}
		}
		g.cliqueClasses.Add()
	}
	g.classCliques = g.cliqueClasses.Transpose(int(count))
}

func (g *Graph) countEdges(m *work.Meter) error {
	w := g.Walker(m)
	for class := int32(1); int(class) < g.members.Len(); class++ {
		reach := int32(-1)
		for _, other := range w.classesNear(class) {
			reach += int32(len(g.members.At(other)))
		}
		for _, v := range g.members.At(class) {
			g.degree[v] = reach
		}
		if m.Err() != nil {
			return m.Err()
		}
	}
	for v := range int32(g.Len()) {
		g.degree[v] += int32(len(g.listed.At(v)))
		g.edges += int64(g.degree[v])
	}
	g.edges /= 2
	return nil
}

func (g *Graph) shareClique(u, v int32) bool {
	if g.class[v] == 0 || g.class[u] == 0 {
		return false
	}
	few, many := g.CliquesOf(u), g.CliquesOf(v)
	if len(few) > len(many) {
		few, many = many, few
	}
	return slices.ContainsFunc(few, func(c int32) bool { return holds(many, c) })
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.degree) }

// Edges returns the number of edges.
func (g *Graph) Edges() int64 { return g.edges }

// Size returns the cost of one pass over the graph as it is kept.
func (g *Graph) Size() int64 { return int64(g.Len() + g.listed.Size() + g.cliques.Size()) }

// Degree returns the number of v's neighbours.
func (g *Graph) Degree(v int32) int { return int(g.degree[v]) }

// Adjacent reports whether an edge joins u and v.
func (g *Graph) Adjacent(u, v int32) bool {
	return u != v && (holds(g.listed.At(u), v) || g.shareClique(u, v))
}

// Plain reports whether every edge is listed, so that Listed gives all of a node's neighbours.
func (g *Graph) Plain() bool { return g.cliques.Len() == 0 }

// Listed returns, ascending, v's neighbours other than those that share one of the Cliques with it.
func (g *Graph) Listed(v int32) []int32 { return g.listed.At(v) }

// Cliques returns the hyperedges that are kept whole.
func (g *Graph) Cliques() *Lists { return &g.cliques }

// CliquesOf returns those of the Cliques that hold v.
func (g *Graph) CliquesOf(v int32) []int32 {
	if g.class[v] == 0 {
		return nil
	}
	return g.classCliques.At(g.class[v])
}

// Forest reports whether the graph has no cycle.
func (g *Graph) Forest() bool {
	if g.edges >= int64(max(g.Len(), 1)) {
		return false
	}
	pieces, _ := g.Pieces(func(int32) bool { return true }).Lists()
	return g.edges == int64(g.Len()-pieces.Len())
}

// Pieces returns the components of the graph on the nodes that keep accepts. Every other node is alone.
func (g *Graph) Pieces(keep func(v int32) bool) Sets {
	grown := g.Grow()
	for v := range int32(g.Len()) {
		if keep(v) {
			grown.Add(v)
		}
	}
	return grown.Sets
}

// Induce returns the graph on the given nodes of some larger one, in which node i is nodes[i].
// local is scratch space: one None for each node of the larger graph, and left so.
func Induce(nodes, local []int32, neighbours func(v int32) []int32) *Graph {
	for i, v := range nodes {
		local[v] = int32(i)
	}
	var lists Lists
	for _, v := range nodes {
		for _, u := range neighbours(v) {
			if local[u] != None {
				lists.items = append(lists.items, local[u])
			}
		}
		lists.Add()
	}
	for _, v := range nodes {
		local[v] = None
	}
	return fromLists(lists)
}
