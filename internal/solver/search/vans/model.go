package vans

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A model is vans that share customers out, each of whom needs one visit.
type model struct {
	vans      []van
	customers []int32
}

// A van is a subcircuit that starts at a depot. Its matrices are by tail and head, with a node's own entry for leaving it out.
type van struct {
	*route.Route
	depot int32
	costs [][]int64
	loads []load
}

// A load is a limit on a sum over a van's arcs, such as the weight that it carries or the length of its round.
type load struct {
	weights [][]int64
	room    int64 // while it visits no node
}

// mostLoads is how many of a van's limits are read.
const mostLoads = 4

// largest bounds the magnitude of costs and loads, so that no sum here overflows.
const largest = 1 << 40

// newModel returns nil unless the subcircuits have the same nodes, and constraints give some node to just one of them.
func newModel(m *work.Meter, p *ground.Problem, routes []*route.Route, terms []ground.Term) *model {
	if len(routes) < 2 || slices.ContainsFunc(routes, func(r *route.Route) bool { return len(r.Next) != len(routes[0].Next) }) {
		return nil
	}
	exclusive := exclusiveNodes(m, p, routes)
	if !slices.Contains(exclusive, true) {
		return nil
	}
	visitors := make([]int, len(exclusive))
	for node := range visitors {
		for _, r := range routes {
			if anyHead(r, node) >= 0 {
				visitors[node]++
			}
		}
	}
	made := &model{}
	for _, r := range routes {
		v := van{Route: r, depot: -1, loads: loadsOf(m, p, r)}
		for node, count := range visitors {
			if !exclusive[node] && anyHead(r, node) >= 0 && (v.depot < 0 || count > visitors[v.depot]) {
				v.depot = int32(node)
			}
		}
		v.costs, _ = r.Costs(m, terms)
		if v.depot < 0 || dearest(v.costs) > largest {
			return nil
		}
		made.vans = append(made.vans, v)
	}
	for node := range int32(len(visitors)) {
		if visitors[node] > 0 && !slices.ContainsFunc(made.vans, func(v van) bool { return v.depot == node }) {
			made.customers = append(made.customers, node)
		}
	}
	return made
}

// anyHead returns a node other than the tail itself that may follow it, or -1.
func anyHead(r *route.Route, tail int) int {
	for head, arc := range r.Arcs[tail] {
		if head != tail && !arc.Impossible {
			return head
		}
	}
	return -1
}

func dearest(costs [][]int64) (most int64) {
	for _, row := range costs {
		most = max(most, slices.Max(row), -slices.Min(row))
	}
	return most
}

// exclusiveNodes marks each node that has a constraint on its successors alone, which one visit meets and a visit by all breaks.
func exclusiveNodes(m *work.Meter, p *ground.Problem, routes []*route.Route) []bool {
	type successor struct {
		node           int
		absent, visits int64 // values
	}
	successors, exclusive := map[ground.VarID]successor{}, make([]bool, len(routes[0].Next))
	for _, r := range routes {
		for node, next := range r.Next {
			head := anyHead(r, node)
			if head < 0 {
				head = node
			}
			if next.Op == ground.OpVar {
				successors[next.Var()] = successor{node, r.First + int64(node), r.First + int64(head)}
			}
		}
	}
	values := make([]int64, len(p.Vars))
	for _, c := range p.Constraints {
		if len(c.Scope) < 2 || len(c.Scope) > len(routes) || !m.Spend(int64(c.Expr.Size)) {
			continue
		}
		node := successors[c.Scope[0]].node
		if slices.ContainsFunc(c.Scope, func(v ground.VarID) bool {
			own, known := successors[v]
			return !known || own.node != node
		}) {
			continue
		}
		holdsWith := func(visitors int) bool {
			for i, v := range c.Scope {
				values[v] = successors[v].absent
				if i < visitors {
					values[v] = successors[v].visits
				}
			}
			return c.Expr.Holds(values)
		}
		exclusive[node] = exclusive[node] || holdsWith(1) && !holdsWith(len(c.Scope))
	}
	return exclusive
}

// loadsOf returns the limits on sums whose terms each depend on one of a route's successors.
func loadsOf(m *work.Meter, p *ground.Problem, r *route.Route) (loads []load) {
	var b ground.Builder
	foreign := func(v ground.VarID) bool {
		_, own := r.NodeOf(v)
		return !own
	}
	for _, c := range p.Constraints {
		if len(loads) == mostLoads || !m.Spend(1) {
			break
		}
		var sum ground.Linear
		isLimit := c.Expr.Op == ground.OpLe || c.Expr.Op == ground.OpLt
		if !isLimit || len(c.Scope) < 2 || slices.ContainsFunc(c.Scope, foreign) || !sum.SetDifference(c.Expr.Args[0], c.Expr.Args[1]) {
			continue
		}
		var terms []ground.Term
		for _, t := range sum.Terms {
			terms = append(terms, ground.Term{Expr: b.Scale(t.Coef, t.Atom), Scope: b.Scope(t.Atom)})
		}
		if _, fits := route.Least(p, terms); !fits || math.Abs(float64(sum.Offset)) > largest {
			continue
		}
		weights, others := r.Costs(m, terms)
		if len(others) > 0 || dearest(weights) > largest {
			continue
		}
		l := load{weights, -sum.Offset}
		if c.Expr.Op == ground.OpLt {
			l.room--
		}
		for node, row := range weights {
			l.room -= row[node]
		}
		loads = append(loads, l)
	}
	return loads
}

// detour returns what a sum rises by when a customer is put between two nodes.
func detour(matrix [][]int64, before, customer, after int32) int64 {
	return matrix[before][customer] + matrix[customer][after] - matrix[before][after] - matrix[customer][customer]
}

// total returns what a round adds to a sum, against visiting no node.
func total(matrix [][]int64, round []int32) (sum int64) {
	for i, node := range round {
		sum += matrix[node][round[(i+1)%len(round)]] - matrix[node][node]
	}
	return sum
}

// follow sets the attributes along a round, and reports whether its arcs' conditions then hold.
func (v *van) follow(round []int32, values []int64) (holds bool, steps int64) {
	in := &route.Arc{}
	for i := 0; i <= len(round); i++ {
		node := round[i%len(round)]
		out := &v.Arcs[node][round[(i+1)%len(round)]]
		for _, attribute := range v.Followers[node] {
			values[attribute] = v.Follow(attribute, in, out, values)
		}
		steps += int64(1 + len(v.Followers[node]) + len(in.Conditions))
		for k := range in.Conditions {
			if in.Conditions[k].Violation(values) > 0 {
				return false, steps
			}
		}
		if in.Impossible {
			return false, steps
		}
		in = out
	}
	return true, steps
}
