package unroll

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/lang/ast"
)

// A taskList gathers the tasks of a call of no_overlap or cumulative.
type taskList struct {
	gathering
	call  *ast.Call
	form  string // of one task
	width int64
	tasks []ground.Task
	needs []value
	at    []ast.Expr // of each need
}

// schedule evaluates no_overlap or cumulative.
func (u *unroller) schedule(e *ast.Call) value {
	l := &taskList{call: e, form: "(start, length)", width: 2}
	isResource := e.Func.Text == "cumulative"
	if isResource {
		l.form, l.width = "(start, length, need)", 3
	}
	if len(e.Args) > 1 && slices.ContainsFunc(e.Args, func(arg ast.Expr) bool { _, tuple := arg.(*ast.Tuple); return !tuple }) {
		// Other languages take a list of starts and one of lengths, which for two tasks would pass for two tasks.
		u.fail(e, codeArguments, l.help(), "`%s` takes tasks, each a tuple `%s`", e.Func.Text, l.form)
		return u.checkArguments(e)
	}
	if isLoneTuple(e) {
		u.addTask(l, u.eval(e.Args[0]), presence{}, e.Args[0])
	} else {
		u.eachItem(e, &l.gathering, func(v value, when presence, at ast.Expr) { u.addTask(l, v, when, at) })
	}
	if !isResource {
		return u.gathered(&l.gathering, value{kind: kindTruth}, e, func(b *ground.Builder) *ground.Expr { return b.NoOverlap(l.tasks...) })
	}
	like := value{kind: kindInteger}
	if len(l.needs) > 0 {
		like = u.alike(l.needs, l.at...)
		u.note(&l.gathering, like, presence{})
	}
	return u.gathered(&l.gathering, like, e, func(b *ground.Builder) *ground.Expr {
		for i := range l.tasks {
			l.tasks[i].Need = u.term(l.needs[i])
		}
		return b.DecimalCumulative(int(like.places), l.tasks...)
	})
}

// isLoneTuple reports whether the only argument of a call is written as one task, rather than as a tuple of them.
func isLoneTuple(e *ast.Call) bool {
	if len(e.Args) != 1 {
		return false
	}
	tuple, ok := e.Args[0].(*ast.Tuple)
	if !ok || len(tuple.Items) == 0 {
		return false
	}
	_, nested := tuple.Items[0].(*ast.Tuple)
	return !nested
}

func (l *taskList) help() string {
	if l.call.Func.Text == "cumulative" {
		return "write `cumulative((start[t], length[t], need[t]) for t in Task) <= capacity`"
	}
	return "write `no_overlap((start[t], length[t]) for t in Task)`"
}

func (u *unroller) addTask(l *taskList, v value, when presence, at ast.Expr) {
	if v.kind == kindChoice && !v.symbolic() {
		v = u.itemwise(v, at)
	}
	tuple, written := at.(*ast.Tuple)
	switch {
	case v.kind != kindList || v.braced():
		v = u.mismatch(v, at, "a task, `"+l.form+"`", l.help())
	case v.len() != l.width && (v.known || written):
		problem := u.problem(at, codeShape, l.help(), "a task of `%s` is `%s`, but this has %s", l.call.Func.Text, l.form, wording.Count(v.len(), "value"))
		if written {
			v = u.report(problem)
		} else {
			v = u.raise(u.traced(problem, v))
		}
	}
	u.note(&l.gathering, v, when)
	if v.kind != kindList || v.len() != l.width {
		return
	}
	part := func(i int64, convert func(value, ast.Expr) value) (value, ast.Expr) {
		place, item := at, u.itemType(v, integer(v.axis().first+i))
		if written && int64(len(tuple.Items)) == l.width {
			place = tuple.Items[i]
		}
		if v.known {
			item = u.item(&v, i)
		}
		item = convert(item, place)
		l.unknown = l.unknown || !item.known
		return item, place
	}
	start, _ := part(0, u.integral)
	length, _ := part(1, u.integral)
	if l.width > 2 {
		need, place := part(2, u.need)
		l.needs, l.at = append(l.needs, need), append(l.at, place)
	}
	if !l.unknown {
		l.tasks = append(l.tasks, ground.Task{Start: u.term(start), Length: u.term(length), Present: when.expr})
	}
}

const negativeNeedHelp = "a task only takes from a resource; to count a negative need as none, write `max(0, ...)`"

// An openNeed is a need whose sign cannot be told until the unbounded variables have bounds.
type openNeed struct {
	expr *ground.Expr
	at   ast.Expr
}

// need returns v as a number that is never negative.
func (u *unroller) need(v value, at ast.Expr) value {
	v = u.number(v, at)
	switch {
	case v.constant() && v.n < 0:
		problem := u.problem(at, codeArgumentValue, negativeNeedHelp, "the need %s is negative", v.text(u.model))
		return unknownAs(v.kind, u.raise(u.traced(problem, v)))
	case !v.known || !v.variable:
	case !u.finite(v.expr.AppendScope(nil)):
		u.openNeeds = append(u.openNeeds, openNeed{v.expr, at})
	case !u.neverNegative(v.expr, at):
		return unknown(v.kind, v)
	}
	return v
}

func (u *unroller) neverNegative(need *ground.Expr, at ast.Expr) bool {
	values := u.possible(need)
	if len(values) > 0 && values.Min() < 0 {
		u.fault(at, codeArgumentValue, negativeNeedHelp, "this need could be negative")
		return false
	}
	return true
}

func (u *unroller) checkOpenNeeds() {
	for _, need := range u.openNeeds {
		u.repeats = 0
		if u.finite(need.expr.AppendScope(nil)) {
			u.neverNegative(need.expr, need.at)
		}
	}
}
