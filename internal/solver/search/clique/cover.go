// Package clique finds large cliques in a graph on variables, greedily and then by swapping members.
package clique

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A cliqueFinder grows cliques greedily, each time by the candidate that is joined to most of the others.
type cliqueFinder struct {
	neighbours [][]core.Var // ascending
	covered    [][]bool     // alongside
	marks      []int32
	stamp      int32
	left       int64 // work
}

// Cover returns cliques of the size least or more that cover what edges they can, and in any case the largest that
// it has met. It tries harder for that while it is below the size most. Its work is in proportion to the graph.
func Cover(m *work.Meter, vertices int, edges [][2]core.Var, least, most int) (cliques [][]core.Var) {
	if len(edges) < 3 {
		return nil
	}
	// Missing the largest clique can cost far more than leaving some edges uncovered, so it gets more of the work.
	const forLargest, fewestToSwap = 4, 6
	budget := min(500*int64(len(edges)), 5*work.Millisecond) + 2*int64(len(edges))
	f := newCliqueFinder(vertices, edges, forLargest*budget)
	order := make([]core.Var, vertices)
	for v := range order {
		order[v] = core.Var(v)
	}
	slices.SortStableFunc(order, func(a, b core.Var) int { return len(f.neighbours[b]) - len(f.neighbours[a]) })
	var largest []core.Var
	try := func(seed ...core.Var) bool {
		before := f.left
		clique := f.grow(seed, min(least, len(largest)+1))
		if len(clique) > len(largest) {
			largest = clique
		}
		if len(clique) >= least && f.markCovered(clique) {
			cliques = append(cliques, clique)
		}
		return m.Spend(before-f.left) && f.left > 0
	}
	going := true
	for _, v := range order {
		going = going && (slices.Contains(f.covered[v], true) && len(f.neighbours[v]) < len(largest) || try(v))
	}
	rest := min(f.left, budget)
	if n := len(largest); n >= fewestToSwap && n >= least*3/4 && n < most {
		m.Spend(budget / 2)
		largest = f.enlarge(largest, budget/2)
		if len(largest) > n && len(largest) >= least {
			cliques = append(cliques, largest)
		}
	}
	f.left = rest
	for _, v := range order {
		for i, w := range f.neighbours[v] {
			going = going && (len(cliques) == 0 || w < v || f.covered[v][i] || try(v, w))
		}
	}
	if len(largest) < least {
		cliques = append(cliques, largest)
	}
	return cliques
}

func newCliqueFinder(vars int, edges [][2]core.Var, budget int64) *cliqueFinder {
	f := &cliqueFinder{neighbours: make([][]core.Var, vars), covered: make([][]bool, vars), marks: make([]int32, vars), left: budget}
	degree := make([]int32, vars)
	for _, e := range edges {
		degree[e[0]]++
		degree[e[1]]++
	}
	room, flags := make([]core.Var, 2*len(edges)), make([]bool, 2*len(edges))
	for v, n := range degree {
		f.neighbours[v], f.covered[v], room, flags = room[:0:n], flags[:n], room[n:], flags[n:]
	}
	for _, e := range edges {
		f.neighbours[e[0]], f.neighbours[e[1]] = append(f.neighbours[e[0]], e[1]), append(f.neighbours[e[1]], e[0])
	}
	for v, around := range f.neighbours {
		slices.Sort(around)
		f.neighbours[v] = slices.Compact(around)
	}
	return f
}

func (f *cliqueFinder) mark(vars []core.Var) {
	f.stamp++
	f.left -= int64(len(vars)) / 4
	for _, v := range vars {
		f.marks[v] = f.stamp
	}
}

// grow extends a clique until nothing can be added, or it is clear that it will not reach the wanted size.
func (f *cliqueFinder) grow(seed []core.Var, wanted int) []core.Var {
	clique, candidates := slices.Clone(seed[:1]), slices.Clone(f.neighbours[seed[0]])
	f.left -= 10
	for len(candidates) > 0 && len(clique)+len(candidates) >= wanted {
		next := candidates[0]
		if len(clique) < len(seed) {
			next = seed[len(clique)]
		} else if f.left > 0 {
			var complete bool
			next, complete = f.bestJoined(candidates)
			if complete {
				return append(clique, candidates...)
			}
		}
		clique = append(clique, next)
		f.mark(f.neighbours[next])
		candidates = slices.DeleteFunc(candidates, func(v core.Var) bool { return f.marks[v] != f.stamp })
	}
	return clique
}

// bestJoined returns the candidate with most neighbours among the others, and whether they are all joined.
func (f *cliqueFinder) bestJoined(candidates []core.Var) (best core.Var, complete bool) {
	f.mark(candidates)
	most, fewest := -1, len(candidates)
	for _, v := range candidates {
		joined := 0
		for _, w := range f.neighbours[v] {
			if f.marks[w] == f.stamp {
				joined++
			}
		}
		f.left -= int64(1 + len(f.neighbours[v])/6)
		fewest = min(fewest, joined)
		if joined > most {
			best, most = v, joined
		}
	}
	return best, fewest == len(candidates)-1
}

// markCovered reports whether the clique has an edge that none before it had.
func (f *cliqueFinder) markCovered(clique []core.Var) (fresh bool) {
	f.mark(clique)
	for _, v := range clique {
		f.left -= int64(len(f.neighbours[v]) / 4)
		for i, w := range f.neighbours[v] {
			if f.marks[w] == f.stamp {
				fresh, f.covered[v][i] = fresh || !f.covered[v][i], true
			}
		}
	}
	return fresh
}
