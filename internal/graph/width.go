package graph

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// MinWidth returns the least width of any ordering, and an ordering that has it.
//
// It peels off nodes with at most width neighbours left, and raises width only when there is none. Each raise
// looks at nodes of a greater degree only, so the whole costs one pass over the edges, or less with cliques.
func (g *Graph) MinWidth(m *work.Meter) (width int, order []int32, err error) {
	n := g.Len()
	p := peeling{own: make([]int32, n), taken: make([]bool, n), order: make([]int32, 0, n)}
	classes := max(g.members.Len(), 1)
	shared, least := make([]int32, classes), make([]int32, classes) // least is at most any own in the class
	for v := range int32(n) {
		p.own[v] = int32(len(g.Listed(v)))
		shared[g.class[v]] = g.degree[v] - p.own[v]
	}
	w, left := g.Walker(m), Identity(n)
	for next := 0; len(p.order) < n; next++ {
		if next == len(p.order) {
			left = slices.DeleteFunc(left, func(v int32) bool { return p.taken[v] })
			p.width = math.MaxInt32
			for _, v := range left {
				p.width = min(p.width, p.own[v]+shared[g.class[v]])
			}
			for _, v := range left {
				p.offer(v, shared[g.class[v]])
			}
			m.Spend(int64(len(left)))
		}
		v := p.order[next]
		for _, u := range g.Listed(v) {
			p.own[u]--
			least[g.class[u]] = min(least[g.class[u]], p.own[u])
			p.offer(u, shared[g.class[u]])
		}
		for _, class := range w.classesNear(g.class[v]) {
			shared[class]--
			if least[class]+shared[class] > p.width {
				continue
			}
			least[class] = math.MaxInt32 / 2
			for _, u := range g.members.At(class) {
				p.offer(u, shared[class])
				if !p.taken[u] {
					least[class] = min(least[class], p.own[u])
				}
			}
			m.Spend(int64(len(g.members.At(class))))
		}
		if !m.Spend(int64(len(g.Listed(v)) + 1)) {
			return 0, nil, m.Err()
		}
	}
	slices.Reverse(p.order)
	return int(p.width), p.order, nil
}

type peeling struct {
	own   []int32 // listed neighbours left
	taken []bool
	order []int32
	width int32
}

// offer takes v if it has few enough neighbours left, of which shared are through cliques.
func (p *peeling) offer(v, shared int32) {
	if !p.taken[v] && p.own[v]+shared <= p.width {
		p.taken[v] = true
		p.order = append(p.order, v)
	}
}

// GroupWidths calls visit for each node of the ordering in turn, until it returns false. widths[k] is the number of
// nodes that precede and are joined to the group of k+1 consecutive nodes that ends there, for groups of up to j.
// A node's j-width is the least of them.
func (g *Graph) GroupWidths(m *work.Meter, order []int32, j int, visit func(at int, widths []int) bool) error {
	position := Positions(order)
	classes := max(g.members.Len(), 1)
	placed := make([]int, classes)
	w, nodes, near := g.Walker(m), NewMarks(g.Len()), NewMarks(classes)
	listed := make([]int, classes) // of the nodes counted one by one, how many are in each class
	var widths []int
	var counted []int32
	for at := range order {
		placed[g.class[order[at]]]++
		nodes.Reset()
		near.Reset()
		widths, counted = widths[:0], counted[:0]
		width, first := 0, at
		for ; first >= 0 && first > at-j; first-- {
			v := order[first]
			placed[g.class[v]]--
			if near.Has(g.class[v]) {
				width--
			} else if nodes.Has(v) {
				width--
				listed[g.class[v]]--
			}
			for _, class := range w.classesNear(g.class[v]) {
				if near.Add(class) {
					width += placed[class] - listed[class]
				}
			}
			for _, u := range g.Listed(v) {
				if int(position[u]) < first && !near.Has(g.class[u]) && nodes.Add(u) {
					width++
					listed[g.class[u]]++
					counted = append(counted, u)
				}
			}
			widths = append(widths, width)
			if !m.Spend(int64(len(g.Listed(v)) + 1)) {
				return m.Err()
			}
		}
		for _, v := range order[first+1 : at+1] {
			placed[g.class[v]]++
		}
		for _, u := range counted {
			listed[g.class[u]] = 0
		}
		if !visit(at, widths) {
			break
		}
	}
	return nil
}

// JWidths returns the ordering's 1-width, 2-width and so on up to its j-width.
// limit is any bound on its width, and lets the pass end as soon as they all reach that.
func (g *Graph) JWidths(m *work.Meter, order []int32, j, limit int) ([]int, error) {
	greatest := make([]int, j)
	err := g.GroupWidths(m, order, j, func(_ int, widths []int) bool {
		for k := range greatest {
			greatest[k] = max(greatest[k], slices.Min(widths[:min(k+1, len(widths))]))
		}
		return greatest[j-1] < limit
	})
	return greatest, err
}
