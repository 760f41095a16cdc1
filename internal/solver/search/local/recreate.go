package local

import (
	"math"
	"slices"
)

// A place is where a node could go: behind another in a trip, or behind none to be left out.
type place struct {
	trip   *trip
	behind int32
	detour float64
	round  int32 // counts the depots passed
}

// insertWithPair inserts a node if it is still lifted, and straight after it those that it is paired with.
func (f *fleet) insertWithPair(node int32) bool {
	if !f.lifted[node] {
		return true
	}
	return f.insert(node) && !slices.ContainsFunc(f.pairs[node], func(p pair) bool { return f.lifted[p.other] && !f.insert(p.other) })
}

// insert puts a lifted node where that adds least to the cost plus the penalty, or leaves it out if that may be and is cheaper.
// It tries places by rising detour, until the detour alone outweighs all that is wrong with the best.
func (f *fleet) insert(node int32) bool {
	const (
		mostTries  = 40
		strictness = 10 // the penalty counts so many times, which leaves it to the small moves to break constraints
	)
	s := f.trips[0].s
	before, cost, length := s.mark(), s.values[s.cost], f.length()
	restore := f.excusePairs(node)
	loss := func() float64 { return strictness*(s.penalty-before.penalty) + float64(s.values[s.cost]-cost) }
	takeBack := func() {
		s.undo(before)
		f.lifted[node] = true
	}
	var out, best place
	lossIfOut, leastLoss, worthTrying := math.Inf(1), math.Inf(1), math.Inf(1) // the last is a detour
	if !slices.ContainsFunc(f.trips, func(t *trip) bool { return !t.mayLeaveOut(node) }) {
		out = place{trip: f.trips[0], behind: none}
		f.put(node, out, math.Inf(1))
		lossIfOut = loss()
		takeBack()
	}
	places, rounds := f.findPlaces(node)
	for tries := 0; len(places) > 0 && (tries < mostTries || len(f.pairs[node]) > 0); tries++ {
		next := takeShortest(&places)
		s.steps += int64(len(places))
		if next.detour >= worthTrying {
			break
		}
		fits := f.put(node, next, before.penalty+(worthTrying-next.detour)/strictness)
		if fits && loss() < leastLoss {
			excess := strictness*s.touchedPenalty(before) + float64(max(s.values[s.cost]-cost-(f.length()-length), 0))
			if excess == 0 && loss() <= lossIfOut && restore == nil {
				return true
			}
			best, leastLoss, worthTrying = next, loss(), next.detour+excess
		}
		// What is wrong further on, such as a full van, is likely wrong with the rest of the round too.
		breaks := !fits || s.touchedPenalty(before) > 0
		if breaks && rounds > 1 && len(f.pairs[node]) == 0 && next.trip.holdsAround(node) {
			places = slices.DeleteFunc(places, func(p place) bool { return p.round == next.round })
		}
		takeBack()
	}
	if restore != nil {
		restore()
	}
	if lossIfOut < leastLoss {
		best = out
	}
	return best.trip != nil && f.put(node, best, math.Inf(1))
}

// holdsAround reports whether the conditions hold on the arc into a node and on that out of it.
func (t *trip) holdsAround(node int32) bool {
	for family := range int32(t.Families) {
		cells := t.s.values[t.violations+family*t.size:]
		if cells[node] != 0 || cells[t.before(node)] != 0 {
			return false
		}
	}
	return true
}

func takeShortest(places *[]place) place {
	all, at := *places, 0
	for i := range all {
		if all[i].detour < all[at].detour {
			at = i
		}
	}
	shortest := all[at]
	all[at], *places = all[len(all)-1], all[:len(all)-1]
	return shortest
}

// put tries a place, unless the conditions of the arcs take the penalty past the limit.
func (f *fleet) put(node int32, p place, limit float64) bool {
	t := p.trip
	f.dropPlans()
	f.setLifted(node, false)
	if p.behind == none {
		t.wake(node)
	} else {
		t.link(p.behind, node)
		t.link(node, t.after(p.behind))
	}
	t.relink()
	fits := f.follow(limit)
	if fits {
		t.setLinks()
	}
	t.s.settle()
	return fits
}

// findPlaces returns those whose arcs are possible. It overlooks a few, so that the cheapest is not always taken.
func (f *fleet) findPlaces(node int32) (places []place, rounds int32) {
	const overlookOneIn = 50
	s := f.trips[0].s
	f.places = f.places[:0]
	round := int32(0)
	for _, t := range f.trips {
		first := t.firstVisited()
		if first == none || first == node || !t.skips(node) {
			continue
		}
		for tail, more := first, true; more; tail, more = t.after(tail), t.after(tail) != first {
			head, d := t.after(tail), t.distances
			s.steps += 8
			round += int32(bit(t.depot[tail]))
			if t.Arcs[tail][node].Impossible || t.Arcs[node][head].Impossible {
				continue
			}
			detour := float64(d[tail][node] + d[node][head] - d[tail][head] - d[node][node])
			if t.Arcs[tail][head].Impossible {
				detour -= s.nodes[t.impossible].weight
			}
			f.places = append(f.places, place{t, tail, detour, round})
		}
	}
	for i := s.random.IntN(2 * overlookOneIn); i < len(f.places); i += 1 + s.random.IntN(2*overlookOneIn) {
		f.places = slices.Delete(f.places, i, i+1)
	}
	return f.places, round
}

// firstVisited returns a node of the cycle, or the home if there is no cycle.
func (t *trip) firstVisited() int32 {
	if t.home != none && !t.skips(t.home) {
		return t.home
	}
	for node := range t.size {
		if !t.skips(node) {
			return node
		}
	}
	t.s.steps += int64(t.size / 2)
	return t.home
}

// touchedPenalty returns the weighted violations of the roots that have changed since a mark.
func (g *graph) touchedPenalty(since mark) (penalty float64) {
	changes := g.changes[since.changes:]
	for _, c := range changes {
		if n := &g.nodes[c.node]; n.root && !n.queued {
			penalty += n.weight * float64(g.values[c.node])
			n.queued = true // so that it counts once
		}
	}
	for _, c := range changes {
		g.nodes[c.node].queued = false
	}
	g.steps += int64(2 * len(changes))
	return penalty
}
