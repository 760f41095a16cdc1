package local

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
)

// none stands for no node.
const none = -1

// A fleet is one trip, or several subcircuits over the same nodes, as where each van has its own.
// Those share the nodes' attributes, and hand nodes over to each other.
type fleet struct {
	trips  []*trip
	lifted []bool   // by node: it is out of every trip for a moment, and then breaks none of their conditions
	pairs  [][]pair // by node
	places []place  // scratch
	least  int64    // of the terms that are not the cost of an arc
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
	f.follow(math.Inf(1))
	for _, t := range f.trips {
		t.setLinks()
	}
}

// length returns the cost of all arcs.
func (f *fleet) length() (length int64) {
	for _, t := range f.trips {
		length += t.s.values[t.length]
	}
	return length
}

func (f *fleet) dropPlans() {
	for _, t := range f.trips {
		t.arcs = t.arcs[:0]
	}
}

// follow brings attributes and violations up to date, for as far along the cycles as they change.
// It gives up and reports false once the penalty passes the limit. The changes must then be undone.
func (f *fleet) follow(limit float64) bool {
	const laps = 4 // after which attributes that chase each other round a cycle are left as they are
	budget := laps * int(f.trips[0].size) * len(f.trips)
	for busy := true; busy; {
		busy = false
		for _, t := range f.trips {
			for ; len(t.pending) > 0; budget-- {
				t.update(budget > 0)
				busy = true
				if t.s.penalty > limit {
					f.dropPending()
					return false
				}
			}
		}
	}
	return true
}

func (f *fleet) dropPending() {
	for _, t := range f.trips {
		for _, node := range t.pending {
			t.waiting[node] = false
		}
		t.pending = t.pending[:0]
	}
}

// attribute returns the least value of a node's attribute that the trips which visit it ask for, or if none does, the given trip.
func (f *fleet) attribute(asking *trip, node int32, v ground.VarID) int64 {
	if f.lifted[node] {
		return asking.s.blank(v)
	}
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
		if t.skips(node) && (!t.loops[node] || f.lifted[node]) {
			continue
		}
		in, _ := t.arcsAt(node)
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
