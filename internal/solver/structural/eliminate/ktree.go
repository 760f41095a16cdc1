package eliminate

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
)

// KTree solves k-trees and partial k-trees by adaptive consistency.
//
// A k-tree is recognised exactly, and has an ordering in which each variable has k earlier neighbours, all joined.
// Any other graph gets the best ordering found, with the edges that it lacks filled in. From the last variable to
// the first, each records on its earlier neighbours the labellings that it can extend. Every labelling of a prefix
// that satisfies those records then extends to a solution, so the way down never backtracks.
// With n variables of a values that takes O(na^(k+1)), and less where the records are sparse.
func KTree(source *network.Source, options engine.Options) engine.Engine {
	return source.Engine(options, Method(KTreeGrouping, Separators))
}

// KTreeGrouping leaves each variable alone.
func KTreeGrouping(*network.Shape, *network.Ordering, ground.VarID, *network.Block) bool {
	return false
}
