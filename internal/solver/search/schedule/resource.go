// Package schedule improves schedules by working on the order of their tasks rather than on their times.
//
// It reads a problem as activities, each a start and perhaps a mode that decides its length and what it uses,
// with precedences and resources. On machines, tabu search moves the activities of a critical path. On any resources,
// a genetic algorithm breeds lists of activities, which are started in turn as early as they fit. Variables that are
// neither times nor modes keep their values in the best solution, and the evaluator checks whatever is offered.
package schedule

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/piecemeal"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Resource is a no_overlap or a limit on a cumulative that always applies, and whose tasks start at variables.
type Resource struct {
	Tasks    []ground.Task
	Capacity *ground.Expr
}

// maxTime bounds times, lengths and needs, so that no sum of them here overflows.
const maxTime = 1 << 38

// Resources returns a problem's resources, however they are spelt, and marks the constraints that follow from them.
func Resources(m *work.Meter, p *ground.Problem) (resources []Resource, implied []bool) {
	var b ground.Builder
	add := func(e *ground.Expr) bool {
		global, capacity := e, b.Const(1)
		if limited, limit, ok := b.AsLimit(e); ok && limited.Op == ground.OpCumulative {
			global, capacity = limited, limit
		} else if e.Op != ground.OpNoOverlap {
			return false
		}
		tasks := global.Tasks()
		m.Spend(int64(global.Size))
		if slices.ContainsFunc(tasks, func(t ground.Task) bool { return !isPlain(p, t) }) {
			return false
		}
		resources = append(resources, Resource{tasks, capacity})
		return true
	}
	implied = make([]bool, len(p.Constraints))
	for i := range p.Constraints {
		implied[i] = add(p.Constraints[i].Expr)
	}
	found, all := piecemeal.Find(m, p, nil), true
	for _, r := range found.Resources {
		all = add(r.Expr) && all
	}
	for _, i := range found.Implied {
		implied[i] = all
	}
	return resources, implied
}

// isPlain reports whether a task starts at a variable or a constant, and has numbers within maxTime.
func isPlain(p *ground.Problem, t ground.Task) bool {
	return (t.Start.Op == ground.OpVar || t.Start.Op == ground.OpConst) && withinMaxTime(p, t.Start) && withinMaxTime(p, t.Length) && withinMaxTime(p, t.Need)
}

func withinMaxTime(p *ground.Problem, e *ground.Expr) bool {
	within, overflow := e.Range(p.Hull)
	return overflow == nil && -maxTime < within.Lo && within.Hi < maxTime
}

// A Precedence says that After is at least Lag more than Before.
type Precedence struct {
	Before, After ground.VarID
	Lag           int64
}

// AppendOrder appends precedences that hold in a solution, and under which the kept tasks fit the resource at any times:
// each task takes over its share of the resource from tasks that have ended. This is a partial-order schedule.
func (r Resource) AppendOrder(order []Precedence, values []int64, kept func(start ground.VarID) bool) []Precedence {
	type holder struct {
		v                ground.VarID
		start, end, need int64
	}
	var tasks []holder
	for _, t := range r.Tasks {
		if t.Start.Op == ground.OpVar && kept(t.Start.Var()) && t.Present.Holds(values) {
			start := values[t.Start.Val]
			if h := (holder{t.Start.Var(), start, start + t.Length.Eval(values), t.Need.Eval(values)}); h.end > start && h.need > 0 {
				tasks = append(tasks, h)
			}
		}
	}
	slices.SortStableFunc(tasks, func(a, b holder) int { return cmp.Compare(a.start, b.start) })
	var holders []holder // by end; need is what each has not handed on
	for _, t := range tasks {
		wanted := t.need
		at, _ := slices.BinarySearchFunc(holders, t.start+1, func(h holder, end int64) int { return cmp.Compare(h.end, end) })
		for at--; at >= 0 && wanted > 0; at-- {
			h := &holders[at]
			taken := min(wanted, h.need)
			order = append(order, Precedence{h.v, t.v, h.end - h.start})
			wanted, h.need = wanted-taken, h.need-taken
			if h.need == 0 {
				holders = slices.Delete(holders, at, at+1)
			}
		}
		at, _ = slices.BinarySearchFunc(holders, t.end, func(h holder, end int64) int { return cmp.Compare(h.end, end) })
		holders = slices.Insert(holders, at, t)
	}
	return order
}
