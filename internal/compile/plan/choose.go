package plan

import (
	"slices"

	"github.com/cspc-lang/cspc/internal/compile/estimate"
	"github.com/cspc-lang/cspc/internal/solver/engine"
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
	*errand
	opening   int64 // the first round's budget: about what it costs to read the part
	refused   map[engine.Method]bool
	scout     *scout
	estimates []estimate.Estimate // the latest, cheapest first

	begun    bool               // the first round has been given out
	searched float64            // granted to search so far
	searcher *estimate.Estimate // the structural method that searches beside it
	builder  *estimate.Estimate // the one that builds tables, once it has begun
	built    float64            // granted to that
}

func newChooser(e *errand) *chooser {
	return &chooser{errand: e, opening: 5_000 + 40*e.size(), refused: map[engine.Method]bool{}}
}

func (c *chooser) dismissScout() {
	if c.scout != nil {
		c.scout.task.Stop()
	}
}

// only returns the method that needs no rival, if there is one.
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
	c.lookAhead(m, budget)
	c.appoint()
	if !c.begun {
		c.begun = true
		switch {
		case c.builder != nil && c.sure(c.builder):
			c.built = overrun * c.builder.Work
			return []share{{c.builder.Method, budget + int64(c.built)}}
		case c.searcher != nil && c.searcher.Parted >= thin && !c.thorough():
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

// appoint fills the places of builder and searcher. A method keeps its place, and so its work, until it refuses.
func (c *chooser) appoint() {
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

// On a long, thin graph the structural searcher is likely to be done before search has read the problem.
// So it gets a head start of a few rounds.
const (
	thin      = 0.99
	headStart = 3
)

// overrun is how many times its estimate a builder may take before the estimate is no longer believed.
const overrun = 4

// lookAhead gives the scout its share of a round.
func (c *chooser) lookAhead(m *work.Meter, budget int64) {
	if c.scout == nil {
		c.scout = newScout(m, c.errand, c.opening)
	}
	for was := finished; c.scout.stage != was && c.scout.stage != finished; {
		was = c.scout.stage
		c.scout.study(m, c.scoutShare(budget))
	}
	c.estimates = c.scout.estimates
}

func (c *chooser) scoutShare(budget int64) int64 {
	switch stage := c.scout.stage; {
	case stage != refining && c.refused[engine.Search]:
		return work.Unlimited / 2
	case stage == glancing && c.searched == 0:
		return budget
	case stage == glancing && c.thorough():
		return budget / 2
	case stage == glancing:
		return budget / 4
	case stage == estimating && c.searched == 0 && len(c.vars) > smallSize:
		return budget + budget/2
	case stage == estimating:
		return budget
	case c.searched == 0:
		return 0
	case c.question == engine.Counting:
		return budget / 4
	}
	return budget / 16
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
	// A forecast can be this many times too high, so a builder has a try before it is due.
	const farOff = 2048
	// One solution is often found at once. A count seldom is, and how long its numbers get is hard to foresee.
	patience, believed := 1.0/3, overrun*e.Work
	if c.question == engine.Counting {
		patience, believed = 1.0/16, 16*believed
	}
	switch {
	case c.built >= believed:
		return 1.0 / 2
	case c.sure(e) || c.refused[engine.Search]:
		return 8
	case c.searched >= patience*e.Work:
		return 1
	case c.built >= float64(work.Second):
		return 1.0 / 4
	case c.built > 0 || c.thorough() && c.searched >= e.Work/farOff:
		return 1
	}
	return 0
}

// thorough reports whether the question needs every solution weighed, rather than one found.
func (c *chooser) thorough() bool {
	return c.question == engine.Counting || c.question == engine.Solving && c.problem.Objective != nil
}

// sure reports whether a method needs so little beyond reading the part that search could not gain much on it.
func (c *chooser) sure(e *estimate.Estimate) bool {
	return e.Work <= 8*e.Setup+4*float64(c.opening)
}

// searcherPart returns what the structural searcher gets for each unit that search does.
func (c *chooser) searcherPart() float64 {
	const withinReach = float64(1000 * work.Second)
	switch s := c.searcher; {
	case s == nil:
		return 0
	case c.refused[engine.Search]:
		return 1
	case c.thorough() && c.builder != nil:
		return 1.0 / 8 // it would go through the same labellings, more slowly
	case s.Parted >= 0.9 && c.searched < float64(work.Second/4):
		return 1
	case s.Parted >= 0.9 || s.Parted >= 0.5 && s.Work <= withinReach:
		return 1.0 / 2
	case s.Parted >= 0.7 || s.Work <= withinReach:
		return 1.0 / 8
	}
	return 0
}

// firstChoice returns the method that is expected to answer, and why.
func (c *chooser) firstChoice(m *work.Meter) (engine.Method, string) {
	if method, alone := c.only(); alone {
		return method, temporalReason
	}
	c.scout = newScout(m, c.errand, c.opening)
	defer c.dismissScout()
	budget := 50*work.Millisecond + 20*c.opening
	if c.scout.study(m, budget); c.scout.stage == estimating {
		c.scout.study(m, budget)
	}
	const searchReason = "so it is searched, with propagation and clause learning"
	c.estimates = c.scout.estimates
	c.searcher = c.cheapest(true)
	switch builder := c.cheapest(false); {
	case c.scout.stage == doubting:
		return engine.Search, "its variables are too closely knit for tables along any ordering, " + searchReason
	case builder != nil && c.sure(builder):
		return builder.Method, builder.Reason
	case builder != nil && builder.Work <= float64(10*work.Second):
		return builder.Method, builder.Reason + "; search has a short try first"
	case c.searcherPart() >= 0.5:
		return c.searcher.Method, c.searcher.Reason + "; search runs beside it, and the first answer is taken"
	case len(c.estimates) == 0:
		return engine.Search, "a quick look finds no structure to use, " + searchReason
	}
	return engine.Search, "tables along the best ordering found would be too large, " + searchReason
}

const temporalReason = "it has only distance constraints, so shortest paths solve it whatever the horizon"
