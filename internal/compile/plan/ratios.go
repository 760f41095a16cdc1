package plan

import "github.com/cspc-lang/cspc/internal/util/work"

// The ratios by which a race shares out its work. They were tuned on the suites in bench.

// The first round's budget is about what it costs to read a part. Each later one is larger by a budgetGrowth-th.
const (
	fixedReadingWork   = 5_000
	readingWorkPerItem = 40
	budgetGrowth       = 4
)

// What a structural method gets for each unit of work that search does.
const (
	dominantShare = 8.0
	equalShare    = 1.0
	halfShare     = 1.0 / 2
	quarterShare  = 1.0 / 4
	tokenShare    = 1.0 / 8
	hopelessShare = 1.0 / 32 // not none, since a method that is left out loses what it has done
)

// What the estimator gets for each unit of a round's budget, at each of its stages.
const (
	densityShare           = 1.0 / 4
	exhaustiveDensityShare = 1.0 / 2
	firstEstimateShare     = 3.0 / 2 // in the first round of a large part, where a cheap method saves search from even reading it
	refiningShare          = 1.0 / 16
	countingRefiningShare  = 1.0 / 4
)

// Past so much work and so many first rounds without an estimate, the estimator's share fades, down to a part of itself.
const (
	quickEstimateWork, quickEstimateRounds = 10 * work.Millisecond, 8
	fadedPart                              = 1.0 / 6
)

// When a method that builds tables starts, and when its estimate is no longer believed.
const (
	// It is cheap if it needs no more than so many times the cost of reading the constraints, and so many first rounds.
	cheapSetups, cheapRounds = 8, 4
	// Search first has this fraction of the estimate to itself. One solution is often found at once; a count seldom is.
	searchLead, countingSearchLead = 1.0 / 3, 1.0 / 16
	// It may take so many times its estimate, and countingOverrun times more for a count, whose length is hard to foresee.
	overrun, countingOverrun = 4, 16
	// An estimate can be this many times too high, so the method has a trial of trialWork before it is due.
	worstOverestimate = 2048
	trialWork         = float64(work.Second)
)

// Levels of Estimate.Separable, by which a structural method that searches gets its share.
const (
	// On such a long, thin graph it is likely to be done before search has read the problem, so it starts headStart rounds early.
	pathLike, headStart = 0.99, 3

	highlySeparable = 0.9
	fairlySeparable = 0.7
	barelySeparable = 0.5

	earlyWork     = float64(work.Second / 4)    // until search has done this much, it keeps level on a highly separable part
	reachableWork = float64(1000 * work.Second) // an estimate above this is hopeless
)

// How Describe guesses the winner without the whole race.
const (
	describingWork, describingRounds = 50 * work.Millisecond, 20
	trialWorkEach, trialWorkInAll    = 10 * work.Millisecond, 30 * work.Millisecond
	likelyWinnerWork                 = float64(10 * work.Second)
)
