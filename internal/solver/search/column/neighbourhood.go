package column

import (
	"cmp"
	"slices"
)

// A neighbourhood frees a part of a solution, to be solved again by a dive.
type neighbourhood struct {
	// free returns a test of which layers of which blocks may change, for a size from 0 to 1.
	free func(s *search, size float64) func(block, layer int) bool
	size float64
	work int64   // what it has had, in which each turn counts for less the more it gains
	gain float64 // how often it has lately found a better solution
}

func neighbourhoods() []neighbourhood {
	return []neighbourhood{{free: someBlocks, size: 0.25}, {free: window, size: 0.3}, {free: disputed, size: 0.5}}
}

// someBlocks frees whole blocks, and favours those that the root's prices say are far from their best.
func someBlocks(s *search, size float64) func(block, layer int) bool {
	const fewest = 2
	chosen, regrets, total := make([]bool, len(s.current)), make([]float64, len(s.current)), 0.0
	for b, c := range s.current {
		regrets[b] = max(s.root.priced(c)-s.root.priced(s.root.mixtures[b].heaviest().column), 0)
		total += regrets[b]
	}
	order, keys := s.Random.Perm(len(chosen)), make([]float64, len(chosen))
	for b := range keys {
		keys[b] = s.Random.ExpFloat64() / (regrets[b] + total/float64(len(chosen)) + 1e-6)
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	for _, b := range order[:min(max(int(size*float64(len(chosen))+s.random.Fraction()), fewest), len(order))] {
		chosen[b] = true
	}
	return func(block, _ int) bool { return chosen[block] }
}

// window frees the same stretch of layers in every block.
func window(s *search, size float64) func(block, layer int) bool {
	start := min(max(s.random.Fraction()*(1-size/2)-size/4, 0), 1-size)
	return func(block, layer int) bool {
		at := (float64(layer) + 0.5) / float64(len(s.diagrams[block].Vars))
		return start <= at && at <= start+size
	}
}

// disputed frees the choices that the root's mixtures give little weight, and some others (relaxation-induced search).
func disputed(s *search, size float64) func(block, layer int) bool {
	free := make([][]bool, len(s.current))
	for b, c := range s.current {
		x := &s.root.mixtures[b]
		weights := s.root.fractions(x)
		for _, label := range c.path {
			free[b] = append(free[b], weights[x.Labels[label].Choice]+0.5*s.random.Fraction() < 1.5*size)
		}
	}
	return func(block, layer int) bool { return free[block][layer] }
}

// around returns the root with all but the free layers as in the current solution.
func (s *search) around(free func(block, layer int) bool) *master {
	m := s.root.clone()
	for b, c := range s.current {
		x := &m.mixtures[b]
		open, count := make([]bool, len(x.Vars)), 0
		for layer := range open {
			open[layer] = free(b, layer)
			if open[layer] {
				count++
			}
		}
		x.shares = append(x.shares, share{column: c})
		x.frozen = count == 0
		if x.frozen {
			m.keep(x, func(other *column) bool { return other == c })
		} else if count < len(open) {
			m.restrict(b, func(choice int32) bool {
				layer := x.Choices[choice].Layer
				return open[layer] || choice == x.Labels[c.path[layer]].Choice
			})
		}
	}
	return m
}

// explore tries the neighbourhood that is most due. It grows if its relaxation leaves no room
// for a better solution, and shrinks if the dive fails even to match the current one.
func (s *search) explore() {
	const (
		checks, closeness, stiffness, pace = 5, 0.3, 0.4, 0.08 // of the relaxation and the dive
		growth, fading, leastGain          = 1.1, 0.9, 0.1
	)
	n := &s.neighbourhoods[0]
	for i := range s.neighbourhoods {
		if other := &s.neighbourhoods[i]; other.work < n.work {
			n = other
		}
	}
	start, before := s.Meter.Used(), s.currentCost
	m, r := s.around(n.free(s, n.size)), unsolved()
	m.setStiffness(stiffness)
	m.solve(&r, checks, before, closeness, false)
	if r.bound() >= before || r.converged && r.cost > float64(before)-1+tolerable {
		n.size = min(n.size*growth, 1)
	} else if s.adopt(m.dive(s.random.Fraction(), pace)) > before {
		n.size /= growth
	}
	n.gain *= fading
	if s.currentCost < before {
		n.gain += 1 - fading
	}
	n.work += int64(float64(s.Meter.Used()-start) * leastGain / (n.gain + leastGain))
}
