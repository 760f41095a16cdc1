package pipeline

import (
	"time"

	"github.com/cspc-lang/cspc/internal/advice/explain"
	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Options steer the jobs that solve. The zero value leaves everything to the planner.
type Options struct {
	plan.Options
	// Improved is told of each better solution of an optimisation. The solution is valid only during the call.
	Improved func(ground.Solution)
	// Explain asks for the conflict where there is no solution, if it is quickly found.
	Explain bool
	// Explaining is told when the search for that conflict begins.
	Explaining func()
}

// An Effort is how an answer was reached.
type Effort struct {
	Stop    error // what cut the work short, if anything did
	Methods []engine.Method
	Stats   plan.Stats
	Took    time.Duration
}

// A Run is the answer of Solve or of List.
type Run struct {
	engine.Result
	Effort
	Conflict *explain.Conflict // see Options.Explain

	Listed   int64
	Complete bool // every solution was listed
}

// withPlan does one job with a plan for a problem, and sorts being stopped from failing.
func (m *Model) withPlan(problem *ground.Problem, options plan.Options, job func(*plan.Plan) error) (Effort, error) {
	p, start := plan.New(problem, options), time.Now()
	err := job(p)
	effort := Effort{Methods: p.Methods(), Stats: p.Stats(), Took: time.Since(start)}
	return effort, m.settle(err, &effort.Stop)
}

// settle puts err in stop if it says that work was cut short. Any other it returns, with its place.
func (m *Model) settle(err error, stop *error) error {
	if work.Stopped(err) {
		*stop = err
		return nil
	}
	return m.Locate(err)
}

// Solve finds a solution, or a best one if there is an objective.
func (m *Model) Solve(meter *work.Meter, options Options) (run Run, err error) {
	if m.Objective == nil {
		options.Improved = nil
	}
	run.Effort, err = m.withPlan(&m.Problem, options.Options, func(p *plan.Plan) (err error) {
		run.Result, err = p.Solve(meter, options.Improved)
		return err
	})
	m.explainBriefly(meter, &run, options)
	return run, err
}

// List passes each solution to yield once, best or not, until yield returns false. The solution is valid only during the call.
func (m *Model) List(meter *work.Meter, options Options, yield func(ground.Solution) bool) (run Run, err error) {
	run.Status = engine.Unknown
	run.Effort, err = m.withPlan(&m.Problem, options.Options, func(p *plan.Plan) error {
		wanted := true
		err := p.Enumerate(meter, func(solution ground.Solution) bool {
			run.Status, run.Listed = engine.Sat, run.Listed+1
			wanted = yield(solution)
			return wanted
		})
		run.Complete = err == nil && wanted
		return err
	})
	if run.Complete && run.Listed == 0 {
		run.Status = engine.Unsat
	}
	m.explainBriefly(meter, &run, options)
	return run, err
}

// RequireFinite fails if List would never end by itself.
func (m *Model) RequireFinite(meter *work.Meter) error {
	return m.Locate(plan.RequireFinite(meter, &m.Problem))
}

// explainBriefly adds a minimal conflict if finding it takes only a moment, or no more than the proof did.
func (m *Model) explainBriefly(meter *work.Meter, run *Run, options Options) {
	const moment = 150 * work.Millisecond
	if run.Status != engine.Unsat || !options.Explain {
		return
	}
	if options.Explaining != nil {
		options.Explaining()
	}
	meter.Within(max(moment, meter.Used()), func(meter *work.Meter) {
		if found, err := explain.Find(meter, m.Model); err == nil {
			run.Conflict = found
		}
	})
}
