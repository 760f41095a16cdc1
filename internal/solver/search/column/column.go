// Package column is a subsolver for problems whose blocks are tied by sums: column generation.
//
// Each block becomes a decision diagram, in which a shortest path is its best solution under any prices. Each linking
// constraint or objective term becomes a cost on the value of a sum, a row. The master problem mixes the blocks' solutions,
// the columns, and its prices ask the diagrams for more. Any prices give a Lagrangian bound, which is worked out in
// integers, so the master itself need only be solved roughly. Solutions come from solving one block at a time, from dives
// that round the master, and from dives in neighbourhoods of the best. Branch and price closes what gap is left.
package column

import (
	"math"

	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
)

// Run looks for solutions and works towards a proof. It uses only blocks that the variables carry, and so can start at once.
func Run(c *subsolver.Context) error { return run(c, blocks.Marked(c.Problem), true, leading) }

// RunSecond is for a second thread, where it only looks for solutions.
func RunSecond(c *subsolver.Context) error { return run(c, blocks.Marked(c.Problem), false, leading) }

// RunPartitioned stands in for Run where the variables carry no blocks, if the hypergraph has some.
func RunPartitioned(c *subsolver.Context) error {
	if blocks.Marked(c.Problem) != nil {
		return nil
	}
	return run(c, blocks.Of(c.Meter, c.Problem), true, 1)
}

// A search shares a solver's work between the root, dives, neighbourhoods and the tree.
type search struct {
	*solver
	proves      bool
	opening     float64 // its first share
	compileWork int64   // that is usual for a problem of this size
	root        *master
	relaxed     relaxation // of the root
	tree        *tree
	pruned      int64 // the gap at which the root's diagrams were last pruned

	current        []*column // the best solution, or one as good
	currentCost    int64
	neighbourhoods []neighbourhood
	bestDive       int64 // the least cost that a dive from the root has come to
	dives, checks  int   // of the root

	spent [activities]int64
}

type activity int

const (
	relaxing activity = iota
	diving
	exploring
	branching
	activities
)

func run(c *subsolver.Context, split *blocks.Split, proves bool, opening float64) error {
	if split == nil {
		return nil
	}
	s := &search{
		proves: proves, opening: opening, compileWork: usualCompileWork(c.Problem), relaxed: unsolved(), neighbourhoods: neighbourhoods(),
		currentCost: math.MaxInt64, bestDive: math.MaxInt64, pruned: math.MaxInt64,
	}
	c.Share = func() float64 { return s.openingShare(c.Meter.Used(), s.compileWork) }
	r := reformulate(c, split)
	if r == nil {
		return nil
	}
	s.solver = newSolver(c, r)
	c.Share = s.share
	first := s.newAssignment(make([]*column, len(s.diagrams)))
	if !s.impossible && first.descend(1) {
		s.root = s.newMaster(first.columns)
		for s.ownBound < s.cutoff() && c.Meter.Spend(1) {
			s.step()
		}
	}
	if c.Meter.Err() == nil && (s.impossible || s.ownBound >= s.cutoff()) {
		c.Complete()
	}
	return nil
}

// step does a little of the activity that has had least of its due.
func (s *search) step() {
	s.followBest()
	next, weights := relaxing, s.weights()
	for a, weight := range weights {
		if weight > 0 && (weights[next] == 0 || float64(s.spent[a])/weight < float64(s.spent[next])/weights[next]) {
			next = activity(a)
		}
	}
	start := s.Meter.Used()
	switch next {
	case relaxing:
		s.relax()
	case diving:
		s.dive()
	case exploring:
		s.explore()
	default:
		s.tree.step()
	}
	s.spent[next] += s.Meter.Used() - start
}

// rootPatience is the checks within which a root usually converges.
const rootPatience = 40

// weights says what part of the work each activity is due.
func (s *search) weights() (w [activities]float64) {
	w[diving] = 0.4
	if !s.relaxed.converged {
		w[relaxing] = min(max(rootPatience/float64(s.checks+1), 0.02), 1)
		if s.proves {
			w[relaxing] *= 4
		}
	}
	if s.current != nil && s.dives > 0 {
		w[exploring] = 1
	}
	if s.tree != nil && !s.tree.exhausted() {
		w[branching] = 1
	}
	return w
}

// relax works on the root. The tree starts once that has converged, or has had its time.
func (s *search) relax() {
	const closeness, checksPerStep = 0.002, 6
	s.root.solve(&s.relaxed, checksPerStep, s.cutoff(), closeness, true)
	if s.Meter.Err() != nil {
		return
	}
	s.raiseBound(s.relaxed.bound())
	s.checks += checksPerStep
	s.pruneRoot()
	if s.proves && s.tree == nil && (s.relaxed.converged || s.checks > rootPatience) {
		s.tree = newTree(s.root, s.relaxed.total)
	}
}

// pruneRoot shrinks the diagrams each time that the gap has halved. It keeps the solutions that are as good as the best.
func (s *search) pruneRoot() {
	gap := s.cutoff() - s.relaxed.bound()
	if s.Best() == nil || s.relaxed.byBlock == nil || gap <= 0 || gap > s.pruned/2 {
		return
	}
	s.pruned = gap
	s.root.prune(&s.relaxed.certificate, s.cutoff()+1)
	if s.tree != nil {
		s.tree = newTree(s.root, s.relaxed.total)
	}
}

// dive rounds the root: hastily at first, and then more gently.
func (s *search) dive() {
	const slowest, haste = 0.04, 0.1
	dives := float64(s.dives)
	s.bestDive = min(s.bestDive, s.adopt(s.root.clone().dive(s.random.Fraction()*dives/(dives+2), slowest+haste/(dives+1))))
	s.dives++
}

// adopt improves what a dive has found, and makes it the current solution unless it is worse.
// It returns its cost, or the greatest number if it is no solution.
func (s *search) adopt(columns []*column) int64 {
	a := s.newAssignment(columns)
	a.offer()
	if cost, feasible := a.cost(); !feasible || cost != s.currentCost {
		a.descend(1)
	}
	cost, feasible := a.cost()
	if !feasible || cost < s.cutoff() {
		return math.MaxInt64 // in the second case it breaks a constraint that was left out
	}
	if cost <= s.currentCost {
		s.current, s.currentCost = a.columns, cost
	}
	return cost
}

// followBest takes up a better solution than the current one, whoever found it.
func (s *search) followBest() {
	if best := s.Best(); best != nil && best.Cost < s.currentCost {
		s.current, s.currentCost = nil, best.Cost
		for _, d := range s.diagrams {
			s.current = append(s.current, s.newColumn(d, d.PathOf(best.Values)))
		}
	}
	s.pruneRoot()
}
