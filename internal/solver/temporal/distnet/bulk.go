package distnet

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/util/work"
)

// AddAll puts many edges in force at once, which is far quicker than one by one.
// If they close a negative cycle it returns one, in order and valid until the next call.
// Then, and when the meter stops it, nothing changes.
//
// The point with the most edges out, as a rule the origin, joins everything to everything, so those
// are set aside. The rest falls into strongly connected parts, each of which is settled alone and then
// moved as a whole to suit those before it. One repair then brings in the edges that were set aside.
func (n *Network) AddAll(m *work.Meter, edges []Edge) (cycle []Edge, err error) {
	before, old := n.Len(), slices.Clone(n.potential)
	n.inForce, n.in = append(n.inForce, edges...), nil
	n.out = n.gather(Forward)
	if m.Spend(2*int64(n.Len())) && n.Len() > 0 {
		cycle = n.findPotential(m)
	}
	if cycle != nil || m.Err() != nil {
		copy(n.trial, old)
		n.TakeBack(before)
	}
	copy(n.potential, n.trial)
	if cycle != nil {
		return cycle, nil
	}
	return nil, m.Err()
}

// findPotential makes the trial potential satisfy every edge, or returns a negative cycle.
func (n *Network) findPotential(m *work.Meter) (cycle []Edge) {
	var hub Point
	for p := range n.out {
		if len(n.out[p]) > len(n.out[hub]) {
			hub = Point(p)
		}
	}
	parts, partOf := n.strongParts(m, hub)
	s := newSettler(n, partOf)
	ceiling := n.potential // the highest value that the parts so far allow each later point
	clear(ceiling)
	for _, part := range slices.Backward(parts) {
		if cycle := s.settle(m, part); cycle != nil || m.Err() != nil {
			return cycle
		}
		shift := Infinite
		for _, p := range part {
			shift = least(shift, ceiling[p].Minus(n.trial[p]))
		}
		for _, p := range part {
			n.trial[p] = n.trial[p].Plus(shift)
			m.Spend(int64(1 + len(n.out[p])))
			for _, arc := range n.out[p] {
				if partOf[arc.Other] != partOf[p] {
					ceiling[arc.Other] = least(ceiling[arc.Other], n.trial[p].Plus(arc.Length))
				}
			}
		}
	}
	n.trial[hub] = ceiling[hub]
	copy(n.potential, n.trial)
	return n.repairFrom(m, hub)
}

func least(a, b Length) Length {
	if b.Less(a) {
		return b
	}
	return a
}

// repairFrom mends a potential that only the edges out of one point break, or returns a negative cycle.
func (n *Network) repairFrom(m *work.Meter, hub Point) (cycle []Edge) {
	n.queue.Clear()
	n.queue.Push(Length{}, hub)
	consistent := true
	for consistent && n.queue.Len() > 0 && m.Spend(10) {
		consistent = n.repairNext(m, hub)
	}
	n.lowered = n.lowered[:0]
	if !consistent {
		return n.closeCycle(n.via[hub])
	}
	return nil
}
