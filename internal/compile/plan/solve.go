package plan

import (
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An incumbent is the best that is known of a part.
type incumbent struct {
	engine.Result
	value *big.Rat // of its objective, if it has one and a solution
	fresh bool     // not yet in the whole solution
}

func (in *incumbent) offer(p *ground.Problem, solution ground.Solution) {
	var value *big.Rat
	if p.Objective != nil {
		value = p.ObjectiveAt(solution)
	}
	if in.Status == engine.Sat && (value == nil || value.Cmp(in.value) == 0 || (value.Cmp(in.value) > 0) != p.Objective.Maximize) {
		return
	}
	in.Status, in.Solution, in.value, in.fresh = engine.Sat, solution.Clone(), value, true
}

// A solving is the state of Plan.Solve.
type solving struct {
	*Plan
	best     []incumbent
	whole    ground.Solution
	improved func(ground.Solution)
	fault    error
}

// Solve finds a solution, or a best one if there is an objective. It passes each better solution to improved,
// which may be nil. When the meter stops it, it returns the best so far with the meter's error.
func (p *Plan) Solve(m *work.Meter, improved func(ground.Solution)) (engine.Result, error) {
	if p.problem.Objective != nil && len(p.problem.Tiebreaks) > 0 {
		return p.solveRanked(m, improved)
	}
	if err := p.prepare(m, engine.Solving); err != nil {
		return engine.Result{Status: engine.Unknown}, err
	}
	if p.failed {
		return engine.Result{Status: engine.Unsat}, nil
	}
	s := &solving{Plan: p, best: make([]incumbent, len(p.parts)), whole: p.blank(), improved: improved}
	s.shareHints()
	err := p.eachPart(m, s.solvePart, s.announce)
	if errors.Is(err, errNoSolution) {
		return engine.Result{Status: engine.Unsat}, nil
	}
	result, err := s.conclude(err)
	result.Bound = p.Bound(0)
	return result, err
}

func (s *solving) solvePart(m *work.Meter, i int, memory int64) error {
	best, q := &s.best[i], s.query(i, engine.Solving, memory)
	q.improved = func(solution ground.Solution) {
		best.offer(q.problem, solution)
		if len(s.parts) == 1 {
			s.announce()
		}
	}
	q.bounded = func(bound *big.Rat) {
		if q.problem.Objective == nil || !tighter(q.problem.Objective, bound, best.bound(q.problem)) {
			return
		}
		best.Bound = bound
		if len(s.parts) == 1 {
			s.announce()
		}
	}
	if start, valid := q.startingSolution(); valid {
		q.improved(start)
		if q.problem.Objective == nil {
			return nil
		}
	}
	presolver := s.presolver(m, q, best)
	winner, err := q.race(m)
	switch {
	case errors.Is(err, errOvertaken):
		return presolver.finish(m)
	case err != nil:
		return err
	case winner.result.Status == engine.Unsat:
		return errNoSolution
	case winner.result.Status != engine.Unbounded:
		best.offer(q.problem, winner.result.Solution)
		if q.options.Seed != 0 && q.start == nil {
			best.Solution, best.fresh = q.reseed(m, winner), true
		}
		best.Bound = cmp.Or(winner.result.Unattained, best.value)
	}
	best.Status, best.Unattained, q.analysis = winner.result.Status, winner.result.Unattained, nil
	return nil
}

// assemble brings the whole solution up to date, and reports whether every part has its share of one.
func (s *solving) assemble() (complete, changed bool) {
	if slices.ContainsFunc(s.best, func(in incumbent) bool { return in.Solution.Ints == nil }) {
		return false, false
	}
	for i := range s.best {
		if best := &s.best[i]; best.fresh {
			s.parts[i].place(&s.whole, best.Solution)
			best.fresh, changed = false, true
		}
	}
	return true, changed || len(s.parts) == 0
}

// announce passes on the whole solution and the whole bound, where they are better than before.
func (s *solving) announce() {
	if s.problem.Objective != nil {
		s.tighten(0, s.wholeBound())
	}
	if s.improved == nil || s.fault != nil {
		return
	}
	if _, changed := s.assemble(); changed {
		s.fault = s.verify(s.whole)
		if s.fault == nil {
			s.improved(s.whole)
		}
	}
}

func (s *solving) conclude(err error) (engine.Result, error) {
	unknown := engine.Result{Status: engine.Unknown}
	if err == nil && slices.ContainsFunc(s.best, func(in incumbent) bool { return in.Status == engine.Unbounded }) {
		return engine.Result{Status: engine.Unbounded}, nil
	}
	s.announce()
	if complete, _ := s.assemble(); !complete {
		return unknown, err
	}
	if s.improved == nil {
		s.fault = s.verify(s.whole)
	}
	if s.fault != nil {
		return unknown, s.fault
	}
	result := engine.Result{Status: engine.Sat, Solution: s.whole}
	switch {
	case s.problem.Objective == nil:
		return result, nil
	case work.Stopped(err) && s.Bound(0) != nil && s.Bound(0).Cmp(s.problem.ObjectiveAt(s.whole)) == 0:
	case err != nil:
		return result, err
	}
	for _, best := range s.best {
		if best.Unattained != nil {
			if result.Unattained == nil {
				result.Unattained = s.problem.ObjectiveAt(s.whole)
			}
			result.Unattained.Add(result.Unattained, best.Unattained).Sub(result.Unattained, best.value)
		}
	}
	if result.Unattained == nil {
		result.Status = engine.Optimal
	}
	return result, nil
}

func (p *Plan) query(i int, question engine.Question, memory int64) *query {
	options := p.options
	options.Memory = memory
	return &query{
		part: p.parts[i], question: question, options: options, atLeast: new(big.Int),
		improved: func(ground.Solution) {}, bounded: func(*big.Rat) {}, counted: func(*big.Int) {},
	}
}
