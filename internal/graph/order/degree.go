package order

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/heap"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A quotient is a graph under elimination in which fill is never spelt out: the neighbours of an eliminated node
// become one clique, which swallows the cliques that the node was in. So it never grows, whatever the width.
//
// A node's load is the weight of the bag that eliminating it would make. Loads are kept as lower bounds, and worked
// out only for the node that seems lightest, so that a hub is not looked at each time it loses a neighbour.
type quotient struct {
	m         *work.Meter
	g         *graph.Graph
	cliques   [][]int32 // nil once swallowed; a clique holds no eliminated node, but for those that shared one bag
	cliquesOf [][]int32
	weight    []int64
	load      []int64
	queue     *heap.Heap
	seen      *graph.Marks
	bag       []int32
}

// leastDegree eliminates the node with the lightest bag, again and again. When m stops, or the width passes limit,
// it puts the nodes that are left first in the ordering, and returns their number as core.
func leastDegree(m *work.Meter, g *graph.Graph, weights []float64, limit int) (order []int32, core int) {
	q := newQuotient(m, g, weights)
	order = make([]int32, 0, g.Len())
	for q.queue.Len() > 0 && m.Err() == nil {
		v := q.queue.Least()
		load := q.gather(v)
		if len(q.bag) == q.queue.Len()-1 || len(q.bag) > limit && load <= q.load[v] {
			break
		}
		if load > q.load[v] {
			q.setLoad(v, load)
			if q.queue.Least() != v {
				continue
			}
		}
		order = q.eliminate(v, order)
	}
	core = q.queue.Len()
	for v := range int32(g.Len()) {
		if q.queue.Has(v) {
			order = append(order, v)
		}
	}
	slices.Reverse(order)
	return order, core
}

func newQuotient(m *work.Meter, g *graph.Graph, weights []float64) *quotient {
	n := g.Len()
	q := &quotient{
		m: m, g: g, cliquesOf: make([][]int32, n), weight: wholeWeights(n, weights),
		load: make([]int64, n), queue: heap.New(n), seen: graph.NewMarks(n),
	}
	for c := range int32(g.Cliques().Len()) {
		clique := g.Cliques().At(c)
		q.cliques = append(q.cliques, clique)
		weight := q.total(clique)
		for _, v := range clique {
			q.load[v] = max(q.load[v], weight)
		}
	}
	const room = 4
	store := make([]int32, room*n)
	for v := range int32(n) {
		q.cliquesOf[v] = append(store[room*v:room*v:room*(v+1)], g.CliquesOf(v)...)
		load := max(q.load[v], q.weight[v]) + q.total(g.Listed(v))
		if weights == nil {
			load = int64(g.Degree(v) + 1)
		}
		q.setLoad(v, load)
	}
	m.Spend(g.Size())
	return q
}

// wholeWeights rounds weights to positive whole numbers.
func wholeWeights(n int, weights []float64) []int64 {
	whole := make([]int64, n)
	for v := range whole {
		whole[v] = 1
		if weights != nil {
			whole[v] += int64(16 * weights[v])
		}
	}
	return whole
}

func (q *quotient) total(nodes []int32) (sum int64) {
	for _, v := range nodes {
		sum += q.weight[v]
	}
	return sum
}

func (q *quotient) setLoad(v int32, load int64) {
	q.load[v] = load
	q.queue.Set(v, load<<28|int64(v)&(1<<28-1))
}

// gather puts v's neighbours in bag and seen, and returns its load.
func (q *quotient) gather(v int32) int64 {
	q.bag = q.bag[:0]
	q.seen.Reset(v)
	add := func(nodes []int32) {
		for _, u := range nodes {
			if q.queue.Has(u) && q.seen.Add(u) {
				q.bag = append(q.bag, u)
			}
		}
		q.m.Spend(int64(len(nodes)/2 + 2))
	}
	add(q.g.Listed(v))
	for _, c := range q.liveCliques(v) {
		add(q.cliques[c])
	}
	return q.weight[v] + q.total(q.bag)
}

func (q *quotient) liveCliques(v int32) []int32 {
	q.cliquesOf[v] = slices.DeleteFunc(q.cliquesOf[v], func(c int32) bool { return q.cliques[c] == nil })
	return q.cliquesOf[v]
}

// eliminate removes v, just gathered, and with it the neighbours that have no neighbour outside its bag.
func (q *quotient) eliminate(v int32, order []int32) []int32 {
	for _, c := range q.cliquesOf[v] {
		q.cliques[c] = nil
	}
	q.queue.Remove(v)
	order = append(order, v)
	gone := q.weight[v]
	clique := make([]int32, 0, len(q.bag))
	outside := func(u int32) bool { return q.queue.Has(u) && !q.seen.Has(u) }
	for _, u := range q.bag {
		if q.load[u] <= q.load[v] && len(q.liveCliques(u)) == 0 && !slices.ContainsFunc(q.g.Listed(u), outside) {
			q.queue.Remove(u)
			order = append(order, u)
			gone += q.weight[u]
		} else {
			clique = append(clique, u)
		}
	}
	weight := q.total(clique)
	for _, u := range clique {
		q.cliquesOf[u] = append(q.cliquesOf[u], int32(len(q.cliques)))
		q.setLoad(u, max(q.load[u]-gone, weight))
	}
	q.cliques = append(q.cliques, clique)
	q.m.Spend(int64(4*len(q.bag) + 10))
	return order
}
