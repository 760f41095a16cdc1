package lint

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/relation"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An assessor tells whether a constraint can hold, or can fail, over the declared domains alone.
// It reasons on intervals, and while its budget lasts it also tries every assignment of a small scope.
type assessor struct {
	problem   *ground.Problem
	meter     *work.Meter
	values    []int64
	intervals ground.Entailment
}

func (p *pass) newAssessor() *assessor {
	values := func(v ground.VarID) ground.Domain { return p.declared.Vars[v].Domain }
	return &assessor{
		problem: p.declared, meter: p.budget(5*work.Millisecond, 30), values: make([]int64, len(p.model.Vars)),
		intervals: ground.Entailment{Bounds: p.declared.Hull, Values: values, Collect: true},
	}
}

// always reports whether it is proved that the constraint always has the given outcome.
func (a *assessor) always(constraint int32, holds bool) bool {
	return a.alwaysOf(&a.problem.Constraints[constraint], holds)
}

func (a *assessor) alwaysOf(c *ground.Constraint, holds bool) bool {
	const mostAssignments = 10_000
	if a.intervals.Sure(c.Expr, holds) {
		return true
	}
	if a.intervals.Sure(c.Expr, !holds) {
		return false
	}
	assignments := int64(1)
	for _, v := range c.Scope {
		assignments *= min(a.problem.Vars[v].Domain.Size(), mostAssignments+1)
		if assignments > mostAssignments {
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
			a.values[scope[0]] = value
			if !a.everyAssignment(e, scope[1:], holds) {
				return false
			}
		}
	}
	return true
}
