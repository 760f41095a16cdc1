// Package solver is the one interface behind which every solving method stands, and the answers that it gives.
// To get a [Solver] for a model, use [github.com/cspc-lang/cspc/compile.New].
//
// Later releases may add methods of solving, and fields to the structs here, so write their literals with keys.
package solver

import (
	"context"
	"iter"
	"math/big"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/solver/engine"
)

// A Solver answers questions about one model. The same question always gets the same answer, unless its context ends first.
type Solver interface {
	// Solve finds a solution, or a best one if the model has an objective.
	// If ctx ends first, it returns the best so far together with the context's error.
	Solve(ctx context.Context) (Result, error)
	// Solutions yields each solution once, best or not. An error, if there is one, comes last, with a nil solution.
	Solutions(ctx context.Context) iter.Seq2[*Solution, error]
	// Count returns the exact number of solutions, or [ErrInfinite].
	// If ctx ends first, it returns a lower bound together with the context's error.
	Count(ctx context.Context) (*big.Int, error)
}

// ErrInfinite is the error of counting infinitely many solutions.
var ErrInfinite = plan.ErrInfinite

// A Method is a way of solving.
type Method string

// The methods. Any but Auto may refuse a model, which is then an error.
const (
	Auto       = Method(engine.Auto)       // picks one for each component, by its structure
	Tree       = Method(engine.Tree)       // directional arc consistency, for models without cycles
	KTree      = Method(engine.KTree)      // adaptive consistency along an ordering of low width
	Cutset     = Method(engine.Cutset)     // search on a cycle cutset, and Tree on the rest
	Stable     = Method(engine.Stable)     // search on a separator, and then each group alone
	PseudoTree = Method(engine.PseudoTree) // AND/OR search with a cache
	Cluster    = Method(engine.Cluster)    // semi-joins along a join tree
	Bounded    = Method(engine.Bounded)    // directional consistency over groups of variables
	Temporal   = Method(engine.Temporal)   // shortest paths, for distance constraints
	Search     = Method(engine.Search)     // propagation with clause learning
)

// A Status is what is known of a model.
type Status string

// The statuses.
const (
	Unknown   = Status(engine.Unknown)   // stopped before a solution was found or ruled out
	Sat       = Status(engine.Sat)       // there is a solution; if there is an objective, none is proved the best
	Optimal   = Status(engine.Optimal)   // the solution is proved the best
	Unsat     = Status(engine.Unsat)     // there is no solution
	Unbounded = Status(engine.Unbounded) // the objective can be improved without end
)

// A Result is the answer of Solve.
type Result struct {
	Status   Status
	Solution *Solution // nil unless Status is Sat or Optimal
	// Unattained is the objective's limit where real solutions approach it but none reaches it, and otherwise nil.
	Unattained *big.Rat
	Methods    []Method // that gave the answer
	// Bound is a value of the first objective that no solution beats, or nil if none is proved.
	// Where changes rank first, it is among the solutions with the fewest.
	Bound *big.Rat
	// Changes are those to the values that the plan was to stay near.
	Changes []Change
}

// A Change is a variable whose value is not the one that was given. Members are spelt without quotes.
type Change struct {
	Variable string
	From, To string
}
