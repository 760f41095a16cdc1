package plan

import (
	"slices"
	"time"

	"github.com/cspc-lang/cspc/internal/solver/engine"
)

// An Attempt is what one method did for one part.
type Attempt struct {
	Method  engine.Method
	Won     bool
	Refused error // why it gave up, if it did
	Work    int64
	Stats   engine.Stats
}

// A Tally is what one method did for all parts.
type Tally struct {
	Method     engine.Method
	Tried, Won int // parts
	Refused    error
	Work       int64
}

// Stats say what happened while a plan answered its question.
type Stats struct {
	engine.Stats
	Parts       int
	Settled     int // variables that simplifying fixed or set free
	Dropped     int // path-redundant constraints
	Simplifying time.Duration
	Tallies     []Tally // of the methods that were tried
}

// Stats returns the counters. The plan must not be at work.
func (p *Plan) Stats() Stats {
	stats := Stats{Parts: len(p.parts), Settled: len(p.free), Dropped: p.dropped, Simplifying: p.simplifying}
	for _, method := range engine.Methods {
		tally := Tally{Method: method}
		for _, part := range p.parts {
			tried, won := 0, 0
			for _, attempt := range part.attempts {
				if attempt.Method != method {
					continue
				}
				stats.Add(attempt.Stats)
				tried, tally.Work = 1, tally.Work+attempt.Work
				if attempt.Won {
					won = 1
				}
				if attempt.Refused != nil {
					tally.Refused = attempt.Refused
				}
			}
			tally.Tried, tally.Won = tally.Tried+tried, tally.Won+won
		}
		if tally.Tried > 0 {
			stats.Tallies = append(stats.Tallies, tally)
		}
	}
	return stats
}

// Methods returns the methods that gave the answer, or, if none did, those that were at work on it.
// There are none if simplifying alone found a contradiction.
func (p *Plan) Methods() []engine.Method {
	if p.options.Method != engine.Auto {
		return []engine.Method{p.options.Method}
	}
	tallies := p.Stats().Tallies
	anyWon := slices.ContainsFunc(tallies, func(t Tally) bool { return t.Won > 0 })
	methods := []engine.Method{}
	for _, tally := range tallies {
		if tally.Won > 0 || !anyWon && tally.Refused == nil {
			methods = append(methods, tally.Method)
		}
	}
	if len(p.parts) == 0 && len(p.problem.Vars) > 0 {
		if temporal := requireTemporal(p.problem) == nil; len(p.free) > 0 || p.failed && temporal {
			return []engine.Method{trivialMethod(temporal)}
		}
	}
	return methods
}
