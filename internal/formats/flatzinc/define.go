package flatzinc

import "github.com/cspc-lang/cspc/internal/ground"

// chooseDefinitions gives each variable at most one call that determines it: the one annotated so, or else any that has it as a result.
func (r *reader) chooseDefinitions() {
	for i := range r.calls {
		r.countUses(&r.calls[i])
	}
	for i := range r.calls {
		if c := &r.calls[i]; c.defines != none {
			r.offer(c, int64(c.defines))
		}
	}
	for i := range r.calls {
		r.poll()
		switch c := &r.calls[i]; {
		case c.taken:
		case c.form == reified && c.last().isVar:
			r.offer(c, c.last().n)
		case c.form != plain:
		case c.function != nil && c.args[c.result].isVar:
			r.offer(c, c.args[c.result].n)
		case c.equates == linearSum:
			r.offerSum(c)
		}
	}
}

func (c *call) last() atom { return c.args[len(c.args)-1].atom }

func (r *reader) countUses(c *call) {
	r.poll()
	asserted := c.form != reified || c.last() == atom{n: 1, isBool: true}
	for i, arg := range c.args {
		atoms := []atom{arg.atom}
		if arg.shape == atomArray && arg.hasVar {
			atoms = arg.atoms
		}
		r.budget += foldingEffort * int64(len(atoms))
		for _, a := range atoms {
			if !a.isVar {
				continue
			}
			r.variables[a.n].uses++
			if asserted && i < c.monotone {
				r.variables[a.n].positiveUses++
			}
		}
	}
}

func (r *reader) offer(c *call, place int64) {
	if v := &r.variables[place]; v.definition == nil && r.determines(c, place) {
		v.definition, c.taken = c, true
		v.uses--
	}
}

func (r *reader) determines(c *call, place int64) bool {
	v := &r.variables[place]
	is := func(a atom) bool { return a.isVar && a.n == place }
	switch {
	case c.form == reified:
		return is(c.last())
	case c.form == halfReified:
		// A helper that is only ever wanted true may as well be true whenever it can.
		return is(c.last()) && v.positiveUses == v.uses-1 && !v.output && !v.advised && !r.goal.isObjective(place) && v.domain.Size() == 2
	case c.function != nil:
		return is(c.args[c.result].atom)
	case c.equates == twoSides:
		return is(c.args[0].atom) || is(c.args[1].atom)
	}
	return c.equates == linearSum && unitTerm(c, place) != none
}

// unitTerm returns where a linear equation has a variable with the coefficient 1 or -1, or none.
func unitTerm(c *call, place int64) int {
	coefficients, items := c.args[0].atoms, c.args[1].atoms
	for i := range min(len(coefficients), len(items)) {
		if items[i].isVar && items[i].n == place && (coefficients[i].n == 1 || coefficients[i].n == -1) {
			return i
		}
	}
	return none
}

// offerSum offers a linear equation to the objective, or else to the widest variable in it, which is likely to be its total.
func (r *reader) offerSum(c *call) {
	widest, most := int64(none), int64(2)
	for _, item := range c.args[1].atoms {
		switch {
		case !item.isVar:
		case r.goal.isObjective(item.n):
			r.offer(c, item.n)
			return
		case r.variables[item.n].domain.Size() > most:
			widest, most = item.n, r.variables[item.n].domain.Size()
		case r.variables[item.n].domain.Size() == most:
			widest = none
		}
	}
	if widest != none {
		r.offer(c, widest)
	}
}

// definiens returns what a call that determines a variable makes it equal, and what else the call requires.
func (r *reader) definiens(c *call, place int64) (e, required *ground.Expr) {
	switch {
	case c.form != plain:
		return r.stated(c), nil
	case c.function != nil:
		return c.function(r, c.args)
	case c.equates == twoSides && c.args[0].isVar && c.args[0].n == place:
		return r.term(c.args[1].atom), nil
	case c.equates == twoSides:
		return r.term(c.args[0].atom), nil
	}
	r.requireSameLength(c.args[0], c.args[1])
	at, coefficients := unitTerm(c, place), c.args[0].atoms
	sign, terms := coefficients[at].n, r.exprs.Make(len(coefficients))
	for i, item := range c.args[1].atoms {
		if i == at {
			terms[i] = r.build.Scale(sign, r.term(c.args[2].atom))
		} else {
			terms[i] = r.build.Scale(-sign*coefficients[i].n, r.term(item))
		}
	}
	return r.build.Sum(0, terms...), nil
}

// stated returns the test that a call's predicate holds, leaving aside any reification.
func (r *reader) stated(c *call) *ground.Expr {
	if c.relation != nil {
		return c.relation(r, c.args)
	}
	result, defined := c.function(r, c.args)
	return r.provided(defined, r.binary(ground.OpEq, r.term(c.args[c.result].atom), result))
}

// provided returns the conjunction of a test with a condition that may be nil.
func (r *reader) provided(condition, test *ground.Expr) *ground.Expr {
	if condition == nil {
		return test
	}
	return r.build.And(condition, test)
}
