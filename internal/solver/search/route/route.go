// Package route reads the round trips of a problem, however they are spelt.
//
// A route is a successor for each node under `circuit` or `subcircuit`. A constraint that mentions just one successor is
// worked out for each arc that the successor could choose, and likewise for predecessors if the model has those too.
// What is left of it ties the attributes of the arc's two nodes, such as a time of arrival, a load or a van,
// so that these can be made to follow the route. An `alldifferent`
// of successors is a route too if some attribute rises along every arc away from one node, as no second cycle can then close.
package route

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// The numbers of nodes that a route may have.
const (
	FewestNodes = 3
	MostNodes   = 1 << 11
)

// mostVans is how many subcircuits are read.
const mostVans = 64

// A Route is a round trip through nodes, which are numbered from 0.
type Route struct {
	Next       []*ground.Expr // by node: a variable of its own, or a constant
	Previous   []ground.VarID // by node: a variable that equals its predecessor, or NoTarget
	First      int64          // the value that stands for node 0
	Optional   bool           // a node may be left out, as its own successor
	Constraint int            // the one that says so
	Implied    bool           // that is only an alldifferent

	Arcs      [][]Arc                // by tail and head
	Owner     map[ground.VarID]int32 // the node of each attribute
	Followers [][]ground.VarID       // by node, the attributes that its arcs set
	Families  int                    // of conditions; see Condition.Family
	Covered   []int                  // the constraints that the arcs say in full

	problem    *ground.Problem
	nodeOf     map[ground.VarID]int32 // by successor
	headOf     map[ground.VarID]int32 // by predecessor
	shorthands []ground.Definition    // that the conditions spell out
}

// Find returns the routes of p, which share no successor, as far as they fit in so many bytes. They mean nothing if the meter has stopped.
func Find(m *work.Meter, p *ground.Problem, memory int64) (routes []*Route) {
	return find(m, p, MostNodes, memory, ground.OpCircuit, ground.OpSubcircuit, ground.OpAllDifferent)
}

// FindCircuits returns only the routes that visit every node, and have at most so many.
func FindCircuits(m *work.Meter, p *ground.Problem, nodes int, memory int64) []*Route {
	return find(m, p, nodes, memory, ground.OpCircuit, ground.OpAllDifferent)
}

// FindImplied returns only the routes that are spelt without a circuit.
func FindImplied(m *work.Meter, p *ground.Problem, memory int64) []*Route {
	return find(m, p, MostNodes, memory, ground.OpAllDifferent)
}

func find(m *work.Meter, p *ground.Problem, nodes int, memory int64, spellings ...ground.Op) (routes []*Route) {
	const (
		bytesPerArc       = 80 // as read, and what a subsolver keeps beside it
		bytesPerCondition = 160
	)
	taken := map[ground.VarID]bool{}
	for _, op := range spellings {
		tries := 16 // since each takes a pass over the problem
		if op == ground.OpSubcircuit {
			tries = mostVans
		}
		m.Spend(int64(len(p.Constraints)))
		for i, c := range p.Constraints {
			n := len(c.Expr.Args)
			if c.Expr.Op != op || n > nodes || tries == 0 || slices.ContainsFunc(c.Scope, func(v ground.VarID) bool { return taken[v] }) {
				continue
			}
			r, left := newRoute(p, i), memory-int64(n*n)*bytesPerArc
			if r == nil || left < 0 {
				continue
			}
			tries--
			room := int(min(left/bytesPerCondition, mostConditions))
			reader := arcReader{Route: r, meter: m, room: room}
			if reader.readArcs() && (!r.Implied || r.hasPotential(m)) {
				routes, memory = append(routes, r), left-int64(room-reader.room)*bytesPerCondition
				for _, v := range slices.Concat(c.Scope, r.Previous) {
					taken[v] = true
				}
			}
		}
	}
	return routes
}

func newRoute(p *ground.Problem, constraint int) *Route {
	e := p.Constraints[constraint].Expr
	if len(e.Args) < FewestNodes {
		return nil
	}
	r := &Route{
		Next: e.Args, First: e.Val, Optional: e.Op == ground.OpSubcircuit, Implied: e.Op == ground.OpAllDifferent,
		Constraint: constraint, problem: p, nodeOf: map[ground.VarID]int32{}, headOf: map[ground.VarID]int32{},
		Previous: slices.Repeat([]ground.VarID{NoTarget}, len(e.Args)),
	}
	values := ground.Interval{Lo: ground.PosInf, Hi: ground.NegInf}
	for node, next := range e.Args {
		if next.Op == ground.OpVar {
			if _, repeated := r.nodeOf[next.Var()]; repeated {
				return nil
			}
			r.nodeOf[next.Var()] = int32(node)
		} else if next.Op != ground.OpConst {
			return nil
		}
		within, _ := next.Range(p.Hull)
		values = ground.Interval{Lo: min(values.Lo, within.Lo), Hi: max(values.Hi, within.Hi)}
	}
	if r.Implied {
		r.First = values.Lo
		if uint64(values.Hi-values.Lo) != uint64(len(e.Args)-1) {
			return nil
		}
	}
	return r
}

// NodeOf returns the node whose successor is v, if there is one.
func (r *Route) NodeOf(v ground.VarID) (node int32, ok bool) {
	node, ok = r.nodeOf[v]
	return node, ok
}

// IsLink reports whether v is a successor or a predecessor.
func (r *Route) IsLink(v ground.VarID) bool {
	_, isSuccessor := r.nodeOf[v]
	_, isPredecessor := r.headOf[v]
	return isSuccessor || isPredecessor
}

func (r *Route) isNode(value int64) bool { return uint64(value-r.First) < uint64(len(r.Next)) }

// allows reports whether the successor's own domain has the arc.
func (r *Route) allows(tail, head int) bool {
	next, value := r.Next[tail], r.First+int64(head)
	if tail == head && !r.Optional && !r.Implied {
		return false
	}
	return next.IsConst(value) || next.Op == ground.OpVar && r.problem.Vars[next.Val].Domain.Contains(value)
}

// Follow returns the least value of an attribute that the arcs into and out of its node ask for, within its domain.
func (r *Route) Follow(v ground.VarID, in, out *Arc, values []int64) int64 {
	domain := r.problem.Vars[v].Domain
	value := domain.Min()
	for _, arc := range [2]*Arc{in, out} {
		for i := range arc.Conditions {
			if c := &arc.Conditions[i]; c.Target == v {
				value = max(value, c.sum(values)+values[v])
			}
		}
	}
	return domain.Ceiling(value)
}

// Assign sets the links to visit all nodes in order, and the attributes to follow them.
func (r *Route) Assign(order []int32, values []int64) {
	n := len(order)
	for i, node := range order {
		for _, link := range r.binding(int(node), int(order[(i+1)%n])) {
			if link.v != NoTarget {
				values[link.v] = link.value
			}
		}
	}
	follow := func(i int) {
		before, node, after := order[(i+n-1)%n], order[i%n], order[(i+1)%n]
		for _, v := range r.Followers[node] {
			values[v] = r.Follow(v, &r.Arcs[before][node], &r.Arcs[node][after], values)
		}
	}
	// Two laps each way pass the node from which an attribute starts, wherever that is.
	for i := range 2 * n {
		follow(i)
	}
	for i := range 2 * n {
		follow(2*n - i)
	}
	for _, d := range r.shorthands {
		values[d.Var] = d.Expr.Eval(values)
	}
}
