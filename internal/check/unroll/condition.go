package unroll

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A presence is what the `where` conditions on variables ask of one binding of some generators.
// The zero value asks nothing, and allows no such conditions.
type presence struct {
	allowed  bool         // a condition may depend on variables
	variable bool         // one does
	expr     *ground.Expr // their conjunction; nil if that is true or unknown
}

var conditional = presence{allowed: true}

// filter evaluates a `where`. It reports whether the binding may pass, and if that is known.
func (u *unroller) filter(where ast.Expr, when *presence) (passes, known bool) {
	v := u.truthOf(u.eval(where), where)
	if !when.allowed {
		v = u.needConstant(v, where, "the `where` of a list or a set",
			"how many items there are cannot depend on a variable; a `where` may, in a `for` loop and directly inside `sum(...)`, `alldifferent(...)` and their like")
	}
	when.variable = when.variable || v.variable
	if !v.known {
		return false, false
	}
	if holds, settled := v.settled(); settled {
		return holds, true
	}
	when.expr = u.both(when.expr, v.expr)
	return true, true
}

// implied returns the test that e holds wherever something is present. A nil e stands for true, in the result too.
func (u *unroller) implied(when presence, e *ground.Expr) *ground.Expr {
	if when.expr == nil || e == nil {
		return e
	}
	return u.made(u.b.Or(u.made(u.b.Not(when.expr)), e))
}

// impliedParts is implied for each part of a conjunction, so that they stay separate constraints.
func (u *unroller) impliedParts(when presence, e *ground.Expr) *ground.Expr {
	if when.expr == nil || !e.Splittable() {
		return u.implied(when, e)
	}
	parts := make([]*ground.Expr, len(e.Args))
	for i, part := range e.Args {
		parts[i] = u.implied(when, part)
	}
	return u.made(u.b.And(parts...))
}

// orElse returns a truth value where it is present, and otherwise the constant.
func (u *unroller) orElse(when presence, v value, otherwise bool) value {
	switch {
	case !when.variable:
		return v
	case !v.known || u.dry > 0:
		return value{kind: kindTruth, variable: true}
	case otherwise:
		return u.test(u.implied(when, u.term(v)), nil)
	}
	return u.test(u.term(v), when.expr)
}

// orZero returns a number where it is present, and otherwise 0.
func (u *unroller) orZero(when presence, v value, at ast.Expr) value {
	switch {
	case !when.variable:
		return v
	case !v.known || u.dry > 0:
		return v.blurred().varying()
	}
	e := u.term(v)
	v.guard = u.implied(when, v.guard)
	return u.computed(v, zeroUnless(u.build(at), orTrue(when.expr), e))
}

// zeroUnless returns e where a condition holds and 0 elsewhere, as a multiple of a truth value if it can.
func zeroUnless(b *ground.Builder, condition, e *ground.Expr) *ground.Expr {
	switch {
	case e.Op == ground.OpConst:
		return b.Scale(e.Val, condition)
	case e.Bool:
		return b.Jointly(condition, e)
	case e.Op == ground.OpScale:
		return b.Scale(e.Val, zeroUnless(b, condition, e.Args[0]))
	}
	return b.If(condition, e, b.Const(0))
}

// conditionalExtremum is min or max of known, alike values, each of which takes part where its condition holds or is nil.
func (u *unroller) conditionalExtremum(op ground.Op, like value, values []value, conditions []*ground.Expr, at ast.Expr) value {
	exprs, somePresent := make([]*ground.Expr, len(values)), make([]*ground.Expr, len(values))
	for i := range values {
		exprs[i], somePresent[i] = u.term(values[i]), orTrue(conditions[i])
		values[i].guard = u.implied(presence{expr: conditions[i]}, values[i].guard)
	}
	like.guard = u.guardOf(values)
	if some := u.made(u.b.Or(somePresent...)); !some.IsConst(1) {
		like.guard = u.both(like.guard, some)
	}
	absent := u.neverExtreme(op, exprs, at)
	for i := range exprs {
		exprs[i] = u.made(u.build(at).If(somePresent[i], exprs[i], absent))
	}
	return u.computed(like, u.build(at).Extreme(op, exprs...))
}

// neverExtreme returns what can stand in for an absent item of min or max without changing the result.
func (u *unroller) neverExtreme(op ground.Op, items []*ground.Expr, at ast.Expr) *ground.Expr {
	opposite := ground.OpMin + ground.OpMax - op
	farthest := u.made(u.build(at).Extreme(opposite, items...))
	switch hull := u.hull(farthest); {
	case len(hull) == 0 || !hull.Finite():
		return farthest
	case op == ground.OpMin:
		return u.term(integer(hull.Max()))
	default:
		return u.term(integer(hull.Min()))
	}
}

// filteredByVariables returns the type of the items of a call, if they come from a comprehension with a `where` on variables.
func (u *unroller) filteredByVariables(e *ast.Call) (like value, filtered bool) {
	if _, bare := e.Args[0].(*ast.Comprehension); bare {
		u.dryly(func() {
			u.filteredElements(e.Args, conditional, func(v value, when presence, _ ast.Expr) { like, filtered = v, when.variable })
		})
	}
	for like.kind == kindList || like.kind == kindSet {
		like = like.sample()
	}
	return like, filtered
}

// withoutBrackets reads `f([x for ... where c])` as `f(x for ... where c)`, in which c may depend on variables.
func withoutBrackets(e *ast.Call) *ast.Call {
	if len(e.Args) != 1 {
		return e
	}
	list, ok := e.Args[0].(*ast.List)
	if !ok || len(list.Items) != 1 {
		return e
	}
	c, ok := list.Items[0].(*ast.Comprehension)
	if !ok || isRange(c.Element) || !slices.ContainsFunc(c.Generators, func(g *ast.Generator) bool { return g.Where != nil }) {
		return e
	}
	bare := *e
	bare.Args = list.Items
	return &bare
}
