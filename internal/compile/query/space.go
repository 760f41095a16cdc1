// Package query asks about all of a problem's solutions at once: which values they have, how many differ on some
// variables, and what a random one is. It has no solver of its own.
//
// A Space is the problem split into parts. Where a part's join tree is small, one pass up it and one down answer
// everything. Elsewhere the question becomes many small ones for search and the planner, and where the forecast
// is unclear the two ways take turns of counted work.
package query

import (
	"errors"
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/eliminate"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// ErrNoBest is the error of asking about the best solutions where the objective is unbounded, or only approaches its limit.
var ErrNoBest = errors.New("there is no best solution, since each one can be improved")

// errUnsat is how a part says that it has no solution, which settles the whole question.
var errUnsat = errors.New("there is no solution")

// A Space is the solutions of a problem; if it has objectives, only the best ones. It is safe for concurrent use.
type Space struct {
	vars    []ground.Var
	options plan.Options
	parts   []*part
	free    []ground.Domain // by variable, for those in no part; nil if there is plainly no solution
	ranked  bool
}

// NewSpace simplifies and splits a problem.
func NewSpace(m *work.Meter, problem *ground.Problem, options plan.Options) (*Space, error) {
	s := &Space{vars: problem.Vars, options: options.WithDefaults(), ranked: len(problem.Tiebreaks) > 0}
	if s.ranked {
		held, err := AtBest(m, problem, options)
		if held == nil {
			return s, err
		}
		problem = held
	}
	parts, free, err := plan.Split(m, problem)
	s.free = free
	for _, p := range parts {
		s.parts = append(s.parts, newPart(p, s.options))
	}
	return s, err
}

// AtBest returns a problem without objectives whose solutions are the best ones of another, or nil if that has none.
func AtBest(m *work.Meter, problem *ground.Problem, options plan.Options) (*ground.Problem, error) {
	if problem.Objective == nil {
		return problem, nil
	}
	result, err := plan.New(problem, options).Solve(m, nil)
	switch {
	case err != nil || result.Status == engine.Unsat:
		return nil, err
	case result.Status != engine.Optimal:
		return nil, ErrNoBest
	}
	for err == nil && problem.Objective != nil {
		problem, err = plan.NextStage(problem, result.Solution)
	}
	return problem, err
}

// Reusable reports whether Within is the quick way to ask again: whether every part has a small join tree.
func (s *Space) Reusable(m *work.Meter) bool {
	return !s.ranked && !slices.ContainsFunc(s.parts, func(p *part) bool { return !p.forecast(m).cheap })
}

// Within returns a reusable space's solutions under narrower domains. The two share their tables.
func (s *Space) Within(allowed map[ground.VarID]ground.Domain) *Space {
	narrow := *s
	narrow.free, narrow.parts = slices.Clone(s.free), slices.Clone(s.parts)
	for v, domain := range allowed {
		if narrow.free == nil || narrow.free[v] == nil {
			continue
		}
		narrow.free[v] = narrow.free[v].Intersect(domain)
		if len(narrow.free[v]) == 0 {
			narrow.free, narrow.parts = nil, nil
		}
	}
	for i, p := range narrow.parts {
		var restrictions []eliminate.Restriction
		for own, v := range p.Whole {
			if domain, restricted := allowed[v]; restricted {
				restrictions = append(restrictions, eliminate.Restriction{Var: ground.VarID(own), Allowed: domain})
			}
		}
		if restrictions != nil {
			narrow.parts[i] = p.within(restrictions)
		}
	}
	return &narrow
}

// Count returns the number of solutions, or plan.ErrInfinite. Solutions that agree on the variables
// marked in over are one, and nil marks them all. When the meter stops it, it returns a lower bound.
// If counted is set, it is told of better ones now and then.
func (s *Space) Count(m *work.Meter, over []bool, counted func(atLeast *big.Int)) (*big.Int, error) {
	if s.free == nil {
		return new(big.Int), nil
	}
	var factors []*big.Int
	for v, domain := range s.free {
		if domain != nil && (over == nil || over[v]) {
			factors = append(factors, domain.ExactSize())
		}
	}
	var infinite error
	for i, p := range s.parts {
		count, err := p.count(m, p.share(over), s.countReporter(m, counted, factors, i))
		switch {
		case errors.Is(err, errUnsat):
			return new(big.Int), nil
		case errors.Is(err, plan.ErrInfinite):
			infinite = err // unless a later part has no solution
			continue
		case err != nil && (count == nil || i < len(s.parts)-1):
			return new(big.Int), err
		}
		factors = append(factors, count)
		if err != nil {
			atLeast, _ := plan.Product(m, factors)
			return atLeast, err
		}
	}
	if infinite != nil {
		return new(big.Int), infinite
	}
	return plan.Product(m, factors)
}

// countReporter returns what to tell of lower bounds on a part's count, or nil. Only the last part's are bounds on the whole.
func (s *Space) countReporter(m *work.Meter, counted func(*big.Int), earlier []*big.Int, part int) func(*big.Int) {
	if counted == nil || part < len(s.parts)-1 {
		return nil
	}
	others, _ := plan.Product(work.New(m.Context(), work.Unlimited), earlier) // uncharged, so that progress changes no answer
	return func(atLeast *big.Int) { counted(new(big.Int).Mul(others, atLeast)) }
}
