package prop

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph/mincut"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// An ArcSum is 1 where an arc of a circuit is taken, and else 0.
type ArcSum struct {
	Tail, Head int32
	Summands   []Summand
	Constant   int64
}

// CircuitSums are the arcs of a circuit in a linear program. Those from a node to itself say that it is left out.
type CircuitSums struct {
	Nodes int
	Arcs  []ArcSum
}

// findSubtours looks for sets of nodes that the optimum hardly leaves.
func (r *Relaxation) findSubtours(s *core.Solver, c *CircuitSums) {
	const unused, leastExcess = 1e-6, 0.02
	var edges []mincut.Edge
	skipped := make([]float64, c.Nodes)
	for _, arc := range c.Arcs {
		if value := float64(arc.Constant) + r.valueOf(arc.Summands); arc.Tail == arc.Head {
			skipped[arc.Tail] = value
		} else if value > unused {
			edges = append(edges, mincut.Edge{U: arc.Tail, V: arc.Head, Weight: value})
		}
	}
	// As much enters a set as leaves it, so directions do not matter.
	r.support.Reset(c.Nodes, edges)
	sides := r.support.CutsBelow(2 - leastExcess)
	s.Work, r.support.Work = s.Work+r.support.Work+int64(len(c.Arcs)), 0
	for _, side := range sides {
		inside, size := make([]bool, c.Nodes), len(side)
		for _, node := range side {
			inside[node] = true
		}
		if 2*size > c.Nodes {
			for node := range inside {
				inside[node] = !inside[node]
			}
			size = c.Nodes - size
		}
		if size > 1 {
			r.considerSubtour(s, c, inside, size, skipped)
		}
	}
}

// considerSubtour says that some arc leaves a set, unless the most visited node on either side of it is left out.
func (r *Relaxation) considerSubtour(s *core.Solver, c *CircuitSums, inside []bool, size int, skipped []float64) {
	witnesses := []int32{int32(slices.Index(inside, false)), int32(slices.Index(inside, true))}
	for node := range int32(c.Nodes) {
		for i, witness := range witnesses {
			if inside[node] == inside[witness] && skipped[node] < skipped[witness] {
				witnesses[i] = node
			}
		}
	}
	var sum []Summand
	bound := int64(size - 1)
	for _, arc := range c.Arcs {
		factor := int64(0)
		if inside[arc.Tail] && inside[arc.Head] {
			factor++
		}
		if arc.Tail == arc.Head && slices.Contains(witnesses, arc.Tail) {
			factor--
		}
		bound -= factor * arc.Constant
		for i := 0; i < len(arc.Summands) && factor != 0; i++ {
			sum = append(sum, Summand{arc.Summands[i].Column, factor * arc.Summands[i].Coef})
		}
	}
	s.Work += int64(len(c.Arcs) / 2)
	r.consider(s, sum, bound)
}
