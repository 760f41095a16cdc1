package local

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
)

// A fleet is one trip, or several subcircuits over the same nodes, as where each van has its own.
// Those share the nodes' attributes, and hand nodes over to each other.
type fleet struct {
	trips []*trip
	least int64 // of the terms that are not the cost of an arc
}

// begin deals the nodes out to the trips. One that a trip cannot leave out, it visits too.
func (f *fleet) begin(values []int64) {
	first := f.trips[0]
	orders := make([][]int32, len(f.trips))
	for turn, node := range first.s.random.Perm(int(first.size)) {
		required := func(t *trip) bool { return t.Arcs[node][node].Impossible }
		for i, t := range f.trips {
			if required(t) || i == turn%len(f.trips) && !slices.ContainsFunc(f.trips, required) {
				orders[i] = append(orders[i], int32(node))
			}
		}
	}
	for i, t := range f.trips {
		t.begin(orders[i], values)
	}
}

func (f *fleet) compile(c *compiler, p *ground.Problem, terms []ground.Term) {
	for _, t := range f.trips {
		terms = t.compile(c, terms)
	}
	f.least, _ = route.Least(p, terms)
}

// relink puts in the arcs that the trips have planned.
func (f *fleet) relink() {
	for _, t := range f.trips {
		t.relink()
	}
	f.follow()
}

// follow brings attributes and violations up to date, for as far along the cycles as they change.
func (f *fleet) follow() {
	const laps = 4 // after which attributes that chase each other round a cycle are left as they are
	budget := laps * int(f.trips[0].size) * len(f.trips)
	for busy := true; busy; {
		busy = false
		for _, t := range f.trips {
			for ; len(t.pending) > 0; budget-- {
				t.update(budget > 0)
				busy = true
			}
		}
	}
}

// attribute returns the least value of a node's attribute that the trips which visit it ask for, or if none does, the given trip.
func (f *fleet) attribute(asking *trip, node int32, v ground.VarID) int64 {
	follow := func(t *trip) int64 {
		in, out := t.arcsAt(node)
		return t.Follow(v, in, out, t.s.values)
	}
	value, visited := ground.NegInf, false
	for _, t := range f.trips {
		if !t.skips(node) && slices.Contains(t.Followers[node], v) {
			value, visited = max(value, follow(t)), true
		}
	}
	asking.s.steps += int64(len(f.trips) - 1)
	if !visited {
		return follow(asking)
	}
	return value
}

// attributeChanged wakes whatever depends on a node's attributes, but for the arc into it on the trip that has set them.
func (f *fleet) attributeChanged(by *trip, node int32) {
	for _, t := range f.trips {
		in, _ := t.arcsAt(node)
		if t.skips(node) && len(in.Conditions) == 0 {
			continue
		}
		t.wake(t.after(node))
		if t.setsTail(t.before(node), in) {
			t.wake(t.before(node))
		}
		if t != by {
			t.wake(node)
		}
	}
}

// visitor returns a random trip that visits a node, or nil.
func (f *fleet) visitor(node int32) *trip {
	first := f.trips[0].s.random.IntN(len(f.trips))
	for i := range f.trips {
		if t := f.trips[(first+i)%len(f.trips)]; !t.skips(node) {
			return t
		}
	}
	return nil
}
