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
	l := &lifter{Context: c, objective: route.NewObjective(c.Problem, c.Optimise)}
	if l.objective == nil || !l.relax() || c.Meter.Err() != nil {
		return nil
	}
	for i, row := range l.costs {
		row[i] = Forbidden
	}
	c.Share = l.share
	Solve(c.Meter, l.costs, c.Random.Uint64(), l)
	return nil
}

// A lifter turns tours into solutions, and their bounds into the problem's.
type lifter struct {
	*subsolver.Context
	relaxation
	least     int64 // of the other terms
	objective *route.Objective
	exact     bool // the last tour was a solution, and cost what the relaxation says
}

// relax finds the first round trip that has costs, or any if there is no objective.
func (l *lifter) relax() bool {
	p, terms := l.Problem, l.objective.Terms
	routes := route.FindCircuits(l.Meter, p, route.MostNodes, l.Memory)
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
		l.Meter.Record(int64(20 * len(order)))
		found := l.Offer(l.objective.Complete(func(values []int64) { l.assign(way, values) }))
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
