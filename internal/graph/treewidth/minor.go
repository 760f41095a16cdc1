package treewidth

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/graph/heap"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A minor is a graph whose edges are being contracted. That never raises treewidth,
// and treewidth is at least the least degree, so each least degree on the way is a lower bound.
type minor struct {
	m          *work.Meter
	neighbours [][]int32 // may still list nodes that are gone
	degree     []int32
	byDegree   *heap.Heap // the nodes that are left
	near       *graph.Marks
	common     []int32 // all 0 between uses
}

func newMinor(m *work.Meter, g *graph.Graph) *minor {
	n := g.Len()
	h := &minor{m, make([][]int32, n), make([]int32, n), heap.New(n), graph.NewMarks(n), make([]int32, n)}
	store := make([]int32, 4*g.Edges())
	for v := range int32(n) {
		room := 2 * g.Degree(v)
		h.neighbours[v], store = append(store[:0:room], g.Listed(v)...), store[room:]
		h.addDegree(v, int32(g.Degree(v)))
	}
	m.Spend(g.Size())
	return h
}

func (h *minor) addDegree(v, change int32) {
	h.degree[v] += change
	h.byDegree.Set(v, int64(h.degree[v]))
}

func (h *minor) live(v int32) []int32 {
	if len(h.neighbours[v]) > int(h.degree[v]) {
		h.neighbours[v] = slices.DeleteFunc(h.neighbours[v], func(u int32) bool { return !h.byDegree.Has(u) })
	}
	h.m.Spend(int64(h.degree[v]/3 + 1))
	return h.neighbours[v]
}

func (h *minor) join(u, v int32) {
	h.neighbours[u], h.neighbours[v] = append(h.neighbours[u], v), append(h.neighbours[v], u)
	h.addDegree(u, 1)
	h.addDegree(v, 1)
	h.m.Spend(8)
}

func (h *minor) leastDegree() int { return int(h.degree[h.byDegree.Least()]) }

// contract merges a node of least degree into the neighbour with which it has the fewest neighbours in common,
// as that loses the fewest edges. It returns that neighbour, or None.
func (h *minor) contract(random *graph.Random) int32 {
	v := h.byDegree.Least()
	neighbours := h.live(v)
	h.near.Reset(neighbours...)
	into, least := graph.None, int64(0)
	for _, u := range neighbours {
		shared := len(neighbours) // a hub is taken to be a poor choice, which spares looking at it
		if int(h.degree[u]) <= 16*len(neighbours) {
			shared = 0
			for _, w := range h.live(u) {
				if h.near.Has(w) {
					shared++
				}
			}
		}
		if key := int64(shared)<<40 | int64(h.degree[u])<<8 + int64(random.Below(1<<9)); into == graph.None || key < least {
			into, least = u, key
		}
	}
	h.byDegree.Remove(v)
	for _, u := range neighbours {
		h.addDegree(u, -1)
	}
	h.m.Spend(int64(4*len(neighbours) + 10))
	if into != graph.None {
		h.near.Reset(h.live(into)...)
		for _, u := range neighbours {
			if u != into && !h.near.Has(u) {
				h.join(into, u)
			}
		}
	}
	return into
}

// contractAll returns the greatest least degree on the way down.
func (h *minor) contractAll(random *graph.Random) (bound int) {
	for h.byDegree.Len() > bound+1 && h.m.Err() == nil {
		bound = max(bound, h.leastDegree())
		h.contract(random)
	}
	return bound
}

// exceeds reports whether it can prove that the treewidth is more than k. If it were not, two nodes with more than
// k neighbours in common would share a bag, so they may be joined; and that keeps degrees up as edges are contracted.
func (h *minor) exceeds(k int, random *graph.Random) bool {
	for v := range int32(len(h.degree)) {
		h.joinClose(v, k)
	}
	for h.byDegree.Len() > k+1 && h.m.Err() == nil {
		if h.leastDegree() > k {
			return true
		}
		if into := h.contract(random); into != graph.None {
			h.joinClose(into, k)
		}
	}
	return false
}

// joinClose joins v to the nodes with which it has more than k neighbours in common.
func (h *minor) joinClose(v int32, k int) {
	if int(h.degree[v]) <= k || h.m.Err() != nil {
		return
	}
	neighbours := h.live(v)
	var met []int32
	for _, u := range neighbours {
		for _, w := range h.live(u) {
			h.common[w]++
			if h.common[w] == 1 {
				met = append(met, w)
			}
		}
	}
	h.near.Reset(neighbours...)
	for _, w := range met {
		if int(h.common[w]) > k && w != v && !h.near.Has(w) {
			h.join(v, w)
		}
		h.common[w] = 0
	}
	h.m.Spend(int64(len(met)))
}

// shrinkTo contracts until size nodes are left, and returns their graph.
func (h *minor) shrinkTo(size int, random *graph.Random) *graph.Graph {
	for h.byDegree.Len() > size {
		h.contract(random)
		if h.m.Err() != nil {
			return nil
		}
	}
	left := slices.DeleteFunc(graph.Identity(len(h.degree)), func(v int32) bool { return !h.byDegree.Has(v) })
	return graph.Induce(left, graph.Filled(len(h.degree), graph.None), h.live)
}
