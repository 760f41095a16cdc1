package cutset

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/graph"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An annealer searches for a large forest, which it keeps as links to parents. A move brings in a cut node.
// Each of its edges after the first may close a cycle, and a random node of each such cycle is cut in its place.
// Moves that close one cycle keep the size and are always made, so the search drifts freely among equal cutsets.
type annealer struct {
	ends   *graph.Lists
	parent []int32 // or None, or outside
	cut    []int32
	random *graph.Random
	seen   *graph.Marks
	steps  int
}

const outside = -2 // the parent of a node that is cut

const (
	hot, cold   = 0.25, 0.08 // temperatures
	coolingWork = 4000       // for each node
)

// anneal improves a piece's cutset, for about budget units of work.
func (p *piece) anneal(m *work.Meter, budget int64, random *graph.Random) {
	a := newAnnealer(p, random)
	// Heat does harm where there is no time to cool.
	first := cold + (hot-cold)*min(1, float64(budget)/float64(coolingWork*p.ends.Len()))
	for start := m.Used(); m.Used()-start < budget && len(p.best) > p.lower; a.steps = 0 {
		temperature := first + (cold-first)*float64(m.Used()-start)/float64(budget)
		odds := math.Exp(-1 / temperature)
		for a.steps < 10_000 {
			allowed := 1
			for chance := random.Fraction(); chance < odds && allowed < 4; chance /= odds {
				allowed++
			}
			a.tryMove(allowed)
			if len(a.cut) < len(p.best) {
				p.best = append(p.best[:0], a.cut...)
				a.steps += len(a.cut) / 16
			}
		}
		if !m.Spend(int64(a.steps / 2)) {
			return
		}
	}
}

func newAnnealer(p *piece, random *graph.Random) *annealer {
	n := p.ends.Len()
	a := &annealer{
		ends: &p.ends, parent: graph.Filled(n, graph.None), cut: slices.Clone(p.best), random: random,
		seen: graph.NewMarks(n),
	}
	a.seen.Reset(a.cut...)
	for _, v := range a.cut {
		a.parent[v] = outside
	}
	var queue []int32
	for root := range int32(n) {
		if a.seen.Add(root) {
			queue = append(queue, root)
		}
		for ; len(queue) > 0; queue = queue[1:] {
			for _, u := range a.ends.At(queue[0]) {
				if a.seen.Add(u) {
					a.parent[u], queue = queue[0], append(queue, u)
				}
			}
		}
	}
	return a
}

// tryMove brings a random cut node into the forest, if its edges close no more than the allowed number of cycles.
func (a *annealer) tryMove(allowed int) {
	at := a.random.Below(len(a.cut))
	v := a.cut[at]
	ends := a.ends.At(v)
	a.steps += len(ends)/2 + 8
	a.seen.Reset()
	for _, u := range ends {
		if a.parent[u] == outside {
			continue
		}
		for ; u != graph.None && a.seen.Add(u); u = a.parent[u] {
			a.steps++
		}
		if u != graph.None {
			allowed--
			if allowed < 0 {
				return
			}
		}
	}
	a.cut[at], a.cut = a.cut[len(a.cut)-1], a.cut[:len(a.cut)-1]
	a.parent[v] = graph.None
	for _, u := range ends {
		if a.parent[u] != outside {
			a.attach(u, v)
		}
	}
}

// attach adds the edge from u to v, which is a root. If u is in v's tree, a node on the way between them is cut.
func (a *annealer) attach(u, v int32) {
	length, top := 0, u
	for ; a.parent[top] != graph.None; top = a.parent[top] {
		length++
	}
	a.steps += 2*length + 4
	if top == v {
		victim := u
		for range a.random.Below(length) {
			victim = a.parent[victim]
		}
		a.evict(victim)
		if victim == u {
			return
		}
	}
	for above := v; u != graph.None; {
		next := a.parent[u]
		a.parent[u] = above
		above, u = u, next
	}
}

func (a *annealer) evict(v int32) {
	a.parent[v], a.cut = outside, append(a.cut, v)
	for _, u := range a.ends.At(v) {
		if a.parent[u] == v {
			a.parent[u] = graph.None
		}
	}
	a.steps += len(a.ends.At(v)) / 2
}
