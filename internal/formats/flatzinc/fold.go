package flatzinc

import "github.com/cspc-lang/cspc/internal/ground"

type foldState uint8

const (
	unvisited foldState = iota
	building            // its definition
	kept                // as a variable of the model
	folded
)

const (
	// An expression is walked as a tree, so only a small one may stand in several places.
	largestShared = 8
	// Deeper expressions keep a variable now and then, which bounds every recursion over them.
	deepest = 24
	// So many definitions may wait for each other on the stack.
	longestChain = 500
	// Folding may visit so many nodes for each argument in the file, so that a long chain does not take quadratic time.
	foldingEffort = 30
)

// translate builds what each call adds to the model.
func (r *reader) translate() {
	for place := range r.variables {
		r.poll()
		r.term(atom{n: int64(place), isVar: true})
	}
	for i := range r.calls {
		c := &r.calls[i]
		r.poll()
		if c.holds != nil {
			continue
		}
		r.build.Span = c.span
		c.holds = r.stated(c)
		switch c.form {
		case reified:
			c.holds = r.binary(ground.OpEq, r.term(c.last()), c.holds)
		case halfReified:
			c.holds = r.build.Or(r.build.Not(r.term(c.last())), c.holds)
		case plain:
		}
	}
}

func (r *reader) terms(atoms []atom) []*ground.Expr {
	terms := r.exprs.Make(len(atoms))
	for i, a := range atoms {
		terms[i] = r.term(a)
	}
	return terms
}

// term returns what stands for an atom. Until the model's variables are numbered, a reference holds a place in the file.
func (r *reader) term(a atom) *ground.Expr {
	switch {
	case !a.isVar && a.isBool:
		return ground.Truth(a.n != 0)
	case !a.isVar:
		return r.build.Const(a.n)
	}
	v := &r.variables[a.n]
	switch {
	case v.state == unvisited && v.definition != nil && r.depth < longestChain:
		r.define(a.n)
	case v.state == unvisited || v.state == building: // the latter closes a cycle of definitions
		r.keep(a.n)
	}
	return v.expr
}

func (r *reader) keep(place int64) {
	if v := &r.variables[place]; v.state != kept {
		v.state, v.expr = kept, r.build.Var(ground.VarID(place), kindOf(v.isBool))
	}
}

func kindOf(isBool bool) ground.Kind {
	if isBool {
		return ground.Bool
	}
	return ground.Int
}

// define builds a variable's definition, and either folds it or keeps it as an equation.
func (r *reader) define(place int64) {
	v, outer := &r.variables[place], r.build.Span
	c := v.definition
	v.state, r.build.Span = building, c.span
	r.depth++
	e, required := r.definiens(c, place)
	r.depth--
	r.budget -= int64(e.Size)
	if v.state == building && r.worthFolding(place, e) {
		v.state, v.expr = folded, e
		c.holds = r.provided(required, r.member(e, v.domain))
	} else {
		r.keep(place)
		c.holds = r.provided(required, r.binary(ground.OpEq, v.expr, e))
	}
	r.build.Span = outer
}

func (r *reader) worthFolding(place int64, e *ground.Expr) bool {
	v, isObjective := &r.variables[place], r.goal.isObjective(place)
	switch {
	case v.isBool && !e.Bool, (v.output || v.advised) && !isObjective, e.Op == ground.OpConst && v.output:
		return false
	case v.uses == 0 && !isObjective:
		return true
	case e.Depth > deepest || e.Size > largestShared && r.budget < 0:
		return false
	case isObjective:
		return v.uses == 0 && r.hopeImplied(v.domain, e)
	case v.uses > 1 && (e.Size > largestShared || e.Op == ground.OpSum && len(e.Args) > 2):
		return false
	}
	// A domain that says more than the definition does is propagated best on a variable.
	return isView(e) || includes(v.domain, r.valuesOf(e))
}

// hopeImplied reports whether the objective's definition alone keeps it from being better than its domain allows.
// If not, that end of the domain is a bound that the modeller knows, and a proof may need.
func (r *reader) hopeImplied(domain ground.Domain, e *ground.Expr) bool {
	within := r.valuesOf(e)
	switch {
	case len(domain) == 0 || len(within) == 0:
		return false
	case e.Op != ground.OpSum:
		return includes(domain, within)
	case r.goal.maximize:
		return within.Max() <= domain.Max()
	}
	return within.Min() >= domain.Min()
}

// isView reports whether e is a constant, or a multiple of one variable plus a constant.
func isView(e *ground.Expr) bool {
	for (e.Op == ground.OpSum || e.Op == ground.OpScale) && len(e.Args) == 1 {
		e = e.Args[0]
	}
	return e.Op == ground.OpVar || e.Op == ground.OpConst
}

// valuesOf returns a domain that has every value of e.
func (r *reader) valuesOf(e *ground.Expr) ground.Domain {
	switch {
	case e.Op == ground.OpVar:
		return r.variables[e.Val].domain
	case e.Bool && e.Op != ground.OpConst:
		return zeroOne
	case e.Op == ground.OpElement && e.Args[1].ConstantList():
		return r.selectable(e)
	}
	within, _ := e.Range(func(place ground.VarID) ground.Interval {
		if d := r.variables[place].domain; len(d) > 0 {
			return ground.Interval{Lo: d.Min(), Hi: d.Max()}
		}
		return ground.Interval{}
	})
	return ground.Domain{within}
}

// selectable returns the constants that an element's index can reach.
func (r *reader) selectable(e *ground.Expr) ground.Domain {
	list, indices := e.Args[1], r.valuesOf(e.Args[0])
	listed := ground.Between(e.Val, e.Val+int64(len(list.Args)-1))
	if r.budget < 0 || includes(indices, listed) || !includes(listed, indices) {
		return *list.Set
	}
	var values []int64
	for index := range indices.Values() {
		values = append(values, list.Args[index-e.Val].Val)
	}
	r.budget -= int64(len(values) / foldingEffort)
	return ground.DomainOf(values...)
}
