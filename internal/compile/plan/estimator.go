package plan

import (
	"github.com/cspc-lang/cspc/internal/compile/estimate"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A stage is how far an estimator has got.
type stage uint8

const (
	checkingDensity stage = iota // is structure worth looking for?
	foundDense                   // it seems not, but the estimates will tell
	estimating                   // it may be
	refining                     // there are estimates, and a better ordering would lower them
	finished
)

// An estimator studies a part's structure. It is given work like a method in a race, so that
// planning never costs more than a share of what solving has cost so far.
type estimator struct {
	task      *work.Task
	stage     stage
	estimates []estimate.Estimate
}

// newEstimator returns an estimator that has done no work yet. The caller must stop its task.
func newEstimator(m *work.Meter, q *query, firstBudget int64) *estimator {
	s := &estimator{}
	s.task = work.NewTask(m.Context(), func(m *work.Meter) { s.run(m, q, firstBudget) })
	return s
}

func (s *estimator) run(m *work.Meter, q *query, firstBudget int64) {
	defer func() { s.stage = finished }()
	options := q.engineOptions(nil)
	next := estimating
	if q.analyzed().Dense(m, q.question, options) {
		next = foundDense
	}
	for effort := firstBudget; s.reach(next); effort *= 2 {
		more := next == estimating || next == refining && q.analysis.Refine(m, q.question, options, effort)
		estimates := q.analysis.Estimates(m, q.question, options)
		if m.Err() != nil || len(estimates) == 0 {
			return
		}
		s.estimates = estimates
		if !more || estimates[0].Method == engine.Tree {
			return
		}
		next = refining
	}
}

// reach ends the estimator's turn, so that it can be given another share. It reports whether to go on.
func (s *estimator) reach(next stage) bool {
	s.stage = next
	return s.task.Pause()
}

// advance lets the estimator work until it has spent the budget or reaches another stage.
func (s *estimator) advance(m *work.Meter, budget int64) {
	const step = 5 * work.Millisecond // between reports to m
	start := s.task.Used()
	for was := s.stage; s.stage == was && s.task.Used()-start < budget && m.Err() == nil; {
		before := s.task.Used()
		s.task.Advance(min(step, start+budget-before))
		m.Spend(s.task.Used() - before)
	}
}
