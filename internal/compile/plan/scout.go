package plan

import (
	"github.com/cspc-lang/cspc/internal/compile/estimate"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A stage is how far a scout has got.
type stage uint8

const (
	glancing   stage = iota // for whether structure is worth looking for
	doubting                // it seems not, but the estimates will tell
	estimating              // it may be
	refining                // there are estimates, and a better ordering would lower them
	finished
)

// A scout studies a part's structure. It is given work like a rival, so that
// planning never costs more than a share of what solving has cost so far.
type scout struct {
	task      *work.Task
	stage     stage
	estimates []estimate.Estimate
}

// newScout returns a scout that has done no work yet. The caller must stop its task.
func newScout(m *work.Meter, e *errand, opening int64) *scout {
	s := &scout{}
	s.task = work.NewTask(m.Context(), func(m *work.Meter) { s.run(m, e, opening) })
	return s
}

func (s *scout) run(m *work.Meter, e *errand, opening int64) {
	defer func() { s.stage = finished }()
	options := e.engineOptions(nil)
	next := estimating
	if e.surveyed().Dense(m, e.question, options) {
		next = doubting
	}
	for effort := opening; s.reach(next); effort *= 2 {
		more := next == estimating || next == refining && e.survey.Refine(m, e.question, options, effort)
		estimates := e.survey.Estimates(m, e.question, options)
		if m.Err() != nil || len(estimates) == 0 {
			return
		}
		if s.estimates = estimates; !more || estimates[0].Method == engine.Tree {
			return
		}
		next = refining
	}
}

// reach ends the scout's turn, so that its share can be thought over. It reports whether to go on.
func (s *scout) reach(next stage) bool {
	s.stage = next
	return s.task.Pause()
}

// study lets the scout work until it has spent the budget or reaches another stage.
func (s *scout) study(m *work.Meter, budget int64) {
	const step = 5 * work.Millisecond // between reports to m
	start := s.task.Used()
	for was := s.stage; s.stage == was && s.task.Used()-start < budget && m.Err() == nil; {
		before := s.task.Used()
		s.task.Advance(min(step, start+budget-before))
		m.Spend(s.task.Used() - before)
	}
}
