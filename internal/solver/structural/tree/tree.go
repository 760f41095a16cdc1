// Package tree solves problems whose primal graph has no cycle.
//
// Each variable but a root has one parent. Working up from the leaves, a parent loses every label that no
// label of a child goes with: directional arc consistency. After that any label left can be extended to the
// whole subtree, so labelling downward never backtracks. The same pass counts the extensions, or keeps
// the cheapest. With n variables of a values it takes O(na²), and a word does 64 labels at once.
package tree

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// New returns the engine. Where the primal graph has a cycle, its methods return a ShapeError.
func New(source *network.Source, options engine.Options) engine.Engine {
	return source.Engine(options, func(m *work.Meter, shape *network.Shape, _ engine.Question) (func(*network.Run) network.Solver, error) {
		switch forest, err := shape.IsForest(m); {
		case err != nil:
			return nil, err
		case !forest:
			return nil, &engine.ShapeError{Reason: whyNoTree(shape)}
		}
		return func(r *network.Run) network.Solver { return solver{NewForest(r, nil)} }, nil
	})
}

// whyNoTree tells a cycle from a constraint on many variables, whose author may well think of it as a chain.
func whyNoTree(shape *network.Shape) string {
	wide := func(c ground.Constraint) bool { return len(c.Scope) > 2 }
	if len(shape.Sizes) > shape.Declared || slices.ContainsFunc(shape.Problem.Constraints, wide) {
		return "it takes only constraints on one or two variables; `cluster` also takes longer ones, such as a sum or a `regular`"
	}
	return "its graph has a cycle"
}

type solver struct{ *Forest }

func (s solver) Best(found func()) {
	if s.Reduce(s.run.Domains) && s.Cheapest(network.Infinite) != network.Infinite {
		found()
	}
}

func (s solver) Each(yield func() bool) {
	if s.Reduce(s.run.Domains) {
		s.Forest.Each(yield)
	}
}

func (s solver) Count() *big.Int {
	if !s.Reduce(s.run.Domains) {
		return new(big.Int)
	}
	return s.Forest.Count().Int()
}
