// Package compile turns a checked model into a plan and runs it. The plan simplifies the model,
// splits it into components, and solves each by the method that its structure allows.
//
// Later releases may add fields to the structs here, so write their literals with keys.
package compile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/pipeline"
	"github.com/cspc-lang/cspc/internal/pipeline/handle"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
	"github.com/cspc-lang/cspc/lang/check"
	"github.com/cspc-lang/cspc/solver"
)

// Options steer a plan. The zero value leaves everything to the compiler.
type Options struct {
	Method    solver.Method // used for every component, unless it is empty or Auto
	Memory    int64         // bytes that a method's tables and caches may take
	GroupSize int           // the j of the Bounded method
	Workers   int           // threads, which change the time and never the answer; 0 means one for each core
	Seed      uint64        // other than 0, asks Solve for another of the equally good answers, and Sample for other samples

	// Solve ends, with no error, once the objective is proved to be within Gap of the best,
	// or within RelativeGap times its own size. At most one of them may be set.
	Gap, RelativeGap float64
}

// A Plan is a [solver.Solver] for one model. It is safe for concurrent use.
//
// An error that is about a place in the model, such as a method's refusal, wraps a [diag.Diagnostic].
type Plan struct {
	model   *handle.Model
	asked   *pipeline.Model   // with the assumptions
	options *pipeline.Options // a pointer, so that a Plan stays comparable
}

var _ solver.Solver = (*Plan)(nil)

// New returns a plan for a model. It does no work yet, and fails only if the options are wrong.
func New(model *check.Model, options Options) (*Plan, error) {
	method := engine.Method(options.Method)
	if method != "" && !slices.Contains(engine.Methods, method) {
		return nil, fmt.Errorf("there is no method %q", method)
	}
	gap, err := options.gap()
	if err != nil {
		return nil, err
	}
	p := &Plan{model: (*handle.Model)(model), options: &pipeline.Options{Gap: gap, Reuse: true}}
	p.options.Options = plan.Options{Method: method, Memory: options.Memory, GroupSize: options.GroupSize, Workers: options.Workers, Seed: options.Seed}
	if model != nil {
		p.asked = p.model.Pipeline()
	}
	return p, nil
}

func (o Options) gap() (pipeline.Gap, error) {
	size := o.Gap + o.RelativeGap
	switch {
	case o.Gap != 0 && o.RelativeGap != 0:
		return pipeline.Gap{}, errors.New("only one of Gap and RelativeGap may be set")
	case size < 0 || math.IsNaN(size) || math.IsInf(size, 0):
		return pipeline.Gap{}, fmt.Errorf("a gap cannot be %v", size)
	case size == 0:
		return pipeline.Gap{}, nil
	}
	// Through its digits, so that 0.01 is a hundredth and not the nearest binary fraction.
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(size, 'f', -1, 64))
	return pipeline.Gap{Size: exact, Relative: o.RelativeGap != 0}, nil
}

func (p *Plan) clone() *Plan { return &Plan{p.model, p.asked, new(*p.options)} }

func unlimited(ctx context.Context) *work.Meter { return work.New(ctx, work.Unlimited) }

func (p *Plan) solution(values ground.Solution) *solver.Solution {
	return (*solver.Solution)(handle.NewSolution(p.model, values))
}

// Solve finds a solution, or a best one if the model has an objective.
// If ctx ends first, it returns the best so far together with the context's error.
func (p *Plan) Solve(ctx context.Context) (solver.Result, error) {
	return p.Watch(ctx, nil)
}

// Watch is [Plan.Solve], and passes each better solution of an optimisation to improved as it is found.
// The search waits while improved runs.
func (p *Plan) Watch(ctx context.Context, improved func(solver.Result)) (solver.Result, error) {
	options := *p.options
	if improved != nil {
		var sofar pipeline.Run
		options.Progress = func(standing pipeline.Standing) { sofar.Standing = standing }
		options.Improved = func(solution ground.Solution) {
			sofar.Status, sofar.Solution = engine.Sat, solution
			improved(p.result(sofar))
		}
	}
	run, err := p.asked.Solve(unlimited(ctx), options)
	return p.result(run), cmp.Or(err, run.Stop)
}

func (p *Plan) result(found pipeline.Run) solver.Result {
	result := solver.Result{Status: solver.Status(cmp.Or(found.Status, engine.Unknown)), Bound: found.Standing.Bound}
	for _, change := range found.Changed {
		result.Changes = append(result.Changes, solver.Change{Variable: p.asked.VarName(change.Var), From: change.From.String(), To: change.To.String()})
	}
	if found.Solved() {
		result.Solution = p.solution(found.Solution)
	}
	if found.Unattained != nil {
		result.Unattained = p.asked.Goals[found.UnattainedRank].AsWritten(found.Unattained)
	}
	for _, method := range found.Methods {
		result.Methods = append(result.Methods, solver.Method(method))
	}
	return result
}

// Solutions yields each solution once, best or not. An error, if there is one, comes last, with a nil solution.
// Where there are infinitely many solutions, it goes on until the caller stops.
func (p *Plan) Solutions(ctx context.Context) iter.Seq2[*solver.Solution, error] {
	return func(yield func(*solver.Solution, error) bool) {
		run, err := p.asked.List(unlimited(ctx), *p.options, false, func(values ground.Solution) bool { return yield(p.solution(values), nil) })
		if err != nil || run.Stop != nil {
			yield(nil, cmp.Or(err, run.Stop))
		}
	}
}

// Count returns the exact number of solutions, or [solver.ErrInfinite].
// If ctx ends first, it returns a lower bound together with the context's error.
func (p *Plan) Count(ctx context.Context) (*big.Int, error) {
	count, err := p.asked.Count(unlimited(ctx), *p.options)
	if errors.Is(err, solver.ErrInfinite) {
		return count.Solutions, solver.ErrInfinite // bare, for callers that compare with ==
	}
	return count.Solutions, cmp.Or(err, count.Stop)
}
