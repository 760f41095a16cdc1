package tour

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph/mincut"
)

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
