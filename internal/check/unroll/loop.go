package unroll

import (
	"math"

	"github.com/cspc-lang/cspc/internal/check/resolve"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/internal/util/limits"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// enter brings a local into scope.
func (u *unroller) enter(local *resolve.Symbol) {
	u.depths[local.Index] = int32(len(u.bound))
	u.bound = append(u.bound, local)
}

func (u *unroller) loop(s *ast.For) {
	outer, around := u.visits, u.when
	around.allowed = true
	run := func(visits int64, when presence) {
		u.bindings, u.visits, u.when = nil, visits, when
		u.body(s)
		u.stmt = s
	}
	if u.looping == 0 {
		u.outermost = s
	}
	u.looping++
	if !u.generate(s.Generators, outer, around, run) && u.dry == 0 && u.unchecked(s) {
		u.dryly(func() { u.generate(s.Generators, 1, around, run) })
	}
	u.looping--
	u.bindings, u.visits, u.when = nil, outer, around
}

func (u *unroller) body(loop *ast.For) {
	for _, statement := range loop.Body {
		switch statement.(type) {
		case *ast.Constraint, *ast.Prefer, *ast.Assert, *ast.For:
			u.statement(statement)
		default:
			if _, isEnum := statement.(*ast.Enum); isEnum {
				u.enumOpen = true
			}
			if u.unchecked(statement) {
				u.fail(statement, codeMisplaced, "move it out of the loop; an array, as in `var x[1..n] in D`, declares many at once",
					"a loop holds only constraints, preferences, assertions and other loops")
			}
		}
	}
}

// generate runs body at each binding of the generators, and reports whether there was one.
// From an unknown source or condition on, it runs dry. It is sure to be reached so many times
// in all; body is told the same of itself, and what the conditions on variables add to around.
func (u *unroller) generate(generators []*ast.Generator, visits int64, around presence, body func(visits int64, when presence)) (ran bool) {
	if len(generators) == 0 {
		body(visits, around)
		return true
	}
	u.nesting++
	if u.nesting > limits.Depth {
		u.refuseDepth()
	}
	g := generators[0]
	source, visits := u.source(g, visits)
	outer, dry := len(u.bound), u.dry
	if !source.known {
		u.dry++
	}
	p := u.pattern(g.Pattern)
	filtered := false // the condition has been through eval, which checks all its types
	u.each(source, func(item value) {
		if item.kind >= kindWildcard && item.hasWildcard() {
			u.bind(&p, value{}) // the names still have their values from the row before
			problem := u.problem(g.Source, codeType, "write out the rows that it stands for", "rows with `_` cannot be iterated")
			item = u.raise(u.blamed(problem, item, "it is iterated here"))
		}
		u.bind(&p, item)
		passes, known, when := true, true, around
		if g.Where != nil {
			passes, known = u.quickCondition(g.Where)
			if !known || !filtered {
				passes, known = u.filter(g.Where, &when)
				filtered = true
			}
		}
		if !known || !item.known && !item.variable {
			u.dryly(func() { ran = u.generate(generators[1:], 1, when, body) })
		} else if passes || u.dry > 0 {
			ran = u.generate(generators[1:], visits, when, body) || ran
		}
	})
	u.bound, u.dry = u.bound[:outer], dry
	u.nesting--
	return ran
}

// source evaluates what a generator ranges over, and how often what follows it is then sure to be reached.
func (u *unroller) source(g *ast.Generator, visits int64) (value, int64) {
	source, invariant := u.invariant(func() value { return u.ordered(u.eval(g.Source), g.Source) })
	if !source.known || u.dry > 0 {
		return source.blurred(), 1
	}
	if !invariant {
		visits = 1
	}
	visits, fits := checked.Mul(visits, source.size())
	if !fits || visits > u.Scale.Steps() {
		u.refuseSteps()
	}
	if g.Where != nil {
		visits = 1
	}
	return source, visits
}

// invariant evaluates something, and reports whether it read none of the locals that were already in scope.
func (u *unroller) invariant(evaluate func() value) (v value, invariant bool) {
	outer := u.reach
	u.reach = math.MaxInt32
	v = evaluate()
	invariant, u.reach = int(u.reach) >= len(u.bound), min(u.reach, outer)
	return v, invariant
}

// A pattern is a name, "_" or a tuple of patterns.
type pattern struct {
	at     ast.Expr
	symbol *resolve.Symbol
	parts  []pattern
}

// pattern brings the names of a pattern into scope.
func (u *unroller) pattern(e ast.Expr) pattern {
	p := pattern{at: e}
	if tuple, ok := e.(*ast.Tuple); ok {
		p.parts = make([]pattern, len(tuple.Items))
		for i, item := range tuple.Items {
			p.parts[i] = u.pattern(item)
		}
	} else if p.symbol = u.Names.Of(e); p.symbol != nil {
		u.enter(p.symbol)
		u.values[p.symbol.Index] = value{}
	}
	return p
}

func (u *unroller) bind(p *pattern, v value) {
	if p.symbol != nil {
		u.values[p.symbol.Index] = v
	}
	if p.parts == nil {
		return
	}
	if v.kind == kindChoice {
		v = u.itemwise(v, p.at)
	}
	if v.kind != kindList {
		v = u.mismatch(v, p.at, "a row to unpack", "")
	} else if v.known && v.len() != int64(len(p.parts)) {
		problem := u.problem(p.at, codeShape, "", "%s cannot unpack the row %s, which has %d", wording.Count(len(p.parts), "name"), v.text(u.model), v.len())
		u.bind(p, value{}) // the names still have their values from the row before
		v = u.raise(u.blamed(problem, v, "it is unpacked here"))
	}
	for i := range p.parts {
		switch {
		case v.kind != kindList:
			u.bind(&p.parts[i], value{})
		case v.known && p.parts[i].symbol != nil:
			u.values[p.parts[i].symbol.Index] = u.item(&v, int64(i))
		case v.known:
			u.bind(&p.parts[i], u.item(&v, int64(i)))
		default:
			u.bind(&p.parts[i], u.itemType(v, integer(v.axis().first+int64(i))))
		}
	}
}
