package pipeline

import (
	"cmp"
	"math/rand/v2"
	"time"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// List passes each solution to yield once, until yield returns false. The solution is valid only during the call.
// With mustEnd it fails, rather than go on for ever, if there are infinitely many.
func (m *Model) List(meter *work.Meter, options Options, mustEnd bool, yield func(ground.Solution) bool) (run Run, err error) {
	run.Status = engine.Unknown
	wanted := true
	counted := func(solution ground.Solution) bool {
		run.Status, run.Listed = engine.Sat, run.Listed+1
		wanted = yield(solution)
		return wanted
	}
	switch problem, failure := m.toList(meter, options, mustEnd); {
	case problem == nil:
		run.Effort, err = m.unplanned(func() error { return failure })
	case options.Over != nil:
		run.Effort, err = m.unplanned(func() error { return query.Project(meter, problem, options.Options, options.Over, counted) })
	default:
		run.Effort, err = m.withPlan(problem, options.Options, func(p *plan.Plan) error { return p.Enumerate(meter, counted) })
	}
	run.Complete = err == nil && run.Stop == nil && wanted
	if run.Complete && run.Listed == 0 {
		run.Status = engine.Unsat
	}
	m.explainBriefly(meter, &run, options)
	return run, err
}

// toList returns the problem whose solutions are asked for, or nil if there is an error or plainly none.
func (m *Model) toList(meter *work.Meter, options Options, mustEnd bool) (problem *ground.Problem, err error) {
	problem, err = &m.Problem, m.requireCountable(options.Over)
	if err == nil && options.AtBest {
		problem, err = query.AtBest(meter, problem, options.Options)
	}
	switch {
	case err != nil || problem == nil || !mustEnd:
	case options.Over != nil:
		err = query.RequireFinite(meter, problem, options.Over)
	default:
		err = plan.RequireFinite(meter, problem)
	}
	if err != nil {
		return nil, err
	}
	return problem, nil
}

// unplanned is withPlan for a job that makes many plans, or none, and so has no one method to credit.
func (m *Model) unplanned(job func() error) (Effort, error) {
	effort, start := Effort{Methods: []engine.Method{}}, time.Now()
	err := m.settle(job(), &effort.Stop)
	effort.Took = time.Since(start)
	return effort, err
}

// Sample passes n independent random solutions to yield, or fewer if that returns false. Options.Seed decides which.
func (m *Model) Sample(meter *work.Meter, options Options, n int64, yield func(ground.Solution) bool) (run Run, err error) {
	run.Status = engine.Unknown
	run.Effort, err = m.unplanned(func() error {
		if err := m.requireCountable(options.Over); err != nil {
			return err
		}
		space, err := m.space(meter, options)
		if err != nil {
			return err
		}
		sampler, err := space.Sampler(meter, rand.New(rand.NewPCG(options.Seed, 0)), options.Over)
		if sampler == nil {
			if err == nil {
				run.Status = engine.Unsat
			}
			return err
		}
		var fault error
		run.Uniform = sampler.Uniform
		err = sampler.Each(meter, n, func(solution ground.Solution) bool {
			if err := m.Problem.Verify(solution); err != nil {
				fault = plan.Withheld(err)
				return false
			}
			run.Status, run.Listed = engine.Sat, run.Listed+1
			return yield(solution) && meter.Spend(int64(len(m.Vars)+4*len(m.Constraints)))
		})
		run.Complete = run.Listed == n
		if run.Complete {
			return nil
		}
		return cmp.Or(fault, err, meter.Err())
	})
	m.explainBriefly(meter, &run, options)
	return run, err
}
