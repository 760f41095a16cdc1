// Package coreguided proves bounds on a sum from below, by the OLL algorithm on integer terms.
//
// It assumes that every term has its least value. If that fails, conflict analysis names a core: some terms of which
// one must be greater. The least of their weights moves from each of them to a new term, their sum, whose least value is
// one more than theirs added up. The cost is the same function as before, and its bound has risen by that weight.
// Once the assumptions hold, the solution is a best one.
//
// Heavy terms are assumed first (stratification), and new terms wait until the old ones give no more cores,
// which keeps the cores disjoint and small. A term that would cost more than the gap to the best solution is capped (hardening).
package coreguided

import (
	"math"

	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/strategy"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
	"github.com/cspc-lang/cspc/internal/util/work"
)

// A solver holds the cost as the offset, plus the terms, plus the pending sums.
type solver struct {
	*strategy.Worker
	shared *subsolver.Context

	offset  int64
	terms   []*term
	termOf  map[core.Var]*term
	pending []sum
	stratum int64 // lighter terms are not assumed yet

	searchedForCliques bool // in this stratum

	proved   int64 // its own best bound
	raisedAt int64 // its work when that last rose
}

// Run is the subsolver. A single term has no cores to speak of.
func Run(c *subsolver.Context) error {
	if !c.Optimise || len(c.Problem.Terms()) < 2 {
		return nil
	}
	cost, ok := linearCost(c.Problem)
	if !ok {
		return nil
	}
	e, err := c.Encode(encode.Options{BreakSymmetry: true, Extensible: true})
	if err != nil {
		return err
	}
	s := &solver{Worker: strategy.NewWorker(c, e, strategy.Activity), shared: c, termOf: map[core.Var]*term{}, proved: subsolver.NoBound}
	if !s.settle() {
		return nil
	}
	if err := e.Extend(func(more encode.Extension) { s.readCost(more, cost) }); err != nil {
		return err
	}
	s.stratum, c.Share = math.MaxInt64, s.share
	return s.run()
}

func (s *solver) run() error {
	const conflicts = 100 // between looks at the pool
	for s.settle() && s.publish() {
		if !s.searchedForCliques {
			s.searchedForCliques = true
			s.takeCliques(s.assumable())
			continue
		}
		assumed := s.assumable()
		answer := strategy.Found
		if len(assumed) > 0 || s.exhausted() {
			answer = s.search(s.assumptions(assumed), conflicts)
		}
		switch {
		case answer == strategy.Impossible && !s.Refuted():
			s.takeCore(s.blamed())
		case answer != strategy.Found && answer != strategy.Paused:
		case len(s.pending) > 0:
			s.Rewind(0)
			if err := s.Extend(s.addSums); err != nil {
				return err
			}
		default:
			s.lowerStratum()
			s.searchedForCliques = false
		}
	}
	return nil
}

// search reports any solution that it finds.
func (s *solver) search(assumptions []core.Literal, conflicts int64) strategy.Answer {
	answer := s.Search(assumptions, conflicts)
	if answer == strategy.Found {
		s.shared.Report(s.Solution(nil))
	}
	return answer
}

// settle goes back to the root and takes in what the others know. It reports whether there is more to do.
func (s *solver) settle() bool {
	s.Synchronise()
	if s.Refuted() {
		s.shared.Complete()
	}
	return !s.Refuted() && s.Charge()
}

// publish shares the bound, and hardens the terms. It reports whether there is more to do.
func (s *solver) publish() bool {
	bound := s.bound()
	if bound > s.proved {
		s.proved, s.raisedAt = bound, s.Meter.Used()
		s.shared.RaiseBound(bound)
	}
	best := s.shared.Best()
	if best == nil {
		return true
	}
	if best.Cost <= bound {
		return false
	}
	for _, t := range s.terms {
		if most := s.Min(t.x) + (best.Cost-1-bound)/t.weight; most < s.Max(t.x) {
			s.Require(s.AtMost(t.x, most))
		}
	}
	return s.settle()
}

// assumable returns the open terms of the stratum.
func (s *solver) assumable() (assumed []*term) {
	for _, t := range s.terms {
		if t.weight >= s.stratum && !s.Fixed(t.x.Var()) {
			assumed = append(assumed, t)
		}
	}
	return assumed
}

// assumptions returns that each term has its least value.
func (s *solver) assumptions(terms []*term) []core.Literal {
	literals := make([]core.Literal, len(terms))
	for i, t := range terms {
		t.assumed = s.Min(t.x)
		literals[i] = s.AtMost(t.x, t.assumed)
	}
	return literals
}

// exhausted reports whether there is no term left to bring in.
func (s *solver) exhausted() bool { return s.stratum == 1 && len(s.pending) == 0 }

// lowerStratum brings in the heaviest terms that are left out, down to half their weight.
func (s *solver) lowerStratum() {
	var heaviest int64
	for _, t := range s.terms {
		if t.weight < s.stratum {
			heaviest = max(heaviest, t.weight)
		}
	}
	s.stratum = heaviest/2 + 1
}

// share is full while its bound is the best known and keeps rising, and next to nothing once it has long stood still.
func (s *solver) share() float64 {
	const (
		trial                            = 20 * work.Millisecond
		leading, gaining, stalled, token = 0.7, 0.4, 0.15, 0.02
	)
	used := s.Meter.Used()
	switch {
	case used < trial:
		return leading
	case s.proved < s.shared.Bound() && used < 2*s.raisedAt:
		return gaining
	case s.proved < s.shared.Bound():
		return token
	case used < 2*s.raisedAt:
		return leading
	case used < 8*s.raisedAt:
		return stalled
	}
	return token
}
