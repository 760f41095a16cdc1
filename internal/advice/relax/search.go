package relax

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A search has a plan optimise the softened problem, and takes turns with it to look for cores. The two share the best solution and the bounds.
type search struct {
	Question
	soft   *softened
	prover explain.Prover
	answer Answer
	best   ground.Solution // on the grid; Ints is nil until there is one
	bounds []*big.Rat      // by rank, in the objectives' own units
}

const (
	turn = 10 * work.Millisecond
	// The plan starts alone, which is enough for a small model or one with structure. After that the cores get so many turns for each of its own.
	planLead, coreTurns = 100 * work.Millisecond, 4
)

func (s *search) offer(solution ground.Solution) {
	if s.best.Ints == nil || s.soft.Better(solution, s.best) {
		s.best = solution.Clone()
		s.soft.noteSolution(&s.answer, s.best)
		s.report()
	}
}

func (s *search) raise(rank int, bound *big.Rat) {
	if s.bounds[rank] == nil || bound.Cmp(s.bounds[rank]) > 0 {
		s.bounds[rank] = bound
		s.soft.noteBound(&s.answer.Standing, rank, bound)
		s.report()
	}
}

func (s *search) report() {
	if s.Progress != nil {
		s.Progress(s.answer.Standing)
	}
}

// provedRanks returns how many of the objectives, in order, the best solution is proved to have at their best.
func (s *search) provedRanks() (n int) {
	for rank, objective := range s.soft.Ranked() {
		if s.best.Ints == nil || s.bounds[rank] == nil || objective.At(s.best).Cmp(s.bounds[rank]) > 0 {
			break
		}
		n++
	}
	return n
}

// A planRun is a plan at work on the objectives from some rank on.
type planRun struct {
	*plan.Plan
	task   *work.Task
	rank   int
	result engine.Result
	err    error
}

func (s *search) startPlan(m *work.Meter, problem *ground.Problem, rank int) *planRun {
	options := s.Options
	options.Bounded = func(later int, bound *big.Rat) { s.raise(rank+later, bound) }
	options.Start = plan.Hints(s.best)
	r := &planRun{Plan: plan.New(problem, options), rank: rank}
	r.task = work.NewTask(m.Context(), func(m *work.Meter) { r.result, r.err = r.Solve(m, s.offer) })
	return r
}

// run returns Optimal or Unsat, unless there is an error.
func (s *search) run(m *work.Meter) (status engine.Status, err error) {
	s.bounds = make([]*big.Rat, len(s.soft.Ranked()))
	running := s.startPlan(m, s.soft.Problem, 0)
	// A failure to find cores costs only their bounds.
	cores := work.NewTask(m.Context(), func(m *work.Meter) { _ = s.byCores(m) })
	coresDone := s.Options.WithDefaults().Method != engine.Auto
	defer func() {
		cores.Stop()
		running.task.Stop()
		s.answer.Methods, s.answer.Stats = running.Methods(), running.Stats()
	}()
	for start := m.Used(); m.Err() == nil; {
		if running.task.AdvanceUnder(m, turn) {
			return running.result.Status, running.err
		}
		if !coresDone && m.Used()-start > planLead {
			coresDone = cores.AdvanceUnder(m, coreTurns*turn)
		}
		switch proved := s.provedRanks(); {
		case proved == len(s.bounds):
			return engine.Optimal, nil
		case proved > running.rank && running.Bound(1) == nil:
			// The plan has not seen that the first objective is settled.
			rest, err := plan.NextStage(s.soft.Problem, s.best)
			if err != nil {
				return engine.Unknown, err
			}
			running.task.Stop()
			running = s.startPlan(m, rest, proved)
		}
	}
	return engine.Unknown, m.Err()
}
