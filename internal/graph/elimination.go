package graph

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// An Elimination is an ordering with the chordal graph that it induces: from the last node to the first,
// each node's earlier neighbours are joined to each other.
type Elimination struct {
	Order    []int32
	Position []int32   // by node: where it is in Order
	Earlier  [][]int32 // by node: its earlier neighbours in the induced graph, in order; lists share memory
	Width    int       // the length of the longest of those, which bounds the treewidth from above
}

// Eliminate returns the elimination along an ordering. It costs about the size of its Decomposition.
func (g *Graph) Eliminate(m *work.Meter, order []int32) (*Elimination, error) {
	return g.EliminateBeyond(m, order, 0)
}

// OneBag returns the elimination that treats n nodes as one clique. It is valid for any graph.
func OneBag(n int) *Elimination {
	e := &Elimination{Order: Identity(n), Position: Identity(n), Earlier: make([][]int32, n), Width: max(n-1, 0)}
	for v := range e.Earlier {
		e.Earlier[v] = e.Order[:v:v]
	}
	return e
}

// EliminateBeyond is Eliminate with the first core nodes of the ordering treated as a clique, which spares the
// cost of the fill among them.
func (g *Graph) EliminateBeyond(m *work.Meter, order []int32, core int) (*Elimination, error) {
	n := g.Len()
	e := &Elimination{Order: order, Position: Positions(order), Earlier: make([][]int32, n), Width: max(core-1, 0)}
	for at, v := range order[:core] {
		e.Earlier[v] = order[:at:at]
	}
	byPosition := func(a, b int32) int { return cmp.Compare(e.Position[a], e.Position[b]) }
	firstChild, nextChild := Filled(n, None), make([]int32, n)
	cliqueSeen, seen := make([]bool, g.cliques.Len()), NewMarks(n)
	var extra, store []int32
	for at := n - 1; at >= core; at-- {
		v := order[at]
		var base []int32 // the longest list that a child hands up; v shares it unless it has more
		for child := firstChild[v]; child != None; child = nextChild[child] {
			if list := e.Earlier[child]; len(list)-1 > len(base) {
				base = list[: len(list)-1 : len(list)-1]
			}
		}
		extra = extra[:0]
		seen.Reset()
		gather := func(nodes []int32) {
			for _, u := range nodes {
				if int(e.Position[u]) < at && seen.Add(u) {
					if _, found := slices.BinarySearchFunc(base, u, byPosition); !found {
						extra = append(extra, u)
					}
				}
			}
			m.Spend(int64(2 * len(nodes)))
		}
		gather(g.Listed(v))
		for _, c := range g.CliquesOf(v) {
			if !cliqueSeen[c] {
				cliqueSeen[c] = true
				gather(g.cliques.At(c))
			}
		}
		for child := firstChild[v]; child != None; child = nextChild[child] {
			if list := e.Earlier[child]; len(base) == 0 || &list[0] != &base[0] {
				gather(list)
			}
		}
		if size := len(base) + len(extra); len(extra) > 0 {
			if len(store) < size {
				store = make([]int32, max(size, min(4*n, 1<<14)))
			}
			slices.SortFunc(extra, byPosition)
			e.merge(store[:size], base, extra)
			base, store = store[:size:size], store[size:]
			m.Spend(int64(size + 2*len(extra)))
		}
		e.Earlier[v], e.Width = base, max(e.Width, len(base))
		if parent := e.Parent(v); parent != None {
			firstChild[parent], nextChild[v] = v, firstChild[parent]
		}
		if !m.Spend(8) {
			return nil, m.Err()
		}
	}
	return e, nil
}

func (e *Elimination) merge(into, a, b []int32) {
	for i := range into {
		if len(b) == 0 || len(a) > 0 && e.Position[a[0]] < e.Position[b[0]] {
			into[i], a = a[0], a[1:]
		} else {
			into[i], b = b[0], b[1:]
		}
	}
}

// Parent returns the last of v's earlier neighbours, or None. These links form a pseudo-tree:
// every edge joins a node to one of its ancestors, and Earlier[v] are the ancestors that v's subtree touches.
func (e *Elimination) Parent(v int32) int32 {
	if list := e.Earlier[v]; len(list) > 0 {
		return list[len(list)-1]
	}
	return None
}

// Children returns each node's children in the pseudo-tree, in order.
func (e *Elimination) Children() Lists {
	return Group(len(e.Order), func(add func(parent, child int32)) {
		for _, v := range e.Order {
			if parent := e.Parent(v); parent != None {
				add(parent, v)
			}
		}
	})
}

// Height returns the most nodes on a path down the pseudo-tree.
func (e *Elimination) Height() int {
	depth, height := make([]int32, len(e.Order)), int32(0)
	for _, v := range e.Order {
		depth[v] = 1
		if parent := e.Parent(v); parent != None {
			depth[v] += depth[parent]
		}
		height = max(height, depth[v])
	}
	return int(height)
}

// Fill returns the edges that the elimination adds to g, each with its earlier node first.
func (e *Elimination) Fill(g *Graph) [][2]int32 {
	var fill [][2]int32
	for _, v := range slices.Backward(e.Order) {
		for _, u := range e.Earlier[v] {
			if !g.Adjacent(u, v) {
				fill = append(fill, [2]int32{u, v})
			}
		}
	}
	return fill
}

// Edges returns the number of edges of the induced graph.
func (e *Elimination) Edges() int64 {
	edges := int64(0)
	for _, list := range e.Earlier {
		edges += int64(len(list))
	}
	return edges
}

// Cost returns log2 of the number of cells in all the tables over a node and its earlier neighbours.
// A node's weight is log2 of its number of values.
func (e *Elimination) Cost(weights []float64) float64 {
	sums, greatest := make([]float64, len(e.Order)), 0.0
	for _, v := range e.Order {
		if parent := e.Parent(v); parent != None && len(e.Earlier[v]) == len(e.Earlier[parent])+1 {
			sums[v] = sums[parent] + weights[v]
		} else {
			sums[v] = Weight(e.Earlier[v], weights) + weights[v]
		}
		greatest = max(greatest, sums[v])
	}
	total := 0.0
	for _, sum := range sums {
		total += math.Exp2(sum - greatest)
	}
	return greatest + math.Log2(max(total, 1))
}

// Weight returns the total weight of the nodes. Without weights each weighs 1.
func Weight(nodes []int32, weights []float64) float64 {
	if weights == nil {
		return float64(len(nodes))
	}
	sum := 0.0
	for _, v := range nodes {
		sum += weights[v]
	}
	return sum
}

// A Decomposition is a forest of bags of nodes. Each edge lies within a bag, and the bags that hold a node are connected.
type Decomposition struct {
	Bags   Lists   // each in the elimination's order, so what a bag shares with its parent comes first
	Parent []int32 // by bag: an earlier bag, or None for the root of a component
	Home   []int32 // by node: the first bag that holds it; a clique lies within the Home of its last node
}

// Decomposition returns the maximal cliques of the induced graph, as a join tree.
func (e *Elimination) Decomposition() *Decomposition {
	d := &Decomposition{Home: make([]int32, len(e.Order))}
	last := make([]int32, 0, len(e.Order)) // by bag
	d.Parent = make([]int32, 0, len(e.Order))
	size := 0
	for _, v := range e.Order {
		above := None
		if parent := e.Parent(v); parent != None {
			above = d.Home[parent]
			if last[above] == parent && len(e.Earlier[v]) == len(e.Earlier[parent])+1 {
				d.Home[v], last[above] = above, v
				continue
			}
		}
		d.Home[v] = int32(len(last))
		size += len(e.Earlier[v])
		last, d.Parent = append(last, v), append(d.Parent, above)
	}
	d.Bags = Lists{make([]int32, 0, len(last)), make([]int32, 0, size+len(e.Order))}
	for _, v := range last {
		d.Bags.items = append(d.Bags.items, e.Earlier[v]...)
		d.Bags.Add(v)
	}
	return d
}

// Shared returns the nodes that a bag has in common with its parent.
func (d *Decomposition) Shared(bag int32) []int32 {
	nodes := d.Bags.At(bag)
	return nodes[:slices.IndexFunc(nodes, func(v int32) bool { return d.Home[v] == bag })]
}
