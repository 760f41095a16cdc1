// Package cutset is the cycle-cutset method: search on variables that break every cycle, and tree on the rest.
//
// Under each labelling of the cutset that survives propagation, what is left is a forest, which is solved, counted
// or optimised without backtracking. With c variables in the cutset there are at most a^c such solves, and the
// whole takes O(na^(c+2)). It keeps no tables beyond the constraints themselves.
package cutset

import (
	"math"
	"math/big"

	"github.com/cspc-lang/cspc/internal/graph"
	cutsets "github.com/cspc-lang/cspc/internal/graph/cutset"
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/structural/branch"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/solver/structural/tally"
	"github.com/cspc-lang/cspc/internal/solver/structural/tree"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// New returns the engine.
func New(source *network.Source, options engine.Options) engine.Engine {
	return source.Engine(options, func(m *work.Meter, shape *network.Shape, _ engine.Question) (func(*network.Run) network.Solver, error) {
		cut, err := Find(m, shape, work.Second/10)
		return func(r *network.Run) network.Solver { return &solver{r, cut, branch.New(r), tree.NewForest(r, cut)} }, err
	})
}

// Find returns a cycle cutset with few labellings. To improve on the first it spends at most the budget,
// and no more than a share of what solving could cost.
func Find(m *work.Meter, shape *network.Shape, budget int64) ([]ground.VarID, error) {
	g, err := shape.Graph(m)
	if err != nil {
		return nil, err
	}
	cut := cutsets.Greedy(m, g, shape.Bits)
	bits := graph.Weight(cut, shape.Bits)
	if effort := min(math.Exp2(bits)*float64(g.Size()), float64(budget)); len(cut) > 1 && effort > 0 {
		better := cutsets.Improve(m, g, cutsets.Bounds{Best: cut}, int64(effort)).Best
		if graph.Weight(better, shape.Bits) < bits {
			cut = better
		}
	}
	return network.VarIDs(cut), m.Err()
}

type solver struct {
	run    *network.Run
	cut    []ground.VarID
	state  *branch.State // nil if propagation alone has shown that there is no solution
	forest *tree.Forest
}

// search calls solvable for each labelling of the cutset that leaves the forest a solution, until it returns false.
func (s *solver) search(hopeless, solvable func() bool) {
	if s.state == nil {
		return
	}
	s.state.Label(&branch.Goal{Vars: s.cut, Hopeless: hopeless, Reached: func() bool {
		defer s.state.RestoreLabels()
		s.run.Stats.TreeSolves++
		if s.forest.Reduce(s.state.Domains) {
			return solvable()
		}
		s.run.Stats.Backtracks++
		return true
	}})
}

func (s *solver) Best(found func()) {
	limit := network.Infinite
	var hopeless func() bool
	if r := s.run; r.Weighted {
		vars, costs := network.VarIDs(graph.Identity(len(r.Values))), graph.Identity(len(r.Costs))
		hopeless = func() bool { return limit != network.Infinite && s.state.Floor(vars, costs) >= limit }
	}
	s.search(hopeless, func() bool {
		if cost := s.forest.Cheapest(limit); cost < limit {
			limit = cost
			found()
		}
		return limit > 0
	})
}

func (s *solver) Each(yield func() bool) {
	s.search(nil, func() bool { return s.forest.Each(yield) })
}

func (s *solver) Count() *big.Int {
	var sum tally.Count
	s.search(nil, func() bool {
		sum = sum.Plus(s.forest.Count())
		return true
	})
	return sum.Int()
}
