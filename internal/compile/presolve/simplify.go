package presolve

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/check/structure"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A simplifier folds constraints on one variable into its domain, and puts the value of a fixed
// variable in its place, until neither applies. The variables, and so the solutions, stay the same.
type simplifier struct {
	ground.Problem
	meter   *work.Meter
	builder ground.Builder
	values  []int64 // scratch for evaluation
	failed  bool

	fixed []ground.VarID // whose constraints have not been told yet
}

// Simplify returns a problem with the same solutions, or nil if it finds that there are none.
func Simplify(m *work.Meter, p *ground.Problem) (*ground.Problem, error) {
	isFixed := func(v ground.Var) bool { return len(v.Domain) == 0 || v.Domain.Min() == v.Domain.Max() }
	isUnary := func(c ground.Constraint) bool {
		return len(c.Scope) == 0 || len(c.Scope) == 1 && p.Vars[c.Scope[0]].Domain.Finite()
	}
	if !slices.ContainsFunc(p.Vars, isFixed) && !slices.ContainsFunc(p.Constraints, isUnary) {
		return p, nil
	}
	s := &simplifier{meter: m, values: make([]int64, len(p.Vars))}
	s.Vars, s.Constraints = slices.Clone(p.Vars), slices.Clone(p.Constraints)
	for v, variable := range s.Vars {
		if isFixed(variable) {
			s.changed(ground.VarID(v))
		}
	}
	for i, c := range s.Constraints {
		if len(c.Scope) <= 1 {
			s.reduce(&s.Constraints[i])
		}
	}
	s.spreadFixed()
	for i := range s.Constraints {
		s.reduce(&s.Constraints[i])
	}
	if m.Err() != nil || s.failed {
		return nil, m.Err()
	}
	s.Constraints = slices.DeleteFunc(s.Constraints, func(c ground.Constraint) bool { return c.Expr == nil })
	s.Objective = s.reduceObjective(p.Objective)
	return &s.Problem, nil
}

func (s *simplifier) isFixed(v ground.VarID) bool {
	d := s.Vars[v].Domain
	return len(d) == 1 && d.Min() == d.Max()
}

func (s *simplifier) changed(v ground.VarID) {
	s.failed = s.failed || len(s.Vars[v].Domain) == 0
	if s.isFixed(v) {
		s.fixed = append(s.fixed, v)
	}
}

// spreadFixed rewrites a constraint only once it is down to one variable, so that a long one is not rewritten again and again.
func (s *simplifier) spreadFixed() {
	if len(s.fixed) == 0 {
		return
	}
	touching := structure.Incidence(&s.Problem)
	open := make([]int32, len(s.Constraints)) // by constraint, the variables of its scope that it does not know to be fixed
	for i, c := range s.Constraints {
		open[i] = int32(len(c.Scope))
	}
	for next := 0; next < len(s.fixed) && !s.failed && s.meter.Spend(1); next++ {
		for _, i := range touching.At(int32(s.fixed[next])) {
			open[i]--
			if open[i] <= 1 {
				s.reduce(&s.Constraints[i])
			}
		}
	}
}

// reduce rewrites a constraint without its fixed variables, and clears it if nothing is left to say.
func (s *simplifier) reduce(c *ground.Constraint) {
	if c.Expr == nil || s.failed || !s.meter.Spend(int64(len(c.Scope))) {
		return
	}
	c.Expr, c.Scope = s.substitute(c.Expr, c.Scope)
	switch len(c.Scope) {
	case 0:
		s.failed = !c.Expr.Holds(nil)
		*c = ground.Constraint{}
	case 1:
		v := c.Scope[0]
		if domain, ok := s.filter(v, c.Expr); ok {
			s.Vars[v].Domain, *c = domain, ground.Constraint{}
			s.changed(v)
		}
	}
}

func (s *simplifier) substitute(e *ground.Expr, scope []ground.VarID) (*ground.Expr, []ground.VarID) {
	if !slices.ContainsFunc(scope, s.isFixed) {
		return e, scope
	}
	s.meter.Spend(8 * int64(e.Size))
	e = s.builder.Substitute(e, func(variable *ground.Expr) *ground.Expr {
		if !s.isFixed(variable.Var()) {
			return variable
		}
		value := s.Vars[variable.Var()].Domain.Min()
		if variable.Bool {
			return ground.Truth(value != 0)
		}
		return s.builder.Const(value)
	})
	return e, s.builder.Scope(e)
}

func (s *simplifier) reduceObjective(objective *ground.Objective) *ground.Objective {
	if objective == nil {
		return nil
	}
	reduced := &ground.Objective{Maximize: objective.Maximize, Offset: objective.Offset}
	for _, term := range objective.Terms {
		e, scope := s.substitute(term.Expr, term.Scope)
		if len(scope) == 0 {
			reduced.Offset += e.Eval(nil)
		} else {
			reduced.Terms = append(reduced.Terms, ground.Term{Expr: e, Scope: scope})
		}
	}
	return reduced
}

// filter returns the values of v that satisfy e, if that is cheap to work out.
func (s *simplifier) filter(v ground.VarID, e *ground.Expr) (ground.Domain, bool) {
	const mostSteps = 1 << 16
	domain := s.Vars[v].Domain
	if !domain.Finite() {
		return nil, false
	}
	if allowed, ok := allowedBy(e); ok {
		s.meter.Spend(int64(10 + len(domain) + len(allowed)))
		if len(domain) > 0 && len(allowed) > 0 {
			return domain.Intersect(allowed), true
		}
		return nil, true
	}
	if domain.Size() > mostSteps/int64(e.Size) && domain.Size() > 2 {
		return nil, false
	}
	s.meter.Spend(domain.Size() * int64(e.Size))
	var kept []int64
	for s.values[v] = range domain.Values() {
		if e.Holds(s.values) {
			kept = append(kept, s.values[v])
		}
	}
	return ground.DomainOf(kept...), true
}

// allowedBy reads the integers that satisfy a constraint on one variable off its form.
func allowedBy(e *ground.Expr) (ground.Domain, bool) {
	switch {
	case e.Op == ground.OpInSet && e.Args[0].Op == ground.OpVar:
		return *e.Set, true
	case e.Op == ground.OpNot:
		rest, ok := allowedBy(e.Args[0])
		return rest.Complement(), ok
	case e.Op == ground.OpNe:
		rest, ok := allowedBy(new(ground.Builder).Not(e))
		return rest.Complement(), ok
	case e.Op == ground.OpOr:
		return unionOver(e.Args, func(d ground.Domain) ground.Domain { return d })
	case e.Op == ground.OpAnd:
		rest, ok := unionOver(e.Args, ground.Domain.Complement)
		return rest.Complement(), ok
	}
	distances, ok := ground.AppendDistances(nil, e)
	lo, hi := ground.NegInf, ground.PosInf
	for _, d := range distances {
		switch bound := d.IntegerBound(); {
		case bound == ground.NegInf || d.From == d.To && bound < 0:
			return nil, true
		case d.To != ground.Origin:
			hi = min(hi, bound)
		case d.From != ground.Origin:
			lo = max(lo, -bound)
		}
	}
	return ground.Between(lo, hi), ok
}

// unionOver joins what is picked from the values that each constraint allows.
func unionOver(constraints []*ground.Expr, pick func(ground.Domain) ground.Domain) (ground.Domain, bool) {
	var intervals []ground.Interval
	for _, e := range constraints {
		allowed, ok := allowedBy(e)
		if !ok {
			return nil, false
		}
		intervals = append(intervals, pick(allowed)...)
	}
	return ground.Union(intervals), true
}
