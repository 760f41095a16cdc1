package search

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// Subsolvers returns the members of the portfolio.
func Subsolvers() []subsolver.Subsolver { return subsolvers }

// SolveAlone runs one subsolver, so that no other can hide its faults.
func SolveAlone(m *work.Meter, p *ground.Problem, s subsolver.Subsolver, options engine.Options) (engine.Result, error) {
	alone := portfolio()
	alone.Subsolvers = []subsolver.Subsolver{s}
	return alone.Solve(m, p, options, p.Objective != nil, nil)
}
