package plan

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/estimate"
	"github.com/cspc-lang/cspc/internal/ground/blocks"
	"github.com/cspc-lang/cspc/internal/solver/engine"
	"github.com/cspc-lang/cspc/internal/util/wording"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A share is the work that a method gets in one round of a race.
type share struct {
	method engine.Method
	work   int64
}

// A chooser decides, round by round, which methods are worth how much work.
//
// Methods are of two kinds. One that builds tables takes about what was estimated, and shows nothing until it is done.
// One that searches may end at any moment, or never. So the searchers go first, for a part of the tables' estimate,
// and after that the tables are built beside them.
type chooser struct {
	*query
	firstBudget int64 // the first round's budget: about what it costs to read the part
	crossed     bool  // it is too wide for the structural methods, as its blocks show
	refused     map[engine.Method]bool
	estimator   *estimator
	estimates   []estimate.Estimate // the latest, cheapest first

	begun    bool               // the first round has been given out
	searched float64            // granted to search so far
	searcher *estimate.Estimate // the structural method that searches beside it
	builder  *estimate.Estimate // the one that builds tables, once it has begun
	built    float64            // granted to that
}

func newChooser(q *query) *chooser {
	return &chooser{query: q, firstBudget: fixedReadingWork + readingWorkPerItem*q.size(), refused: map[engine.Method]bool{}, crossed: crossed(q)}
}

func (c *chooser) stopEstimator() {
	if c.estimator != nil {
		c.estimator.task.Stop()
	}
}

// only returns the method that needs no race, if there is one.
func (c *chooser) only() (engine.Method, bool) {
	switch {
	case c.options.Method != engine.Auto:
		return c.options.Method, true
	case c.temporal && (c.question != engine.Counting || !c.problem.Finite()):
		return engine.Temporal, true
	}
	return "", false
}

// shares returns who works in a round, in order. A method that is left out loses what it has done.
func (c *chooser) shares(m *work.Meter, budget int64) []share {
	var shares []share
	if method, alone := c.only(); alone {
		shares = append(shares, share{method, work.Unlimited / 2})
	} else {
		shares = c.compete(m, budget)
	}
	return slices.DeleteFunc(shares, func(s share) bool { return c.refused[s.method] })
}

func (c *chooser) compete(m *work.Meter, budget int64) []share {
	c.advanceEstimator(m, budget)
	c.chooseMethods()
	if !c.begun {
		c.begun = true
		switch {
		case c.builder != nil && c.cheap(c.builder):
			c.built = overrun * c.builder.Work
			return []share{{c.builder.Method, budget + int64(c.built)}}
		case c.searcher != nil && c.searcher.Separable >= pathLike && !c.exhaustive():
			return []share{{c.searcher.Method, headStart * budget}}
		}
	}
	var shares []share
	if c.builder != nil {
		turn := c.builderPart(c.builder) * float64(budget)
		c.built += turn
		shares = append(shares, share{c.builder.Method, int64(turn)})
	}
	if c.temporal {
		shares = append(shares, share{engine.Temporal, budget})
	}
	if part := c.searcherPart(); part > 0 {
		shares = append(shares, share{c.searcher.Method, int64(part * float64(budget))})
	}
	c.searched += float64(budget)
	return append(shares, share{engine.Search, budget})
}

// chooseMethods picks the builder and the searcher. A method keeps its role, and so its work, until it refuses.
func (c *chooser) chooseMethods() {
	if c.builder != nil && c.refused[c.builder.Method] {
		c.builder, c.built = nil, 0
	}
	if best := c.cheapest(false); c.builder == nil && best != nil && c.builderPart(best) > 0 {
		c.builder = best
	}
	if i := slices.IndexFunc(c.estimates, func(e estimate.Estimate) bool { return c.builder != nil && e.Method == c.builder.Method }); i >= 0 {
		c.builder = &c.estimates[i] // a better ordering may have lowered it
	}
	if c.searcher == nil || c.refused[c.searcher.Method] {
		c.searcher = c.cheapest(true)
	}
}

// advanceEstimator gives the estimator its share of a round.
func (c *chooser) advanceEstimator(m *work.Meter, budget int64) {
	if c.estimator == nil {
		c.estimator = newEstimator(m, c.query, c.firstBudget)
	}
	for was := finished; c.estimator.stage != was && c.estimator.stage != finished; {
		was = c.estimator.stage
		c.estimator.advance(m, c.estimatorShare(budget))
	}
	c.estimates = c.estimator.estimates
}

func (c *chooser) estimatorShare(budget int64) int64 {
	part := func(share float64) int64 { return int64(share * float64(budget)) }
	switch stage := c.estimator.stage; {
	case stage != refining && c.refused[engine.Search]:
		return work.Unlimited / 2
	case c.crossed:
		return part(hopelessShare)
	case stage == checkingDensity && c.searched == 0:
		return budget
	case stage == checkingDensity && c.exhaustive():
		return part(exhaustiveDensityShare * c.fading())
	case stage == checkingDensity:
		return part(densityShare * c.fading())
	case stage == estimating && c.searched == 0 && len(c.vars) > smallSize:
		return part(firstEstimateShare)
	case stage == estimating:
		return part(c.fading())
	case c.searched == 0:
		return 0
	case c.question == engine.Counting:
		return part(countingRefiningShare)
	}
	return part(refiningShare)
}

// fading returns what is left of the estimator's share. Structure that is of use is mostly quick to find, and search waits meanwhile.
// A count is left out, since search is seldom any better at one.
func (c *chooser) fading() float64 {
	patience := float64(quickEstimateWork + quickEstimateRounds*c.firstBudget)
	if used := float64(c.estimator.task.Used()); used > patience && c.question != engine.Counting {
		return max(patience/used, fadedPart)
	}
	return 1
}

// cheapest returns the best method of a kind that is still open, or nil.
func (c *chooser) cheapest(searching bool) *estimate.Estimate {
	for i, e := range c.estimates {
		if e.MayEndEarly == searching && e.Memory <= float64(c.options.Memory) && !c.refused[e.Method] {
			return &c.estimates[i]
		}
	}
	return nil
}

// builderPart returns what a builder gets for each unit that search does.
func (c *chooser) builderPart(e *estimate.Estimate) float64 {
	lead, believed := searchLead, overrun*e.Work
	if c.question == engine.Counting {
		lead, believed = countingSearchLead, countingOverrun*believed
	}
	switch {
	case c.built >= overrun*believed && c.question != engine.Counting:
		return tokenShare
	case c.built >= believed:
		return halfShare
	case c.cheap(e) || c.refused[engine.Search]:
		return dominantShare
	case c.searched >= lead*e.Work:
		return equalShare
	case c.built > 0 && c.hopeless(e, c.built):
		return hopelessShare
	case c.built >= trialWork:
		return quarterShare
	case c.built > 0 || c.exhaustive() && c.searched >= e.Work/worstOverestimate:
		return equalShare
	}
	return 0
}

// hopeless reports whether a method's forecast is out of reach, and so much work has gone by that it is unlikely to be lucky.
// A count is left out, since search is seldom any better at one.
func (c *chooser) hopeless(e *estimate.Estimate, elapsed float64) bool {
	chance := trialWork
	if c.exhaustive() {
		chance = earlyWork
	}
	return c.question != engine.Counting && e.Work > reachableWork && elapsed >= chance
}

// exhaustive reports whether the question needs every solution weighed, rather than one found.
func (c *chooser) exhaustive() bool {
	return c.question == engine.Counting || c.question == engine.Solving && c.problem.Objective != nil
}

// cheap reports whether a method needs so little beyond reading the part that search could not gain much on it.
func (c *chooser) cheap(e *estimate.Estimate) bool {
	return e.Work <= cheapSetups*e.Setup+cheapRounds*float64(c.firstBudget)
}

// searcherPart returns what the structural searcher gets for each unit that search does.
func (c *chooser) searcherPart() float64 {
	switch s := c.searcher; {
	case s == nil:
		return 0
	case c.refused[engine.Search]:
		return equalShare
	case c.hopeless(s, c.searched) && s.Separable >= fairlySeparable:
		return hopelessShare
	case c.exhaustive() && c.builder != nil:
		return tokenShare // it would go through the same labellings, more slowly
	case s.Separable >= highlySeparable && c.searched < earlyWork:
		return equalShare
	case s.Separable >= highlySeparable || s.Separable >= barelySeparable && s.Work <= reachableWork:
		return halfShare
	case s.Separable >= fairlySeparable || s.Work <= reachableWork:
		return tokenShare
	}
	return 0
}

// firstChoice returns the method that is expected to answer, and why.
func (c *chooser) firstChoice(m *work.Meter) (engine.Method, string) {
	if method, alone := c.only(); alone {
		return method, temporalReason
	}
	c.estimator = newEstimator(m, c.query, c.firstBudget)
	defer c.stopEstimator()
	budget := describingWork + describingRounds*c.firstBudget
	c.estimator.advance(m, budget)
	if c.estimator.stage == estimating {
		c.estimator.advance(m, budget)
	}
	searchReason := "so it is searched, with propagation and clause learning"
	if split := blocks.Marked(c.problem); split != nil {
		searchReason += ", and a block at a time where sums tie its " + wording.Count(len(split.Blocks), "block")
	}
	c.estimates = c.estimator.estimates
	c.searcher = c.cheapest(true)
	switch builder := c.cheapest(false); {
	case c.estimator.stage == foundDense:
		return engine.Search, "its variables are too closely knit for tables along any ordering, " + searchReason
	case builder != nil && c.cheap(builder):
		return builder.Method, builder.Reason
	case builder != nil && builder.Work <= likelyWinnerWork:
		return builder.Method, builder.Reason + shortTry
	case c.searcherPart() >= halfShare && (c.searcher.Work <= likelyWinnerWork || c.searcher.Separable >= pathLike):
		return c.searcher.Method, c.searcher.Reason + "; search runs beside it, and the first answer is taken"
	case len(c.estimates) == 0:
		return engine.Search, "a quick look finds no structure to use, " + searchReason
	}
	return engine.Search, "tables along the best ordering found would be too large, " + searchReason
}

const shortTry = "; search has a short try first"

const temporalReason = "it has only distance constraints, so shortest paths solve it whatever the horizon"
