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
	"math/big"
	"slices"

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
}

// A Plan is a [solver.Solver] for one model. It is safe for concurrent use.
//
// An error that is about a place in the model, such as a method's refusal, wraps a [diag.Diagnostic].
type Plan struct {
	model   *handle.Model
	options pipeline.Options
}

var _ solver.Solver = (*Plan)(nil)

// New returns a plan for a model. It does no work yet, and fails only if the options are wrong.
func New(model *check.Model, options Options) (*Plan, error) {
	method := engine.Method(options.Method)
	if method != "" && !slices.Contains(engine.Methods, method) {
		return nil, fmt.Errorf("there is no method %q", method)
	}
	planning := plan.Options{Method: method, Memory: options.Memory, GroupSize: options.GroupSize}
	return &Plan{(*handle.Model)(model), pipeline.Options{Options: planning}}, nil
}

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
	options := p.options
	if improved != nil {
		options.Improved = func(solution ground.Solution) {
			improved(p.result(engine.Result{Status: engine.Sat, Solution: solution}, nil))
		}
	}
	run, err := p.model.Pipeline().Solve(unlimited(ctx), options)
	return p.result(run.Result, run.Methods), cmp.Or(err, run.Stop)
}

func (p *Plan) result(found engine.Result, methods []engine.Method) solver.Result {
	result := solver.Result{Status: solver.Status(found.Status)}
	if found.Status == engine.Sat || found.Status == engine.Optimal {
		result.Solution = p.solution(found.Solution)
	}
	if found.Unattained != nil {
		result.Unattained = p.model.Ground().AsWritten(found.Unattained)
	}
	for _, method := range methods {
		result.Methods = append(result.Methods, solver.Method(method))
	}
	return result
}

// Solutions yields each solution once, best or not. An error, if there is one, comes last, with a nil solution.
// Where there are infinitely many solutions, it goes on until the caller stops.
func (p *Plan) Solutions(ctx context.Context) iter.Seq2[*solver.Solution, error] {
	return func(yield func(*solver.Solution, error) bool) {
		run, err := p.model.Pipeline().List(unlimited(ctx), p.options, false, func(values ground.Solution) bool { return yield(p.solution(values), nil) })
		if err != nil || run.Stop != nil {
			yield(nil, cmp.Or(err, run.Stop))
		}
	}
}

// Count returns the exact number of solutions, or [solver.ErrInfinite].
// If ctx ends first, it returns a lower bound together with the context's error.
func (p *Plan) Count(ctx context.Context) (*big.Int, error) {
	count, err := p.model.Pipeline().Count(unlimited(ctx), p.options)
	if errors.Is(err, solver.ErrInfinite) {
		return count.Solutions, solver.ErrInfinite // bare, for callers that compare with ==
	}
	return count.Solutions, cmp.Or(err, count.Stop)
}
