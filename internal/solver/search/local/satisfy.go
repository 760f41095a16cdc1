package local

import (
	"math"
	"slices"
)

// jump sets a variable. In a permutation, the one that had the value takes the old one.
func (s *searcher) jump(t target) {
	if in := s.permutation[t.node]; in > 0 {
		members, old := s.permutations[in-1], s.values[t.node]
		holder := slices.IndexFunc(members, func(v int32) bool { return s.values[v] == t.value })
		s.steps += int64(len(members) / 2)
		if holder >= 0 && s.domains[members[holder]].Contains(old) {
			s.assign(members[holder], old)
		}
	}
	s.assign(t.node, t.value)
	s.settle()
}

// assign sets a movable variable, and the attributes on routes that follow from it.
func (s *searcher) assign(v int32, value int64) {
	s.set(v, value)
	for _, t := range s.trips {
		t.changed(v)
	}
}

// bestJump tries so many jumps towards mending a root, and returns the one that adds least to the penalty plus the cost
// at the given weight. The loss is infinite if it finds none that is allowed.
func (s *searcher) bestJump(root int32, tries int, costWeight float64, allowed func(target) bool) (best target, loss float64) {
	before, cost := s.mark(), s.values[s.cost]
	loss, s.tried = math.Inf(1), s.tried[:0]
	for range tries {
		t, ok := s.propose(target{root, 0})
		if !ok || slices.Contains(s.tried, t) || !allowed(t) {
			continue
		}
		s.tried = append(s.tried, t)
		s.jump(t)
		if added := s.penalty - before.penalty + costWeight*float64(s.values[s.cost]-cost); added < loss {
			best, loss = t, added
		}
		s.undo(before)
	}
	return best, loss
}

// satisfy looks for a solution whatever it costs, until anyone has found one. It reports false if the meter stops first.
func (s *searcher) satisfy() bool {
	const (
		mostTries = 24
		tenure    = 3    // steps for which a variable may not go back, and up to three times as many
		fading    = 0.9  // of the weights, each time that they have been raised so often
		noise     = 0.02 // how often a jump is made at a loss, since some constraints give way only to two together
		tolerance = 1e-9 // of sums of weights
	)
	units := make([]float64, len(s.nodes))
	for i, root := range s.roots {
		units[root] = s.units[i]
	}
	left, until := slices.Clone(s.values[:len(s.domains)]), make([]int, len(s.domains))
	for step, raises := 0, 0; len(s.violated) > 0 && s.context.Best() == nil; step++ {
		root := pick(s.random, s.violated)
		tries := min(6+2*len(s.children[root]), mostTries)
		t, loss := s.bestJump(root, tries, 0, func(t target) bool { return until[t.node] <= step || left[t.node] != t.value })
		if loss < tolerance || !math.IsInf(loss, 1) && s.random.Float64() < noise {
			left[t.node], until[t.node] = s.values[t.node], step+tenure+s.random.IntN(3*tenure)
			s.jump(t)
			s.accept()
		}
		if loss > -tolerance {
			s.nodes[root].weight += units[root]
			raises++
		}
		if raises > 100+len(s.roots)/4 {
			raises = 0
			s.fade(fading, 1)
		}
		if !s.spend() {
			return false
		}
	}
	if len(s.violated) == 0 {
		s.context.Offer(s.values[:len(s.domains)])
	}
	return true
}

// fade scales the weights down, but not below some multiple of their units.
func (s *searcher) fade(factor, floor float64) {
	for i, root := range s.roots {
		s.nodes[root].weight = max(s.nodes[root].weight*factor, floor*s.units[i], s.floors[i])
	}
	s.steps += int64(2 * len(s.roots))
}
