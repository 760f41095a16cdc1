// Package andor is the search under stable and pseudotree: label a block of variables, then solve each
// of the blocks below it alone. They share no constraint, so their counts multiply, their costs add, and
// a failure in one sends the search back to the block above without trying anything else in the others.
package andor

import (
	"math/big"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/structural/branch"
	"github.com/cspc-lang/cspc/internal/solver/structural/network"
	"github.com/cspc-lang/cspc/internal/solver/structural/tally"
)

type node struct {
	network.Block
	id       int
	children []*node
	costs    []int32 // those whose last variable is here
}

// A Search is a network.Solver over a tree of blocks.
type Search struct {
	run     *network.Run
	state   *branch.State // nil if propagation alone has shown that there is no solution
	nodes   []node        // the first has no variables, and stands above the roots
	cache   *cache        // may be nil
	costing bool

	multiplier tally.Multiplier
}

// New prepares to search the blocks, which are in labelling order. If remember is set, what is
// found out about a block is kept for each labelling of its separator, as far as memory allows.
func New(r *network.Run, blocks []network.Block, remember bool) *Search {
	s := &Search{run: r, state: branch.New(r), nodes: make([]node, len(blocks)+1)}
	home := make([]int32, len(r.Values))
	for i, block := range blocks {
		n, parent := &s.nodes[i+1], &s.nodes[block.Parent+1]
		n.Block, n.id, parent.children = block, i+1, append(parent.children, n)
		for _, v := range block.Vars {
			home[v] = int32(i + 1)
		}
	}
	for i := range r.Costs {
		last := int32(0)
		for _, v := range r.Costs[i].Scope {
			last = max(last, home[v])
		}
		s.nodes[last].costs = append(s.nodes[last].costs, int32(i))
	}
	r.Spend(int64(10*len(blocks) + 4*len(r.Costs)))
	if remember {
		s.cache = newCache(r)
	}
	return s
}

// A witness is a solution of a block and all below it.
type witness struct {
	node   *node
	cost   uint64
	labels []int32
	below  []*witness
}

func (w *witness) bytes() int { return 64 + 4*len(w.labels) + 8*len(w.below) }

// Best finds any solution first, so that there is one to show if the search for the best is cut short.
func (s *Search) Best(found func()) {
	if s.state == nil {
		return
	}
	first := s.solve(&s.nodes[0], network.Infinite)
	if first == nil {
		return
	}
	s.withLabels(first, found)
	if s.run.Weighted {
		s.optimise(first, found)
	}
}

func (s *Search) optimise(first *witness, found func()) {
	var limit uint64
	s.withLabels(first, func() { limit = s.run.TotalCost() })
	s.costing = true
	s.cache.clear()
	top := &s.nodes[0]
	if len(top.children) == 1 {
		top = top.children[0]
	}
	s.explore(top, limit, func(w *witness) { s.withLabels(w, found) })
}

// withLabels calls f while the run's Labels are those of a witness of the whole problem.
func (s *Search) withLabels(w *witness, f func()) {
	labels := s.run.Labels
	saved := slices.Clone(labels)
	for pending := []*witness{w}; len(pending) > 0; {
		w = pending[len(pending)-1]
		pending = append(pending[:len(pending)-1], w.below...)
		for i, v := range w.node.Vars {
			labels[v] = w.labels[i]
		}
	}
	f()
	s.run.Spend(int64(2 * len(labels)))
	copy(labels, saved)
}

// solve returns the cheapest solution of a block and all below it, or nil if none costs less than the limit.
func (s *Search) solve(n *node, limit uint64) *witness {
	known, seen := s.cache.get(n)
	switch {
	case known.best != nil && known.best.cost < limit:
		return known.best
	case known.best != nil || known.floor >= limit:
		return nil
	}
	// A limit saves work once. To come back under ever higher ones would cost more than the full answer.
	bound := limit
	if seen {
		bound = network.Infinite
	}
	best := s.explore(n, bound, nil)
	if s.run.Err() != nil {
		return nil
	}
	s.cache.put(n, entry{best: best, floor: bound})
	if best == nil || best.cost >= limit {
		return nil
	}
	return best
}

// explore is solve without the cache. It passes each better solution to improved, which may be nil.
func (s *Search) explore(n *node, limit uint64, improved func(*witness)) (best *witness) {
	var own uint64
	below := make([]*witness, len(n.children))
	goal := branch.Goal{Vars: n.Vars, Reached: func() bool {
		cost, ok := s.solveChildren(n, own, limit, below)
		if !ok {
			return true
		}
		best, limit = &witness{n, cost, make([]int32, len(n.Vars)), slices.Clone(below)}, cost
		for i, v := range n.Vars {
			best.labels[i] = s.run.Labels[v]
		}
		s.run.Spend(12)
		if improved != nil {
			improved(best)
		}
		return cost > 0
	}}
	if s.costing {
		goal.Hopeless = func() bool {
			own = s.state.Floor(n.Vars, n.costs)
			return own >= limit
		}
	}
	s.state.Label(&goal)
	return best
}

// solveChildren fills below with a solution of each child, if they can be had with the cost staying under the limit.
func (s *Search) solveChildren(n *node, cost, limit uint64, below []*witness) (uint64, bool) {
	for i, child := range n.children {
		left := limit
		if limit != network.Infinite {
			left -= cost
		}
		below[i] = s.solve(child, left)
		if below[i] == nil {
			n.promote(i)
			return 0, false
		}
		cost += below[i].cost
	}
	return cost, true
}

// promote moves a child that has failed to the front, since it is likely to fail again.
func (n *node) promote(i int) {
	child := n.children[i]
	copy(n.children[1:i+1], n.children[:i])
	n.children[0] = child
}

// Each goes on from a block's labelling only when every block below it is known to have a solution.
func (s *Search) Each(yield func() bool) {
	if s.state == nil {
		return
	}
	goals := make([]branch.Goal, len(s.nodes))
	for i := range s.nodes {
		n := &s.nodes[i]
		below := make([]*witness, len(n.children))
		goals[i] = branch.Goal{Vars: n.Vars, Reached: func() bool {
			switch _, ok := s.solveChildren(n, 0, network.Infinite, below); {
			case !ok:
				return true
			case i == len(goals)-1:
				return yield()
			}
			return s.state.Label(&goals[i+1])
		}}
	}
	s.state.Label(&goals[0])
}

// Count returns the number of solutions, or a lower bound if the run is stopped.
func (s *Search) Count() *big.Int {
	if s.state == nil {
		return new(big.Int)
	}
	return s.count(&s.nodes[0]).Int()
}

func (s *Search) count(n *node) tally.Count {
	known, seen := s.cache.get(n)
	if seen {
		return known.count
	}
	var sum tally.Count
	factors := make([]tally.Count, len(n.children))
	s.state.Label(&branch.Goal{Vars: n.Vars, LeaveLast: len(n.children) == 0, Reached: func() bool {
		if len(n.children) == 0 {
			sum = sum.Plus(tally.Count{big.Word(s.labellings(n.Vars))})
			return true
		}
		for i, child := range n.children {
			factors[i] = s.count(child)
			if len(factors[i]) == 0 {
				n.promote(i)
				return true
			}
		}
		sum = sum.Plus(s.multiplier.Product(factors))
		return s.run.Spend(s.multiplier.Work())
	}})
	if s.run.Spend(10) {
		s.cache.put(n, entry{count: sum})
	}
	return sum
}

// labellings returns the size of the one domain that may still be open.
func (s *Search) labellings(vars []ground.VarID) int {
	size := 1
	for _, v := range vars {
		size = max(size, s.state.Size(v))
	}
	return size
}
