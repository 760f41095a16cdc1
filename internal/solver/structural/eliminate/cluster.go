package eliminate

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
)

// Cluster solves a problem through its dual: the tree-clustering method.
//
// The primal graph is filled in until it is chordal, and its maximal cliques, the clusters, form a join tree.
// From the leaves up each cluster is solved as a problem of its own, in a semi-join with the solutions of its
// children. Every solution that is kept then agrees with one of each child, so the way down only looks rows up,
// and never backtracks. A cluster keeps the rows that the question needs: all of them to list the solutions,
// and otherwise a best one for each labelling of what it shares with its parent.
//
// It takes O(na^(w+1)) at width w. In an acyclic hypergraph of tables each cluster is one of the tables,
// so the cost is that of their rows, whatever the width.
func Cluster(source *network.Source, options engine.Options) engine.Engine {
	return source.Engine(options, Method(clusterGrouping, Solutions))
}

func clusterGrouping(_ *network.Shape, o *network.Ordering, v ground.VarID, block *network.Block) bool {
	return o.Extends(v, block)
}
