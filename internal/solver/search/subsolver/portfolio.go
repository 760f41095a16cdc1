package subsolver

import (
	"hash/fnv"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Pace says how soon work is shared out. Tests quicken it, so that small problems go through all of it.
type Pace struct {
	Beat      int64 // the length of a typical batch
	Encodings int64 // how many times what it costs to encode the problem must be spent before it is encoded again
}

// UsualPace leaves a problem that takes a millisecond to the first subsolver.
var UsualPace = Pace{Beat: work.Millisecond, Encodings: 2}

// Wait returns the work after which another subsolver is worth its start, given what encoding takes.
func (p Pace) Wait(encodingWork int64) int64 { return p.Encodings*encodingWork + p.Beat }

// A Portfolio is a list of subsolvers. The first starts at once, and each of the others when it is due.
type Portfolio struct {
	Subsolvers  []Subsolver
	Pace        Pace
	NewEncoding func(*work.Meter, *ground.Problem, encode.Options, *encode.Cache) (*encode.Encoding, error)
}

// A run is a portfolio at work on a problem.
type run struct {
	Portfolio
	problem  *ground.Problem
	options  engine.Options
	optimise bool
	pool     *pool
	cache    *encode.Cache
	started  []bool    // by subsolver
	workers  []*worker // those, in the order of their starts

	elapsed       int64
	encodingWork  int64 // of the first encoding; 0 until that is done
	encodingBytes int64
	lastGain      int64 // the value of elapsed when the best solution last changed
	specialBound  bool  // the bound is from a subsolver that has no encoding
}

// A worker is a subsolver that has started.
type worker struct {
	Context
	subsolver *Subsolver
	err       error
	account
	tally engine.SubsolverStats
}

// Solve finds a solution, or if optimise a best one, as engine.Engine does. If every subsolver gives up, the result is unproved.
func (p Portfolio) Solve(m *work.Meter, problem *ground.Problem, options engine.Options, optimise bool, improved func(ground.Solution)) (engine.Result, error) {
	r := &run{
		Portfolio: p, problem: problem, options: options, optimise: optimise,
		pool: newPool(problem), cache: encode.NewCache(), started: make([]bool, len(p.Subsolvers)),
	}
	defer r.stop()
	r.start(m, 0)
	r.workers[0].offerStart()
	// Batches start short, so that easy problems end promptly.
	const longest = 4 // beats
	for length, going := p.Pace.Beat/4, true; ; length = min(length+length/8, longest*p.Pace.Beat) {
		if err := r.merge(improved); err != nil || r.pool.complete {
			return r.result(), err
		}
		if !going {
			return r.result(), m.Err()
		}
		r.startDue(m)
		batch := r.nextBatch(length)
		if len(batch) == 0 {
			return r.result(), m.Context().Err() // the subsolvers may have seen an interrupt that m has not
		}
		going = m.Spend(r.runBatch(batch))
		r.elapsed += length
	}
}

// offerStart puts the start in the pool if it is a whole solution.
func (c *Context) offerStart() {
	if len(c.Start) < len(c.Problem.Vars) || len(c.Start) == 0 {
		return
	}
	values := make([]int64, len(c.Problem.Vars))
	for _, hint := range c.Start {
		values[hint.Var] = hint.Value
	}
	c.Offer(values)
}

func (r *run) start(m *work.Meter, i int) {
	s := &r.Subsolvers[i]
	name := fnv.New64a()
	name.Write([]byte(s.Name))
	w := &worker{subsolver: s, tally: engine.SubsolverStats{Name: s.Name}, Context: Context{
		Problem: r.problem, Optimise: r.optimise, Seed: r.options.Seed, Start: r.options.Start, Memory: Allowance(r.options) / sharers,
		Random: rand.New(rand.NewPCG(r.options.Seed, name.Sum64())), pool: r.pool, portfolio: r, outbox: outbox{bound: NoBound},
	}}
	w.task = work.NewTask(m.Context(), func(*work.Meter) {
		if err := s.Run(&w.Context); !work.Stopped(err) {
			w.err = err
		}
	})
	w.Meter = w.task.Meter()
	r.started[i], r.workers = true, append(r.workers, w)
}

// startDue starts the subsolvers whose delay is over, or the next one if none has work to do.
func (r *run) startDue(m *work.Meter) {
	idle := !slices.ContainsFunc(r.workers, func(w *worker) bool { return w.state != asleep && w.state != returned })
	for i := range r.Subsolvers {
		s := &r.Subsolvers[i]
		if r.started[i] || s.Improves && r.pool.best == nil {
			continue
		}
		due := r.elapsed > max(s.Delay*r.Pace.Wait(r.encodingWork), r.Pace.Beat) && (s.Delay == 0 || r.workers[0].state != encoding)
		if due || idle {
			r.start(m, i)
			idle = false
		}
	}
}

// runBatch returns the work that the slices took.
func (r *run) runBatch(batch []slice) (done int64) {
	work.Parallel(r.options.Threads(), len(batch), func(i int) {
		if w := batch[i].worker; w.task.Advance(batch[i].work) {
			w.state = returned
		}
	})
	for _, s := range batch {
		done += s.worker.task.Used() - s.worker.tally.Work
		s.worker.tally.Work = s.worker.task.Used()
	}
	return done
}

// merge empties the outboxes into the pool, and tells the caller what has improved.
func (r *run) merge(improved func(ground.Solution)) error {
	p := r.pool
	best, bound := p.best, p.bound
	for _, w := range r.workers {
		r.mergeOutbox(w)
	}
	if p.best != nil && (!r.optimise || p.bound >= p.best.Cost) {
		p.complete = true
	}
	if p.best != nil && p.complete {
		p.bound = p.best.Cost
	}
	if p.best != best && improved != nil {
		improved(ground.Solution{Ints: p.best.Values})
	}
	if proved := r.provedBound(bound); proved != nil && r.options.Bounded != nil {
		r.options.Bounded(proved)
	}
	for _, w := range r.workers {
		if w.state == asleep && p.best.Beats(w.sleptAt) {
			w.state = running
		}
	}
	if p.complete {
		return nil
	}
	r.boundMemory()
	return r.failure()
}

func (r *run) mergeOutbox(w *worker) {
	p := r.pool
	if w.Meter.Err() != nil {
		// A search that is cut short can look like one that has ended, so its proofs are not taken.
		w.bound, w.complete, w.learned = NoBound, false, nil
	}
	if w.found != nil && p.add(w.found) {
		w.tally.Solutions++
		r.creditSolution(w)
	}
	if r.optimise && w.bound > p.bound {
		p.bound, r.specialBound = w.bound, w.solver == nil
		w.tally.Bounds++
		w.reward(boundReward)
	}
	for _, other := range r.workers {
		if other != w && other.state != returned {
			other.receive(w.learned)
		}
	}
	if r.encodingWork == 0 && w.solver != nil {
		r.encodingWork, r.encodingBytes = w.encodingWork, w.solver.EncodedBytes()
	}
	p.complete = p.complete || w.complete
	if w.state == returned {
		w.solver, w.inbox = nil, nil
	}
	w.found, w.learned = nil, w.learned[:0]
}

// provedBound returns the bound as a value of the objective, or nil unless it is above the given cost.
func (r *run) provedBound(above int64) *big.Rat {
	if p := r.pool; !r.optimise || p.bound <= above || p.complete && p.best == nil {
		return nil
	}
	bound := big.NewRat(r.pool.bound, 1)
	if r.problem.Objective.Maximize {
		bound.Neg(bound)
	}
	return bound.Add(bound, big.NewRat(r.problem.Objective.Offset, 1))
}

func (r *run) result() engine.Result {
	p := r.pool
	result := engine.Result{Status: engine.Unknown, Bound: r.provedBound(NoBound)}
	switch {
	case p.best == nil && p.complete:
		result.Status = engine.Unsat
	case p.best != nil && p.complete && r.optimise:
		result.Status, result.Solution.Ints = engine.Optimal, p.best.Values
	case p.best != nil:
		result.Status, result.Solution.Ints = engine.Sat, p.best.Values
	}
	return result
}

func (r *run) stop() {
	for _, w := range r.workers {
		w.task.Stop()
		w.Stats.Subsolvers = []engine.SubsolverStats{w.tally}
		if r.options.Stats != nil {
			r.options.Stats.Add(w.Stats)
		}
	}
}
