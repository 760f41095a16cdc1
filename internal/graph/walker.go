package graph

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Walker lists neighbours in any graph, plain or not, and charges its meter for them. It serves one goroutine.
type Walker struct {
	g          *Graph
	m          *work.Meter
	seen       *Marks
	last       int32 // the class that near is for
	near       []int32
	neighbours []int32
}

// Walker returns a new walker.
func (g *Graph) Walker(m *work.Meter) *Walker {
	return &Walker{g: g, m: m, seen: NewMarks(g.members.Len())}
}

// Neighbours returns all of v's neighbours, in no particular order. The list is valid until the next call.
func (w *Walker) Neighbours(v int32) []int32 {
	g := w.g
	w.m.Spend(int64(g.degree[v]) + 1)
	if g.class[v] == 0 {
		return g.Listed(v)
	}
	w.neighbours = append(w.neighbours[:0], g.Listed(v)...)
	for _, class := range w.classesNear(g.class[v]) {
		for _, u := range g.members.At(class) {
			if u != v {
				w.neighbours = append(w.neighbours, u)
			}
		}
	}
	return w.neighbours
}

// classesNear returns the classes that share a clique with class, itself included.
func (w *Walker) classesNear(class int32) []int32 {
	if class == 0 {
		return nil
	}
	if class != w.last {
		w.last, w.near = class, w.near[:0]
		w.seen.Reset()
		for _, c := range w.g.classCliques.At(class) {
			others := w.g.cliqueClasses.At(c)
			for _, other := range others {
				if w.seen.Add(other) {
					w.near = append(w.near, other)
				}
			}
			w.m.Spend(int64(len(others)/4 + 1))
		}
	}
	w.m.Spend(int64(len(w.near) / 4))
	return w.near
}

// A Growth is a subgraph that gains nodes one by one, with its connected pieces.
type Growth struct {
	Sets
	g       *Graph
	present []bool
	anchor  []int32 // by clique: a node of it that is present, or None
	touched []int32
}

// Grow returns a subgraph without nodes.
func (g *Graph) Grow() *Growth {
	return &Growth{Sets: NewSets(g.Len()), g: g, present: make([]bool, g.Len()), anchor: Filled(g.cliques.Len(), None)}
}

// Has reports whether v has been added.
func (s *Growth) Has(v int32) bool { return s.present[v] }

// Touched returns a node of each piece that v would join, perhaps several. The list is valid until the next call.
func (s *Growth) Touched(v int32) []int32 {
	s.touched = s.touched[:0]
	for _, u := range s.g.Listed(v) {
		if s.present[u] {
			s.touched = append(s.touched, u)
		}
	}
	for _, c := range s.g.CliquesOf(v) {
		if s.anchor[c] != None {
			s.touched = append(s.touched, s.anchor[c])
		}
	}
	return s.touched
}

// Add adds v with its edges to the nodes present.
func (s *Growth) Add(v int32) {
	for _, u := range s.Touched(v) {
		s.Join(u, v)
	}
	s.present[v] = true
	for _, c := range s.g.CliquesOf(v) {
		s.anchor[c] = v
	}
}

// Height returns the height of the pseudo-tree along an ordering, without the cost of the elimination.
func (g *Graph) Height(order []int32) int {
	grown, heights, greatest := g.Grow(), make([]int32, g.Len()), int32(0)
	for _, v := range slices.Backward(order) {
		height := int32(1)
		for _, u := range grown.Touched(v) {
			height = max(height, heights[grown.Find(u)]+1)
		}
		grown.Add(v)
		heights[grown.Find(v)], greatest = height, max(greatest, height)
	}
	return int(greatest)
}
