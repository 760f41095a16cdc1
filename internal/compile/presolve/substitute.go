package presolve

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A usage is how a variable occurs in a problem.
type usage struct {
	constraints, terms int32
	// rigid says that it is in a table, a global or an index, whose propagators want plain variables.
	rigid bool
	// curved says that some term of the objective is more than a multiple of it.
	curved bool
}

// A substitution is one round of replacing variables. No replacement mentions a variable that the same round replaces.
type substitution struct {
	*reducer
	usages      []usage
	replacement []*ground.Expr // by variable
	mentioned   []bool         // by a replacement
	routes      bool           // there is a circuit or a subcircuit
}

// substitute replaces variables that others determine, wherever that makes no constraint longer. It reports false if the meter stopped it halfway.
func (r *reducer) substitute(m *work.Meter) bool {
	s := &substitution{reducer: r, usages: make([]usage, len(r.Vars)), replacement: make([]*ground.Expr, len(r.Vars)), mentioned: make([]bool, len(r.Vars))}
	if !s.findUsages(m) {
		return false
	}
	before := len(r.definitions)
	for i, c := range r.Constraints {
		if c.Expr.Op != ground.OpEq && (c.Expr.Op != ground.OpLe || len(r.Terms()) != 1) {
			continue
		}
		if !m.Spend(5 * int64(c.Expr.Size)) {
			return false
		}
		s.tryConstraint(m, i)
	}
	return len(r.definitions) == before || r.rewriteAll(m, func(e *ground.Expr) *ground.Expr {
		m.Spend(4 * int64(e.Size))
		return r.builder.Substitute(e, func(v *ground.Expr) *ground.Expr {
			if by := s.replacement[v.Val]; by != nil {
				return by
			}
			return v
		})
	})
}

func (s *substitution) findUsages(m *work.Meter) bool {
	for _, c := range s.Constraints {
		for _, v := range c.Scope {
			s.usages[v].constraints++
		}
		s.routes = s.routes || c.Expr.IsCircuit()
		s.markRigid(c.Expr, false)
		if !m.Spend(int64(c.Expr.Size)) {
			return false
		}
	}
	for _, term := range s.Terms() {
		straight := term.Expr.Op == ground.OpVar || term.Expr.Op == ground.OpScale && term.Expr.Args[0].Op == ground.OpVar
		for _, v := range term.Scope {
			s.usages[v].terms++
			s.usages[v].curved = s.usages[v].curved || !straight
		}
		s.markRigid(term.Expr, false)
		if !m.Spend(int64(term.Expr.Size)) {
			return false
		}
	}
	return true
}

func (s *substitution) markRigid(e *ground.Expr, rigid bool) {
	if e.Op == ground.OpVar && rigid {
		s.usages[e.Val].rigid = true
	} else if !e.ConstantList() {
		for i, arg := range e.Args {
			s.markRigid(arg, rigid || e.IsGlobal() || e.Op == ground.OpInTable || e.Op == ground.OpElement && i == 0)
		}
	}
}

// tryConstraint solves a comparison for one of its variables, the last first, and leaves in its place that the value is in the domain.
func (s *substitution) tryConstraint(m *work.Meter, i int) {
	c := s.Constraints[i]
	var form ground.Linear
	if slices.ContainsFunc(c.Scope, func(v ground.VarID) bool { return s.replacement[v] != nil }) || !form.SetDifference(c.Expr.Args[0], c.Expr.Args[1]) {
		return
	}
	for at, t := range slices.Backward(form.Terms) {
		if t.Atom.Op != ground.OpVar || t.Coef != 1 && t.Coef != -1 || !s.mayGo(c, t) {
			continue
		}
		if !m.Spend(5 * int64(c.Expr.Size)) {
			return
		}
		v, value := t.Atom.Var(), s.solveFor(form, at)
		scope := value.AppendScope(nil)
		in, overflow := value.Range(s.Hull)
		if overflow != nil || slices.Contains(scope, v) || t.Atom.Bool && !value.Bool || !s.worthwhile(c, t, value, in) {
			continue
		}
		for _, other := range scope {
			s.mentioned[other] = true
		}
		s.replace(i, s.within(value, in, s.Vars[v].Domain))
		s.replacement[v], s.definitions = value, append(s.definitions, ground.Definition{Var: v, Expr: value, Constraint: i})
		return
	}
}

// mayGo is the part of the decision that does not need the replacement.
func (s *substitution) mayGo(c ground.Constraint, t ground.Monomial) bool {
	v := t.Atom.Var()
	u := s.usages[v]
	switch alone := u.constraints == 1 && !u.curved; {
	case s.kept[v] || s.mentioned[v]:
		return false
	case c.Expr.Op == ground.OpEq:
		return alone || len(c.Scope) == 2
	case !alone || u.terms != 1 || len(s.Vars[v].Domain) > 1:
		return false
	}
	// An inequality is tight in a best solution if the whole objective presses the variable against it.
	wish := s.objectiveLock()
	if term := s.Terms()[0].Expr; term.Op == ground.OpScale && term.Val < 0 {
		wish = wish.times(-1)
	}
	return wish == rising.times(-int(t.Coef))
}

func (s *substitution) worthwhile(c ground.Constraint, t ground.Monomial, value *ground.Expr, in ground.Interval) bool {
	const largestCopied = 16
	u, domain := s.usages[t.Atom.Val], s.Vars[t.Atom.Val].Domain
	switch {
	case c.Expr.Op != ground.OpEq && t.Coef < 0:
		return in.Lo >= domain.Min()
	case c.Expr.Op != ground.OpEq:
		return in.Hi <= domain.Max()
	case value.Op == ground.OpVar:
		// Search lets a van or a time follow a route only if each stop has its own, even where two must be equal.
		const fewestArcs = 4
		return !s.routes || min(u.constraints, s.usages[value.Val].constraints) < fewestArcs
	case u.constraints > 1 || u.curved:
		return !u.rigid && value.Size <= largestCopied
	}
	// A slack that keeps a sum within limits is better left as it is.
	return len(c.Scope) == 2 || u.terms == 1 && len(s.Terms()) == 1 || len(ground.Domain{in}.Without(domain)) == 0
}

// solveFor returns what the atom of one term, whose coefficient is 1 or -1, equals where the form is 0.
func (s *substitution) solveFor(form ground.Linear, at int) *ground.Expr {
	sign := -form.Terms[at].Coef
	var rest []*ground.Expr
	for i, t := range form.Terms {
		if i != at {
			rest = append(rest, s.builder.Scale(sign*t.Coef, t.Atom))
		}
	}
	return s.builder.Sum(sign*form.Offset, rest...)
}

// within returns the test that a value, which lies in an interval, is in a domain.
func (s *substitution) within(value *ground.Expr, in ground.Interval, domain ground.Domain) *ground.Expr {
	b := &s.builder
	if len(domain) > 1 {
		return b.InSet(value, domain)
	}
	var tests []*ground.Expr
	if in.Lo < domain.Min() {
		tests = append(tests, b.Binary(ground.OpLe, b.Const(domain.Min()), value))
	}
	if in.Hi > domain.Max() {
		tests = append(tests, b.Binary(ground.OpLe, value, b.Const(domain.Max())))
	}
	return b.Jointly(tests...)
}
