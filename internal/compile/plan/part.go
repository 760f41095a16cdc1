package plan

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Part is a connected piece of a problem, as a problem of its own.
type Part struct {
	*ground.Problem
	Whole    []ground.VarID // each variable's number in the whole problem
	Temporal bool
}

// Split takes a problem apart as a plan does, keeping every solution. The objective, which must have no tiebreaks,
// goes with the parts. A variable that is in no part may take any value of its free domain, and the others have none.
// If simplifying shows that there is no solution, free is nil.
func Split(m *work.Meter, problem *ground.Problem) (parts []Part, free []ground.Domain, err error) {
	p := New(problem, Options{})
	if err := p.simplifyAndSplit(m, problem); err != nil || p.failed {
		return nil, nil, err
	}
	free = make([]ground.Domain, len(problem.Vars))
	for _, v := range p.free {
		free[v.id] = v.domain
	}
	for _, part := range p.parts {
		parts = append(parts, Part{part.problem, part.vars, part.temporal})
	}
	return parts, free, nil
}
