package tour

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph/mincut"
)

// A cut says that the edges of a tour within each of some sets of towns come to at most so many in all.
// A sub-tour inequality has one set, and a comb has a handle and an odd number of teeth.
type cut struct {
	sets  [][]int32 // each ascending
	most  int
	idle  int // solutions since it was last tight, or looks at the pool since it was last broken
	inUse bool

	excess float64 // at the solution in hand
	key    uint64
}

func (c *cut) coefficient(u, v int32) (count int) {
	for _, set := range c.sets {
		if _, found := slices.BinarySearch(set, u); found {
			_, found = slices.BinarySearch(set, v)
			if found {
				count++
			}
		}
	}
	return count
}

const (
	whole       = 1e-6 // the distance within which a number counts as an integer
	leastExcess = 1e-2 // by which a cut must be broken to be worth a row
)

// A separator finds cuts that the solution of the linear program breaks.
type separator struct {
	*program
	random  *rand.Rand
	support []mincut.Edge
	graph   mincut.Graph // of the support
	shrunk  mincut.Graph
	pool    []*cut
	known   map[uint64]bool // the keys of the pool
	broken  []*cut
}

// read takes in the solution, and reports whether it is in whole numbers.
func (s *separator) read() (integral bool) {
	s.support, integral = s.support[:0], true
	for column, at := range s.columns {
		if x := s.lp.Value(column); x > whole {
			s.support = append(s.support, mincut.Edge{U: s.edges[at].u, V: s.edges[at].v, Weight: x})
			integral = integral && x > 1-whole
		}
	}
	s.graph.Reset(s.towns, s.support)
	s.steps += int64(len(s.columns)/2 + 3*len(s.support))
	return integral
}

// separate adds the cuts that are broken most, and reports whether there were any. It looks for combs in so many shrunk graphs.
func (s *separator) separate(combTries int) bool {
	s.broken = s.broken[:0]
	s.searchPool()
	s.shrunk.Reset(s.towns, s.support)
	for _, side := range s.shrunk.CutsBelow(2 - 2*leastExcess) {
		set := s.smallerSide(side)
		s.consider(&cut{sets: [][]int32{set}, most: len(set) - 1})
	}
	const enoughCuts = 5
	for try := 0; try < combTries && (try == 0 || len(s.broken) < enoughCuts); try++ {
		s.shrink(try)
		s.findCombs()
	}
	s.steps, s.shrunk.Work = s.steps+s.shrunk.Work, 0
	slices.SortStableFunc(s.broken, func(a, b *cut) int { return cmp.Compare(b.excess, a.excess) })
	for _, c := range s.broken[:min(len(s.broken), 10+s.towns/5)] {
		s.addCut(c)
	}
	return len(s.broken) > 0
}

func (s *separator) searchPool() {
	const longestUnused = 100
	s.pool = slices.DeleteFunc(s.pool, func(c *cut) bool {
		if c.inUse {
			return false
		}
		c.idle++
		if s.isBroken(c) {
			c.idle, s.broken = 0, append(s.broken, c)
		} else if c.idle > longestUnused {
			delete(s.known, c.key)
		}
		return c.idle > longestUnused
	})
}

func (s *separator) isBroken(c *cut) bool {
	c.excess = -float64(c.most)
	for _, set := range c.sets {
		s.mark(set, true)
		for _, town := range set {
			s.inside[town] = false
			for _, arc := range s.graph.Arcs[town] {
				if s.inside[arc.To] {
					c.excess += arc.Weight
				}
			}
		}
		s.steps += int64(1 + len(set))
	}
	return c.excess > leastExcess
}

func (s *separator) consider(c *cut) {
	const multiplier = 0x9e3779b97f4a7c15
	for _, set := range c.sets {
		slices.Sort(set)
		hash := uint64(1)
		for _, town := range set {
			hash = (hash ^ hash>>29 + uint64(town)) * multiplier
		}
		c.key += hash ^ hash>>31
		s.steps += int64(5 + 3*len(set))
	}
	if !s.known[c.key] && s.isBroken(c) {
		s.known[c.key], s.pool, s.broken = true, append(s.pool, c), append(s.broken, c)
	}
}

// smallerSide returns the set or its complement. Given the degrees, both make the same cut.
func (s *separator) smallerSide(set []int32) []int32 {
	if 2*len(set) <= s.towns {
		return set
	}
	s.mark(set, true)
	var rest []int32
	for town, inside := range s.inside {
		if !inside {
			rest = append(rest, int32(town))
		}
	}
	s.mark(set, false)
	return rest
}
