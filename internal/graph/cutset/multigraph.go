package cutset

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A multigraph is a graph under reduction. Bypassing a node can double an edge, which is then a cycle by itself.
type multigraph struct {
	m       *work.Meter
	ends    [][]int32 // by node: the far end of each edge; may still list nodes that are gone
	degree  []int32
	state   []state
	pending []int32 // nodes that a rule may now apply to
	cut     []int32
}

type state uint8

const (
	open state = iota
	kept       // decided not to be cut; no two such nodes are neighbours
	gone
)

func newMultigraph(m *work.Meter, n int, ends func(int32) []int32) *multigraph {
	g := &multigraph{m: m, ends: make([][]int32, n), degree: make([]int32, n), state: make([]state, n)}
	size := 0
	for v := range int32(n) {
		size += len(ends(v)) + room
	}
	store := make([]int32, size)
	for v := range int32(n) {
		list := ends(v)
		g.ends[v], store = append(store[:0:len(list)+room], list...), store[len(list)+room:]
		g.degree[v] = int32(len(list))
	}
	m.Spend(int64(size/2 + 2*n + 30))
	return g
}

const room = 2 // for new edges at each node

func (g *multigraph) clone() *multigraph {
	c := newMultigraph(g.m, len(g.ends), g.live)
	copy(c.state, g.state)
	c.cut = slices.Clone(g.cut)
	return c
}

func (g *multigraph) live(v int32) []int32 {
	if len(g.ends[v]) > int(g.degree[v]) {
		g.ends[v] = slices.DeleteFunc(g.ends[v], func(u int32) bool { return g.state[u] == gone })
	}
	return g.ends[v]
}

// remove takes v out, and returns the far ends of its edges.
func (g *multigraph) remove(v int32) []int32 {
	ends := g.live(v)
	for _, u := range ends {
		g.degree[u]--
	}
	g.pending = append(g.pending, ends...)
	g.state[v], g.ends[v], g.degree[v] = gone, nil, 0
	g.m.Spend(int64(len(ends) + 3))
	return ends
}

func (g *multigraph) take(v int32) {
	g.remove(v)
	g.cut = append(g.cut, v)
}

func (g *multigraph) multiplicity(a, b int32) (count int) {
	if g.degree[a] > g.degree[b] {
		a, b = b, a
	}
	for _, u := range g.live(a) {
		if u == b {
			count++
		}
	}
	g.m.Spend(int64(g.degree[a]/4 + 1))
	return count
}

// join adds an edge between two nodes that are not both kept, or cuts the node that the edge leaves no choice about.
func (g *multigraph) join(a, b int32) {
	if g.state[a] == kept {
		a, b = b, a
	}
	switch count := g.multiplicity(a, b); {
	case g.state[a] == gone:
	case a == b || count > 0 && g.state[b] == kept:
		g.take(a)
	case count < 2:
		g.ends[a], g.ends[b] = append(g.ends[a], b), append(g.ends[b], a)
		g.degree[a]++
		g.degree[b]++
	}
}

// keep decides that v is not cut, and merges it with its kept neighbours.
func (g *multigraph) keep(v int32) {
	ends := slices.Clone(g.remove(v))
	for _, u := range ends {
		if g.state[u] == kept {
			ends = append(ends, g.remove(u)...)
		}
	}
	// The lists that still name v must be cleaned before it comes back.
	for _, u := range ends {
		g.live(u)
	}
	g.state[v], g.pending = kept, append(g.pending, v)
	for _, u := range ends {
		if g.state[u] == open {
			g.join(u, v)
		}
	}
}

// reduce applies the rules that keep some smallest cutset, until none applies.
// A leaf is on no cycle. A node of degree 2 is never a better choice than an open neighbour, so it is bypassed.
// A node of degree 3 with a double edge is never a better choice than the other end of that.
func (g *multigraph) reduce() {
	for len(g.pending) > 0 && g.m.Spend(1) {
		v := g.pending[len(g.pending)-1]
		g.pending = g.pending[:len(g.pending)-1]
		if g.state[v] == gone || g.degree[v] > 3 {
			continue
		}
		switch ends := g.live(v); {
		case len(ends) <= 1:
			g.remove(v)
		case len(ends) == 2 && (g.state[ends[0]] == open || g.state[ends[1]] == open):
			g.remove(v)
			g.join(ends[0], ends[1])
		case len(ends) == 3 && (ends[0] == ends[1] || ends[0] == ends[2]):
			g.take(ends[0])
		case len(ends) == 3 && ends[1] == ends[2]:
			g.take(ends[1])
		}
	}
}

// A piece is a connected part of a reduced multigraph.
type piece struct {
	ends  graph.Lists
	names []int32
	lower int
	best  []int32
}

// pieces returns the components of what is left.
func (g *multigraph) pieces() (pieces []*piece) {
	local := graph.Filled(len(g.ends), graph.None)
	var ends []int32
	for start := range int32(len(g.ends)) {
		if g.state[start] == gone || local[start] != graph.None {
			continue
		}
		p := &piece{names: []int32{start}}
		local[start] = 0
		for at := 0; at < len(p.names); at++ {
			ends = ends[:0]
			for _, u := range g.live(p.names[at]) {
				if local[u] == graph.None {
					local[u], p.names = int32(len(p.names)), append(p.names, u)
				}
				ends = append(ends, local[u])
			}
			p.ends.Add(ends...)
		}
		g.m.Spend(int64(p.ends.Size()))
		pieces = append(pieces, p)
	}
	return pieces
}
