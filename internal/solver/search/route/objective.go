package route

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// An Objective is the cost of a problem that may have a round trip, with what it takes to make a trip a whole assignment.
type Objective struct {
	Terms []ground.Term

	problem     *ground.Problem
	definitions []ground.Definition
}

// NewObjective returns nil if the problem plainly has no round trip or no solution, or its costs are too large.
// Unless optimising there are no terms.
func NewObjective(p *ground.Problem, optimise bool) *Objective {
	// The variables of a trip are set by the trip, whatever equations they stand in.
	chosen := map[ground.VarID]bool{}
	for _, c := range p.Constraints {
		if c.Expr.IsCircuit() || c.Expr.Op == ground.OpAllDifferent {
			for _, v := range c.Scope {
				chosen[v] = true
			}
		}
	}
	if len(chosen) == 0 || slices.ContainsFunc(p.Vars, func(v ground.Var) bool { return len(v.Domain) == 0 }) {
		return nil
	}
	o := &Objective{problem: p, definitions: p.Definitions(func(v ground.VarID) bool { return !chosen[v] })}
	if optimise {
		o.Terms = Terms(p, o.definitions)
	}
	if _, fits := Least(p, o.Terms); !fits {
		return nil
	}
	return o
}

// Complete returns the values that assign sets and those that equations define. The other variables have their least.
func (o *Objective) Complete(assign func(values []int64)) []int64 {
	values := make([]int64, len(o.problem.Vars))
	for v := range values {
		values[v] = o.problem.Vars[v].Domain.Min()
	}
	assign(values)
	for _, d := range o.definitions {
		values[d.Var] = d.Expr.Eval(values)
	}
	return values
}
