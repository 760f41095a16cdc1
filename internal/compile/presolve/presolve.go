// Package presolve rewrites a problem into an easier one with the same variables.
//
// [Simplify] and [Tighten] keep every solution, cost about what reading the problem does, and precede every question.
// [Reduce] keeps only a best solution, and may take longer, so it is for optimisation or for finding one solution.
// All of them stop when their meter does.
package presolve

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A draft is a problem under revision. It shares its lists with the original until they change.
type draft struct {
	ground.Problem
	builder ground.Builder

	ownVars, ownConstraints bool
	changed                 bool
	failed                  bool // there is no solution
}

// restrict keeps those of v's values that are allowed, and reports whether any went.
func (d *draft) restrict(v ground.VarID, allowed ground.Domain) bool {
	domain := d.Vars[v].Domain.Intersect(allowed)
	if slices.Equal(domain, d.Vars[v].Domain) {
		return false
	}
	if len(domain) == 0 {
		d.failed = true
		return false
	}
	if !d.ownVars {
		d.Vars, d.ownVars = slices.Clone(d.Vars), true
	}
	d.Vars[v].Domain, d.changed = domain, true
	return true
}

// replace gives a constraint another expression.
func (d *draft) replace(constraint int, e *ground.Expr) {
	if e == d.Constraints[constraint].Expr {
		return
	}
	if !d.ownConstraints {
		d.Constraints, d.ownConstraints = slices.Clone(d.Constraints), true
	}
	d.Constraints[constraint], d.changed = d.builder.Constraint(e, d.Constraints[constraint].Instance), true
}

// rewriteAll applies a function to each constraint and each term. It reports false if the meter stopped it halfway.
func (d *draft) rewriteAll(m *work.Meter, rewrite func(*ground.Expr) *ground.Expr) bool {
	for i, c := range d.Constraints {
		if !m.Spend(1 + int64(c.Expr.Size)/2) {
			return false
		}
		d.replace(i, rewrite(c.Expr))
	}
	terms, changed := make([]*ground.Expr, len(d.Terms())), false
	for i, term := range d.Terms() {
		if !m.Spend(1 + int64(term.Expr.Size)/2) {
			return false
		}
		terms[i] = rewrite(term.Expr)
		changed = changed || terms[i] != term.Expr
	}
	if changed {
		d.Objective, d.changed = d.builder.Objective(d.builder.Sum(d.Objective.Offset, terms...), d.Objective.Maximize), true
	}
	return true
}

// finite reports whether all of the variables have finitely many values.
func (d *draft) finite(scope []ground.VarID) bool {
	return !slices.ContainsFunc(scope, func(v ground.VarID) bool { return !d.Vars[v].Domain.Finite() })
}

// simplified returns what Simplify makes of the draft.
func (d *draft) simplified(m *work.Meter) (*ground.Problem, error) {
	switch {
	case m.Err() != nil || d.failed:
		return nil, m.Err()
	case !d.changed:
		return &d.Problem, nil
	}
	return Simplify(m, &d.Problem)
}

// Tighten returns a simplified problem with the same solutions, or nil if it finds that there are none.
// It knows the arithmetic that propagation is blind to: multiples, integer equations, and sums of different values.
func Tighten(m *work.Meter, p *ground.Problem) (*ground.Problem, error) {
	const workPerConstraint = 20
	d := &draft{Problem: *p}
	d.rewriteAll(m, d.byIdentities)
	allowance := work.Millisecond + workPerConstraint*int64(len(p.Constraints))
	m.Within(allowance, d.solveEquations)
	m.Within(allowance, d.boundDistinctSums)
	return d.simplified(m)
}

// MergePairs joins the constraints on each pair of variables into one, which prunes more than they do apart.
// If the meter stops it, the rest stay as they are.
func MergePairs(m *work.Meter, p *ground.Problem) {
	const workPerPair = 5
	firstOn := make(map[[2]ground.VarID]int32, len(p.Constraints))
	later := map[int32][]*ground.Expr{}
	kept := p.Constraints[:0]
	for _, c := range p.Constraints {
		if len(c.Scope) == 2 && m.Spend(workPerPair) {
			if first, seen := firstOn[[2]ground.VarID(c.Scope)]; seen {
				later[first] = append(later[first], c.Expr)
				continue
			}
			firstOn[[2]ground.VarID(c.Scope)] = int32(len(kept))
		}
		kept = append(kept, c)
	}
	var builder ground.Builder
	for first, others := range later {
		kept[first].Expr = builder.Jointly(append([]*ground.Expr{kept[first].Expr}, others...)...)
	}
	p.Constraints = kept
}
