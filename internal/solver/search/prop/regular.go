package prop

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A Transition leads from a node of one layer to a node of the next, if the layer's variable has the value with this label.
type Transition struct{ From, Label, To int32 }

// regular is the layered graph of an automaton (Pesant): a node for each state at each position. A value is kept only if
// it labels an edge on a path from the first node to the last layer. Only the layers that a change reaches are looked at again.
// A reason is a cut of the graph by removed values (Gange, Stuckey and Szymanek).
type regular struct {
	layers  []layer
	alive   []relation.Bits // by layer, and once more for the end: the nodes that are on some path
	guard   core.Literal
	started uint64 // 1 once every layer has been looked at
	applied uint64 // 1 once every layer has been filtered

	marks   []relation.Bits // scratch, shaped like alive
	reached [2]relation.Bits
	byPage  []uint64
}

type layer struct {
	*Enum
	edges          []layerEdge
	seen           []uint64 // by page: the values that alive accounts for
	stale, touched bool     // in this run: it has lost values; or values or nodes
}

// A layerEdge stands for all the transitions between two nodes whose values are on one page.
type layerEdge struct {
	from, to, page int32
	values         uint64
}

// AddRegular adds that the items, which are different variables, spell a path where the guard holds. The path starts at node 0,
// and may end at any. No layer has more than width nodes.
func AddRegular(s *core.Solver, items []*Enum, transitions [][]Transition, width int, guard core.Literal) {
	nodes := func() relation.Bits { return make(relation.Bits, relation.Words(width)) }
	r := &regular{guard: guard, alive: []relation.Bits{nodes()}, marks: []relation.Bits{nodes()}, reached: [2]relation.Bits{nodes(), nodes()}}
	r.alive[0].Add(0)
	id := s.Add(r, core.Moderate, true)
	for i, item := range items {
		l, next := layer{Enum: item, seen: make([]uint64, len(item.Pages))}, nodes()
		places := map[layerEdge]int{}
		for _, t := range transitions[i] {
			page, bit := item.Place(int(t.Label))
			edge := layerEdge{from: t.From, to: t.To, page: int32(page)}
			if _, known := places[edge]; !known {
				places[edge], l.edges = len(l.edges), append(l.edges, edge)
			}
			l.edges[places[edge]].values |= bit
			next.Add(t.To)
		}
		r.layers, r.alive, r.marks = append(r.layers, l), append(r.alive, next), append(r.marks, nodes())
		r.byPage = slices.Grow(r.byPage, len(item.Pages))
		item.onChange(s, id)
		s.Work += int64(5 * len(transitions[i]))
	}
	s.OnHolds(id, guard)
}

const noPath = -1

func (r *regular) Propagate(s *core.Solver) bool {
	if s.Fails(r.guard) {
		return true
	}
	r.noteChanges(s)
	for i, lost := 0, false; i < len(r.layers); i++ {
		l := &r.layers[i]
		l.touched = l.stale || lost
		lost = l.touched && r.keepJoined(s, i, i+1)
	}
	for i, lost := len(r.layers)-1, false; i >= 0; i-- {
		l := &r.layers[i]
		l.touched = l.touched || lost
		lost = (l.stale || lost) && r.keepJoined(s, i, i)
	}
	if !r.alive[0].Has(0) {
		return s.Narrow(r.guard.Not(), noPath)
	}
	if !s.Holds(r.guard) {
		return true
	}
	for i := range r.layers {
		if (r.layers[i].touched || r.applied == 0) && !r.filter(s, i) {
			return false
		}
	}
	if r.applied == 0 {
		s.Store(&r.applied, 1)
	}
	return true
}

func (r *regular) noteChanges(s *core.Solver) {
	for i := range r.layers {
		l := &r.layers[i]
		l.stale = r.started == 0
		for page, seen := range l.seen {
			if live := l.Live(s, page); live != seen {
				s.Store(&l.seen[page], live)
				l.stale = true
			}
		}
	}
	if r.started == 0 {
		s.Store(&r.started, 1)
	}
	s.Work += int64(2 + len(r.layers)/2)
}

func (r *regular) usable(i int, e *layerEdge) bool {
	return e.values&r.layers[i].seen[e.page] != 0 && r.alive[i].Has(e.from) && r.alive[i+1].Has(e.to)
}

// keepJoined drops the nodes on one side of a layer that none of its usable edges meets, and reports whether there were any.
func (r *regular) keepJoined(s *core.Solver, i, side int) (lost bool) {
	joined, edges := r.marks[side], r.layers[i].edges
	clear(joined)
	for k := range edges {
		switch e := &edges[k]; {
		case !r.usable(i, e):
		case side == i:
			joined.Add(e.from)
		default:
			joined.Add(e.to)
		}
	}
	for w, word := range joined {
		if word != r.alive[side][w] {
			s.Store(&r.alive[side][w], word)
			lost = true
		}
	}
	s.Work += int64(2 + len(edges)/3)
	return lost
}

// pages returns an empty set of values for each page of a layer.
func (r *regular) pages(l *layer) []uint64 {
	sets := r.byPage[:len(l.Pages)]
	clear(sets)
	return sets
}

func (r *regular) filter(s *core.Solver, i int) bool {
	l := &r.layers[i]
	supported := r.pages(l)
	for k := range l.edges {
		if e := &l.edges[k]; r.usable(i, e) {
			supported[e.page] |= e.values
		}
	}
	s.Work += int64(2 + len(l.edges)/3)
	for page, live := range l.seen {
		if lost := live &^ supported[page]; lost != 0 {
			s.Store(&l.seen[page], live&^lost)
			if !s.Narrow(l.Without(page, lost), int32(i)) {
				return false
			}
		}
	}
	return true
}

// Explain supposes that a layer has one of the excluded values. It marks the nodes from which the end could be reached
// at the time, and walks forward from the start, naming the removed values of just those edges that would lead to a mark.
func (r *regular) Explain(s *core.Solver, f core.Literal, note int32) {
	if note != noPath {
		s.Because(r.guard)
	}
	allowed := func(i int) []uint64 {
		l := &r.layers[i]
		sets := r.pages(l)
		if i == int(note) {
			page, set := l.excluded(f)
			sets[page] = set
			return sets
		}
		for page := range sets {
			sets[page] = ^l.goneThen(s, page)
		}
		return sets
	}
	end := r.marks[len(r.layers)]
	end.Fill(64 * len(end))
	for i, l := range slices.Backward(r.layers) {
		sets := allowed(i)
		clear(r.marks[i])
		for _, e := range l.edges {
			if e.values&sets[e.page] != 0 && r.marks[i+1].Has(e.to) {
				r.marks[i].Add(e.from)
			}
		}
		s.Work += int64(4 + len(l.edges))
	}
	here, next := r.reached[0], r.reached[1]
	clear(here)
	here.Add(0)
	for i := range r.layers {
		var open []uint64
		if i == int(note) {
			open = allowed(i)
		} else {
			open = r.cut(s, i, here)
		}
		clear(next)
		for _, e := range r.layers[i].edges {
			if e.values&open[e.page] != 0 && here.Has(e.from) {
				next.Add(e.to)
			}
		}
		here, next = next, here
	}
}

// cut adds to the reason the values that lead from the given nodes to marked ones, and returns all the others.
func (r *regular) cut(s *core.Solver, i int, from relation.Bits) (open []uint64) {
	l := &r.layers[i]
	sets := r.pages(l)
	for _, e := range l.edges {
		if from.Has(e.from) && r.marks[i+1].Has(e.to) {
			sets[e.page] |= e.values
		}
	}
	for page, needed := range sets {
		sets[page] = ^needed
		if needed != 0 {
			s.Because(l.Without(page, needed))
		}
	}
	return sets
}
