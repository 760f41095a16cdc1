// Package search is the general method, for finite problems of any shape: propagation with clause learning.
//
// Package encode turns the problem into clauses and the propagators of package prop, over the variables of
// package core. To find one solution or a best one, package subsolver runs the list in subsolvers.go side by side;
// package strategy is the conflict-driven search that several of them use. Package count finds all solutions.
// Every learnt clause follows from the constraints, so no solution is ever lost; the cost is exponential at worst.
package search

import (
	"errors"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

type search struct {
	problem *ground.Problem
	options engine.Options
}

// New returns the general solver for p, whose domains must be finite.
func New(p *ground.Problem, options engine.Options) engine.Engine {
	if options.Stats == nil {
		options.Stats = &engine.Stats{}
	}
	return &search{p, options}
}

// These are variables so that tests can audit every solver, and take small problems through every subsolver.
var (
	newEncoding = encode.New
	pace        = subsolver.UsualPace
)

func portfolio() subsolver.Portfolio {
	return subsolver.Portfolio{Subsolvers: subsolvers, Pace: pace, NewEncoding: newEncoding}
}

func (s *search) Solve(m *work.Meter, improved func(ground.Solution)) (engine.Result, error) {
	optimise := s.problem.Objective != nil
	result, err := portfolio().Solve(m, s.problem, s.options, optimise, improved)
	if err == nil && (result.Status == engine.Unknown || optimise && result.Status == engine.Sat) {
		err = errors.New("every subsolver of search gave up") // a caller takes an end without an error for a proof
	}
	return result, err
}

// Propagate returns the domains that propagation alone leaves, or nil if it finds a contradiction.
func Propagate(m *work.Meter, p *ground.Problem) (domains []ground.Domain, err error) {
	e, err := newEncoding(m, p, encode.Options{}, encode.NewCache())
	if err != nil {
		return nil, err
	}
	switch e.Propagate() {
	case core.Conflict:
		return nil, nil
	case core.Stopped:
		return nil, m.Err()
	case core.Settled:
	}
	domains = make([]ground.Domain, len(p.Vars))
	for v := range domains {
		domains[v] = e.Domain(encode.Var(ground.VarID(v)))
	}
	return domains, nil
}
