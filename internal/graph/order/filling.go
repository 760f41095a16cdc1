package order

import (
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A filling is a plain graph under elimination that knows how many edges eliminating each node would add.
// It keeps the number of triangles at each node, which a new edge changes only at its ends and their common neighbours.
type filling struct {
	m          *work.Meter
	neighbours [][]int32 // may still list eliminated nodes
	degree     []int32
	triangles  []int64
	gone       []bool
	edges      edgeSet
	changed    []int32 // the nodes whose fill the last elimination changed
	noted      *graph.Marks
}

// newFilling returns nil if m stops.
func newFilling(m *work.Meter, g *graph.Graph) *filling {
	n := g.Len()
	f := &filling{
		m: m, neighbours: make([][]int32, n), degree: make([]int32, n), triangles: make([]int64, n),
		gone: make([]bool, n), edges: newEdgeSet(int(g.Edges())), noted: graph.NewMarks(n),
	}
	const room = 2
	store := make([]int32, 2*int(g.Edges())+room*n)
	upward := graph.Group(n, func(add func(v, u int32)) {
		for v := range int32(n) {
			for _, u := range g.Listed(v) {
				if g.Degree(u) > g.Degree(v) || g.Degree(u) == g.Degree(v) && u > v {
					add(v, u)
				}
			}
		}
	})
	for v := range int32(n) {
		size := g.Degree(v) + room
		f.neighbours[v], store = append(store[:0:size], g.Listed(v)...), store[size:]
		f.degree[v] = int32(g.Degree(v))
		f.noted.Reset(upward.At(v)...)
		for _, u := range upward.At(v) {
			f.edges.add(u, v)
			for _, w := range upward.At(u) {
				if f.noted.Has(w) {
					f.triangles[u]++
					f.triangles[v]++
					f.triangles[w]++
				}
			}
			if !m.Spend(int64(len(upward.At(u))/4 + 4)) {
				return nil
			}
		}
	}
	return f
}

// fill returns the number of pairs of v's neighbours that are not joined.
func (f *filling) fill(v int32) int64 {
	degree := int64(f.degree[v])
	return degree*(degree-1)/2 - f.triangles[v]
}

// live returns v's neighbours.
func (f *filling) live(v int32) []int32 {
	if len(f.neighbours[v]) > int(f.degree[v]) {
		f.neighbours[v] = slices.DeleteFunc(f.neighbours[v], func(u int32) bool { return f.gone[u] })
	}
	return f.neighbours[v]
}

// eliminate joins v's neighbours to each other and removes v. If m stops meanwhile, the filling is of no more use.
func (f *filling) eliminate(v int32) {
	neighbours := f.live(v)
	f.changed = append(f.changed[:0], neighbours...)
	f.noted.Reset(neighbours...)
	f.noted.Add(v)
	for i := 0; f.fill(v) > 0 && f.m.Spend(int64(2*i)); i++ {
		for _, u := range neighbours[:i] {
			if !f.edges.has(u, neighbours[i]) {
				f.join(u, neighbours[i])
			}
		}
	}
	f.gone[v] = true
	for _, u := range neighbours {
		f.degree[u]--
		f.triangles[u] -= int64(len(neighbours) - 1)
	}
	f.m.Spend(int64(4*len(f.changed) + 10))
}

func (f *filling) join(a, b int32) {
	if f.degree[a] > f.degree[b] {
		a, b = b, a
	}
	for _, w := range f.live(a) {
		if f.edges.has(w, b) {
			f.triangles[a]++
			f.triangles[b]++
			f.triangles[w]++
			if f.noted.Add(w) {
				f.changed = append(f.changed, w)
			}
		}
	}
	f.m.Spend(2*int64(f.degree[a]) + 8)
	f.edges.add(a, b)
	f.neighbours[a], f.neighbours[b] = append(f.neighbours[a], b), append(f.neighbours[b], a)
	f.degree[a]++
	f.degree[b]++
}

// An edgeSet is a hash table with open addressing. No edge is a loop, so 0 marks a free slot.
type edgeSet struct {
	slots []uint64
	count int
}

func newEdgeSet(edges int) edgeSet {
	return edgeSet{slots: make([]uint64, 2<<bits.Len(uint(edges+edges/4)))}
}

func edgeKey(a, b int32) uint64 { return uint64(min(a, b))<<32 | uint64(max(a, b)) }

func (s *edgeSet) slot(key uint64) *uint64 {
	mask := uint64(len(s.slots) - 1)
	at := key * 0x9e3779b97f4a7c15 >> bits.LeadingZeros64(mask)
	for s.slots[at] != key && s.slots[at] != 0 {
		at = (at + 1) & mask
	}
	return &s.slots[at]
}

func (s *edgeSet) has(a, b int32) bool { return *s.slot(edgeKey(a, b)) != 0 }

func (s *edgeSet) add(a, b int32) {
	s.count++
	if 2*s.count > len(s.slots) {
		old := s.slots
		s.slots = make([]uint64, 2*len(old))
		for _, key := range old {
			if key != 0 {
				*s.slot(key) = key
			}
		}
	}
	*s.slot(edgeKey(a, b)) = edgeKey(a, b)
}
