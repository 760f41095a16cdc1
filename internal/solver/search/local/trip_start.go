package local

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
)

// findDepots gives each trip its home. Where vans share nodes out, it is the one that most of them may visit and that is not shared out.
func (f *fleet) findDepots(p *ground.Problem) {
	exclusive := f.exclusiveNodes(p)
	anyExclusive, visitors := slices.Contains(exclusive, true), make([]int64, len(exclusive))
	for _, t := range f.trips {
		for node := range t.size {
			visitors[node] += bit(t.anyHead(node) != node)
		}
	}
	for _, t := range f.trips {
		rank := func(node int32) int64 { return bit(t.depot[node])*int64(len(f.trips)) + visitors[node] }
		t.home = none
		for node := range t.size {
			t.depot[node] = t.depot[node] && !exclusive[node]
			suits := (t.depot[node] || anyExclusive && !exclusive[node]) && t.anyHead(node) != node
			if suits && (t.home == none || rank(node) > rank(t.home)) {
				t.home = node
			}
		}
		if t.home != none {
			t.depot[t.home] = true
		}
	}
}

// exclusiveNodes marks each node that has a constraint on its successors alone, which a visit by all of those trips breaks.
func (f *fleet) exclusiveNodes(p *ground.Problem) []bool {
	exclusive := make([]bool, f.trips[0].size)
	if len(f.trips) == 1 {
		return exclusive
	}
	nodes, visiting := slices.Repeat([]int32{none}, len(p.Vars)), make([]int64, len(p.Vars))
	for _, t := range f.trips {
		for node := range t.size {
			if next := t.Next[node]; next.Op == ground.OpVar {
				nodes[next.Val], visiting[next.Val] = node, t.First+int64(t.anyHead(node))
			}
		}
	}
	for _, c := range p.Constraints {
		if len(c.Scope) < 2 || nodes[c.Scope[0]] == none {
			continue
		}
		node := nodes[c.Scope[0]]
		if !slices.ContainsFunc(c.Scope, func(v ground.VarID) bool { return nodes[v] != node }) && !c.Expr.Holds(visiting) {
			exclusive[node] = true
		}
	}
	f.trips[0].s.context.Meter.Spend(int64(2 * len(p.Constraints)))
	return exclusive
}

// begin deals the nodes out to the trips. Each also visits its depots, and whatever it cannot leave out.
func (f *fleet) begin(values []int64) {
	first := f.trips[0]
	orders := make([][]int32, len(f.trips))
	for turn, node := range first.s.random.Perm(int(first.size)) {
		required := func(t *trip) bool { return !t.mayLeaveOut(int32(node)) || t.home == int32(node) }
		for i, t := range f.trips {
			if required(t) || i == turn%len(f.trips) && !t.depot[node] && !slices.ContainsFunc(f.trips, required) {
				orders[i] = append(orders[i], int32(node))
			}
		}
	}
	for i, t := range f.trips {
		t.begin(orders[i], values)
	}
}

// anyHead returns another node that may follow a node, or that node if there is none.
func (t *trip) anyHead(tail int32) int32 {
	for head := range t.size {
		if head != tail && !t.Arcs[tail][head].Impossible {
			return head
		}
	}
	return tail
}

// begin visits the nodes in an order that follows possible arcs for as long as there are any, with the depots spread along it.
func (t *trip) begin(nodes []int32, values []int64) {
	var depots, others []int32
	for _, node := range nodes {
		if t.depot[node] {
			depots = append(depots, node)
		} else {
			others = append(others, node)
		}
	}
	chain(others, func(tail, head int32) bool { return !t.Arcs[tail][head].Impossible })
	// Depots come as they are numbered, which is how models pair the start of each van with its end.
	isFixed := func(tail, head int32) bool { return t.Next[tail].IsConst(t.First + int64(head)) }
	slices.Sort(depots)
	chain(depots, func(tail, head int32) bool {
		t.s.context.Meter.Record(int64(len(depots)))
		return isFixed(tail, head) || t.Next[tail].Op == ground.OpVar && !slices.ContainsFunc(depots, func(other int32) bool { return isFixed(other, head) })
	})
	var order []int32
	starts := 0
	for _, depot := range depots {
		starts += int(bit(t.Next[depot].Op == ground.OpVar))
	}
	for _, depot := range depots {
		order = append(order, depot)
		if t.Next[depot].Op == ground.OpVar {
			share := len(others) / starts
			order, others, starts = append(order, others[:share]...), others[share:], starts-1
		}
	}
	order = append(order, others...)
	for node, next := range t.Next {
		if next.Op == ground.OpVar {
			values[next.Val] = t.First + int64(node)
		}
		if previous := t.Previous[node]; previous != route.NoTarget {
			values[previous] = t.First + int64(node)
		}
	}
	t.initial = order
	t.Assign(order, values)
}

// chain puts behind each node the first of the later ones that may follow it, if there is any.
func chain(order []int32, mayFollow func(tail, head int32) bool) {
	for i := 1; i < len(order); i++ {
		if at := slices.IndexFunc(order[i:], func(head int32) bool { return mayFollow(order[i-1], head) }); at > 0 {
			head := order[i+at]
			copy(order[i+1:], order[i:i+at])
			order[i] = head
		}
	}
}

// planStart plans the arcs of the initial order. Until they are put in, every node's successor is node 0.
func (t *trip) planStart() {
	t.arcs = t.arcs[:0]
	for tail := range t.size {
		t.s.values[t.length] += t.costs[tail][0]
		t.link(tail, tail)
	}
	for i, tail := range t.initial {
		t.arcs[tail][1] = t.initial[(i+1)%len(t.initial)]
	}
}
