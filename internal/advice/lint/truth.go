package lint

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/util/checked"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A truth is the outcomes that an expression may have.
type truth struct{ mayHold, mayFail bool }

var either = truth{true, true}

func (t truth) negated() truth { return truth{t.mayFail, t.mayHold} }

// An assessor tells whether a constraint can hold, or can fail, over the declared domains alone.
// It reasons on intervals, and while its budget lasts it also tries every assignment of a small scope.
type assessor struct {
	problem *ground.Problem
	meter   *work.Meter
	values  []int64
	form    ground.Linear
}

func (p *pass) newAssessor() *assessor {
	return &assessor{problem: p.declared, meter: p.budget(5*work.Millisecond, 30), values: make([]int64, len(p.model.Vars))}
}

// always reports whether it is proved that the constraint always has the given outcome.
func (a *assessor) always(constraint int32, holds bool) bool {
	return a.alwaysOf(&a.problem.Constraints[constraint], holds)
}

func (a *assessor) alwaysOf(c *ground.Constraint, holds bool) bool {
	const mostAssignments = 10_000
	if t := a.byIntervals(c.Expr); t != either {
		return t.mayHold == holds
	}
	assignments := int64(1)
	for _, v := range c.Scope {
		if assignments *= min(a.problem.Vars[v].Domain.Size(), mostAssignments+1); assignments > mostAssignments {
			return false
		}
	}
	return a.everyAssignment(c.Expr, c.Scope, holds)
}

func (a *assessor) everyAssignment(e *ground.Expr, scope []ground.VarID, holds bool) bool {
	if len(scope) == 0 {
		return a.meter.Spend(relation.EvalWork(e)) && e.Holds(a.values) == holds
	}
	for _, in := range a.problem.Vars[scope[0]].Domain {
		for value := in.Lo; value <= in.Hi; value++ {
			if a.values[scope[0]] = value; !a.everyAssignment(e, scope[1:], holds) {
				return false
			}
		}
	}
	return true
}

func (a *assessor) byIntervals(e *ground.Expr) truth {
	switch e.Op {
	case ground.OpConst:
		return truth{e.Val != 0, e.Val == 0}
	case ground.OpNot:
		return a.byIntervals(e.Args[0]).negated()
	case ground.OpAnd, ground.OpOr:
		all, some := truth{mayHold: true}, truth{mayFail: true}
		for _, arg := range e.Args {
			t := a.byIntervals(arg)
			all = truth{all.mayHold && t.mayHold, all.mayFail || t.mayFail}
			some = truth{some.mayHold || t.mayHold, some.mayFail && t.mayFail}
		}
		if e.Op == ground.OpAnd {
			return all
		}
		return some
	case ground.OpInSet:
		return a.inSet(e.Args[0], *e.Set)
	case ground.OpInTable:
		return truth{e.Table.Len() > 0, true}
	case ground.OpEq, ground.OpNe, ground.OpLt, ground.OpLe:
		if a.form.SetDifference(e.Args[0], e.Args[1]) {
			return compare(e.Op, a.formRange())
		}
	}
	return either
}

func (a *assessor) inSet(x *ground.Expr, set ground.Domain) truth {
	values := ground.Domain{a.rangeOf(x)}
	if x.Op == ground.OpVar {
		values = a.problem.Vars[x.Val].Domain
	}
	both := values.Intersect(set)
	return truth{len(both) > 0, !slices.Equal(both, values)}
}

func (a *assessor) rangeOf(e *ground.Expr) ground.Interval {
	in, _ := e.Range(a.problem.Hull)
	return in
}

// compare judges "difference op 0".
func compare(op ground.Op, difference ground.Interval) truth {
	equal := truth{difference.Lo <= 0 && difference.Hi >= 0, difference != ground.Interval{}}
	switch op {
	case ground.OpEq:
		return equal
	case ground.OpNe:
		return equal.negated()
	case ground.OpLt:
		return truth{difference.Lo < 0, difference.Hi >= 0}
	}
	return truth{difference.Lo <= 0, difference.Hi > 0}
}

// formRange bounds the linear form. An end that overflows is infinite.
func (a *assessor) formRange() ground.Interval {
	add := func(sum, coef, end, infinite int64) int64 {
		product, productFits := checked.Mul(coef, end)
		total, totalFits := checked.Add(sum, product)
		if sum == infinite || end == ground.NegInf || end == ground.PosInf || !productFits || !totalFits {
			return infinite
		}
		return total
	}
	sum := ground.Interval{Lo: a.form.Offset, Hi: a.form.Offset}
	for _, term := range a.form.Terms {
		in := a.rangeOf(term.Atom)
		if term.Coef < 0 {
			in.Lo, in.Hi = in.Hi, in.Lo
		}
		sum = ground.Interval{Lo: add(sum.Lo, term.Coef, in.Lo, ground.NegInf), Hi: add(sum.Hi, term.Coef, in.Hi, ground.PosInf)}
	}
	return sum
}
