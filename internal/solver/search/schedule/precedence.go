package schedule

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A lagged is a time plus an amount that depends on nothing but that activity's mode and on held variables.
type lagged struct {
	time   ground.VarID
	amount ground.Linear
}

// readPrecedences adds the arcs of e, and reports whether the earliest times that follow them satisfy it.
// An equation does if it defines an end or a makespan; the evaluator has the last word.
func (r *reader) readPrecedences(e *ground.Expr) bool {
	switch e.Op {
	case ground.OpAnd:
		all := true
		for _, arg := range e.Args {
			all = r.readPrecedences(arg) && all
		}
		return all
	case ground.OpLe:
		return r.readAtMost(e.Args[0], e.Args[1])
	case ground.OpLt:
		return r.readAtMost(r.Sum(1, e.Args[0]), e.Args[1])
	case ground.OpEq:
		for i, defined := range e.Args {
			if defined.Op == ground.OpVar && !r.isTask(defined.Var()) {
				return r.readAtMost(e.Args[1-i], defined)
			}
		}
		return false
	default:
		return false
	}
}

func (r *reader) isTask(v ground.VarID) bool {
	return r.roles[v] == isTime && slices.ContainsFunc(r.activities[r.activityOf[v]].modes, func(o mode) bool { return o.length > 0 })
}

func (r *reader) readAtMost(low, high *ground.Expr) bool {
	if low.Op == ground.OpMax {
		return !slices.ContainsFunc(low.Args, func(arg *ground.Expr) bool { return !r.readAtMost(arg, high) })
	}
	var form ground.Linear
	if !form.SetDifference(low, high) {
		return false
	}
	later, ok := r.takeTime(&form, -1)
	if !ok {
		return false
	}
	earlier, ok := r.asLagged(form)
	if ok {
		r.addArc(earlier, r.activityAt(later))
	}
	return ok
}

// takeTime removes a term with the given coefficient whose variable can be a time.
func (r *reader) takeTime(form *ground.Linear, coef int64) (v ground.VarID, ok bool) {
	at := slices.IndexFunc(form.Terms, func(t ground.Monomial) bool {
		return t.Coef == coef && t.Atom.Op == ground.OpVar && !t.Atom.Bool && (r.roles[t.Atom.Val] == isTime || r.roles[t.Atom.Val] == unseen) && withinMaxTime(r.problem, t.Atom)
	})
	if at < 0 {
		return none, false
	}
	v = form.Terms[at].Atom.Var()
	form.Terms = slices.Delete(form.Terms, at, at+1)
	return v, true
}

func (r *reader) asLagged(form ground.Linear) (l lagged, ok bool) {
	const mostTerms = 64
	l.time, ok = r.takeTime(&form, 1)
	if !ok || len(form.Terms) > mostTerms || max(form.Offset, -form.Offset) > maxTime {
		return l, false
	}
	for _, t := range form.Terms {
		if !withinMaxTime(r.problem, r.Scale(t.Coef, t.Atom)) {
			return l, false
		}
		for _, v := range t.Atom.AppendScope(nil) {
			own := r.roles[v] == isMode && r.activities[r.activityOf[v]].start == l.time
			if !own && r.roles[v] != held {
				return l, false
			}
		}
	}
	return lagged{l.time, form}, true
}

func (r *reader) addArc(earlier lagged, to int32) {
	from := r.activityAt(earlier.time)
	a := &r.activities[from]
	lags := make([]int64, len(a.modes))
	for i := range lags {
		r.inMode(a, i)
		lags[i] = earlier.amount.Offset
		for _, t := range earlier.amount.Terms {
			lags[i] += t.Coef * t.Atom.Eval(r.base)
		}
	}
	a.succs = append(a.succs, arc{to, lags})
}

// readObjective adds the sink, if the objective is to end early: a time, or the greatest of some.
func (r *reader) readObjective() {
	terms := r.problem.Terms()
	if len(terms) != 1 {
		return
	}
	e, rising := terms[0].Expr, !r.problem.Objective.Maximize
	r.factor = 1
	if e.Op == ground.OpScale {
		e, rising, r.factor = e.Args[0], rising == (e.Val > 0), max(e.Val, -e.Val)
	}
	items := []*ground.Expr{e}
	if e.Op == ground.OpMax {
		items = e.Args
	}
	var ends []lagged
	for _, item := range items {
		var form ground.Linear
		if !rising || !form.Add(1, item) || !form.Collect() {
			return
		}
		end, ok := r.asLagged(form)
		if !ok {
			return
		}
		ends = append(ends, end)
	}
	r.sink = r.addActivity(none, ground.Between(-maxTime, ground.PosInf))
	for _, end := range ends {
		r.addArc(end, r.sink)
	}
}

// dropImpliedArcs drops each arc that two others imply, as most of those to a makespan are, and then lists the predecessors.
func (r *reader) dropImpliedArcs() {
	const mostSuccessors = 64
	direct := make([]*arc, len(r.activities))
	kept := make([][]arc, len(r.activities))
	for v := range r.activities {
		succs := r.activities[v].succs
		for i := range succs {
			direct[succs[i].other] = &succs[i]
		}
		dropped := map[*arc]bool{}
		for _, first := range succs {
			seconds := r.activities[first.other].succs
			for _, second := range seconds[:min(len(seconds), mostSuccessors)] {
				if a := direct[second.other]; a != nil && implies(first.lags, slices.Min(second.lags), a.lags) {
					dropped[a] = true
				}
			}
			r.meter.Spend(int64(5 + min(len(seconds), mostSuccessors)))
		}
		for i := range succs {
			direct[succs[i].other] = nil
			if !dropped[&succs[i]] {
				kept[v] = append(kept[v], succs[i])
			}
		}
	}
	for v, succs := range kept {
		r.activities[v].succs = succs
		for _, s := range succs {
			r.activities[s.other].preds = append(r.activities[s.other].preds, arc{int32(v), s.lags})
		}
	}
}

func implies(first []int64, second int64, direct []int64) bool {
	for i, lag := range direct {
		if first[i]+second < lag {
			return false
		}
	}
	return true
}
