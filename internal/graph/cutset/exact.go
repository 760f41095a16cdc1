package cutset

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// degreeBound returns how many more nodes must be cut, by counting. The forest that is left has fewer edges than
// nodes, and cutting a node of degree d takes d edges and one node away at most.
func (g *multigraph) degreeBound() int {
	excess, nodes := 0, 0
	var gains []int32
	for v, state := range g.state {
		if state != gone {
			excess, nodes = excess+int(g.degree[v])-2, nodes+1
		}
		if state == open {
			gains = append(gains, g.degree[v]-1)
		}
	}
	if nodes == 0 {
		return 0
	}
	slices.Sort(gains)
	g.m.Spend(int64(len(g.state)/4 + 3*len(gains)))
	count := 0
	for excess = excess/2 + 1; excess > 0 && count < len(gains); count++ {
		excess -= int(gains[len(gains)-1-count])
	}
	return count
}

// packingBound returns a lower bound for a multigraph without kept nodes, and uses it up. It takes out cliques and
// short cycles that share no node, each of which needs its own cuts, and at intervals counts the degrees of the rest.
func (g *multigraph) packingBound() (bound int) {
	n := len(g.state)
	byDegree := graph.Identity(n)
	slices.SortStableFunc(byDegree, func(a, b int32) int { return int(g.degree[a] - g.degree[b]) })
	seen, from := graph.NewMarks(n), make([]int32, n)
	packed, nextCount := 0, 0
	for longest := 2; longest <= 64; longest += 1 + longest/4 {
		for _, v := range byDegree {
			if packed >= nextCount {
				bound, nextCount = max(bound, packed+len(g.cut)+g.degreeBound()), packed+1+n/32
			}
			if g.state[v] == gone || g.m.Err() != nil {
				continue
			}
			nodes, need := g.cliqueAt(v, seen)
			if need < 2 {
				nodes, need = g.cycleNear(v, longest, seen, from), 1
			}
			if nodes != nil {
				for _, u := range nodes {
					g.remove(u)
				}
				packed += need
				g.reduce()
			}
		}
	}
	return max(bound, packed+len(g.cut)+g.degreeBound())
}

// cliqueAt grows a clique from v, and returns it with the number of its nodes that must be cut.
func (g *multigraph) cliqueAt(v int32, seen *graph.Marks) (clique []int32, need int) {
	candidates := slices.Clone(g.live(v))
	for clique = append(clique, v); len(candidates) > 0; {
		u := slices.MinFunc(candidates, func(a, b int32) int { return int(g.degree[a] - g.degree[b]) })
		seen.Reset(g.live(u)...)
		g.m.Spend(int64(len(candidates) + int(g.degree[u])/4))
		clique, candidates = append(clique, u), slices.DeleteFunc(candidates, func(w int32) bool { return !seen.Has(w) })
	}
	return clique, len(clique) - 2
}

// cycleNear returns the nodes of a cycle of at most the given length that a short search from start meets, or nil.
func (g *multigraph) cycleNear(start int32, longest int, seen *graph.Marks, from []int32) []int32 {
	seen.Reset(start)
	from[start] = graph.None
	path := func(v int32) (nodes []int32) {
		for ; v != graph.None; v = from[v] {
			nodes = append(nodes, v)
		}
		return nodes
	}
	level := []int32{start}
	for length := 1; length <= longest && len(level) > 0; length += 2 {
		var next []int32
		for _, v := range level {
			g.m.Spend(int64(g.degree[v]/2 + 1))
			for _, u := range g.live(v) {
				if seen.Add(u) {
					from[u], next = v, append(next, u)
				} else if u != from[v] {
					cycle := append(path(u), path(v)...)
					slices.Sort(cycle)
					cycle = slices.Compact(cycle)
					if len(cycle) <= longest {
						return cycle
					}
				}
			}
		}
		level = next
	}
	return nil
}

// A branching looks for a cutset smaller than the best. It cuts or keeps a node of greatest degree, reduces, and
// gives a branch up when the degrees show that it cannot do better.
type branching struct {
	best []int32
}

func (b *branching) search(g *multigraph) {
	for g.reduce(); g.m.Err() == nil && len(g.cut)+g.degreeBound() < len(b.best); g.reduce() {
		choice := graph.None
		for v := range int32(len(g.state)) {
			if g.state[v] == open && (choice == graph.None || g.degree[v] > g.degree[choice]) {
				choice = v
			}
		}
		if choice == graph.None {
			b.best = g.cut
			return
		}
		without := g.clone()
		without.take(choice)
		b.search(without)
		g.keep(choice)
	}
}

// Exact search is tried on a piece of at most this many nodes.
const mostExact = 400

// searchExactly improves a piece's cutset. If it ends before m stops, that is a smallest one.
func (p *piece) searchExactly(m *work.Meter) {
	b := branching{p.best}
	b.search(newMultigraph(m, p.ends.Len(), p.ends.At))
	p.best = b.best
	if m.Err() == nil {
		p.lower = len(p.best)
	}
}
