package local

import (
	"cmp"
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
)

// A trip keeps a route one cycle, with attributes that follow it. All that a move may change is in cells of the graph.
type trip struct {
	*route.Route
	s         *searcher
	fleet     *fleet
	size      int32
	costs     [][]int64
	distances [][]int64 // which guide the moves, also where the objective is not a sum over arcs
	home      int32     // a depot that it may leave, or none
	loops     []bool    // by node: leaving it out has conditions, or is impossible
	near      [][]int32
	depot     []bool // by node: attributes start afresh there, or end

	// The first of a run of cells by node.
	next, previous int32
	violations     int32   // of the arc out of each node, for each family of conditions; then whether it is impossible
	length         int32   // one cell
	families       []int32 // the root of each
	impossible     int32   // the root that counts impossible arcs

	initial  []int32 // the nodes to visit at the start, in order
	position []int32 // by node, in the committed cycle
	visited  int32
	moved    bool // since the positions were worked out

	arcs    [][2]int32 // of the move in hand
	pending []int32    // nodes whose attributes may be out of date
	waiting []bool
}

func (s *searcher) addTrip(r *route.Route, ranges []ground.Interval, implicit []bool) {
	n := len(r.Next)
	t := &trip{Route: r, s: s, size: int32(n), position: make([]int32, n), waiting: make([]bool, n), depot: r.Depots()}
	for _, earlier := range s.trips {
		if t.fleet == nil && t.overSameNodes(earlier) {
			t.fleet = earlier.fleet
		}
	}
	if slices.ContainsFunc(s.trips, t.clashesWith) {
		return // its constraints stay in the graph
	}
	if t.fleet == nil {
		t.fleet = &fleet{lifted: make([]bool, n), pairs: make([][]pair, n)}
		s.fleets = append(s.fleets, t.fleet)
	}
	t.fleet.trips = append(t.fleet.trips, t)
	implicit[r.Constraint] = true
	for _, i := range r.Covered {
		implicit[i] = true
	}
	take := func(v ground.VarID, lo, hi int64) {
		s.movable[v], ranges[v] = false, ground.Interval{Lo: min(ranges[v].Lo, lo), Hi: max(ranges[v].Hi, hi)}
	}
	for node, next := range r.Next {
		if next.Op == ground.OpVar {
			take(next.Var(), r.First, r.First+int64(n-1))
		}
		if previous := r.Previous[node]; previous != route.NoTarget {
			take(previous, r.First, r.First+int64(n-1))
		}
		for _, v := range r.Followers[node] {
			take(v, s.blank(v), s.blank(v))
		}
		loop := r.Arcs[node][node]
		t.loops = append(t.loops, loop.Impossible || len(loop.Conditions) > 0)
	}
	s.trips = append(s.trips, t)
}

// overSameNodes reports whether two trips look like those of two vans, which may each leave any stop to the other.
func (t *trip) overSameNodes(other *trip) bool {
	return t.Optional && other.Optional && t.size == other.size && t.First == other.First
}

// clashesWith reports whether the trips have a variable in common, other than an attribute of one node in one fleet.
func (t *trip) clashesWith(earlier *trip) bool {
	for v, node := range t.Owner {
		same, shared := earlier.Owner[v]
		if earlier.mentions(v) && (!shared || same != node || t.fleet != earlier.fleet) {
			return true
		}
	}
	return slices.ContainsFunc(t.s.context.Problem.Constraints[t.Constraint].Scope, earlier.mentions) || slices.ContainsFunc(t.Previous, earlier.mentions)
}

func (t *trip) mentions(v ground.VarID) bool {
	_, isAttribute := t.Owner[v]
	return isAttribute || t.IsLink(v)
}

func (t *trip) mayLeaveOut(node int32) bool { return !t.Arcs[node][node].Impossible }

// compile returns the terms that are not the costs of its arcs.
func (t *trip) compile(c *compiler, terms []ground.Term) (others []ground.Term) {
	cells := func(count int32) (first int32) {
		first = int32(len(c.nodes))
		for range count {
			c.cell(0)
		}
		return first
	}
	t.next, t.previous, t.length = cells(t.size), cells(t.size), cells(1)
	t.violations = cells(t.size * int32(t.Families+1))
	for family := range int32(t.Families + 1) {
		f := &form{}
		for node := range t.size {
			f.children = append(f.children, edge{1, t.violations + family*t.size + node, multiple})
		}
		t.families = append(t.families, c.shape(linear, f, 0, 0))
		c.addRoot(t.families[family])
	}
	t.families, t.impossible = t.families[:t.Families], t.families[t.Families]
	t.costs, others = t.Costs(c.meter, terms)
	t.distances = t.Distances(c.meter, t.costs, others)
	t.findNeighbours()
	return others
}

func (t *trip) findNeighbours() {
	const neighbours = 12
	t.near = make([][]int32, t.size)
	for tail, costs := range t.distances {
		var heads []int32
		for _, head := range t.s.random.Perm(len(costs)) {
			if head != tail && !t.Arcs[tail][head].Impossible && !t.depot[head] {
				heads = append(heads, int32(head))
			}
		}
		slices.SortStableFunc(heads, func(a, b int32) int { return cmp.Compare(costs[a], costs[b]) })
		t.near[tail] = slices.Clone(heads[:min(len(heads), neighbours)])
		t.s.context.Meter.Spend(int64(20 * len(costs)))
	}
}

func (t *trip) after(node int32) int32  { return int32(t.s.values[t.next+node]) }
func (t *trip) before(node int32) int32 { return int32(t.s.values[t.previous+node]) }

func (t *trip) skips(node int32) bool { return t.after(node) == node }

// planSolution plans the arcs of a solution.
func (t *trip) planSolution(values []int64) {
	t.arcs = t.arcs[:0]
	for tail, next := range t.Next {
		t.link(int32(tail), int32(next.Eval(values)-t.First))
	}
}

// relink puts in the planned arcs. The attributes are yet to follow.
func (t *trip) relink() {
	s := t.s
	for _, arc := range t.arcs {
		tail, head := arc[0], arc[1]
		s.set(t.length, s.values[t.length]+t.costs[tail][head]-t.costs[tail][t.after(tail)])
		s.set(t.next+tail, int64(head))
		s.set(t.previous+head, int64(tail))
	}
	t.moved = t.moved || len(t.arcs) > 0
	for _, arc := range slices.Backward(t.arcs) {
		t.wake(arc[1])
		t.wake(arc[0])
	}
}

// setLinks gives the planned arcs to the problem's variables.
func (t *trip) setLinks() {
	for _, arc := range t.arcs {
		tail, head := arc[0], arc[1]
		if next := t.Next[tail]; next.Op == ground.OpVar {
			t.s.set(int32(next.Val), t.First+int64(head))
		}
		if previous := t.Previous[head]; previous != route.NoTarget {
			t.s.set(int32(previous), t.First+int64(tail))
		}
	}
}

// changed follows up a change of a movable variable, which may be an attribute.
func (t *trip) changed(v int32) {
	if node, ok := t.Owner[ground.VarID(v)]; ok {
		t.wake(t.after(node))
		t.wake(node)
		t.wake(t.before(node))
		t.fleet.follow(math.Inf(1))
	}
}

func (t *trip) wake(node int32) {
	if !t.waiting[node] {
		t.waiting[node], t.pending = true, append(t.pending, node)
	}
}

// update brings the last waiting node's arc in up to date and, if settable, its attributes. It wakes the nodes that this affects.
func (t *trip) update(settable bool) {
	s, node := t.s, t.pending[len(t.pending)-1]
	t.pending, t.waiting[node] = t.pending[:len(t.pending)-1], false
	before, changed := t.before(node), false
	in, out := t.arcsAt(node)
	for _, v := range t.Followers[node] {
		if value := t.fleet.attribute(t, node, v); settable && value != s.values[v] {
			s.set(int32(v), value)
			changed = true
		}
	}
	s.steps += int64(10 + 12*(len(t.Followers[node])+len(in.Conditions)+len(out.Conditions)))
	if changed {
		t.fleet.attributeChanged(t, node)
	}
	// A change at either end of an arc wakes its head.
	t.measure(before, in)
}

func (t *trip) arcsAt(node int32) (in, out *route.Arc) {
	return &t.Arcs[t.before(node)][node], &t.Arcs[node][t.after(node)]
}

func (t *trip) setsTail(tail int32, arc *route.Arc) bool {
	for i := range arc.Conditions {
		if slices.Contains(t.Followers[tail], arc.Conditions[i].Target) {
			return true
		}
	}
	return false
}

func (t *trip) measure(tail int32, arc *route.Arc) {
	var sums [route.MostFamilies + 1]int64
	if !t.fleet.lifted[tail] {
		for i := range arc.Conditions {
			sums[arc.Conditions[i].Family] += arc.Conditions[i].Violation(t.s.values)
		}
		sums[t.Families] = bit(arc.Impossible)
	}
	for family, sum := range sums[:t.Families+1] {
		t.s.set(t.violations+int32(family)*t.size+tail, sum)
	}
}

// renumber works out the positions of the committed cycle.
func (t *trip) renumber() {
	if !t.moved {
		return
	}
	first := int32(0)
	for first < t.size-1 && t.after(first) == first {
		first++
	}
	t.moved, t.visited = false, 0
	for node := first; t.visited == 0 || node != first; node = t.after(node) {
		t.position[node] = t.visited
		t.visited++
	}
	t.s.steps += int64(2 * t.size)
}
