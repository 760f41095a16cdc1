// Package distnet keeps a set of bounds "to - from <= length" consistent while bounds come and go.
//
// Each bound is an edge, and the bounds can all hold exactly when no cycle is negative.
// The invariant is a potential: a value for each point that satisfies every edge in force.
// Taking an edge back cannot break it, so that costs nothing. Adding one repairs it with
// Dijkstra's algorithm over just the points that have to move (Cotton and Maler), and finds a
// contradiction the moment that the repair comes back round to the new edge. No cost depends
// on the size of the numbers.
package distnet

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Point numbers a point of a network, from 0.
type Point = int32

// An Edge numbers a bound, from 0 in order of definition.
type Edge int32

// A Bound says that To - From <= Length.
type Bound struct {
	From, To Point
	Length   Length
}

// An Arc is an edge as seen from one of its ends.
type Arc struct {
	Length Length
	Other  Point
	Edge   Edge
}

// A Network is points and the edges defined between them, some of which are in force.
// Once its buffers have grown, adding and taking back allocate nothing.
type Network struct {
	bounds    []Bound
	inForce   []Edge
	out       [][]Arc // the edges in force, by From
	in        [][]Arc // the same by To; made when asked for, and nil when out of date
	potential []Length

	trial   []Length // the potential under repair; equal to it between calls
	via     []Edge   // the edge that last lowered each point
	lowered []Point
	queue   Queue
	cycle   []Edge
}

// New returns a network without edges, with room for so many.
func New(points, edges int) *Network {
	return &Network{
		bounds:    make([]Bound, 0, edges),
		out:       make([][]Arc, points),
		potential: make([]Length, points),
		trial:     make([]Length, points),
		via:       make([]Edge, points),
	}
}

// Define names the bound to - from <= length, without putting it in force.
func (n *Network) Define(from, to Point, length Length) Edge {
	n.bounds = append(n.bounds, Bound{from, to, length})
	return Edge(len(n.bounds) - 1)
}

// Bound returns what an edge says.
func (n *Network) Bound(e Edge) Bound { return n.bounds[e] }

// Points returns the number of points.
func (n *Network) Points() int { return len(n.out) }

// Len returns the number of edges in force.
func (n *Network) Len() int { return len(n.inForce) }

// Value returns p's value in one solution of the edges in force.
func (n *Network) Value(p Point) Length { return n.potential[p] }

// Add puts an edge in force and returns nil, unless that would be a contradiction. Then nothing
// changes, and it returns a negative cycle: e and the edges that lead from its To back to its From.
// The cycle is valid until the next call. Add charges the meter, but always runs to its end.
func (n *Network) Add(m *work.Meter, e Edge) (cycle []Edge) {
	b := n.bounds[e]
	if reach := n.potential[b.From].Plus(b.Length); reach.Less(n.potential[b.To]) {
		consistent := b.From != b.To && n.repair(m, e, reach)
		keep, drop := n.trial, n.potential
		if !consistent {
			keep, drop = drop, keep
		}
		for _, p := range n.lowered {
			drop[p] = keep[p]
		}
		n.lowered = n.lowered[:0]
		if !consistent {
			return n.closeCycle(e)
		}
	}
	n.link(e)
	return nil
}

// repair lowers e's end to reach in the trial potential, and whatever must follow it, furthest fall first.
// It reports false if e's start would have to follow too.
func (n *Network) repair(m *work.Meter, e Edge, reach Length) bool {
	b := n.bounds[e]
	n.queue.Clear()
	n.lower(b.To, reach, e)
	for n.queue.Len() > 0 {
		if !n.repairNext(m, b.From) {
			return false
		}
	}
	return true
}

// repairNext lowers what must follow the next point in the queue. It reports false if that includes fixed.
func (n *Network) repairNext(m *work.Meter, fixed Point) bool {
	p := n.queue.Pop()
	value := n.trial[p]
	m.Spend(int64(2 + len(n.out[p])/2))
	for _, arc := range n.out[p] {
		if reach := value.Plus(arc.Length); reach.Less(n.trial[arc.Other]) {
			n.lower(arc.Other, reach, arc.Edge)
			if arc.Other == fixed {
				return false
			}
		}
	}
	return true
}

func (n *Network) lower(p Point, value Length, via Edge) {
	n.trial[p], n.via[p] = value, via
	n.lowered = append(n.lowered, p)
	n.queue.Push(value.Minus(n.potential[p]), p)
}

// closeCycle returns e followed by the path, recorded in via, from its end to its start.
func (n *Network) closeCycle(e Edge) []Edge {
	n.cycle = append(n.cycle[:0], e)
	for p := n.bounds[e].From; p != n.bounds[e].To; p = n.bounds[n.via[p]].From {
		n.cycle = append(n.cycle, n.via[p])
	}
	slices.Reverse(n.cycle[1:])
	return n.cycle
}

func (n *Network) link(e Edge) {
	b := n.bounds[e]
	n.out[b.From] = append(n.out[b.From], Arc{b.Length, b.To, e})
	n.inForce, n.in = append(n.inForce, e), nil
}

// TakeBack withdraws the newest edges until keep of them are in force.
func (n *Network) TakeBack(keep int) {
	for _, e := range n.inForce[keep:] {
		arcs := &n.out[n.bounds[e].From]
		*arcs = (*arcs)[:len(*arcs)-1]
	}
	n.inForce, n.in = n.inForce[:keep], nil
}
