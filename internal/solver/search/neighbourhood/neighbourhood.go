// Package neighbourhood is adaptive large neighbourhood search. Again and again it frees a part of the best
// solution, holds the rest, and gives conflict-driven search a few conflicts to do better.
//
// Parts are picked by the problem's structure, in several ways. Each way has its own size, which grows while search
// exhausts its parts and shrinks while it does not, and is tried as often as its recent gains for its work deserve.
// The tasks of a schedule are held to their order rather than to their times, so that all can move up when room is made.
package neighbourhood

import (
	"github.com/cspc-lang/cspc/internal/ground"
	"github.com/cspc-lang/cspc/internal/solver/search/core"
	"github.com/cspc-lang/cspc/internal/solver/search/encode"
	"github.com/cspc-lang/cspc/internal/solver/search/prop"
	"github.com/cspc-lang/cspc/internal/solver/search/schedule"
	"github.com/cspc-lang/cspc/internal/solver/search/strategy"
	"github.com/cspc-lang/cspc/internal/solver/search/subsolver"
)

type search struct {
	*strategy.Searcher
	shared *subsolver.Context
	*picker
	arms       []arm
	order      *prop.TemporaryOrder
	chains     []schedule.Precedence
	wantedLow  map[core.Var]core.Slot // the signs that the objective would like low
	current    *subsolver.Solution    // as good as the best
	stagnation int                    // neighbourhoods since the last better solution
	holdings   []holding
}

// Run is the subsolver.
func Run(c *subsolver.Context) error { return run(c, false) }

// RunRelaxed is Run with the linear relaxation at every node.
func RunRelaxed(c *subsolver.Context) error { return run(c, true) }

func run(c *subsolver.Context, relax bool) error {
	shape := analyse(c.Meter, c.Problem)
	if len(shape.decisions) < fewestDecisions {
		return nil
	}
	// Symmetry breaking would shut out the solutions of others, and the neighbours of any.
	e, err := c.Encode(encode.Options{Relax: relax})
	if err != nil || relax && e.Relaxation == nil {
		return err
	}
	s := &search{shared: c, picker: newPicker(shape, c.Random), wantedLow: map[core.Var]core.Slot{}}
	if len(shape.starts) > 0 {
		var starts []core.Var
		for _, v := range shape.starts {
			starts = append(starts, encode.Var(v))
		}
		e.Solver.Extend(func() { s.order = prop.AddTemporaryOrder(e.Solver, starts) })
	}
	for _, x := range e.ObjectivePolarity {
		s.wantedLow[x.Var()] = x
	}
	s.Searcher, s.arms = strategy.NewSearcher(e, &c.Stats, strategy.Activity), newArms(shape)
	if relax {
		s.useRelaxation()
	}
	for s.synchronise() {
		a := choose(s.arms, c.Random)
		before, cost := c.Meter.Used(), s.current.Cost
		exhausted := s.explore(a)
		s.Charge()
		a.review(exhausted, s.current.Cost < cost, c.Meter.Used()-before)
	}
	return nil
}

// fewestDecisions is the size below which a part would be hardly easier than the whole.
const fewestDecisions = 4

// synchronise moves to a better solution if the pool has one, and reports whether to go on.
func (s *search) synchronise() bool {
	if best := s.shared.Best(); best.Beats(s.current) {
		s.current, s.stagnation = best, 0
		s.GuideTo(best.Values)
	}
	s.Require(s.AtMost(s.Cost, s.current.Cost))
	return s.Propagate() == core.Settled && s.Charge()
}

// explore searches one neighbourhood, and reports whether it came to the end of it.
func (s *search) explore(a *arm) (exhausted bool) {
	const fewestConflicts, mostConflicts = 50, 2000
	s.stagnation++
	s.Enter()
	defer s.leave()
	ceiling, open := s.confine(a)
	if !open {
		return true
	}
	if s.Relaxation != nil {
		s.Relaxation.Diving = s.random.IntN(2) == 0
	}
	conflicts := int64(min(fewestConflicts+s.stagnation/2, mostConflicts))
	for s.Restrict(s.AtMost(s.Cost, ceiling)) {
		if answer := s.SearchWithin(conflicts); answer != strategy.Found {
			return answer == strategy.Impossible
		}
		found := s.shared.Report(s.Solution(nil))
		if found.Beats(s.current) {
			s.stagnation = 0
		}
		s.current, ceiling = found, found.Cost-1
		s.GuideHere()
	}
	return true
}

// confine holds all but a neighbourhood, and returns the most that a solution in it may cost. It reports false if that fails at once.
func (s *search) confine(a *arm) (ceiling int64, open bool) {
	const plateau = 10 // failures after which an equally good solution is a step too
	ceiling = s.current.Cost - 1
	if a.induced {
		return ceiling, s.holdInduced(a)
	}
	s.Work += s.pick(a.shape, a.size(len(s.decisions)), s.current.Values)
	if s.stagnation > plateau && s.random.IntN(2) == 0 && s.changeOne() {
		ceiling++
	}
	return ceiling, s.hold(a)
}

func (s *search) leave() {
	s.Leave()
	if s.order != nil {
		s.order.Clear()
	}
}

// changeOne forbids the current value of one free variable, and reports whether it could.
func (s *search) changeOne() bool {
	v := s.freed[s.random.IntN(len(s.freed))]
	is := s.Equals(encode.Var(v), s.current.Values[v])
	if other, ok := s.Differs(encode.Var(v), s.current.Values[v]); ok {
		return s.Restrict(other)
	}
	first := s.random.IntN(2)
	return s.Restrict(is[first].Not()) || s.Restrict(is[1-first].Not())
}

// holdOnes keeps the decisions of 0 or 1 that are not free at 1, if they are there. It reports false if that fails at once.
func (s *search) holdOnes() bool {
	s.Work += int64(2 * len(s.decisions))
	for _, v := range s.decisions {
		if !s.free[v] && s.current.Values[v] == 1 && s.isZeroOne(v) && !s.Restrict(s.AtLeast(encode.Var(v).Plus(), 1)) {
			return false
		}
	}
	return true
}

// hold restricts the variables that are not free, and reports false if that fails at once.
func (s *search) hold(a *arm) bool {
	if a.onlyOnes {
		return s.holdOnes()
	}
	values := s.current.Values
	s.Work += int64(3 * len(values))
	for i, kind := range s.kinds {
		if s.free[i] || kind == derived || kind == start || kind == wide && !a.holdsWide {
			continue
		}
		v := encode.Var(ground.VarID(i))
		low, leans := s.wantedLow[v]
		for side, bound := range s.Equals(v, values[i]) {
			// What the objective wants low is only kept from rising.
			if leans && kind != sizing && (a.freesCosts || (side == 0) != (low == v.Plus())) {
				continue
			}
			if !s.Restrict(bound) {
				return false
			}
		}
	}
	for _, r := range s.resources {
		s.chains = r.AppendOrder(s.chains[:0], values, func(v ground.VarID) bool { return !s.free[v] })
		s.Work += int64(10 * len(r.Tasks))
		for _, p := range s.chains {
			if !s.order.Impose(s.Solver, encode.Var(p.Before), encode.Var(p.After), p.Lag) {
				return false
			}
		}
	}
	return true
}
