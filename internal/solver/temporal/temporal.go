// Package temporal solves distance constraints by shortest paths.
//
// Each bound "y - x <= b" is an edge from x to y of length b, and domains are edges to and from
// an origin. The constraints can hold exactly when no cycle is negative, and the tightest bound
// on any distance is the shortest path. One pass of Bellman-Ford decides the first and leaves a
// potential, after which each question is one run of Dijkstra's algorithm. The cost depends on the
// numbers of points and edges, and never on the horizon.
//
// Real points are integers on a grid that is fine enough for every bound, so nothing is rounded.
package temporal

import (
	"errors"
	"math/big"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// ErrInfinite is the answer of Count where there is no end to the solutions.
var ErrInfinite = errors.New("the model has infinitely many solutions")

type solver struct {
	problem *ground.Problem
	options engine.Options
}

// New returns the engine. Where a problem has more than distance constraints, its methods return a ShapeError.
func New(p *ground.Problem, options engine.Options) engine.Engine { return &solver{p, options} }

// network returns the problem's network, or nil if it is contradictory or there is an error.
func (s *solver) network(m *work.Meter) (*Network, error) {
	system, err := Read(m, s.problem)
	switch {
	case err != nil:
		return nil, err
	case system.LeftOut > 0:
		return nil, &engine.ShapeError{Reason: "it has a constraint that is not a distance constraint"}
	case system.Holes > 0:
		return nil, &engine.ShapeError{Reason: "it has a domain with holes"}
	}
	n, _, err := system.Connect(m)
	return n, err
}

// Solve gives the earliest schedule, among the best ones if there is an objective.
func (s *solver) Solve(m *work.Meter, improved func(ground.Solution)) (engine.Result, error) {
	unknown := engine.Result{Status: engine.Unknown}
	n, err := s.network(m)
	switch {
	case err != nil:
		return unknown, err
	case n == nil:
		return engine.Result{Status: engine.Unsat}, nil
	}
	result := engine.Result{Status: engine.Sat}
	if s.problem.Objective != nil {
		if result, err = n.optimise(m); err != nil {
			return unknown, err
		}
		if result.Status == engine.Unbounded {
			return result, nil
		}
	}
	n, err = n.onShortestDecimals(m)
	if err == nil {
		result.Solution, err = n.schedule(m)
	}
	if err != nil {
		return unknown, err
	}
	if improved != nil {
		improved(result.Solution)
	}
	return result, nil
}

// Enumerate lists finitely many solutions in lexicographic order. Of infinitely many it lists
// distinct ones without end, though not all of them.
func (s *solver) Enumerate(m *work.Meter, yield func(ground.Solution) bool) error {
	n, err := s.network(m)
	if n == nil {
		return err
	}
	frame, err := n.frame(m)
	switch {
	case err != nil:
		return err
	case frame.infinite():
		return n.enumerateInfinite(m, yield)
	}
	grid, err := n.lattice(m, frame)
	if err != nil {
		return err
	}
	return grid.enumerate(m, s.options.Stats, yield)
}

// Count returns ErrInfinite if a point is unbounded, or real and free to move.
func (s *solver) Count(m *work.Meter) (*big.Int, error) {
	none := new(big.Int)
	n, err := s.network(m)
	if n == nil {
		return none, err
	}
	frame, err := n.frame(m)
	switch {
	case err != nil:
		return none, err
	case frame.infinite():
		return none, ErrInfinite
	}
	grid, err := n.lattice(m, frame)
	if err != nil {
		return big.NewInt(1), err
	}
	return grid.count(m, s.options)
}

// Infinite reports whether a temporal problem has infinitely many solutions.
func Infinite(m *work.Meter, p *ground.Problem) (bool, error) {
	n, err := (&solver{problem: p}).network(m)
	if n == nil {
		return false, err
	}
	frame, err := n.frame(m)
	return err == nil && frame.infinite(), err
}
