// Package search is the general method, for finite problems of any shape: propagation with clause learning.
//
// Package encode turns the problem into clauses and the propagators of package prop, over the variables of
// package core. Package strategy searches for one solution or a best one, and package count for all.
// Every learnt clause follows from the constraints, so no solution is ever lost; the cost is exponential at worst.
package search

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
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

// newEncoding is a variable so that tests can audit every solver.
var newEncoding = encode.New

func (s *search) Solve(m *work.Meter, improved func(ground.Solution)) (engine.Result, error) {
	return solve(m, s.problem, s.options, s.problem.Objective != nil, improved)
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
	}
	domains = make([]ground.Domain, len(p.Vars))
	for v := range domains {
		domains[v] = e.Domain(encode.Var(ground.VarID(v)))
	}
	return domains, nil
}
