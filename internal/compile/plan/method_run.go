package plan

import (
	"cmp"
	"errors"
	"math/big"

	"github.com/cspc-lang/cspc/internal/compile/estimate"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search"
	"github.com/cspc-lang/cspc/internal/solver/temporal"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A query is a question about a part.
type query struct {
	*part
	question engine.Question
	options  Options
	improved func(ground.Solution) // when solving; told of each run's solutions
	bounded  func(*big.Rat)        // and of their bounds
	counted  func(*big.Int)        // when counting; told of each better atLeast
	atLeast  *big.Int              // when counting; the best of the runs' bounds
	// overtaken, if set, is asked after each round whether to call the race off. It is told what reading the part costs.
	overtaken func(m *work.Meter, reading int64) bool
}

func (q *query) engineOptions(stats *engine.Stats) engine.Options {
	return engine.Options{
		Memory: q.options.Memory, GroupSize: q.options.GroupSize, Workers: q.options.Workers, Stats: stats,
		Seed: q.options.Seed, Start: q.start,
	}
}

func (p *part) analyzed() *estimate.Analysis {
	if p.analysis == nil {
		p.analysis = estimate.New(p.problem)
	}
	return p.analysis
}

func (q *query) engine(method engine.Method, options engine.Options) engine.Engine {
	switch {
	case method == engine.Temporal:
		return temporal.New(q.problem, options)
	case method == engine.Search:
		return search.New(q.problem, options)
	case method == engine.PseudoTree && q.options.Method == engine.Auto:
		options.Memory /= 4 // its cache would grow to fill what the other methods need
	}
	return q.analyzed().Engine(method, options)
}

// A methodRun is one method at work on a query.
type methodRun struct {
	*Attempt
	query *query
	task  *work.Task
	done  bool
	err   error

	found    []ground.Solution // not yet published
	bound    *big.Rat          // likewise
	result   engine.Result
	count    *big.Int
	solution ground.Solution // when listing, valid while waiting
	waiting  bool            // it has a solution to hand over
}

func (q *query) newRun(method engine.Method) *methodRun {
	r := &methodRun{Attempt: &Attempt{Method: method}, query: q}
	q.attempts = append(q.attempts, r.Attempt)
	return r
}

// startRun returns a run that has done no work yet. Unless it is done, the caller must stop it.
func (q *query) startRun(m *work.Meter, method engine.Method) *methodRun {
	r := q.newRun(method)
	r.task = work.NewTask(m.Context(), r.answer)
	return r
}

// answer keeps what it finds for publish, since another run may be at work beside it.
func (r *methodRun) answer(m *work.Meter) {
	q := r.query
	options := q.engineOptions(&r.Stats)
	options.Bounded = func(bound *big.Rat) { r.bound = bound }
	options.Counted = func(atLeast *big.Int) { r.count = atLeast }
	solver := q.engine(r.Method, options)
	switch q.question {
	case engine.Solving:
		keep := func(solution ground.Solution) { r.found = append(r.found, solution.Clone()) }
		r.result, r.err = solver.Solve(m, keep)
		r.bound = cmp.Or(r.result.Bound, r.bound)
		if r.err != nil && r.result.Status == engine.Sat {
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
		r.Refused, r.err = r.err, &Refusal{r.Method, q.vars[0], r.err}
	}
}

// publish tells the query what the run has found. No other may be at work.
func (r *methodRun) publish() {
	for _, solution := range r.found {
		r.query.improved(solution)
	}
	if r.bound != nil {
		r.query.bounded(r.bound)
	}
	r.found, r.bound = nil, nil
	if r.count != nil && r.count.Cmp(r.query.atLeast) > 0 {
		r.query.atLeast = r.count
		r.query.counted(r.count)
	}
}

// halted reports whether the run is done or has a solution waiting.
func (r *methodRun) halted() bool { return r.done || r.waiting }

// charge charges m for what the run has done since the last time.
func (r *methodRun) charge(m *work.Meter) {
	m.Spend(r.task.Used() - r.Work)
	r.Work = r.task.Used()
	r.publish()
}

// advance lets the run do so much work, and reports whether it has halted.
func (r *methodRun) advance(m *work.Meter, budget int64) bool {
	const step = 5 * work.Millisecond // between reports to m
	r.waiting = false
	for end := r.Work + budget; !r.halted() && r.Work < end && m.Err() == nil; {
		r.done = r.task.Advance(min(step, end-r.Work))
		r.charge(m)
	}
	return r.halted()
}

func (r *methodRun) stop() {
	r.task.Stop()
	r.Work = r.task.Used()
	r.publish()
}
