package plan

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// race returns the first method to answer: to finish or, when listing, to have a solution.
// Search often beats a good worst-case bound and sometimes loses by hours, so the promising methods share
// a budget that grows each round, and the total stays within a small factor of the winner's own work.
func (q *query) race(m *work.Meter) (winner *methodRun, err error) {
	// A run that is stopped publishes what it has, so they are stopped in a fixed order.
	runs := map[engine.Method]*methodRun{}
	stopUnless := func(stays func(*methodRun) bool) {
		for _, method := range engine.Methods {
			if r := runs[method]; r != nil && !stays(r) {
				r.stop()
				delete(runs, method)
			}
		}
	}
	defer stopUnless(func(r *methodRun) bool { return r == winner })
	choice := newChooser(q)
	if direct := choice.solveDirectly(m); direct != nil {
		return direct, nil
	}
	defer choice.stopEstimator()
	var refusal error
	for budget := choice.firstBudget; m.Err() == nil; budget = min(budget+budget/budgetGrowth, work.Unlimited/1024) {
		shares := choice.shares(m, budget)
		if len(shares) == 0 && m.Err() == nil {
			return nil, refusal
		}
		stopUnless(func(r *methodRun) bool {
			return slices.ContainsFunc(shares, func(s share) bool { return s.method == r.Method })
		})
		for _, s := range shares {
			if runs[s.method] == nil {
				runs[s.method] = q.startRun(m, s.method)
			}
		}
		q.runRound(m, shares, runs)
		for _, s := range shares {
			switch r := runs[s.method]; {
			case !r.halted():
			case r.Refused != nil:
				refusal, choice.refused[r.Method] = r.err, true
			case r.err != nil:
				return nil, r.err
			default:
				r.Won = true
				return r, nil
			}
		}
		if q.overtaken != nil && q.overtaken(m, choice.firstBudget) {
			return nil, errOvertaken
		}
	}
	return nil, m.Err()
}

// runRound has the runs work through their shares, until one halts. In a long round the last, which is search,
// works beside the others. They keep step by counted work, so who wins does not depend on the cores.
func (q *query) runRound(m *work.Meter, shares []share, runs map[engine.Method]*methodRun) {
	const shortestParallelRound, step = work.Millisecond / 2, 20 * work.Millisecond
	last := len(shares) - 1
	if last < 1 || shares[last].method != engine.Search || shares[last].work < shortestParallelRound {
		for _, s := range shares {
			if runs[s.method].advance(m, s.work) {
				return
			}
		}
		return
	}
	steps := 1 + slices.MaxFunc(shares, func(a, b share) int { return cmp.Compare(a.work, b.work) }).work/step
	runSide := func(i int) {
		for _, s := range [2][]share{shares[:last], shares[last:]}[i] {
			r := runs[s.method]
			r.done = r.task.Advance(s.work / steps)
		}
	}
	for left, halted := steps, false; left > 0 && !halted && m.Err() == nil; left-- {
		work.Parallel(q.options.Workers, 2, runSide)
		for _, s := range shares {
			runs[s.method].charge(m)
			halted = halted || runs[s.method].halted()
		}
	}
}

// smallSize is the size of the largest part that is worth no task of its own.
const smallSize = 200

// solveDirectly answers for a small part that has a cheap method, without the tasks that a race needs:
// where a model has thousands of such parts, those would cost more than the solving. It returns nil if there must be a race.
func (c *chooser) solveDirectly(m *work.Meter) (winner *methodRun) {
	if _, alone := c.only(); alone || c.temporal || c.question == engine.Listing || c.size() > smallSize {
		return nil
	}
	m.Within(c.firstBudget, func(m *work.Meter) { c.estimates = c.analyzed().Estimates(m, c.question, c.engineOptions(nil)) })
	best := c.cheapest(false)
	if best == nil || !c.cheap(best) {
		return nil
	}
	r := c.newRun(best.Method)
	m.Within(c.firstBudget+int64(overrun*best.Work), func(m *work.Meter) {
		r.answer(m)
		r.Work = m.Used()
	})
	r.publish()
	r.Won = r.err == nil
	if !r.Won {
		return nil
	}
	return r
}
