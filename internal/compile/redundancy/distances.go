package redundancy

import (
	"sort"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/solver/temporal/distnet"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// mostArcs is how far one search for a path goes, which keeps the cost of many searches linear.
const mostArcs = 4000

// distances is the network of a problem's distance constraints and domains.
type distances struct {
	limits  []temporal.Limit
	network *distnet.Network // edge i is limit i; nil if they contradict each other, or cannot be read
	dropped []bool
	reached map[distnet.Point]arrival
	queue   distnet.Queue
}

// An arrival at a point is by a path that is so much longer than the potential says that it must be.
type arrival struct {
	excess distnet.Length
	via    distnet.Edge
}

func newDistances(m *work.Meter, p *ground.Problem, dropped []bool) *distances {
	d := &distances{dropped: dropped, reached: map[distnet.Point]arrival{}}
	system, err := temporal.Read(m, p)
	if err != nil || system.LeftOut == len(p.Constraints) {
		return d
	}
	bounds, err := system.Bounds(m)
	if err != nil {
		return d
	}
	if network, cycle, err := distnet.Build(m, len(p.Vars)+1, bounds); cycle == nil && err == nil {
		d.limits, d.network = system.Limits, network
	}
	return d
}

// imply reports whether a dropped constraint is a distance constraint, and each of its
// bounds follows from a path of those that remain. It returns the constraints on the paths.
func (d *distances) imply(m *work.Meter, constraint int32) (used []int32, implied bool) {
	first := sort.Search(len(d.limits), func(i int) bool {
		return d.limits[i].Constraint >= constraint || d.limits[i].Constraint == temporal.FromDomain
	})
	for e := first; e < len(d.limits) && d.limits[e].Constraint == constraint; e++ {
		used, implied = d.appendDetour(m, used, distnet.Edge(e))
		if !implied {
			break
		}
	}
	return used, implied
}

// appendDetour looks for a path that is no longer than an edge, by Dijkstra's algorithm from its quieter end.
func (d *distances) appendDetour(m *work.Meter, used []int32, e distnet.Edge) (all []int32, found bool) {
	b := d.network.Bound(e)
	start, goal, direction := b.From, b.To, distnet.Forward
	if len(d.network.Arcs(distnet.Backward)[b.To]) < len(d.network.Arcs(distnet.Forward)[b.From]) {
		start, goal, direction = b.To, b.From, distnet.Backward
	}
	arcs, allowed := d.network.Arcs(direction), d.excess(e)
	clear(d.reached)
	d.reached[start] = arrival{}
	d.queue.Clear()
	d.queue.Push(distnet.Length{}, start)
	for room := mostArcs; d.queue.Len() > 0 && m.Spend(20); {
		here := d.queue.Pop()
		excess := d.reached[here].excess
		if len(arcs[here]) > room {
			continue
		}
		room -= len(arcs[here])
		m.Spend(6 * int64(len(arcs[here])))
		for _, arc := range arcs[here] {
			next := arrival{excess.Plus(d.excess(arc.Edge)), arc.Edge}
			if c := d.limits[arc.Edge].Constraint; allowed.Less(next.excess) || c != temporal.FromDomain && d.dropped[c] {
				continue
			}
			if before, seen := d.reached[arc.Other]; !seen || next.excess.Less(before.excess) {
				d.reached[arc.Other] = next
				d.queue.Push(next.excess, arc.Other)
			}
		}
		_, found = d.reached[goal]
		if found {
			break
		}
	}
	if !found || start == goal {
		return nil, false
	}
	for p := goal; p != start; {
		via := d.reached[p].via
		if c := d.limits[via].Constraint; c != temporal.FromDomain {
			used = append(used, c)
		}
		ends := d.network.Bound(via)
		p = ends.From + ends.To - p
	}
	return used, true
}

// excess is an edge's length as measured against the potential, which is never negative.
func (d *distances) excess(e distnet.Edge) distnet.Length {
	b := d.network.Bound(e)
	return b.Length.Plus(d.network.Value(b.From)).Minus(d.network.Value(b.To))
}
