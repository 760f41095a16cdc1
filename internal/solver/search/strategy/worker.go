package strategy

import (
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
)

// A Worker is a subsolver that searches to the end, and shares solutions, bounds and short clauses with the others.
type Worker struct {
	*Searcher
	// HeadStart is the work for which it ignores the solutions of others, unless it meets many conflicts first.
	HeadStart   int64
	shared      *subsolver.Context
	styles      []Style
	turns       int64
	best        *subsolver.Solution
	ownWayUntil int64  // the count of conflicts before which the solutions of others only bound its search
	stride      uint64 // how far below the best cost to aim next
}

// NewWorker returns a worker that takes the styles by turns.
func NewWorker(c *subsolver.Context, e *encode.Encoding, styles ...Style) *Worker {
	w := &Worker{Searcher: NewSearcher(e, &c.Stats, styles[0]), styles: styles, shared: c, ownWayUntil: ownWay}
	if len(c.Start) > 0 {
		w.ownWayUntil = 0
	}
	w.Memory = c.Memory
	if c.Seed != 0 {
		w.Randomise(c.Random)
	}
	w.Learnt = func(l *core.LearnedClause) {
		const mostGlue, longest = 3, 30
		if l.Glue <= mostGlue && len(l.Nogood) <= longest {
			c.Export(l.Nogood, l.Glue)
		}
	}
	return w
}

// ownWay is the conflicts for which a worker keeps to its course. Following every small step of a local search would cost it its own large ones.
const ownWay = 200

// shortSearch is the conflicts allowed for a guess.
const shortSearch = 40

// Run searches until the problem is settled or the meter stops it.
func (w *Worker) Run() {
	if len(w.shared.Start) > 0 && w.shared.Best() == nil && w.SearchFrom(w.shared.Start) == Found {
		w.report()
	}
	for w.Step() {
	}
}

// Step searches from one restart to the next, and reports whether there is more to do. Between steps the encoding may be extended.
func (w *Worker) Step() bool {
	if !w.shared.Optimise && w.shared.Best() != nil {
		return false
	}
	w.Synchronise()
	w.takeTurns()
	answer := w.searchBelow()
	if answer == Found {
		w.report()
	}
	if w.Refuted() {
		w.shared.Complete()
	}
	return answer != Stopped && !w.Refuted()
}

// report shares the solution that the solver stands at.
func (w *Worker) report() {
	w.best = w.shared.Report(w.Solution(nil))
	if w.shared.Optimise {
		w.GuideHere()
		w.ownWayUntil = w.Stats.Backtracks + ownWay
		w.Require(w.AtMost(w.Cost, w.best.Cost-1))
	}
}

// searchBelow looks for any better solution, or, while those come easily, for a much better one.
func (w *Worker) searchBelow() Answer {
	var aim []core.Literal
	conflicts, before := int64(1), w.Stats.Backtracks
	if w.stride > 1 && w.Min(w.Cost) < w.Max(w.Cost) {
		w.stride = min(w.stride, uint64(w.Max(w.Cost)-w.Min(w.Cost))/2+1)
		aim, conflicts = []core.Literal{w.AtMost(w.Cost, w.Max(w.Cost)-int64(w.stride-1))}, shortSearch
	}
	answer := w.Search(aim, conflicts)
	conflicts = w.Stats.Backtracks - before
	switch {
	case answer == Paused:
		w.stride /= 4
	case answer == Impossible && !w.Refuted():
		w.Rewind(0)
		w.Require(aim[0].Not())
		w.stride /= 2
	case answer == Found && conflicts < shortSearch:
		w.stride = min(max(2*w.stride, 1), 1<<62)
	}
	return answer
}

func (w *Worker) alone() bool { return w.Meter.Used() < w.HeadStart && w.Stats.Backtracks < ownWay }

// takeTurns changes the style after a number of conflicts that grows each time.
func (w *Worker) takeTurns() {
	const firstTurn = 500
	if next := w.turns + 1; len(w.styles) > 1 && w.Stats.Backtracks > firstTurn*next*next {
		w.turns = next
		w.Adopt(w.styles[next%int64(len(w.styles))])
	}
}

// Synchronise goes back to the root, takes in the pool's best solution, bound and clauses, and shares its own bound.
func (w *Worker) Synchronise() {
	c := w.shared
	w.Rewind(0)
	if found := c.Best(); c.Optimise && found.Beats(w.best) && !w.alone() {
		w.best = found
		if w.Stats.Backtracks >= w.ownWayUntil {
			w.GuideTo(found.Values)
			w.ownWayUntil = w.Stats.Backtracks + ownWay
		}
		w.Require(w.AtMost(w.Cost, found.Cost-1))
	}
	for nogood, glue := range c.Imports() {
		w.Import(nogood, glue)
	}
	if !c.Optimise {
		return
	}
	if bound := c.Bound(); bound != subsolver.NoBound {
		w.Require(w.AtLeast(w.Cost, bound))
	}
	if w.Propagate() == core.Settled {
		c.RaiseBound(w.Min(w.Cost))
	}
}
