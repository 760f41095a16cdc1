package ground

import (
	"github.com/cspc-lang/cspc/internal/graph"
)

// A Component is a set of variables that no constraint or objective term joins to
// any other, with its constraints and terms. All three are ascending indices into the problem.
type Component struct {
	Vars        []VarID
	Constraints []int32
	Terms       []int32
}

// Components partitions the variables, in order of each component's first variable.
// Constraints without variables are in none.
func (p *Problem) Components() []Component {
	label, count := p.componentLabels()
	components := make([]Component, count)
	for v, at := range label {
		components[at].Vars = append(components[at].Vars, VarID(v))
	}
	for i := range p.Constraints {
		if scope := p.Constraints[i].Scope; len(scope) > 0 {
			c := &components[label[scope[0]]]
			c.Constraints = append(c.Constraints, int32(i))
		}
	}
	for i, term := range p.Terms() {
		c := &components[label[term.Scope[0]]]
		c.Terms = append(c.Terms, int32(i))
	}
	return components
}

// componentLabels numbers the components in order of their first variables.
func (p *Problem) componentLabels() (label []int32, count int) {
	sets := graph.NewSets(len(p.Vars))
	for i := range p.Constraints {
		graph.JoinAll(sets, p.Constraints[i].Scope)
	}
	for _, term := range p.Terms() {
		graph.JoinAll(sets, term.Scope)
	}
	return sets.Labels()
}

// An Extractor lifts parts out of a problem, each at a cost in proportion to the part.
type Extractor struct {
	problem *Problem
	builder Builder
	local   []*Expr
}

// NewExtractor returns an extractor for one goroutine.
func NewExtractor(p *Problem) *Extractor { return &Extractor{problem: p} }

// Extract returns c as a problem of its own, in which variable i is c.Vars[i]. The scopes of c's
// constraints and terms must lie within c.Vars. It has an objective, with no offset, if c has terms.
func (x *Extractor) Extract(c Component) *Problem {
	p := x.problem
	part := &Problem{Vars: p.Vars, Constraints: make([]Constraint, len(c.Constraints))}
	renumber := func(e *Expr, scope []VarID) (*Expr, []VarID) { return e, scope }
	if len(c.Vars) < len(p.Vars) {
		if x.local == nil {
			x.local = make([]*Expr, len(p.Vars))
		}
		part.Vars = make([]Var, len(c.Vars))
		for i, v := range c.Vars {
			part.Vars[i], x.local[v] = p.Vars[v], x.builder.Var(VarID(i), p.Vars[v].Kind)
		}
		renumber = func(e *Expr, _ []VarID) (*Expr, []VarID) {
			e = x.builder.Substitute(e, func(v *Expr) *Expr { return x.local[v.Val] })
			return e, x.builder.Scope(e)
		}
	}
	for i, at := range c.Constraints {
		constraint := p.Constraints[at]
		constraint.Expr, constraint.Scope = renumber(constraint.Expr, constraint.Scope)
		part.Constraints[i] = constraint
	}
	if len(c.Terms) > 0 {
		part.Objective = &Objective{Maximize: p.Objective.Maximize}
		for _, at := range c.Terms {
			e, scope := renumber(p.Objective.Terms[at].Expr, p.Objective.Terms[at].Scope)
			part.Objective.Terms = append(part.Objective.Terms, Term{e, scope})
		}
	}
	return part
}
