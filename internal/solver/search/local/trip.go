package local

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
)

// A trip keeps a route one cycle, with attributes that follow it. All that a move may change is in cells of the graph.
type trip struct {
	*route.Route
	s     *searcher
	size  int32
	costs [][]int64
	least int64 // of the terms that are not the cost of an arc
	near  [][]int32
	depot []bool // by node: attributes start afresh there, or end

	// The first of a run of cells by node.
	next, previous int32
	violations     int32 // of the arc out of each node, for each family of conditions; then whether it is impossible
	length         int32 // one cell

	initial  []int32 // the order to start from
	position []int32 // by node, in the committed cycle
	visited  int32
	moved    bool // since the positions were worked out

	arcs    [][2]int32 // of the move in hand
	pending []int32    // nodes whose attributes may be out of date
	waiting []bool
}

func (s *searcher) addTrip(r *route.Route, ranges []ground.Interval, values []int64, implicit []bool) {
	n := len(r.Next)
	t := &trip{Route: r, s: s, size: int32(n), position: make([]int32, n), waiting: make([]bool, n), depot: r.Depots()}
	for _, earlier := range s.trips {
		for v := range r.Owner {
			if earlier.mentions(v) {
				return // its constraints stay in the graph
			}
		}
		for _, v := range s.context.Problem.Constraints[r.Constraint].Scope {
			if earlier.mentions(v) {
				return
			}
		}
	}
	implicit[r.Constraint] = true
	for _, i := range r.Covered {
		implicit[i] = true
	}
	for node, next := range r.Next {
		if next.Op == ground.OpVar {
			within := ranges[next.Val]
			s.movable[next.Val], ranges[next.Val] = false, ground.Interval{Lo: min(within.Lo, r.First), Hi: max(within.Hi, r.First+int64(n-1))}
		}
		for _, v := range r.Followers[node] {
			s.movable[v] = false
		}
	}
	t.initial = t.anyOrder()
	r.Assign(t.initial, values)
	s.trips = append(s.trips, t)
}

func (t *trip) mentions(v ground.VarID) bool {
	_, isSuccessor := t.NodeOf(v)
	_, isAttribute := t.Owner[v]
	return isSuccessor || isAttribute
}

// anyOrder follows possible arcs for as long as there are any.
func (t *trip) anyOrder() []int32 {
	order := make([]int32, t.size)
	for i, node := range t.s.random.Perm(len(order)) {
		order[i] = int32(node)
	}
	for i := 1; i < len(order); i++ {
		if at := slices.IndexFunc(order[i:], func(head int32) bool { return !t.Arcs[order[i-1]][head].Impossible }); at > 0 {
			order[i], order[i+at] = order[i+at], order[i]
		}
	}
	return order
}

func (t *trip) compile(c *compiler, terms []ground.Term) {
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
		c.addRoot(c.shape(linear, f, 0, 0))
	}
	var others []ground.Term
	t.costs, others = t.Costs(c.meter, terms)
	t.least, _ = route.Least(t.s.context.Problem, others)
	t.findNeighbours()
}

func (t *trip) findNeighbours() {
	const neighbours = 12
	t.near = make([][]int32, t.size)
	for tail, costs := range t.costs {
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

func (t *trip) start() {
	t.s.values[t.length], t.arcs = 0, t.arcs[:0]
	for i, tail := range t.initial {
		t.s.values[t.length] += t.costs[tail][0]
		t.arcs = append(t.arcs, [2]int32{tail, t.initial[(i+1)%len(t.initial)]})
	}
	t.relink()
	t.s.settle()
	t.s.commit()
	t.renumber()
}

// load takes the successors and attributes of a solution.
func (t *trip) load(values []int64) {
	t.arcs = t.arcs[:0]
	for tail, next := range t.Next {
		t.arcs = append(t.arcs, [2]int32{int32(tail), int32(next.Eval(values) - t.First)})
	}
	t.relink()
}

// relink puts in the arcs of the move in hand.
func (t *trip) relink() {
	s := t.s
	for _, arc := range t.arcs {
		tail, head := arc[0], arc[1]
		s.set(t.length, s.values[t.length]+t.costs[tail][head]-t.costs[tail][t.after(tail)])
		s.set(t.next+tail, int64(head))
		s.set(t.previous+head, int64(tail))
		if next := t.Next[tail]; next.Op == ground.OpVar {
			s.set(int32(next.Val), t.First+int64(head))
		}
	}
	t.moved = true
	for _, arc := range slices.Backward(t.arcs) {
		t.wake(arc[1])
		t.wake(arc[0])
	}
	t.follow()
}

// changed follows up a change of a movable variable, which may be an attribute.
func (t *trip) changed(v int32) {
	if node, ok := t.Owner[ground.VarID(v)]; ok {
		t.wake(t.after(node))
		t.wake(node)
		t.wake(t.before(node))
		t.follow()
	}
}

func (t *trip) wake(node int32) {
	if !t.waiting[node] {
		t.waiting[node], t.pending = true, append(t.pending, node)
	}
}

// follow brings attributes and violations up to date, for as far along the cycle as they change.
func (t *trip) follow() {
	const laps = 4 // after which attributes that chase each other round the cycle are left as they are
	s := t.s
	for budget := laps * t.size; len(t.pending) > 0; budget-- {
		node := t.pending[len(t.pending)-1]
		t.pending, t.waiting[node] = t.pending[:len(t.pending)-1], false
		before, after := t.before(node), t.after(node)
		in, out, changed := &t.Arcs[before][node], &t.Arcs[node][after], false
		for _, v := range t.Followers[node] {
			if value := t.Follow(v, in, out, s.values); budget > 0 && value != s.values[v] {
				s.set(int32(v), value)
				changed = true
			}
		}
		s.steps += int64(10 + 12*(len(t.Followers[node])+len(in.Conditions)+len(out.Conditions)))
		if changed {
			t.wake(after)
			if t.setsTail(before, in) {
				t.wake(before)
			}
		}
		// A change at either end of an arc wakes its head.
		t.measure(before, in)
	}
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
	for i := range arc.Conditions {
		sums[arc.Conditions[i].Family] += arc.Conditions[i].Violation(t.s.values)
	}
	sums[t.Families] = bit(arc.Impossible)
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
