package plan

import (
	"cmp"
	"slices"

	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// race returns the first rival to answer: to finish or, when listing, to have a solution.
// Search often beats a good worst-case bound and sometimes loses by hours, so the promising methods share
// a budget that grows each round, and the total stays within a small factor of the winner's own work.
func (e *errand) race(m *work.Meter) (winner *rival, err error) {
	// A rival that is stopped hands in what it has, so they are stopped in a fixed order.
	rivals := map[engine.Method]*rival{}
	dismiss := func(stays func(*rival) bool) {
		for _, method := range engine.Methods {
			if r := rivals[method]; r != nil && !stays(r) {
				r.stop()
				delete(rivals, method)
			}
		}
	}
	defer dismiss(func(r *rival) bool { return r == winner })
	choice := newChooser(e)
	if winner = choice.walkover(m); winner != nil {
		return winner, nil
	}
	defer choice.dismissScout()
	var refusal error
	for budget := choice.opening; m.Err() == nil; budget = min(budget+budget/4, work.Unlimited/1024) {
		shares := choice.shares(m, budget)
		if len(shares) == 0 && m.Err() == nil {
			return nil, refusal
		}
		dismiss(func(r *rival) bool {
			return slices.ContainsFunc(shares, func(s share) bool { return s.method == r.Method })
		})
		for _, s := range shares {
			if rivals[s.method] == nil {
				rivals[s.method] = e.start(m, s.method)
			}
		}
		e.giveOut(m, shares, rivals)
		for _, s := range shares {
			switch r := rivals[s.method]; {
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
	}
	return nil, m.Err()
}

// giveOut has the rivals work through their shares, until one halts. In a long round the last, which is search,
// works beside the others. They keep step by counted work, so who wins does not depend on the cores.
func (e *errand) giveOut(m *work.Meter, shares []share, rivals map[engine.Method]*rival) {
	const shortestAbreast, step = work.Millisecond / 2, 20 * work.Millisecond
	last := len(shares) - 1
	if last < 1 || shares[last].method != engine.Search || shares[last].work < shortestAbreast {
		for _, s := range shares {
			if rivals[s.method].advance(m, s.work) {
				return
			}
		}
		return
	}
	steps := 1 + slices.MaxFunc(shares, func(a, b share) int { return cmp.Compare(a.work, b.work) }).work/step
	lane := func(i int) {
		for _, s := range [2][]share{shares[:last], shares[last:]}[i] {
			r := rivals[s.method]
			r.done = r.task.Advance(s.work / steps)
		}
	}
	for left, halted := steps, false; left > 0 && !halted && m.Err() == nil; left-- {
		if e.options.Workers > 1 {
			parallel(2, lane)
		} else {
			lane(0)
			lane(1)
		}
		for _, s := range shares {
			rivals[s.method].settle(m)
			halted = halted || rivals[s.method].halted()
		}
	}
}

// smallSize is the size of the largest part that is worth no task of its own.
const smallSize = 200

// walkover answers for a small part that has a sure method, without the tasks that a race needs:
// where a model has thousands of such parts, those would cost more than the solving. It returns nil if there must be a race.
func (c *chooser) walkover(m *work.Meter) (winner *rival) {
	if _, alone := c.only(); alone || c.temporal || c.question == engine.Listing || c.size() > smallSize {
		return nil
	}
	m.Within(c.opening, func(m *work.Meter) { c.estimates = c.surveyed().Estimates(m, c.question, c.engineOptions(nil)) })
	best := c.cheapest(false)
	if best == nil || !c.sure(best) {
		return nil
	}
	r := c.enter(best.Method)
	m.Within(c.opening+int64(overrun*best.Work), func(m *work.Meter) {
		r.answer(m)
		r.Work = m.Used()
	})
	r.handIn()
	if r.Won = r.err == nil; !r.Won {
		return nil
	}
	return r
}
