package tour

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/route"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A relaxation is a travelling salesman problem within a larger one: every solution
// is a tour, and costs at least its length plus the least of the other terms.
type relaxation struct {
	costs  Costs
	others []ground.Term
	assign func(order []int32, values []int64) // sets the variables that the tour decides
}

// Run is the subsolver. It bounds any problem that has a round trip, and solves those in which little else matters.
func Run(c *subsolver.Context) error {
	p := c.Problem
	isTrip := func(c ground.Constraint) bool {
		return c.Expr.Op == ground.OpCircuit || c.Expr.Op == ground.OpAllDifferent
	}
	isEmpty := func(v ground.Var) bool { return len(v.Domain) == 0 }
	if !slices.ContainsFunc(p.Constraints, isTrip) || slices.ContainsFunc(p.Vars, isEmpty) {
		return nil
	}
	l := &lifter{Context: c, values: make([]int64, len(p.Vars))}
	if !l.relax() || c.Meter.Err() != nil {
		return nil
	}
	for i, row := range l.costs {
		row[i] = Forbidden
	}
	for v := range l.values {
		l.values[v] = p.Vars[v].Domain.Min()
	}
	c.Share = l.share
	Solve(c.Meter, l.costs, c.Random.Uint64(), l)
	return nil
}

// A lifter turns tours into solutions, and their bounds into the problem's.
type lifter struct {
	*subsolver.Context
	relaxation
	least       int64 // of the other terms
	definitions []ground.Definition
	values      []int64
	exact       bool // the last tour was a solution, and cost what the relaxation says
}

// relax finds the first round trip that has costs, or any if there is no objective.
func (l *lifter) relax() bool {
	p, routes := l.Problem, route.Find(l.Meter, l.Problem)
	// The variables of a trip are set by the tour, whatever equations they stand in.
	chosen := map[ground.VarID]bool{}
	for _, c := range p.Constraints {
		for i := 0; i < len(c.Scope) && (c.Expr.Op == ground.OpCircuit || c.Expr.Op == ground.OpAllDifferent); i++ {
			chosen[c.Scope[i]] = true
		}
	}
	l.definitions = p.Definitions(func(v ground.VarID) bool { return !chosen[v] })
	var terms []ground.Term
	if l.Optimise {
		terms = route.Terms(p, l.definitions)
	}
	if _, modest := route.Least(p, terms); !modest {
		return false
	}
	accept := func(r *relaxation) bool {
		if r == nil || l.Optimise && len(r.others) == len(terms) {
			return false
		}
		l.relaxation = *r
		l.least, _ = route.Least(p, r.others)
		return true
	}
	return slices.ContainsFunc(routes, func(r *route.Route) bool { return accept(bySuccessors(l.Meter, r, terms)) }) ||
		slices.ContainsFunc(p.Constraints, func(c ground.Constraint) bool { return accept(byVisits(l.Meter, p, c, terms)) })
}

func bySuccessors(m *work.Meter, r *route.Route, terms []ground.Term) *relaxation {
	if r.Optional {
		return nil
	}
	costs, others := r.Costs(m, terms)
	for tail, row := range costs {
		for head, cost := range row {
			if r.Arcs[tail][head].Impossible {
				row[head] = Forbidden
			} else if max(cost, -cost) > LargestCost {
				return nil
			}
		}
	}
	return &relaxation{costs, others, r.Assign}
}

func (l *lifter) share() float64 {
	const alone, onlyBounding = 12, 0.5
	if l.exact {
		return alone
	}
	return onlyBounding
}

func (l *lifter) Tour(order []int32, length int64) {
	backward := slices.Clone(order)
	slices.Reverse(backward)
	for _, way := range [2][]int32{order, backward} {
		l.assign(way, l.values)
		for _, d := range l.definitions {
			l.values[d.Var] = d.Expr.Eval(l.values)
		}
		l.Meter.Record(int64(20 * len(order)))
		found := l.Offer(l.values)
		l.exact = found != nil && found.Cost == length+l.least
		if l.exact {
			return
		}
	}
}

func (l *lifter) Bound(length int64) {
	if length == NoTour {
		l.Complete()
	} else if l.Optimise {
		l.RaiseBound(length + l.least)
	}
}
