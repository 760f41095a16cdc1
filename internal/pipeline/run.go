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
	// Progress is told of each better solution or bound of an optimisation.
	Progress func(Standing)
	// Gap ends an optimisation once its objective is proved that close to the best.
	Gap Gap
	// Near, unless nil, has Solve change as few of these values as it can. That ranks above the model's objectives.
	Near []Given
	// Over marks the variables that tell solutions apart, or whose changes count. Nil marks them all.
	Over []bool
	// AtBest keeps List, Sample, Count and Values to the best solutions.
	AtBest bool
	// Reuse keeps a model's tables for the next question, also under other assumptions.
	Reuse bool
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

// A Run is the answer of Solve, List or Sample.
type Run struct {
	engine.Result
	Effort
	Conflict *explain.Conflict // see Options.Explain

	Standing  Standing
	WithinGap bool     // it ended at Options.Gap
	Changed   []Change // with Options.Near

	Listed   int64
	Complete bool // every solution, or every sample asked for, was listed
	Uniform  bool // every solution had the same chance to be a sample
}

// Solved reports whether the run found a solution.
func (r Run) Solved() bool { return r.Status == engine.Sat || r.Status == engine.Optimal }

// withPlan does one job with a plan for a problem, and sorts being stopped from failing.
func (m *Model) withPlan(problem *ground.Problem, options plan.Options, job func(*plan.Plan) error) (Effort, error) {
	p, start := plan.New(problem, options), time.Now()
	err := job(p)
	effort := Effort{Methods: p.Methods(), Stats: p.Stats(), Took: time.Since(start)}
	err = m.settle(err, &effort.Stop)
	return effort, err
}

// settle puts err in stop if it says that work was cut short. Any other it returns, with its place.
func (m *Model) settle(err error, stop *error) error {
	if work.Stopped(err) {
		*stop = err
		return nil
	}
	return m.Locate(err)
}

func (m *Model) explainBriefly(meter *work.Meter, run *Run, options Options) {
	if run.Status == engine.Unsat {
		run.Conflict = m.quickConflict(meter, options)
	}
}

// quickConflict returns a minimal conflict if one is asked for, and finding it takes only a moment or no more than the proof did.
func (m *Model) quickConflict(meter *work.Meter, options Options) (conflict *explain.Conflict) {
	const moment = 150 * work.Millisecond
	if !options.Explain {
		return nil
	}
	if options.Explaining != nil {
		options.Explaining()
	}
	meter.Within(max(moment, meter.Used()), func(meter *work.Meter) {
		if found, err := explain.Find(meter, m.Model); err == nil {
			conflict = found
		}
	})
	return conflict
}
