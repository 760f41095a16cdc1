package plan

import (
	"errors"
	"math/big"

	"github.com/cspc-lang/cspc/internal/compile/estimate"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// An errand is a question about a part.
type errand struct {
	*part
	question engine.Question
	options  Options
	improved func(ground.Solution) // when solving; told of each rival's solutions
	atLeast  *big.Int              // when counting; the best of the rivals' bounds
}

func (e *errand) engineOptions(stats *engine.Stats) engine.Options {
	return engine.Options{Memory: e.options.Memory, GroupSize: e.options.GroupSize, Workers: e.options.Workers, Stats: stats}
}

func (p *part) surveyed() *estimate.Survey {
	if p.survey == nil {
		p.survey = estimate.New(p.problem)
	}
	return p.survey
}

func (e *errand) engine(method engine.Method, stats *engine.Stats) engine.Engine {
	switch method {
	case engine.Temporal:
		return temporal.New(e.problem, e.engineOptions(stats))
	case engine.Search:
		return search.New(e.problem, e.engineOptions(stats))
	}
	options := e.engineOptions(stats)
	if method == engine.PseudoTree && e.options.Method == engine.Auto {
		options.Memory /= 4 // its cache would grow to fill what its rivals need
	}
	return e.surveyed().Engine(method, options)
}

// A rival is one method at work on an errand.
type rival struct {
	*Attempt
	errand *errand
	task   *work.Task
	done   bool
	err    error

	found    []ground.Solution // not yet handed in
	result   engine.Result
	count    *big.Int
	solution ground.Solution // when listing, valid while waiting
	waiting  bool            // it has a solution to hand over
}

func (e *errand) enter(method engine.Method) *rival {
	r := &rival{Attempt: &Attempt{Method: method}, errand: e}
	e.attempts = append(e.attempts, r.Attempt)
	return r
}

// start returns a rival that has done no work yet. Unless it is done, the caller must stop it.
func (e *errand) start(m *work.Meter, method engine.Method) *rival {
	r := e.enter(method)
	r.task = work.NewTask(m.Context(), r.answer)
	return r
}

// answer keeps what it finds for handIn, since another rival may be at work beside it.
func (r *rival) answer(m *work.Meter) {
	e := r.errand
	solver := e.engine(r.Method, &r.Stats)
	switch e.question {
	case engine.Solving:
		keep := func(solution ground.Solution) { r.found = append(r.found, solution.Clone()) }
		if r.result, r.err = solver.Solve(m, keep); r.err != nil && r.result.Status == engine.Sat {
			keep(r.result.Solution)
		}
	case engine.Counting:
		r.count, r.err = solver.Count(m)
	case engine.Listing:
		r.err = solver.Enumerate(m, func(solution ground.Solution) bool {
			r.solution, r.waiting = solution, true
			return r.task.Pause()
		})
	}
	var shape *engine.ShapeError
	var memory *engine.MemoryError
	if errors.As(r.err, &shape) || errors.As(r.err, &memory) {
		r.Refused, r.err = r.err, &Refusal{r.Method, e.vars[0], r.err}
	}
}

// handIn tells the errand what the rival has found. No other may be at work.
func (r *rival) handIn() {
	for _, solution := range r.found {
		r.errand.improved(solution)
	}
	if r.found = nil; r.count != nil && r.count.Cmp(r.errand.atLeast) > 0 {
		r.errand.atLeast = r.count
	}
}

// halted reports whether the rival is done or has a solution waiting.
func (r *rival) halted() bool { return r.done || r.waiting }

// settle charges m for what the rival has done since the last time.
func (r *rival) settle(m *work.Meter) {
	m.Spend(r.task.Used() - r.Work)
	r.Work = r.task.Used()
	r.handIn()
}

// advance lets the rival do so much work, and reports whether it has halted.
func (r *rival) advance(m *work.Meter, budget int64) bool {
	const step = 5 * work.Millisecond // between reports to m
	r.waiting = false
	for end := r.Work + budget; !r.halted() && r.Work < end && m.Err() == nil; {
		r.done = r.task.Advance(min(step, end-r.Work))
		r.settle(m)
	}
	return r.halted()
}

func (r *rival) stop() {
	r.task.Stop()
	r.Work = r.task.Used()
	r.handIn()
}
