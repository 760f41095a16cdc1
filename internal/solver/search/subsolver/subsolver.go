// Package subsolver runs a list of subsolvers on one problem, over a shared pool of solutions, bounds and clauses.
//
// Each subsolver is a coroutine that counts its work. A batch grants some of them a slice of work each, and runs the
// slices on any number of threads. The pool changes only between batches, when what the subsolvers have found is merged
// in the order of the list. So nothing depends on the threads or on the clock, and no subsolver needs a lock.
package subsolver

import (
	"math/rand/v2"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Subsolver is one way to find solutions or to prove bounds.
type Subsolver struct {
	Name string
	// Run works until c.Meter.Spend reports false, or until it has nothing more to give; at once if the problem does not suit it.
	// It must charge the meter for all that it does, a fraction of a millisecond at a time. An error ends the whole search,
	// unless it is for lack of memory and others can go on.
	Run func(c *Context) error
	// Delay is how long the others run first, in multiples of Pace.Wait. With 0 it starts after one beat, even if the first is still encoding.
	Delay int64
	// Share is its weight when work is handed out, where 1 is a full part. Recent success raises it.
	Share float64
	// Heuristic says that no proof is to be expected of it, so that its share falls while it finds nothing.
	Heuristic bool
	// Improves says that it starts only once there is a solution, and so only when optimising.
	Improves bool
}

// A Context is all that a running subsolver sees. What it shows of the others' findings may change at any Spend of the meter.
//
// A cost is the sum of the objective's terms without its offset, negated when maximising. It is 0 unless optimising.
type Context struct {
	Problem  *ground.Problem
	Optimise bool          // otherwise the first solution ends the search, and any objective is ignored
	Meter    *work.Meter   // its own
	Stats    engine.Stats  // its own
	Random   *rand.Rand    // its own, from the seed and its name
	Seed     uint64        // 0 unless the user asks for another answer
	Start    []engine.Hint // values to begin from; if they are a solution, it is in the pool already
	Memory   int64         // bytes that it may keep
	// Share, if the subsolver sets it, is asked between batches and replaces Subsolver.Share.
	Share func() float64

	pool      *pool
	portfolio *run
	task      *work.Task
	outbox
	inbox      clauseList
	imports    bool // it reads clauses
	sharedVars int  // how many variables all encodings number alike; 0 unless its own is one of those
	state      state
	solver     *core.Solver // of its encoding
	noRoom     error        // why it may not encode
}

type state uint8

const (
	running       state = iota
	wantsEncoding       // paused until no other is encoding
	encoding
	asleep // until there is a better solution
	returned
)

// Encode returns a solver of its own for the problem; Optimise is set for it. Subsolvers take turns at this, since
// they share tables. Only those that ask for BreakSymmetry, which keeps a best solution, exchange clauses.
func (c *Context) Encode(options encode.Options) (*encode.Encoding, error) {
	if c.state != encoding {
		c.state = wantsEncoding
		if !c.task.Pause() {
			return nil, work.ErrExhausted
		}
	}
	if c.noRoom != nil {
		c.state = running
		return nil, c.noRoom
	}
	options.Optimise, options.Memory = c.Optimise, Allowance(c.portfolio.options)
	before := c.Meter.Used()
	e, err := c.portfolio.NewEncoding(c.Meter, c.Problem, options, c.portfolio.cache)
	c.state, c.encodingWork = running, c.Meter.Used()-before+1
	if err != nil {
		return nil, err
	}
	c.solver = e.Solver
	if options.BreakSymmetry {
		c.sharedVars = e.Vars()
	}
	return e, nil
}

// Sleep gives up all work until there is a solution that costs less than the best does now. It reports false if the search ends instead.
func (c *Context) Sleep() bool {
	c.state, c.sleptAt = asleep, c.Best()
	return c.task.Pause()
}

// Elapsed returns the length of all batches so far: the work that one subsolver would have done on a thread of its own.
func (c *Context) Elapsed() int64 { return c.portfolio.elapsed }

// AwaitsProof reports whether the best solution was found in the first small part of the time so far,
// and no subsolver for a special kind of model has the best bound.
func (c *Context) AwaitsProof() bool {
	const parts = 4
	r := c.portfolio
	return c.pool.best != nil && r.lastGain < r.elapsed/parts && !r.specialBound
}
