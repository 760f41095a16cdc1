package prop

import (
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/temporal/distnet"
)

// loops settles in one step what bounds would otherwise reach only slowly, as under x < y and y < x.
// A loop of differences is a negative cycle in their network. Any other loop of linear
// inequalities is added up, so that the variables along it cancel.
type loops struct {
	differences []Difference
	network     *distnet.Network // made when first needed
	lemmas      lemmas
	base        int // its edges that have no guard
}

// AddLoops watches for loops, and at once carries the bounds along long chains of differences.
func AddLoops(s *core.Solver, differences []Difference) {
	const longChain = 200
	l := &loops{differences: differences}
	s.Accelerate = func(s *core.Solver) bool { return l.breakCycle(s) && l.lemmas.addUpLoops(s) }
	l.lemmas.add(s)
	if len(differences) < longChain {
		return
	}
	if !l.build(s) {
		s.Require(core.False)
		return
	}
	bounds := make([]distnet.Length, 2*s.Vars())
	for p := range bounds {
		bounds[p] = distnet.Of(s.Max(slotOf(p)))
	}
	if l.network == nil || l.network.Spread(s.Meter, bounds, distnet.Forward) != nil {
		return
	}
	for p, length := range bounds {
		if bound, fits := length.Int64(); fits {
			s.Require(s.AtMost(slotOf(p), bound))
		}
	}
}

func pointOf(x core.Slot) distnet.Point {
	return distnet.Point(x.Var())*2 + distnet.Point(x-x.Var().Plus())
}

func slotOf(point int) core.Slot { return core.Var(point/2).Plus() + core.Slot(point%2) }

// build puts the unguarded differences in force, and reports false if they contradict each other.
// Difference i and its mirror are the edges 2i and 2i+1. If the meter stops it, there is no network.
func (l *loops) build(s *core.Solver) bool {
	network := distnet.New(2*s.Vars(), 2*len(l.differences))
	var always []distnet.Edge
	for _, d := range l.differences {
		for _, d := range [2]Difference{d, d.mirror()} {
			if edge := network.Define(pointOf(d.From), pointOf(d.To), distnet.Of(d.Length)); d.Guard == core.True {
				always = append(always, edge)
			}
		}
	}
	cycle, err := network.AddAll(s.Meter, always)
	if err == nil && cycle == nil {
		l.network, l.base = network, len(always)
	}
	return cycle == nil
}

// breakCycle fails if the differences whose guards hold have a negative cycle.
func (l *loops) breakCycle(s *core.Solver) bool {
	if l.network == nil && !l.build(s) {
		return s.Conclude(core.False)
	}
	if l.network == nil {
		return true
	}
	defer l.network.TakeBack(l.base)
	s.Work += int64(len(l.differences))
	for edge := range distnet.Edge(2 * len(l.differences)) {
		if guard := l.differences[edge/2].Guard; guard == core.True || !s.Holds(guard) || s.Meter.Err() != nil {
			continue
		}
		if cycle := l.network.Add(s.Meter, edge); cycle != nil {
			for _, edge := range cycle {
				s.Because(l.differences[edge/2].Guard)
			}
			return s.Conclude(core.False)
		}
	}
	return true
}
