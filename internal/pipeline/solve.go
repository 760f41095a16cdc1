package pipeline

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Solve finds a solution, or a best one if there is an objective or Options.Near.
func (m *Model) Solve(meter *work.Meter, options Options) (run Run, err error) {
	if options.Near != nil {
		run, err = m.solveNear(meter, options)
	} else {
		run, err = m.optimise(meter, optimisation{Problem: &m.Problem}, options)
	}
	m.explainBriefly(meter, &run, options)
	return run, err
}

// An optimisation is a problem that stands for the model.
type optimisation struct {
	*ground.Problem
	changes *ground.Objective                     // if set, it ranks before the model's own objectives
	decode  func(ground.Solution) ground.Solution // if set, the problem's numbers are not the model's
}

// optimise solves, and keeps the caller told of the standing.
func (m *Model) optimise(meter *work.Meter, o optimisation, options Options) (run Run, err error) {
	meter.Within(work.Unlimited, func(own *work.Meter) {
		w := &watcher{Model: m, optimisation: o, options: options, meter: own}
		options.Bounded = w.bounded
		run.Effort, err = m.withPlan(o.Problem, options.Options, func(p *plan.Plan) (err error) {
			if o.Objective == nil {
				run.Result, err = p.Solve(own, nil)
			} else {
				run.Result, err = p.Solve(own, w.improved)
			}
			return err
		})
		run.Standing = w.standing
		if run.Stop != nil && options.Gap.reached(w.standing) {
			run.Stop, run.WithinGap = nil, true
		}
	})
	if run.Status == engine.Unsat || run.Status == engine.Unbounded {
		run.Standing = Standing{}
	}
	if run.Solved() && o.decode != nil {
		run.Solution = o.decode(run.Solution)
	}
	return run, err
}

// A watcher turns what a plan finds into standings.
type watcher struct {
	*Model
	optimisation optimisation
	options      Options
	meter        *work.Meter
	standing     Standing
}

func (w *watcher) improved(solution ground.Solution) {
	if changes := w.optimisation.changes; changes != nil {
		w.standing.Changes = changes.At(solution)
	}
	if decode := w.optimisation.decode; decode != nil {
		solution = decode(solution)
	}
	if w.Objective != nil {
		w.standing.Objective = w.ObjectiveAsWritten(solution)
	}
	if w.options.Improved != nil {
		w.options.Improved(solution)
	}
	w.report()
}

func (w *watcher) bounded(rank int, bound *big.Rat) {
	if w.optimisation.changes != nil {
		rank--
	}
	switch {
	case rank < 0:
		w.standing.FewestChanges = bound
	case rank == 0 && w.optimisation.decode == nil:
		w.standing.Bound = w.AsWritten(bound)
	default:
		return
	}
	w.report()
}

func (w *watcher) report() {
	if w.options.Progress != nil {
		w.options.Progress(w.standing)
	}
	if w.options.Gap.reached(w.standing) {
		w.meter.StopAfter(0)
	}
}
