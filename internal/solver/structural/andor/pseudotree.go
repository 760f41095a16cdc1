package andor

import (
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// PseudoTree is AND/OR search along a pseudo-tree: a tree of the variables in which every
// constraint lies on one path from the root.
//
// Once a variable's ancestors are labelled, the subtrees below it share no constraint, and each is searched alone,
// with propagation. A failure in one goes straight back to its ancestors, and what was found in the others stands:
// each result is cached under the labels of its separator, the ancestors that the subtree touches.
// The cache keeps within the memory allowed by forgetting. With room for all of it the search takes O(na^(w+1))
// at width w, like elimination, but it visits only what a solution needs; with none, O(na^h) at height h.
func PseudoTree(source *network.Source, options engine.Options) engine.Engine {
	return source.Engine(options, func(m *work.Meter, shape *network.Shape, question engine.Question) (func(*network.Run) network.Solver, error) {
		// One solution is often found long before a better ordering would be.
		find := shape.Ordering
		if question == engine.Counting || shape.Problem.Objective != nil {
			find = shape.Settled
		}
		o, err := find(m)
		return func(r *network.Run) network.Solver { return New(r, o.Cliques, true) }, err
	})
}
