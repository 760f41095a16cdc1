package local

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// ruinAndRecreate takes a few paths out near a random node, and puts each of their nodes back where that costs least.
// It follows the string removals of Christiaens and Vanden Berghe.
func (f *fleet) ruinAndRecreate(float64) bool {
	s := f.trips[0].s
	before, nodes := s.mark(), f.ruin()
	s.random.Shuffle(len(nodes), func(i, j int) { nodes[i], nodes[j] = nodes[j], nodes[i] })
	if t := f.trips[0]; t.home != none && s.random.IntN(2) == 0 { // the farthest first
		slices.SortStableFunc(nodes, func(a, b int32) int { return cmp.Compare(t.distances[t.home][b], t.distances[t.home][a]) })
	}
	for _, node := range nodes {
		if !f.insertWithPair(node) {
			clear(f.lifted)
			s.undo(before)
			return false
		}
	}
	return len(nodes) > 0
}

// ruin returns the nodes that it has lifted. They include those nearby that no trip visited, and one that each is paired with.
func (f *fleet) ruin() (nodes []int32) {
	const mostPaths, longest = 3, 10
	t, centre, _ := f.pickArc()
	random := t.s.random
	paths := 1 + random.IntN(mostPaths)
	for _, seed := range append([]int32{centre}, t.near[centre]...) {
		if f.lifted[seed] || t.depot[seed] {
			continue
		}
		if f.visitor(seed) == nil {
			nodes = f.lift(seed, 0, nodes)
		} else if paths > 0 {
			paths--
			nodes = f.lift(seed, random.Int32N(longest>>bit(len(f.pairs[seed]) > 0)), nodes)
		}
	}
	for _, node := range nodes {
		if pairs := f.pairs[node]; len(pairs) > 0 {
			nodes = f.lift(pick(random, pairs).other, 0, nodes)
		}
	}
	t.s.settle()
	return nodes
}

// lift takes out a node and up to so many around it, and appends them.
func (f *fleet) lift(seed, more int32, nodes []int32) []int32 {
	visitor, before := f.visitor(seed), len(nodes)
	if f.lifted[seed] || visitor != nil && visitor.depot[seed] {
		return nodes
	}
	f.dropPlans()
	if visitor == nil {
		nodes = append(nodes, seed)
	} else {
		nodes = visitor.planToLift(seed, more, nodes)
	}
	for _, node := range nodes[before:] {
		f.setLifted(node, true)
	}
	f.relink()
	return nodes
}

func (t *trip) planToLift(seed, more int32, nodes []int32) []int32 {
	back := t.s.random.Int32N(more + 1)
	first := t.walk(seed, back, t.after(seed), t.before)
	last := t.walk(seed, more-back, t.before(first), t.after)
	t.link(t.before(first), t.after(last))
	for node := first; node != t.after(last); node = t.after(node) {
		t.link(node, node)
		if !t.fleet.lifted[node] { // from another trip that visited it too
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// blank is the attribute of a lifted node. It is no value of the domain, so that the node weighs on no van.
func (s *searcher) blank(v ground.VarID) int64 { return s.context.Problem.Vars[v].Domain.Min() - 1 }

func (f *fleet) setLifted(node int32, lifted bool) {
	f.lifted[node] = lifted
	for _, t := range f.trips {
		if t.loops[node] {
			t.wake(node)
		}
	}
}
