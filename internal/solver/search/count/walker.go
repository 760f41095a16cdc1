// Package count visits all solutions, to list them or to count them.
//
// It splits on a literal and its opposite and never restarts, so no solution comes twice and none needs
// a clause to block it. Clauses are still learned from conflicts, for as long as those pay. Counting also
// parts the open variables into components, multiplies their counts and remembers them.
package count

import (
	"math/big"

	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/strategy"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A Walker visits the solutions of an encoding.
type Walker struct {
	*encode.Encoding
	stats    *engine.Stats
	yield    func(ground.Solution) bool // nil when counting
	solution []int64

	entailment ground.Entailment

	vars      []core.Var
	weights   *strategy.Weights
	phases    strategy.Phases
	reduction strategy.ReductionPolicy

	deadline     int64 // the meter's reading at which to give up, unless begun
	lastConflict int64 // the count of conflicts at which to give up in any case
	begun        bool  // a solution has been met
	ended        bool  // the walk is cut short
	stopped      bool  // by the meter
	allowance    int64 // of memory, for the trail and the learned clauses
	tooLarge     error
	failed       bool // the current level is in conflict
	learned      *core.LearnedClause
	learningPolicy
	forks   []fork
	donated int // parts given to another walker

	// Demand, if set, returns a literal that all further solutions must meet. It may only grow stricter.
	Demand func() core.Literal
	// Progress estimates the part of the walk that is done, from 0 to 1.
	Progress float64
	share    float64 // the part of it that lies below the current node

	splitter
}

// NewWalker returns a walker that passes each solution to yield, or only counts if that is nil.
func NewWalker(e *encode.Encoding, options engine.Options, yield func(ground.Solution) bool) *Walker {
	w := &Walker{Encoding: e, stats: options.Stats, yield: yield, weights: strategy.NewWeights(e, 1), phases: strategy.NewPhases(e)}
	w.entailment = ground.Entailment{Bounds: w.bounds, Apart: w.apart}
	w.worth, w.lastConflict, w.reduction.Memory = 1, work.Unlimited, options.Memory/2
	w.allowance = subsolver.Allowance(options)
	for v := range e.Problem.Vars {
		w.vars = append(w.vars, encode.Var(ground.VarID(v)))
	}
	if yield == nil {
		w.splitter = newSplitter(e, options.Memory)
	}
	return w
}

// HeadFor makes the next walk go straight to a known solution.
func (w *Walker) HeadFor(solution ground.Solution) { copy(w.phases[encode.Var(0):], solution.Ints) }

// Walk returns the number of solutions that it has met. If it meets none within
// the given work it gives up and reports false, and can be called again.
func (w *Walker) Walk(patience int64) (n *big.Int, begun bool) {
	w.deadline, w.ended, w.learned = w.Meter.Used()+patience, false, nil
	w.Progress, w.share = 0, 1
	var total tally
	if w.settle() {
		total = w.explore(w.vars)
	}
	w.Charge()
	return total.toBig(), w.begun || !w.ended
}

// Probe walks until it has met so many conflicts, and reports whether it came to the end first.
func (w *Walker) Probe(conflicts int64) (complete bool) {
	w.lastConflict = w.stats.Backtracks + conflicts
	w.Walk(work.Unlimited)
	return !w.ended
}

// Err returns the meter's error if that cut the walk short.
func (w *Walker) Err() error {
	if w.stopped {
		return w.Meter.Err()
	}
	return w.tooLarge
}

// settle propagates, and reports whether there may be solutions below.
func (w *Walker) settle() bool {
	outcome := core.Conflict
	if w.Demand == nil || w.meetDemand() {
		outcome = w.Propagate()
	}
	for outcome == core.Settled && w.Unsettled() {
		if w.Level() > 0 && w.Events() > mostEvents {
			break
		}
		outcome = w.Propagate()
	}
	if bytes := w.SearchBytes(); bytes > w.allowance {
		w.ended, w.tooLarge = true, &engine.MemoryError{Needed: float64(bytes), Allowed: w.allowance}
		return false
	}
	switch outcome {
	case core.Stopped:
		w.ended, w.stopped = true, true
		return false
	case core.Conflict:
		w.stats.Backtracks++
		w.failed = true
		w.analyseConflict()
		w.ended = (!w.begun && w.Meter.Used() > w.deadline || w.stats.Backtracks > w.lastConflict) && !w.Refuted()
		return false
	default:
		return true
	}
}

func (w *Walker) meetDemand() bool {
	f := w.Demand()
	if w.Level() == 0 {
		w.Require(f)
	}
	return w.Refuted() || w.Holds(f) || w.Conclude(f)
}

// mostEvents is how long the trail may grow while bounds creep, before it is better to split a domain.
const mostEvents = 1 << 18

// explore counts the ways to fix the variables, which no open constraint joins to any others. It may reorder them.
func (w *Walker) explore(vars []core.Var) tally {
	vars, best := w.open(vars)
	switch {
	case len(vars) == 0:
		return w.leaf()
	case w.yield == nil && !w.Unsettled() && w.worthSplitting(len(vars)):
		return w.multiply(vars)
	}
	return w.branch(vars, best)
}

func (w *Walker) leaf() tally {
	for w.Unsettled() {
		if !w.settle() {
			return tally{}
		}
	}
	if w.yield != nil {
		w.solution = w.Solution(w.solution[:0])
		w.Work += int64(len(w.solution))
		w.begun, w.ended = true, !w.yield(ground.Solution{Ints: w.solution})
	}
	w.begun = w.begun || w.pending == 0
	return one
}

// open drops fixed variables from the front of the list, and returns the rest and the best to branch on.
// In a long list it looks only so far, so that a deep walk does not take quadratic time.
func (w *Walker) open(vars []core.Var) (rest []core.Var, best core.Var) {
	const window = 1024
	top, fixed, i := -1.0, 0, 0
	for ; i < len(vars) && i-fixed < window; i++ {
		v := vars[i]
		if w.Fixed(v) {
			vars[i], vars[fixed] = vars[fixed], v
			fixed++
		} else if score := w.weights.Score(w.Encoding, v); score > top || score == top && v < best {
			top, best = score, v
		}
	}
	w.Work += int64(5 + i/2)
	return vars[fixed:], best
}

// branch counts with a literal about v, and then with its opposite.
func (w *Walker) branch(vars []core.Var, v core.Var) (total tally) {
	level, f := w.Level(), w.phases.Branch(w.Encoding, v, true)
	share, done := w.share, w.Progress
	part := share / float64(min(w.Size(v), core.SmallSize))
	if !f.IsSet() {
		part = share / 2
	}
	for i, side := range [2]core.Literal{f, f.Not()} {
		w.share = part
		if w.Holds(side) {
			total = total.plus(w.explore(vars))
			break
		}
		if w.Fails(side) {
			continue
		}
		next := fork{side: side}
		if w.products == 0 {
			next.spare, next.found = i == 0, total
		}
		w.decide(next, i == 0)
		if w.settle() {
			total = total.plus(w.explore(vars))
		}
		w.Backtrack(level)
		w.failed = false
		if w.ended || !w.addLearned() || w.forks[level].given {
			break
		}
		w.Progress, part = done+part, share-part
	}
	return total
}
