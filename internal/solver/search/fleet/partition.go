package fleet

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
)

// A trip is the cheapest way through its customers from one class of depots to another.
type trip struct {
	visited    set
	reduced    int64
	start, end int
	stops      []int32
}

// closeGap looks for partitions within a growing margin of the bound, until it finds one or the bound meets the best solution.
func (s *solver) closeGap() {
	const firstPart = 500 // of the bound
	var backward []*labelling
	for _, n := range s.networks {
		l := s.labelling(n.reversed(), ngRoutes)
		if !l.run() {
			return
		}
		backward, s.room = append(backward, l), s.room-int64(len(l.labels))
	}
	for margin := max(s.bound, -s.bound)/firstPart + precision; margin < infinite; margin += margin / 3 {
		best := s.Best()
		if best != nil && best.Cost <= s.Bound() {
			return
		}
		if best != nil && best.Cost-s.least < infinite/precision {
			margin = min(margin, (best.Cost-1-s.least)*precision-s.bound)
		}
		trips, listed := s.listTrips(backward, margin)
		if !listed {
			return
		}
		p := partitioner{solver: s, margin: margin}
		for _, class := range s.classes {
			p.starts, p.ends = append(p.starts, len(class)), append(p.ends, len(class))
		}
		if !p.search(trips, set{}, 0) {
			return
		}
		s.raiseBound(p.margin + 1)
		if p.margin < margin {
			return
		}
	}
}

// listTrips returns the trips whose reduced costs are within a margin, cheapest first. It reports false if they are too many.
func (s *solver) listTrips(backward []*labelling, margin int64) (trips []*trip, listed bool) {
	for i, n := range s.networks {
		l, seen := s.labelling(n, elementary), map[set]bool{}
		l.promising = func(path *label) bool { return backward[i].canComplete(path, margin) }
		if int64(len(trips)) > s.room || !l.run() {
			return nil, false
		}
		for _, t := range l.trips {
			if t.cost <= margin && !seen[t.memory] {
				seen[t.memory], trips = true, append(trips, &trip{t.memory, t.cost, n.start, n.end, l.stops(t)})
			}
		}
	}
	slices.SortStableFunc(trips, func(a, b *trip) int { return cmp.Compare(a.reduced, b.reduced) })
	return trips, s.Meter.Spend(int64(40 * len(trips)))
}

// A partitioner searches depth first for trips that visit each customer once and use each depot.
type partitioner struct {
	*solver
	margin       int64 // on the sum of reduced costs; it falls below each partition that is found
	starts, ends []int // by class, how many are left
	chosen       []*trip
}

// search reports false if the meter stops. The trips are those that fit beside the chosen ones.
func (p *partitioner) search(trips []*trip, visited set, reduced int64) bool {
	class := slices.IndexFunc(p.starts, func(left int) bool { return left > 0 })
	if class < 0 {
		if visited.size() == len(p.customers) && p.joinsDepots() {
			p.margin = reduced - 1
			p.offer(p.chosen)
		}
		return true
	}
	customer, least := p.scarcest(trips, visited)
	var fitting []*trip
	for _, t := range trips {
		if reduced+max(t.reduced, least) > p.margin {
			break
		}
		if customer >= 0 && !t.visited.has(customer) || customer < 0 && t.start != class {
			continue
		}
		p.starts[t.start]--
		p.ends[t.end]--
		p.chosen, fitting = append(p.chosen, t), fitting[:0]
		for _, other := range trips {
			if reduced+t.reduced+other.reduced > p.margin {
				break
			}
			if !other.visited.meets(t.visited) && p.starts[other.start] > 0 && p.ends[other.end] > 0 {
				fitting = append(fitting, other)
			}
		}
		if !p.Meter.Spend(int64(10+len(trips)/3)) || !p.search(fitting, visited.or(t.visited), reduced+t.reduced) {
			return false
		}
		p.chosen = p.chosen[:len(p.chosen)-1]
		p.starts[t.start]++
		p.ends[t.end]++
	}
	return true
}

// joinsDepots reports whether the chosen trips connect all classes of depots, as one route must.
func (p *partitioner) joinsDepots() bool {
	classes := graph.NewSets(len(p.classes))
	for _, t := range p.chosen {
		classes.Join(int32(t.start), int32(t.end))
	}
	return classes.Size(0) == len(p.classes)
}

// scarcest returns the customer left with the fewest trips, or -1, and a bound on the reduced costs of visiting all that are left.
func (p *partitioner) scarcest(trips []*trip, visited set) (customer int, least int64) {
	var counts [mostCustomers]int32
	var shares [mostCustomers]int64 // the least part of a trip's reduced cost that falls to a customer
	for _, t := range trips {
		share := t.reduced / int64(max(len(t.stops), 1))
		for word, members := range t.visited {
			for ; members != 0; members &= members - 1 {
				i := 64*word + bits.TrailingZeros64(members)
				counts[i]++
				if counts[i] == 1 || share < shares[i] {
					shares[i] = share
				}
			}
		}
	}
	p.Meter.Record(int64(20 + 3*len(trips)))
	customer = -1
	for i := range p.customers {
		least += shares[i]
		if !visited.has(i) && (customer < 0 || counts[i] < counts[customer]) {
			customer = i
		}
	}
	return customer, least
}

// offer chains trips into a route, if the depots allow.
func (s *solver) offer(trips []*trip) {
	order, used, tries := []int32{s.classes[trips[0].start][0]}, make([]bool, len(trips)), 0
	var extend func(class, left int) bool
	extend = func(class, left int) bool {
		const mostTries = 10_000
		for i, t := range trips {
			if used[i] || t.start != class || tries > mostTries {
				continue
			}
			used[i] = true
			before := len(order)
			for _, stop := range t.stops {
				order = append(order, s.customers[stop])
			}
			for _, depot := range s.classes[t.end] {
				tries++
				if s.route.Arcs[order[len(order)-1]][depot].Impossible || left > 1 && slices.Contains(order, depot) {
					continue
				}
				if left == 1 && depot == order[0] {
					return true
				}
				order = append(order, depot)
				if left > 1 && extend(t.end, left-1) {
					return true
				}
				order = order[:len(order)-1]
			}
			order, used[i] = order[:before], false
		}
		return false
	}
	if extend(trips[0].start, len(trips)) {
		s.Offer(s.objective.Complete(func(values []int64) { s.route.Assign(order, values) }))
	}
	s.Meter.Record(int64(20 * (tries + len(order))))
}
