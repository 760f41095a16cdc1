package unroll

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/lang/ast"
)

// An aggregation is a call of sum, count, all, any, min, max or alldifferent under way.
type aggregation struct {
	call     *ast.Call
	total    total
	junction junction
	guard    *ground.Expr

	when       presence       // of the item being fed
	conditions []*ground.Expr // by item on the stack, up to the last that has a condition on variables
}

func (u *unroller) aggregation(e *ast.Call) aggregation {
	return aggregation{call: e, total: u.total(e), junction: u.junction(e.Func.Text == "any")}
}

func (u *unroller) aggregate(e *ast.Call) value {
	e = withoutBrackets(e)
	switch e.Func.Text {
	case "unique", "count_distinct":
		return u.distinctItems(e)
	case "no_overlap", "cumulative":
		return u.schedule(e)
	}
	a := u.aggregation(e)
	if len(e.Args) == 1 {
		if _, bare := e.Args[0].(*ast.Comprehension); !bare {
			return u.aggregateOne(e, u.eval(e.Args[0]))
		}
	}
	feed := func(v value, when presence, at ast.Expr) {
		a.when = when
		u.feed(&a, v, at)
	}
	if u.filteredElements(e.Args, conditional, feed) {
		u.typeOf(e)
	}
	return u.result(&a)
}

func (u *unroller) aggregateOne(e *ast.Call, v value) value {
	if v.kind == kindChoice && !v.symbolic() {
		return u.distribute(v, e, func(option value) (value, bool) {
			if extreme(e) && option.known && (option.kind == kindList || option.kind == kindSet) && option.size() == 0 {
				return value{}, false
			}
			return u.aggregateOne(e, option), true
		})
	}
	a := u.aggregation(e)
	u.feed(&a, v, e.Args[0])
	return u.result(&a)
}

func extreme(e *ast.Call) bool { return e.Func.Text == "min" || e.Func.Text == "max" }

// feed gives an aggregation a scalar, or all the scalars in a collection.
func (u *unroller) feed(a *aggregation, v value, at ast.Expr) {
	if v.collection() && !v.symbolic() {
		u.flatten(a, u.ordered(v, at), at)
		return
	}
	switch a.call.Func.Text {
	case "sum":
		u.add(&a.total, u.orZero(a.when, u.number(v, at), at))
	case "count":
		u.add(&a.total, u.number(u.orElse(a.when, u.truthOf(v, at), false), at))
	case "all", "any":
		u.include(&a.junction, u.orElse(a.when, u.truthOf(v, at), !a.junction.or))
	default:
		if !v.symbolic() && !v.numeric() && v.kind != kindAny {
			v = unknown(kindAny, u.number(v, at))
		}
		if a.when.variable {
			a.conditions = append(padded(a.conditions, len(u.stack)-a.total.base), a.when.expr)
		}
		// Of a run of constants, min and max need keep only one.
		if top := len(u.stack) - 1; top >= a.total.base && a.conditions == nil && v.kind == kindInteger && v.constant() && extreme(a.call) {
			if best := &u.stack[top]; best.kind == kindInteger && best.constant() {
				if (v.n < best.n) == (a.call.Func.Text == "min") {
					*best = v
				}
				return
			}
		}
		u.push(v)
	}
}

// padded extends conditions with nil, for always, to the given length.
func padded(conditions []*ground.Expr, length int) []*ground.Expr {
	return append(conditions, make([]*ground.Expr, length-len(conditions))...)
}

func (u *unroller) flatten(a *aggregation, v value, at ast.Expr) {
	a.guard = u.both(a.guard, u.implied(a.when, v.guard))
	switch {
	case v.known && v.size() == 0:
		// An empty array of variables still has a type.
		if like := v.sample(); like.kind != kindAny && u.unchecked(at) {
			u.dryly(func() { u.aggregateOne(a.call, like) })
		}
	case v.known && v.kind == kindSet && extreme(a.call):
		u.feed(a, v.set().item(v.set().domain.Min()), at)
		u.feed(a, v.set().item(v.set().domain.Max()), at)
	default:
		u.each(v, func(item value) { u.feed(a, item, at) })
	}
}

func (u *unroller) result(a *aggregation) value {
	var v value
	switch a.call.Func.Text {
	case "sum", "count":
		v = u.sum(&a.total)
	case "all", "any":
		v = u.conclude(&a.junction)
	case "alldifferent":
		v = u.allDifferent(u.pop(a.total.base), a.conditions, a.call)
	default:
		v = u.extremum(u.pop(a.total.base), a.conditions, a.call)
	}
	return u.guarded(v, a.guard, a.call)
}

// places returns where to report faults in the scalars of a call.
func places(e *ast.Call, scalars int) []ast.Expr {
	if len(e.Args) == scalars || len(e.Args) == 1 {
		return e.Args
	}
	return []ast.Expr{e}
}

func (u *unroller) allDifferent(values []value, conditions []*ground.Expr, e *ast.Call) value {
	if len(values) == 0 {
		return truth(true)
	}
	like := u.alike(values, places(e, len(values))...)
	like.variable = like.variable || conditions != nil
	if !like.known {
		return unknown(kindTruth, like)
	}
	if conditions != nil {
		items := make([]ground.Item, len(values))
		for i, condition := range padded(conditions, len(values)) {
			items[i] = ground.Item{Present: condition, Values: []*ground.Expr{u.term(values[i])}}
			values[i].guard = u.implied(presence{expr: condition}, values[i].guard)
		}
		return u.test(u.b.Unique(items...), u.guardOf(values))
	}
	guard := u.guardOf(values)
	test := ground.True
	if len(values) > 1 {
		test = u.b.AllDifferent(u.terms(values)...)
	}
	if !like.variable {
		return truth(test.Val != 0)
	}
	return u.test(test, guard)
}

func (u *unroller) extremum(values []value, conditions []*ground.Expr, e *ast.Call) value {
	if len(e.Args) == 0 {
		return u.fail(e, codeEmpty, "", "`%s` of nothing has no value", e.Func.Text)
	}
	if len(values) == 0 {
		if like, filtered := u.filteredByVariables(e); filtered {
			if like.kind == kindTruth {
				like.kind = kindInteger
			}
			return u.undefined(like)
		}
		return u.fault(e, codeEmpty, "give it one more argument to fall back on, as in `max(0, [...])`", "`%s` of nothing has no value", e.Func.Text)
	}
	like := u.alike(values, places(e, len(values))...)
	if like.kind == kindTruth {
		like.kind = kindInteger
	}
	like.variable = like.variable || conditions != nil
	if !like.known {
		return like
	}
	op := ground.OpMax
	if e.Func.Text == "min" {
		op = ground.OpMin
	}
	if conditions != nil {
		return u.conditionalExtremum(op, like, values, padded(conditions, len(values)), e)
	}
	if like.variable {
		like.guard = u.guardOf(values)
		exprs := u.terms(values)
		return u.computed(like, u.build(e).Extreme(op, exprs...))
	}
	like.n = values[0].n
	for _, v := range values {
		if (v.n < like.n) == (op == ground.OpMin) {
			like.n = v.n
		}
	}
	if like.kind == kindDecimal {
		return decimal(like.n, like.places)
	}
	return like
}
