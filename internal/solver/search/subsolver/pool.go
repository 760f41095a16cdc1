package subsolver

import (
	"math"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
)

// A Solution is a value for each of the problem's variables. It never changes once it is made.
type Solution struct {
	Values []int64
	Cost   int64
}

// Beats reports whether s is a solution, and a better one than other if that is one.
func (s *Solution) Beats(other *Solution) bool {
	return s != nil && (other == nil || s.Cost < other.Cost)
}

// NoBound is the bound while none is proved.
const NoBound = math.MinInt64

// poolSize is the most solutions that are kept.
const poolSize = 8

// A pool is what all subsolvers know.
type pool struct {
	best      *Solution   // the first that was found at the least cost
	solutions []*Solution // by cost, and the newest first among equals; replaced, never changed
	bound     int64       // no solution that beats the best costs less
	complete  bool        // no solution beats the best
	checkWork int64       // what it takes to verify a solution
	costWork  int64       // and to work out its cost
}

// An outbox is what one subsolver has found in the current batch.
type outbox struct {
	found        *Solution
	bound        int64
	complete     bool
	learned      clauseList
	encodingWork int64
	sleptAt      *Solution
}

func newPool(p *ground.Problem) *pool {
	shared := &pool{bound: NoBound, checkWork: int64(len(p.Vars))}
	for i := range p.Constraints {
		shared.checkWork += int64(p.Constraints[i].Expr.Size)
	}
	for _, term := range p.Terms() {
		shared.costWork += int64(term.Expr.Size)
	}
	return shared
}

// add keeps a solution if it is among the best, and reports whether it beats them all.
func (p *pool) add(s *Solution) (improved bool) {
	at := 0
	for at < len(p.solutions) && p.solutions[at].Cost < s.Cost {
		at++
	}
	if at == poolSize || slices.ContainsFunc(p.solutions, func(old *Solution) bool { return old.Cost == s.Cost && slices.Equal(old.Values, s.Values) }) {
		return false
	}
	p.solutions = slices.Concat(p.solutions[:at], []*Solution{s}, p.solutions[at:min(len(p.solutions), poolSize-1)])
	if !s.Beats(p.best) {
		return false
	}
	p.best = s
	return true
}

// Best returns the best solution that the subsolver knows of, or nil.
func (c *Context) Best() *Solution {
	if c.found.Beats(c.pool.best) {
		return c.found
	}
	return c.pool.best
}

// Solutions returns a few of the best solutions in the pool: by cost, and the newest first among equals.
func (c *Context) Solutions() []*Solution { return c.pool.solutions }

// CostOf returns the cost of an assignment, and charges the meter for it.
func (c *Context) CostOf(values []int64) int64 {
	if !c.Optimise {
		return 0
	}
	c.Meter.Record(c.pool.costWork)
	return c.Problem.Objective.Cost(values)
}

// Offer checks an assignment with the evaluator, and if it is a solution reports it. Otherwise it returns nil.
func (c *Context) Offer(values []int64) *Solution {
	c.Meter.Record(c.pool.checkWork)
	if c.Problem.Verify(ground.Solution{Ints: values}) != nil {
		return nil
	}
	return c.Report(values)
}

// Report copies a solution to the pool unchecked, which is for those that propagation has vouched for.
// It need not be the best. Without an objective it ends the search.
func (c *Context) Report(values []int64) *Solution {
	s := &Solution{slices.Clone(values), c.CostOf(values)}
	c.Meter.Record(int64(len(values)))
	if !c.found.Beats(s) {
		c.found = s
	}
	return s
}

// Bound returns the greatest cost that is proved to be unbeatable, or NoBound.
func (c *Context) Bound() int64 { return max(c.bound, c.pool.bound) }

// RaiseBound says that no solution costs less than this, unless it is no better than one that has been reported.
// The search ends when the bound reaches the best cost.
func (c *Context) RaiseBound(cost int64) { c.bound = max(c.bound, cost) }

// Complete says that no solution beats those reported, or if there are none that there is none. It ends the search.
func (c *Context) Complete() { c.complete = true }
