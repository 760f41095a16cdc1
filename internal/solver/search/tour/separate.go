package tour

import (
	"cmp"
	"math"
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
	for try := 0; try < combTries && (try == 0 || len(s.broken) < 5); try++ {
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

// shrink contracts whole edges at random, after the first try. A blossom of the shrunk graph is a comb of the support.
func (s *separator) shrink(try int) {
	g := &s.shrunk
	g.Reset(s.towns, s.support)
	if try == 0 {
		return
	}
	for range s.towns/2 + s.random.IntN(4*s.towns) {
		u := s.random.Int32N(int32(s.towns))
		if arcs := g.Arcs[u]; len(arcs) > 0 {
			if arc := arcs[s.random.IntN(len(arcs))]; arc.Weight > 1-whole {
				g.Contract(u, arc.To)
			}
		}
		s.steps++
	}
}

// findCombs grows handles along the edges that are furthest from whole, as Kruskal's algorithm would, and tries each.
func (s *separator) findCombs() {
	var fractional []mincut.Edge
	handleOf, handles := make([]int32, s.towns), make([][]int32, s.towns)
	for u, arcs := range s.shrunk.Arcs {
		handleOf[u] = int32(u)
		for _, arc := range arcs {
			if int32(u) < arc.To && arc.Weight < 1-whole {
				fractional = append(fractional, mincut.Edge{U: int32(u), V: arc.To, Weight: math.Abs(arc.Weight - 0.5)})
			}
		}
	}
	slices.SortFunc(fractional, func(a, b mincut.Edge) int { return cmp.Compare(a.Weight, b.Weight) })
	s.steps += int64(2*s.towns + 10*len(fractional))
	for _, e := range fractional {
		a, b := handleOf[e.U], handleOf[e.V]
		if a == b {
			continue
		}
		for _, h := range [2]int32{a, b} {
			if handles[h] == nil {
				handles[h] = []int32{h}
			}
		}
		for _, v := range handles[b] {
			handleOf[v] = a
		}
		handles[a] = append(handles[a], handles[b]...)
		s.tryHandle(handles[a], handleOf)
	}
}

// tryHandle takes as teeth the heavy edges that leave the handle, and one more or less to make their number odd.
func (s *separator) tryHandle(handle, handleOf []int32) {
	teeth := make([][2]int32, 0, 16)
	var nearestHalf [2]int32
	slack, parityCost := 0.0, math.Inf(1)
	s.steps += int64(2 * len(handle))
	for _, u := range handle {
		for _, arc := range s.shrunk.Arcs[u] {
			if handleOf[arc.To] == handleOf[u] {
				continue
			}
			slack += min(arc.Weight, 1-arc.Weight)
			if arc.Weight > 0.5 {
				teeth = append(teeth, [2]int32{u, arc.To})
			}
			if cost := math.Abs(1 - 2*arc.Weight); cost < parityCost {
				parityCost, nearestHalf = cost, [2]int32{u, arc.To}
			}
		}
	}
	if len(teeth)%2 == 0 {
		slack += parityCost
		if at := slices.Index(teeth, nearestHalf); at >= 0 {
			teeth = slices.Delete(teeth, at, at+1)
		} else {
			teeth = append(teeth, nearestHalf)
		}
	}
	if slack < 1-2*leastExcess {
		s.considerComb(slices.Clone(handle), teeth)
	}
}

func (s *separator) considerComb(handle []int32, teeth [][2]int32) {
	// Two teeth that meet are done away with by moving their common vertex across the border of the handle.
	for i := 0; i < len(teeth); i++ {
		for j, other := range teeth[:i] {
			switch {
			case other[0] == teeth[i][0]:
				handle = slices.DeleteFunc(handle, func(v int32) bool { return v == other[0] })
			case other[1] == teeth[i][1]:
				handle = append(handle, other[1])
			default:
				continue
			}
			teeth, i = slices.Delete(slices.Delete(teeth, i, i+1), j, j+1), 0
			break
		}
	}
	slices.Sort(handle)
	handle = slices.Compact(handle)
	if len(teeth) < 3 || slices.ContainsFunc(teeth, func(t [2]int32) bool { return !slices.Contains(handle, t[0]) || slices.Contains(handle, t[1]) }) {
		return
	}
	towns := func(vertices []int32) (set []int32) {
		for _, v := range vertices {
			set = append(set, s.shrunk.Members[v]...)
		}
		return s.smallerSide(set)
	}
	c := &cut{sets: [][]int32{towns(handle)}}
	c.most = len(c.sets[0]) - (len(teeth)+1)/2
	for _, tooth := range teeth {
		set := towns(tooth[:])
		c.sets, c.most = append(c.sets, set), c.most+len(set)-1
	}
	s.consider(c)
}
