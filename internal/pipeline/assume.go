package pipeline

import (
	"cmp"
	"context"
	"sync"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/compile/presolve"
	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Assume returns the model with one more constraint for each condition, without loading it again. Diagnostics and
// conflicts show the conditions as the lines of a file with the given name. If one is faulty, the error is an *InvalidError.
func (m *Model) Assume(ctx context.Context, name string, conditions ...string) (*Model, error) {
	if len(conditions) == 0 {
		return m, nil
	}
	assumed, faults := m.Loaded.Assume(ctx, m.Model, name, conditions)
	if assumed == nil {
		return nil, cmp.Or[error](ctx.Err(), &InvalidError{faults})
	}
	other := *m
	other.Model = assumed
	return &other, nil
}

// assumptions returns the constraints that Assume has added.
func (m *Model) assumptions() []ground.Constraint {
	return m.Constraints[len(m.Loaded.Model.Constraints):]
}

// A spaceKey is all that the tables of a space depend on.
type spaceKey struct {
	method  engine.Method
	memory  int64
	workers int
	atBest  bool
}

// spaces are those of a model without its assumptions, by spaceKey. A nil one has been found not to be reusable.
type spaces struct{ sync.Map }

// space returns the solutions that the options ask about.
func (m *Model) space(meter *work.Meter, options Options) (*query.Space, error) {
	if reused := m.reusedSpace(meter, options); reused != nil {
		return reused, nil
	}
	return newSpace(meter, &m.Problem, options)
}

func newSpace(meter *work.Meter, problem *ground.Problem, options Options) (*query.Space, error) {
	if !options.AtBest {
		problem = problem.WithObjectives()
	}
	return query.NewSpace(meter, problem, plan.Options{Method: options.Method, Memory: options.Memory, GroupSize: options.GroupSize, Workers: options.Workers})
}

// reusedSpace returns nil unless the model has small join trees, and its assumptions only narrow domains.
func (m *Model) reusedSpace(meter *work.Meter, options Options) *query.Space {
	if !options.Reuse || options.AtBest && len(m.Tiebreaks) > 0 {
		return nil
	}
	allowed := m.assumedDomains(meter)
	if allowed == nil {
		return nil
	}
	key := spaceKey{options.Method, options.Memory, options.Workers, options.AtBest}
	kept, known := m.spaces.Load(key)
	if !known {
		space, err := newSpace(meter, &m.Loaded.Model.Problem, options)
		if err != nil || !space.Reusable(meter) {
			space = nil
		}
		if meter.Err() != nil {
			return nil
		}
		kept, _ = m.spaces.LoadOrStore(key, space)
	}
	if space := kept.(*query.Space); space != nil {
		return space.Within(allowed)
	}
	return nil
}

// assumedDomains returns the domains that the assumptions leave their variables, or nil if they say more than that.
func (m *Model) assumedDomains(meter *work.Meter) map[ground.VarID]ground.Domain {
	allowed, extractor := map[ground.VarID]ground.Domain{}, ground.NewExtractor(&m.Problem)
	for i := len(m.Constraints) - len(m.assumptions()); i < len(m.Constraints); i++ {
		scope := m.Constraints[i].Scope
		if len(scope) != 1 {
			return nil
		}
		simple, err := presolve.Simplify(meter, extractor.Extract(ground.Component{Vars: scope, Constraints: []int32{int32(i)}}))
		if err != nil || simple != nil && len(simple.Constraints) > 0 {
			return nil
		}
		var domain ground.Domain
		if simple != nil {
			domain = simple.Vars[0].Domain
		}
		if earlier, again := allowed[scope[0]]; again {
			domain = domain.Intersect(earlier)
		}
		allowed[scope[0]] = domain
	}
	return allowed
}
