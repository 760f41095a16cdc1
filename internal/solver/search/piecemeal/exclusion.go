package piecemeal

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
)

// A task is a start, where a variable has some value; or always, if that variable is ground.Origin.
type task struct {
	start ground.VarID
	when  condition
}

type condition struct {
	v     ground.VarID
	value int64
}

var always = condition{v: ground.Origin}

// An exclusion says that if both tasks are present, one starts at least its length before the other.
type exclusion struct {
	tasks      [2]task
	lengths    [2]int64
	constraint int32
}

// readExclusion notes e if it is "a ends before b or b ends before a", perhaps with ways out: that a
// variable lacks a value, or that two variables, the tasks' machines, differ.
func (f *finder) readExclusion(constraint int32, e *ground.Expr) bool {
	const mostOptions = 4
	options := f.appendOptions(make([]*ground.Expr, 0, mostOptions), e)
	if len(options) < 2 || len(options) > mostOptions {
		return false
	}
	var orders []*ground.Expr
	var conditions []condition
	var machines *ground.Expr
	for _, option := range options {
		c, isCondition := f.unless(option)
		switch {
		case isCondition:
			conditions = append(conditions, c)
		case option.Op == ground.OpNe && option.Args[0].Op == ground.OpVar && option.Args[1].Op == ground.OpVar && len(options) == 3:
			machines = option
		case option.Op == ground.OpLe || option.Op == ground.OpLt:
			orders = append(orders, option)
		default:
			return false
		}
	}
	if len(orders) != 2 {
		return false
	}
	f.meter.Spend(int64(2 * e.Size))
	if machines != nil {
		return f.readSharedMachine(constraint, orders, machines.Args[0].Var(), machines.Args[1].Var())
	}
	conditions = append(conditions, always, always)
	x, ok := f.exclusionOf(constraint, orders, [2]condition(conditions))
	if ok {
		f.exclusions = append(f.exclusions, x)
	}
	return ok
}

// appendOptions appends the disjuncts of e. A least absolute value of a wide difference has two.
func (f *finder) appendOptions(options []*ground.Expr, e *ground.Expr) []*ground.Expr {
	const mostArgs = 4
	switch {
	case e.Op == ground.OpOr && len(e.Args) <= mostArgs:
		for _, arg := range e.Args {
			options = f.appendOptions(options, arg)
		}
		return options
	case e.Op == ground.OpNot && e.Args[0].Op == ground.OpAnd && len(e.Args[0].Args) <= mostArgs:
		for _, arg := range e.Args[0].Args {
			options = append(options, f.Not(arg))
		}
		return options
	case (e.Op == ground.OpLe || e.Op == ground.OpLt) && e.Args[0].Op == ground.OpConst && e.Args[1].Op == ground.OpAbs && f.isWide(e.Args[1]):
		if least, inner := e.Args[0], e.Args[1].Args[0]; 0 <= least.Val && least.Val < maxMagnitude {
			return append(options, f.Binary(e.Op, least, inner), f.Binary(e.Op, inner, f.Const(-least.Val)))
		}
	}
	return append(options, e)
}

// isWide looks at the first variable of e.
func (f *finder) isWide(e *ground.Expr) bool {
	for len(e.Args) > 0 {
		e = e.Args[0]
	}
	return e.Op == ground.OpVar && f.problem.Vars[e.Val].Domain.Size() > core.SmallSize
}

// unless returns the condition that is true exactly where e is false, if there is one.
func (f *finder) unless(e *ground.Expr) (c condition, ok bool) {
	switch {
	case e.Op == ground.OpVar:
		return condition{e.Var(), 0}, true
	case e.Op == ground.OpNot && e.Args[0].Op == ground.OpVar:
		return condition{e.Args[0].Var(), 1}, true
	case e.Op != ground.OpNe && e.Op != ground.OpEq:
		return c, false
	}
	v, value := e.Args[0], e.Args[1]
	if v.Op == ground.OpConst {
		v, value = value, v
	}
	if v.Op != ground.OpVar || value.Op != ground.OpConst {
		return c, false
	}
	if e.Op == ground.OpNe {
		return condition{v.Var(), value.Val}, true
	}
	d := f.problem.Vars[v.Val].Domain
	if d.Size() != 2 || !d.Contains(value.Val) {
		return c, false
	}
	return condition{v.Var(), d.Min() ^ d.Max() ^ value.Val}, true
}

// readSharedMachine notes an exclusion for each value that two variables may both have.
func (f *finder) readSharedMachine(constraint int32, orders []*ground.Expr, a, b ground.VarID) bool {
	shared := f.problem.Vars[a].Domain.Intersect(f.problem.Vars[b].Domain)
	if shared.Size() > core.SmallSize || a == b {
		return false
	}
	before := len(f.exclusions)
	for value := range shared.Values() {
		x, ok := f.exclusionOf(constraint, orders, [2]condition{{a, value}, {b, value}})
		if !ok {
			f.exclusions = f.exclusions[:before]
			return false
		}
		f.exclusions = append(f.exclusions, x)
	}
	return true
}

// exclusionOf reads two inequalities as opposite orders of two tasks, where the conditions hold.
func (f *finder) exclusionOf(constraint int32, orders []*ground.Expr, conditions [2]condition) (x exclusion, ok bool) {
	gaps := make([]gap, 0, 2)
	for i, order := range orders {
		if conditions[0] != always {
			f.meter.Spend(int64(4 * order.Size))
			order = f.Substitute(order, func(v *ground.Expr) *ground.Expr {
				for _, c := range conditions {
					if c.v == v.Var() && v.Bool {
						return ground.Truth(c.value != 0)
					} else if c.v == v.Var() {
						return f.Const(c.value)
					}
				}
				return v
			})
		}
		gaps, ok = f.gaps(gaps, order)
		if !ok || len(gaps) != i+1 {
			return x, false
		}
	}
	a, b := gaps[0], gaps[1]
	if a.from != b.to || a.to != b.from || a.most >= 0 || b.most >= 0 || !f.isTime(a.to) || !f.isTime(b.to) {
		return x, false
	}
	return exclusion{tasks: [2]task{{a.to, conditions[0]}, {b.to, conditions[1]}}, lengths: [2]int64{-a.most, -b.most}, constraint: constraint}, true
}
