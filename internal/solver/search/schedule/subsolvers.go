package schedule

import (
	"math"

	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
)

// A session is a subsolver's work on one reading of the problem.
type session struct {
	*subsolver.Context
	*model
	known   *subsolver.Solution // the best that it has made or taken in
	offered int64               // the least cost of a plan that it has offered, as plans count cost
	scratch []int64
	*history
}

// A history is how a subsolver has fared over all its sessions.
type history struct {
	plans  int  // that it has made
	gained bool // one of them beat the best solution
}

// run reads the problem and has search work on it. Where variables are held, it reads it again for each better solution of the others.
func run(c *subsolver.Context, search func(*session) (suits bool)) {
	resources, implied := Resources(c.Meter, c.Problem)
	if len(resources) == 0 {
		return
	}
	base := make([]int64, len(c.Problem.Vars))
	for v, variable := range c.Problem.Vars {
		if len(variable.Domain) == 0 {
			return
		}
		base[v] = variable.Domain.Max()
	}
	var overall history
	for c.Meter.Err() == nil {
		s := &session{Context: c, offered: maxCost, history: &overall}
		best := c.Best()
		if best != nil {
			base = best.Values
		}
		s.model = read(c.Meter, c.Problem, resources, implied, base)
		switch {
		case s.model == nil:
			return
		case s.holds && best == nil:
			if !c.Sleep() {
				return
			}
		case !search(s):
			return
		}
	}
}

const maxCost = math.MaxInt64

// importBest returns the plan of a better solution from another subsolver, or nil. It reports false if the problem must be read again.
func (s *session) importBest() (p *plan, current bool) {
	best := s.Best()
	if !best.Beats(s.known) {
		return nil, true
	}
	if s.holds && s.known != nil {
		return nil, false
	}
	s.known = best
	s.Meter.Spend(20 * int64(len(s.activities)))
	return s.planOf(best.Values), true
}

// offer passes on a plan if it is the best so far. Where many plans have brought no better solution,
// more than their order must matter, and the subsolver's share is cut until one does.
func (s *session) offer(p *plan) {
	const trialPlans, reducedShare = 2000, 0.5
	s.plans++
	if s.plans == trialPlans && !s.gained {
		s.Share = func() float64 { return reducedShare }
	}
	if p.faults > 0 || p.cost >= s.offered {
		return
	}
	s.scratch = s.values(p, s.scratch)
	best := s.Best()
	if best != nil && s.CostOf(s.scratch) > best.Cost {
		s.offered = p.cost
		return
	}
	found := s.Offer(s.scratch)
	if found == nil {
		return
	}
	s.offered = p.cost
	if found.Beats(s.known) {
		s.known = found
	}
	if found.Beats(best) {
		s.gained, s.Share = true, nil
	}
}

// Tabu is the subsolver for a makespan on machines.
func Tabu(c *subsolver.Context) error {
	run(c, func(s *session) bool {
		if !s.isShop() {
			return false
		}
		s.evolveShop()
		return true
	})
	return nil
}

// Genetic is the subsolver for all other schedules.
func Genetic(c *subsolver.Context) error {
	run(c, func(s *session) bool {
		if s.isShop() {
			return false
		}
		newBreeder(s).evolve()
		return true
	})
	return nil
}
