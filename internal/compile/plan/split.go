package plan

import (
	"slices"
	"time"

	"github.com/cspc-lang/cspc/internal/compile/estimate"
	"github.com/cspc-lang/cspc/internal/compile/presolve"
	"github.com/cspc-lang/cspc/internal/compile/redundancy"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A split is a simplified problem taken apart.
type split struct {
	failed  bool // simplifying showed that there is no solution
	parts   []*part
	free    []freeVar
	offset  int64 // what the objective has beyond the parts' own
	dropped int   // path-redundant constraints
}

// A freeVar has finitely many values, and nothing depends on which it takes.
type freeVar struct {
	id     ground.VarID
	domain ground.Domain
}

// A part is a connected piece of a problem.
type part struct {
	vars     []ground.VarID // in the whole problem
	problem  *ground.Problem
	temporal bool
	analysis *estimate.Analysis // made when first needed
	start    []engine.Hint
	attempts []*Attempt
}

// size is how much there is to read in the part.
func (p *part) size() int64 {
	size := len(p.vars) + len(p.problem.Terms())
	for i := range p.problem.Constraints {
		size += len(p.problem.Constraints[i].Scope)
	}
	return int64(size)
}

// place copies a solution of the part into one of the whole problem.
func (p *part) place(whole *ground.Solution, own ground.Solution) { whole.Place(p.vars, own) }

// prepare splits the problem for a question. Only solving looks at the objective.
func (p *Plan) prepare(m *work.Meter, question engine.Question) error {
	defer func(start time.Time) { p.simplifying = time.Since(start) }(time.Now())
	problem := *p.problem
	if question != engine.Solving {
		problem.Objective = nil
	}
	if p.options.Method == engine.Temporal {
		if err := requireTemporal(&problem); err != nil {
			return err
		}
	}
	if question == engine.Solving && (p.options.Method == engine.Auto || p.options.Method == engine.Temporal) {
		// Shortest paths cost less than simplifying would.
		if all := problem.Components(); len(all) == 1 && len(all[0].Constraints) == len(problem.Constraints) && problem.Temporal(all[0]) {
			p.parts = []*part{{vars: all[0].Vars, problem: &problem, temporal: true}}
			return nil
		}
	}
	if err := p.simplifyAndSplit(m, &problem); err != nil || p.failed {
		return err
	}
	if p.options.Method != engine.Auto && p.options.Method != engine.Temporal {
		return p.boundParts(m)
	}
	return nil
}

// simplifyAndSplit loses no solution, and changes no value of the objective.
func (s *split) simplifyAndSplit(m *work.Meter, problem *ground.Problem) error {
	simple, err := presolve.Simplify(m, problem)
	if simple != nil {
		simple, err = presolve.Tighten(m, simple)
	}
	if simple == nil {
		s.failed = err == nil
		return err
	}
	if simple.Objective != nil {
		s.offset = simple.Objective.Offset
	}
	return s.take(m, simple, nil)
}

// requireTemporal judges the problem as written, since simplifying can hide what the user would have to change.
func requireTemporal(p *ground.Problem) error {
	for _, c := range p.Components() {
		if !p.Temporal(c) {
			reason := "it needs number variables over domains without holes, only distance constraints, and a point or a distance as the objective"
			return &Refusal{engine.Temporal, c.Vars[0], &engine.ShapeError{Reason: reason}}
		}
	}
	return nil
}

// take adds the components of a problem. That is the whole, or else a part whose variables are outer in the whole.
func (s *split) take(m *work.Meter, p *ground.Problem, outer []ground.VarID) error {
	extractor := ground.NewExtractor(p)
	for _, c := range p.Components() {
		if !m.Spend(int64(2*len(c.Vars) + 10*len(c.Constraints))) {
			return m.Err()
		}
		vars := c.Vars
		if outer != nil {
			vars = make([]ground.VarID, len(c.Vars))
			for i, v := range c.Vars {
				vars[i] = outer[v]
			}
		}
		if domain := p.Vars[c.Vars[0]].Domain; len(c.Constraints)+len(c.Terms) == 0 && domain.Finite() {
			s.free = append(s.free, freeVar{vars[0], domain})
			continue
		}
		next := &part{vars: vars, problem: extractor.Extract(c), temporal: p.Temporal(c)}
		if outer != nil || next.temporal || !s.dropRedundant(m, next.problem) {
			s.parts = append(s.parts, next)
		} else if err := s.take(m, next.problem, vars); err != nil {
			return err
		}
	}
	return m.Err()
}

// dropRedundant merges a part's constraints and drops those that are worth dropping. It reports whether there were any such.
func (s *split) dropRedundant(m *work.Meter, p *ground.Problem) bool {
	if len(p.Constraints) < 2 {
		return false
	}
	presolve.MergePairs(m, p)
	if m.Err() != nil {
		return false
	}
	var redundant []int32
	m.Within(work.Millisecond+200*int64(len(p.Constraints)), func(m *work.Meter) { redundant = redundancy.Droppable(m, p) })
	for _, i := range redundant {
		p.Constraints[i].Expr = nil
	}
	p.Constraints = slices.DeleteFunc(p.Constraints, func(c ground.Constraint) bool { return c.Expr == nil })
	s.dropped += len(redundant)
	return len(redundant) > 0
}

// boundParts gives unbounded points their windows as domains, which the finite methods need.
func (p *Plan) boundParts(m *work.Meter) error {
	for _, part := range p.parts {
		if part.problem.Finite() {
			continue
		}
		timetable, err := temporal.Windows(m, part.problem)
		if err != nil {
			return err
		}
		if timetable.Cycle != nil {
			p.failed = true
			continue
		}
		vars := slices.Clone(part.problem.Vars)
		for v, window := range timetable.Windows {
			fits := func(end temporal.End) bool { return end.Value != nil && end.Value.Num().IsInt64() }
			if vars[v].Kind == ground.Real || !fits(window.Min) || !fits(window.Max) {
				return &Refusal{p.options.Method, part.vars[v], &engine.ShapeError{Reason: "only `temporal` can solve for real or unbounded variables"}}
			}
			vars[v].Domain = ground.Between(window.Min.Value.Num().Int64(), window.Max.Value.Num().Int64())
		}
		part.problem.Vars = vars
		for _, c := range part.problem.Constraints {
			if _, overflow := c.Expr.Range(part.problem.Hull); overflow != nil {
				return &engine.OverflowError{Instance: c.Instance}
			}
		}
		for _, term := range part.problem.Terms() {
			if _, overflow := term.Expr.Range(part.problem.Hull); overflow != nil {
				return &engine.OverflowError{Instance: NoInstance}
			}
		}
	}
	return nil
}

// blank returns a solution of the whole problem in which only the free variables have their values.
func (p *Plan) blank() ground.Solution {
	solution := ground.Solution{Ints: make([]int64, len(p.problem.Vars))}
	for _, v := range p.free {
		solution.Ints[v.id] = v.domain.Min()
	}
	return solution
}
