// Package relax finds the least that must be given up for a model to have a solution.
//
// It is a query and no solver. Each entry that may be given up becomes a term of two ranked objectives: whether it is
// broken, and by how much it misses. No variable is added, so the problem keeps its structure and its blocks.
// Such objectives are hard to bound, so conflicts are looked for beside the optimisation: each one costs an entry.
package relax

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/plan"
	"github.com/cspc-lang/cspc/internal/compile/query"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Question asks what to give up of a problem.
type Question struct {
	Problem   *ground.Problem // over its declared domains; a constraint with a negative instance must hold
	Instances []ground.Instance
	Inferred  []ground.Var // the domains that hold while nothing is given up
	Units     *ground.Units
	// MayGiveUp reports whether an entry may be given up.
	MayGiveUp func(instance int32) bool
	ByAmount  bool // the total miss ranks above the number of entries
	Options   plan.Options
	// Progress, if set, is told of each better solution or bound.
	Progress func(Standing)
}

// A Standing is how much is given up so far, and what is proved to be needed. Each is nil until it is known.
// The bound of what ranks second holds only among the solutions that are best by the first.
type Standing struct {
	Entries, FewestEntries *big.Rat
	Miss, LeastMiss        *big.Rat
}

// A Miss is an entry that a solution breaks.
type Miss struct {
	Instance int32
	By       *big.Rat
}

// An Answer is the best that was found.
type Answer struct {
	// Status is Optimal, Sat if that is not proved, Unsat if what must hold cannot, or Unknown.
	Status   engine.Status
	Solution ground.Solution
	Misses   []Miss
	Standing
	// Limited says that the work was finished, but only on a grid of values for real or unbounded variables.
	Limited bool
	Methods []engine.Method
	Stats   plan.Stats
}

// Find answers a question. When the meter stops it, it returns the best so far with the meter's error.
func Find(m *work.Meter, q Question) (Answer, error) {
	a := Answer{Status: engine.Unknown}
	grid, err := query.NewGrid(q.Problem.Vars, q.Problem.Constraints, q.Inferred)
	if err != nil {
		return a, err
	}
	soft, err := soften(m, q, grid)
	if err != nil {
		return a, err
	}
	if !grid.Exact {
		q.Progress = withoutBounds(q.Progress)
	}
	s := &search{Question: q, soft: soft}
	status, err := s.run(m)
	a = s.answer
	if !grid.Exact || status == engine.Unsat {
		a.FewestEntries, a.LeastMiss = nil, nil
	}
	switch {
	case status == engine.Unsat && grid.Exact:
		a.Status = engine.Unsat
		return a, err
	case s.best.Ints == nil:
		a.Status, a.Limited = engine.Unknown, status == engine.Unsat
		return a, err
	case err == nil:
		s.best = polish(m, q, soft, grid, s.best)
	}
	soft.noteSolution(&a, s.best)
	a.Status, a.Solution = engine.Sat, grid.Solution(s.best)
	switch {
	case !grid.Exact && len(a.Misses) > 0:
		a.Limited = err == nil
	case err == nil || len(a.Misses) == 0:
		a.Status, a.FewestEntries, a.LeastMiss = engine.Optimal, a.Entries, a.Miss
	}
	return a, err
}

// withoutBounds keeps from progress the bounds that hold only on the grid.
func withoutBounds(progress func(Standing)) func(Standing) {
	return func(s Standing) {
		if progress != nil {
			progress(Standing{Entries: s.Entries, Miss: s.Miss})
		}
	}
}

// polish spends a little work on the model's own objectives, and lets no entry miss by more.
func polish(m *work.Meter, q Question, soft *softened, grid *query.Grid, solution ground.Solution) ground.Solution {
	const leastWork, mostWork = 200 * work.Millisecond, work.Second
	var objectives []*ground.Objective
	for _, objective := range q.Problem.Ranked() {
		objectives = append(objectives, grid.Objective(objective))
	}
	held := soft.heldAt(solution).WithObjectives(objectives...)
	if objectives == nil || query.RequireFit(held) != nil {
		return solution
	}
	options := q.Options
	options.Start = plan.Hints(solution)
	m.Within(min(max(leastWork, m.Used()), mostWork), func(m *work.Meter) {
		result, _ := plan.New(held, options).Solve(m, nil)
		if slices.Contains([]engine.Status{engine.Sat, engine.Optimal}, result.Status) {
			solution = result.Solution
		}
	})
	return solution
}
